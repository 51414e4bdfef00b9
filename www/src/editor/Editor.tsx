// A CodeMirror editor as a component. A new `value` from outside is an edit like any other, and can be undone.
import { acceptCompletion, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintKeymap } from "@codemirror/lint";
import { search, searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightActiveLineGutter, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { useLayoutEffect, useRef } from "preact/hooks";
import { spliceBetween } from "../text/splice";
import type { TextField } from "../work/work";
import { type Problems, marking, showProblems } from "./annotations";
import { assisting } from "./assisting";
import { type Notation, highlighting } from "./language";
import { editors } from "../ui/editors";

export interface EditorProps {
  label: string;
  notation: Notation;
  value: string;
  /** Without it the text is read-only. */
  onChange?(text: string): void;
  field?: TextField;
  hint?: string;
  problems?: Problems;
}

function editing({ field, hint }: EditorProps): Extension {
  return [
    history(),
    closeBrackets(),
    highlightActiveLineGutter(),
    marking,
    hint ? placeholder(hint) : [],
    field && field !== "ocl" ? assisting(field) : [],
    // Tab moves on to the next control unless a completion is open, so that the keyboard is never trapped.
    keymap.of([
      { key: "Tab", run: acceptCompletion },
      ...closeBracketsKeymap,
      ...historyKeymap,
      ...lintKeymap,
    ]),
    EditorView.domEventHandlers({
      // Several lines can arrive at once, as from dictation. If CodeMirror has to read them back from the page,
      // it drops a line end above the part of a long text that is drawn.
      beforeinput({ inputType, data, cancelable }, view) {
        if (inputType !== "insertText" || !cancelable || !data?.includes("\n")) return false;
        view.dispatch(view.state.replaceSelection(data), { scrollIntoView: true, userEvent: "input" });
        return true;
      },
      // A file is for the pane around the editor, where CodeMirror would insert its text.
      drop: ({ dataTransfer }) => dataTransfer?.types.includes("Files"),
    }),
  ];
}

export function Editor(props: EditorProps) {
  const { label, notation, value, field, problems } = props;
  const parent = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const latest = useRef(props);
  latest.current = props;
  /** The editor's text, which is costly to ask it for. */
  const text = useRef(value);

  useLayoutEffect(() => {
    const made = new EditorView({
      parent: parent.current!,
      doc: (text.current = value),
      extensions: [
        lineNumbers(),
        props.onChange ? editing(props) : EditorState.readOnly.of(true),
        bracketMatching(),
        search({ top: true }),
        highlighting(notation),
        keymap.of([...defaultKeymap, ...searchKeymap]),
        notation === "map" ? EditorView.lineWrapping : [],
        EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
        EditorView.updateListener.of(({ docChanged, state }) => {
          if (!docChanged) return;
          text.current = state.doc.toString();
          if (text.current !== latest.current.value) latest.current.onChange?.(text.current);
        }),
      ],
    });
    view.current = made;
    if (field) editors.set(field, made);
    return () => {
      if (field && editors.get(field) === made) editors.delete(field);
      made.destroy();
    };
  }, [notation]);

  useLayoutEffect(() => {
    if (value === text.current) return;
    const changes = spliceBetween(view.current!.state.doc.toString(), value);
    view.current!.dispatch({ changes, annotations: isolateHistory.of("full") });
  }, [value]);

  useLayoutEffect(() => {
    if (problems?.text === value) showProblems(view.current!, problems);
  }, [problems?.diagnostics, problems?.text === value]);

  return <div class="editor" ref={parent} />;
}
