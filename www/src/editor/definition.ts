// Goes to a shape's definition, on F12 or on a click with Ctrl or ⌘.
import { EditorView, keymap } from "@codemirror/view";
import { ask } from "../engine/client";
import { IRI, PREFIXED_NAME } from "../rdf/lexicon";
import { notify, state } from "../state/store";
import { jumpTo } from "./views";

const LABEL = new RegExp(`${IRI.source}|${PREFIXED_NAME.source}`, "g");

function follow(view: EditorView, offset: number | null): boolean {
  if (offset === null) return false;
  const line = view.state.doc.lineAt(offset);
  const column = offset - line.from;
  const labels = [...line.text.matchAll(LABEL)];
  const name = labels.find(
    (found) => found.index - 1 <= column && column <= found.index + found[0].length,
  )?.[0];
  if (!name) return false;
  ask("definition", name, state.inputs, ({ value, trouble }) => {
    if (trouble) notify("Shapes can be found once the schema has no errors.");
    else if (!value) notify(`The schema has no shape ${name}.`);
    else if (value.source) notify(`${name} is defined on line ${value.start.line} of <${value.source}>.`);
    else jumpTo("schema", value);
  });
  return true;
}

export const goToDefinition = [
  keymap.of([{ key: "F12", run: (view) => follow(view, view.state.selection.main.head) }]),
  EditorView.domEventHandlers({
    mousedown: (event, view) => (event.ctrlKey || event.metaKey) && follow(view, view.posAtCoords(event)),
  }),
];
