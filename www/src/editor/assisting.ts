// Gives an editor the help of the language service. Its code is fetched when the editor is first touched.
import { autocompletion } from "@codemirror/autocomplete";
import { foldGutter } from "@codemirror/language";
import { Compartment, type Extension } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import { complain } from "../state/store";
import { foldingChanged } from "../assistance/foldable";
import { type TextField, isSchema } from "../work/work";

type Assistance = typeof import("../assistance");
type Command = keyof Assistance["COMMANDS"];

const KEYS: Record<string, Command> = {
  F12: "goToDefinition",
  "Shift-F12": "listReferences",
  F2: "rename",
  "Shift-Alt-f": "format",
};

async function load(): Promise<Assistance> {
  const assistance = await import("../assistance");
  await assistance.prepare();
  return assistance;
}

/** `offset` is the cursor's unless it is given. */
export function run(command: Command, view: EditorView, field: TextField, offset?: number): true {
  load().then(
    ({ COMMANDS }) => COMMANDS[command](view, field, offset ?? view.state.selection.main.head),
    () => complain("This part of the page could not be loaded. Reload to try again."),
  );
  return true;
}

export function assisting(field: TextField): Extension {
  const slot = new Compartment();
  const none: Extension = [];
  // Without it the editor still edits, and the page says elsewhere if the validator does not load.
  const loadQuietly = () => load().catch(() => undefined);
  function install(_: Event, view: EditorView): void {
    loadQuietly().then((assistance) => {
      if (assistance && slot.get(view.state) === none)
        view.dispatch({ effects: slot.reconfigure(assistance.extensionFor(field)) });
    });
  }
  const keys = Object.entries(KEYS).filter(
    ([, command]) => isSchema(field) || (field === "map" && command !== "format"),
  );
  return [
    slot.of(none),
    isSchema(field) ? foldGutter({ foldingChanged }) : [],
    autocompletion({
      override: [
        async (context) => (await loadQuietly())?.complete(context, field) ?? null,
        async (context) => (await loadQuietly())?.completeByLabel(context, field) ?? null,
      ],
      icons: false,
    }),
    keymap.of(keys.map(([key, command]) => ({ key, run: (view) => run(command, view, field) }))),
    EditorView.domEventObservers({ focus: install, pointerenter: install }),
    EditorView.domEventHandlers({
      mousedown(event, view) {
        const offset = event.ctrlKey || event.metaKey ? view.posAtCoords(event) : null;
        return offset !== null && field !== "data" && run("goToDefinition", view, field, offset);
      },
    }),
  ];
}
