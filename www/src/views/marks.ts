// Lets a view mark constraints and triples in the editors.
import { useLayoutEffect, useRef } from "preact/hooks";
import { isEditing, scrollTo } from "../ui/editors";
import type { Question } from "../worker/protocol";
import type { Asked } from "../engine/useAnswer";
import { type Marks, update } from "../state/store";

/**
 * Keeps the `marks` of an answer in the editors while the component is shown. They are scrolled to whenever
 * `choice` changes, but never while the user is in either editor, which would take the text from under their hands.
 */
export function useMarks(
  { inputs, trouble, isStale }: Omit<Asked<Question>, "value">,
  marks: Omit<Marks, "inputs"> | undefined,
  choice: string,
): void {
  const shown = useRef("");
  useLayoutEffect(() => {
    if (isStale) return;
    if (trouble || !inputs || !marks) return update({ marks: undefined });
    update({ marks: { inputs, ...marks } });
    if (choice !== shown.current && !isEditing("schema") && !isEditing("data")) {
      scrollTo("schema", marks.schema[0]);
      scrollTo("data", marks.data[0]);
    }
    shown.current = choice;
  }, [inputs, trouble, isStale, choice]);
  useLayoutEffect(() => () => update({ marks: undefined }), []);
}
