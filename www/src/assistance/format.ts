// Formats a schema in its editor, with the cursor staying by the same character.
import { isolateHistory } from "@codemirror/commands";
import { EditorView } from "@codemirror/view";
import { ShexError, formatSchema } from "dshex";
import { spliceBetween } from "../text/splice";
import { complain, notify } from "../state/store";

/** What formatting neither adds nor takes away. */
const LASTING = /[^\s;]/g;

/** The place in `after` that has as many lasting characters before it as `offset` has in `before`. */
function samePlace(before: string, offset: number, after: string): number {
  let count = before.slice(0, offset).match(LASTING)?.length ?? 0;
  if (count === 0) return 0;
  for (const { index } of after.matchAll(LASTING)) if (--count === 0) return index + 1;
  return after.length;
}

export function format(view: EditorView): void {
  const text = view.state.doc.toString();
  try {
    const tidy = formatSchema(text);
    if (tidy === text) return notify("The schema is formatted already.");
    const anchor = samePlace(text, view.state.selection.main.head, tidy);
    view.dispatch({
      changes: spliceBetween(text, tidy),
      selection: { anchor },
      effects: view.hasFocus ? EditorView.scrollIntoView(anchor, { y: "center" }) : [],
      annotations: isolateHistory.of("full"),
    });
  } catch (error) {
    if (!(error instanceof ShexError)) throw error;
    const [{ message, range }] = error.diagnostics;
    const place = range ? `. Line ${range.start.line}` : "";
    complain(`The schema cannot be formatted${place}: ${message}.`);
  }
}
