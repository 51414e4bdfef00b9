// What is drawn over an editor's text: diagnostics with their fixes, and the marks of the selection.
import { setDiagnostics } from "@codemirror/lint";
import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import type { Diagnostic, Range } from "dshex";
import { h } from "preact";
import { elementOf } from "../ui/element";
import { Message } from "../ui/Message";
import { spanOf } from "../ui/editors";

/** The diagnostics of one text. They are errors unless it could be read in spite of them. */
export interface Problems {
  text: string;
  diagnostics: Diagnostic[];
  isRead: boolean;
}

const setMarks = StateEffect.define<DecorationSet>();

export const marking = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (marks, { effects, changes }) => effects.find((it) => it.is(setMarks))?.value ?? marks.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

export function showMarks(view: EditorView, ranges: (Range | undefined)[], tone: string): void {
  const mark = Decoration.mark({ class: `mark mark-${tone}` });
  const spans = ranges.flatMap((range) => spanOf(view, range) ?? []).filter(({ from, to }) => from < to);
  view.dispatch({
    effects: setMarks.of(
      Decoration.set(
        spans.map(({ from, to }) => mark.range(from, to)),
        true,
      ),
    ),
  });
}

/** Applies a fix that was worked out for `text`, unless the editor has moved on from it. */
export function applyFix(view: EditorView, text: string, fix: NonNullable<Diagnostic["fix"]>): void {
  const span = spanOf(view, fix.range);
  if (span && view.state.doc.toString() === text) view.dispatch({ changes: { ...span, insert: fix.text } });
  view.focus();
}

export function showProblems(view: EditorView, { text, diagnostics, isRead }: Problems): void {
  const placed = diagnostics.flatMap(({ range, message, help, fix }) => {
    const span = spanOf(view, range);
    if (!span) return [];
    const severity = isRead ? ("warning" as const) : ("error" as const);
    const actions = fix && [{ name: fix.title, apply: () => applyFix(view, text, fix) }];
    const told = help && !fix ? `${message}\n${help}` : message;
    const renderMessage = () => elementOf(h(Message, { text: told }), "span");
    return { ...span, severity, actions, message: told, renderMessage };
  });
  view.dispatch(setDiagnostics(view.state, placed));
}
