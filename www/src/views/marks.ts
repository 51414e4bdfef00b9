// Lets a view mark constraints and triples in the editors.
import { useLayoutEffect, useRef } from "preact/hooks";
import { scrollTo } from "../editor/views";
import { type Marks, update } from "../state/store";

/**
 * Keeps `marks` in the editors while the component is shown. They are scrolled to whenever `choice` changes,
 * and never because of an edit, which would take the text from under the user's hands.
 */
export function useMarks(marks: Marks | undefined, choice: string | undefined): void {
  const shown = useRef<string | undefined>(undefined);
  useLayoutEffect(() => {
    if (!marks) return;
    update({ marks });
    if (choice !== undefined && choice !== shown.current) {
      scrollTo("schema", marks.schema[0]);
      scrollTo("data", marks.data[0]);
    }
    shown.current = choice;
  }, [JSON.stringify(marks && [marks.tone, marks.schema, marks.data]), marks?.inputs, choice]);
  useLayoutEffect(() => () => update({ marks: undefined }), []);
}
