// Lets a component ask the worker, and ask again whenever the texts or the question change.
import { useLayoutEffect, useState } from "preact/hooks";
import { useStore } from "../state/store";
import { ask } from "./client";
import type { Answer, Arguments, Question } from "../worker/protocol";

export interface Asked<Q extends Question> extends Answer<Q> {
  /** Whether the answer is to an earlier question, or about earlier texts. */
  isStale: boolean;
}

/** Nothing is asked while `args` is undefined. An answer stays until the next one comes. */
export function useAnswer<Q extends Question>(question: Q, args: Arguments<Q> | undefined): Asked<Q> {
  const { settled, attempt } = useStore("settled", "attempt");
  const [answer, setAnswer] = useState<Answer<Q> & { key?: string }>({});
  const key = JSON.stringify(args);
  useLayoutEffect(() => {
    if (args === undefined) return;
    return ask(question, args, settled, (outcome) =>
      setAnswer(({ value }) => ({ value, ...outcome, inputs: settled, key })),
    );
  }, [settled, attempt, key]);
  return { ...answer, isStale: answer.key !== key || answer.inputs !== settled };
}
