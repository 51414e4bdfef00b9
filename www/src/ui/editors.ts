// The editors on the page, for the parts of it that point into them.
import { EditorView } from "@codemirror/view";
import type { Range } from "dshex";
import type { TextField } from "../work/work";

export const editors = new Map<TextField, EditorView>();

export const isEditing = (field: TextField) => editors.get(field)?.dom.contains(document.activeElement);

/** The part of `range` that lies in the editor's text. One in an import has none. */
export function spanOf(view: EditorView, range: Range | undefined) {
  if (!range || range.source !== undefined) return undefined;
  const { length } = view.state.doc;
  return { from: Math.min(range.start.offset, length), to: Math.min(range.end.offset, length) };
}

/** Scrolls an editor, but not the page, until `range` is in sight. */
export function scrollTo(field: TextField, range: Range | undefined): void {
  const view = editors.get(field);
  const span = view && spanOf(view, range);
  if (!span) return;
  const { top, bottom } = view.lineBlockAt(span.from);
  const { scrollTop, clientHeight, clientWidth } = view.scrollDOM;
  if (top < scrollTop || bottom + 8 > scrollTop + clientHeight)
    view.scrollDOM.scrollTop = top - clientHeight / 3;
  const left = (span.from - view.state.doc.lineAt(span.from).from) * view.defaultCharacterWidth;
  // A line far away is not drawn yet, and the editor is no wider than what is.
  requestAnimationFrame(
    () => (view.scrollDOM.scrollLeft = left > clientWidth * 0.7 ? left - clientWidth / 4 : 0),
  );
}

export function revealCursor(field: TextField): void {
  const view = editors.get(field);
  if (view?.hasFocus) view.dispatch({ scrollIntoView: true });
}

/** Selects `range` and moves the keyboard there. */
export function jumpTo(field: TextField, range: Range | undefined): void {
  const view = editors.get(field);
  const span = view && spanOf(view, range);
  if (!span) return;
  view.focus();
  const effects = EditorView.scrollIntoView(span.from, { y: "center" });
  view.dispatch({ selection: { anchor: span.from, head: span.to }, effects });
}
