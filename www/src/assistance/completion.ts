// Shows the service's completions, and makes the one that is chosen.
import {
  type Completion,
  type CompletionContext,
  type CompletionResult,
  pickedCompletion,
} from "@codemirror/autocomplete";
import type { EditorView } from "@codemirror/view";
import type { Completion as Offer } from "dshex";
import type { TextField } from "../work/work";
import { placeIn, serviceFor } from "./service";

/** The service's order counts for this many of the first, among those that match alike. */
const RANKED = 99;

export function optionOf({ text, kind, detail, declaration }: Offer, rank: number): Completion {
  function apply(view: EditorView, completion: Completion, from: number, to: number): void {
    const declaring = declaration ? [{ from: declaration.range.start.offset, insert: declaration.text }] : [];
    const changes = view.state.changes([...declaring, { from, to, insert: text }]);
    const selection = { anchor: changes.mapPos(to, 1) };
    view.dispatch({
      changes,
      selection,
      userEvent: "input.complete",
      annotations: pickedCompletion.of(completion),
    });
  }
  // After PREFIX the text has the namespace too, which is not for matching.
  const [label, namespace] = kind === "prefix" ? text.split(" ") : [text];
  return { label, detail: detail ?? namespace, apply, boost: Math.max(0, RANKED - rank) };
}

export function complete(context: CompletionContext, field: TextField): CompletionResult | null {
  const { state, pos, explicit } = context;
  if (!explicit && !context.matchBefore(/[\p{L}\p{N}_:<@&/#-]/u)) return null;
  const found = serviceFor(state, field).complete(placeIn(state, field, pos));
  if (!found) return null;
  const [from, to] = [found.range.start.offset, found.range.end.offset];
  const begun = state.sliceDoc(from, pos);
  // What is offered depends on a word's first character and on its prefix, and on nothing after those.
  const start = /^[^:]*:|^./.exec(begun)?.[0];
  const validFor = (text: string) =>
    !!start && text.startsWith(start) && /^[\p{L}\p{N}_-]*$/u.test(text.slice(start.length));
  return { from, to, options: found.items.map(optionOf), validFor };
}
