// What the page and its worker say to each other.
import type { Access } from "../work/source";
import type { Inputs } from "../work/work";
import type { Questions } from "./questions";
import type { Outcome, Trouble } from "./trouble";

export type Question = keyof Questions;
export type Arguments<Q extends Question> = Parameters<Questions[Q]> extends [unknown, infer A] ? A : null;
export type Value<Q extends Question> = ReturnType<Questions[Q]>;

/** The latest outcome of a question about `inputs`. Beside a `trouble`, `value` is left from an earlier one. */
export interface Answer<Q extends Question> {
  inputs?: Inputs;
  value?: Value<Q>;
  trouble?: Trouble;
}

export interface Request {
  module: WebAssembly.Module;
  /** The inputs that differ from those of the request before. */
  changed: Partial<Inputs>;
  access: Access;
  attempt: number;
  question: Question;
  args: unknown;
}

/** Ends what is being fetched. */
export type Stop = "stop";

export type Reply = { phase: string } | { progress: string } | { hasArrived: true } | Outcome;
