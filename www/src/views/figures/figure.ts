// What the figures of a node's derivation have in common.
import type { Arguments, Question, Value } from "../../worker/protocol";
import { isOfText } from "../../worker/trouble";
import { type Asked, useAnswer } from "../../engine/useAnswer";
import type { Frame } from "../../work/work";

export interface FigureProps {
  frame: Frame;
  derivation: Value<"derivation">;
  /** The node and the shape, as `:n@:S`. */
  title: string;
  stepTo(position: number): void;
}

/** A frame without its step, so that stepping does not ask for a figure again. */
export const courseIn = (frame: Frame): Frame => ({ ...frame, step: undefined, at: undefined });

/** The view around a figure reports an error in a text. */
export function useFigure<Q extends Question>(question: Q, args: Arguments<Q>): Asked<Q> {
  const answer = useAnswer(question, args);
  return answer.trouble && isOfText(answer.trouble.kind) ? { ...answer, trouble: undefined } : answer;
}
