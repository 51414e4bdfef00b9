// The schema tools: inference, and what `Schema`'s `containedIn`, `compare` and `classes` answer.
import { checkOptions, oneOf, request } from "./check.js";
import { INFER_METHODS } from "./choices.js";
import { type Graph, rawGraph } from "./graph.js";
import { ask, wasm } from "./runtime.js";
import type { Range, ShapeLabel, Term } from "./types.js";

export type InferMethod = (typeof INFER_METHODS)[number];

export interface Inferred {
  /** In ShExC. */
  schema: string;
  /** A shape map that names every subject, and under which each conforms. */
  map: string;
}

/** Drafts a schema that `graph` conforms to. The default method is "typed". */
export function inferSchema(graph: Graph, options: { method?: InferMethod } = {}): Inferred {
  checkOptions(options, { method: oneOf(...INFER_METHODS) });
  return ask(() => wasm.infer(rawGraph(graph), request(options)));
}

/** "yes" is proved, and "no" comes with a counterexample. */
export type Verdict = "yes" | "no" | "unknown";

export interface Containment {
  verdict: Verdict;
  /** Why, or what stood in the way. */
  reason: string;
  /** With every "no": Turtle in which the validator has found `node` to have the one shape and not the others. */
  counterexample?: { data: string; node: Term };
}

export interface Comparison {
  /** Whether all that used to pass still does. It is "no" also if a shape was removed. */
  compatible: Verdict;
  /** The older schema's shapes in their order, then those that were added. */
  shapes: ShapeChange[];
}

export interface ShapeChange {
  shape: ShapeLabel;
  /** The label as the schema would write it. */
  name: string;
  change: "unchanged" | "wider" | "narrower" | "neither" | "unknown" | "added" | "removed";
  /** Whether the older shape is contained in the newer. A counterexample used to pass, and now fails. */
  backward?: Containment;
  /** Whether the newer shape is contained in the older. A counterexample used to fail, and now passes. */
  forward?: Containment;
}

/** What kind of expressions one declaration has, counting those that it inherits or has inline. */
export interface ShapeClass {
  shape: ShapeLabel;
  /** The label as the schema would write it. */
  name: string;
  /** Triple constraints side by side, with no choice and no repeated group. */
  rbe0: boolean;
  /** No predicate occurs twice with the same value. */
  singleOccurrence: boolean;
  /** No predicate occurs with two different values. */
  deterministic: boolean;
  /** Whether validation is sure to take polynomial time, with all that the shape refers to. */
  polynomial: boolean;
  /** The first pairs of its own constraints that stand in the way of that. */
  overlaps: { message: string; ranges: [Range, Range] }[];
  /** If it has none and yet is not polynomial, a shape with some that it depends on. */
  through?: ShapeLabel;
}
