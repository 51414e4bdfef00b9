// Lets a view mark constraints and triples in the editors.
import { useLayoutEffect, useRef } from "preact/hooks";
import { isEditing, scrollTo } from "../editor/views";
import { type Marks, update } from "../state/store";

/**
 * Keeps `marks` in the editors while the component is shown. They are scrolled to whenever `choice` changes,
 * but never while the user is in an editor, which would take the text from under their hands.
 */
export function useMarks(marks: Marks | undefined, choice: string): void {
  const shown = useRef<string | undefined>(undefined);
  useLayoutEffect(() => {
    if (!marks) return;
    update({ marks });
    if (choice !== shown.current && !isEditing()) {
      scrollTo("schema", marks.schema[0]);
      scrollTo("data", marks.data[0]);
    }
    shown.current = choice;
  }, [JSON.stringify(marks && [marks.tone, marks.schema, marks.data]), marks?.inputs, choice]);
  useLayoutEffect(() => () => update({ marks: undefined }), []);
}
