// Folding, by the service's ranges. They are asked for at a pause in typing, and move with the text meanwhile.
import { foldKeymap, foldService } from "@codemirror/language";
import { RangeSet, RangeValue, StateField } from "@codemirror/state";
import { type EditorView, ViewPlugin, type ViewUpdate, keymap } from "@codemirror/view";
import type { TextField } from "../work/work";
import { setFoldable } from "./foldable";
import { serviceFor } from "./service";

const PAUSE_MS = 500;

class Foldable extends RangeValue {}
const FOLDABLE = new Foldable();

const foldable = StateField.define<RangeSet<Foldable>>({
  create: () => RangeSet.empty,
  update: (ranges, { effects, changes }) =>
    effects.find((it) => it.is(setFoldable))?.value ?? ranges.map(changes),
});

/** Of those that begin on a line, the longest. */
const folder = foldService.of((state, lineStart, lineEnd) => {
  let found: { from: number; to: number } | null = null;
  state.field(foldable).between(lineStart, lineEnd, (from, to) => {
    if (from >= lineStart && to > lineEnd && to > (found?.to ?? 0)) found = { from, to };
  });
  return found;
});

export function folding(field: TextField) {
  const refresher = ViewPlugin.define((view: EditorView) => {
    function refresh(): void {
      const folds = serviceFor(view.state, field).folds();
      const ranges = folds.map(({ range }) => FOLDABLE.range(range.start.offset, range.end.offset));
      view.dispatch({ effects: setFoldable.of(RangeSet.of(ranges, true)) });
    }
    let timer = setTimeout(refresh);
    return {
      update({ docChanged }: ViewUpdate) {
        if (!docChanged) return;
        clearTimeout(timer);
        timer = setTimeout(refresh, PAUSE_MS);
      },
      destroy: () => clearTimeout(timer),
    };
  });
  return [foldable, folder, refresher, keymap.of(foldKeymap)];
}
