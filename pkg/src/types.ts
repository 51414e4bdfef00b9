// The plain data that goes into the package and comes out of it. Most of it is generated from the crate.
// Here is what JavaScript adds: functions, RDF/JS terms, and the report that `report.ts` expands.
import type * as RDF from "@rdfjs/types";
import type * as crate from "./generated.js";
import type { ActionCall, Failure, Source, Status, Term } from "./generated.js";

export type {
  ActionCall,
  ChecklistEntry,
  Comparison,
  Containment,
  Coverage,
  Diagnostic,
  ErrorKind,
  ExpressionTree,
  Failure,
  FailureGroup,
  GraphFormat,
  Import,
  InferMethod,
  Inferred,
  Matched,
  MatchedTriple,
  OclOptions,
  OclTranslation,
  Outline,
  Position,
  Range,
  Repair,
  RepairKind,
  Repetition,
  Root,
  SchemaFormat,
  SerializeOptions,
  ShapeChange,
  ShapeClass,
  Source,
  Status,
  Summary,
  Term,
  Trace,
  TraceStep,
  Triple,
  Typing,
  Verdict,
} from "./generated.js";

/** What `init` can load: a URL or, in Node, a path; a response; bytes; or a `WebAssembly.Module`. */
// The last has no members, and no type in a project without the DOM's.
export type WasmSource = string | URL | Response | ArrayBuffer | ArrayBufferView | object;

/** A term in either our spelling or that of RDF/JS. */
export type TermInput = Term | RDF.Term;

/** A shape's IRI or `"_:label"`, or `"START"` for the start shape. */
export type ShapeLabel = string;

export interface GraphOptions extends Omit<crate.GraphOptions, "contexts"> {
  /** Remote JSON-LD contexts by URL, as text or parsed. None is ever fetched. */
  contexts?: Record<string, Source | object>;
}

export interface SchemaOptions extends crate.SchemaOptions {
  /** The text for each IRI that is imported. */
  imports?: Record<string, Source> | ((iri: string) => Source | undefined);
}

/** One entry of a shape map. */
export interface Association extends Omit<crate.Association, "node"> {
  node: TermInput;
}

/** What every question about a graph takes. */
export interface MatchOptions extends Pick<crate.Matching, "maxWork"> {
  /** A handler for each extension's semantic actions. One that returns `false` fails the match. */
  actions?: Record<string, (call: ActionCall) => boolean | void>;
}

/** Names beside opaque IRIs, as in `wd:Q5 (human)`. */
export interface LabelOptions {
  /** `true` takes the data's `rdfs:label` and the like; an object has a label for each IRI. */
  labels?: boolean | Record<string, string>;
  /** Language tags, the reader's first; by default English. Untagged text comes next, and then any. */
  languages?: string[];
}

export interface ValidateOptions extends MatchOptions, LabelOptions, crate.ValidateOptions {}
export interface TypingOptions extends MatchOptions, crate.TypingOptions {}
export interface TraceOptions extends MatchOptions, crate.TraceOptions {}

export interface Report
  extends Pick<crate.ReportTables, "conforms" | "printed">, Required<Pick<crate.ReportTables, "warnings">> {
  /** Ordered as the map is; a pattern's nodes as they first appear in the data. */
  results: Result[];
}

export interface Result {
  node: Term;
  shape: ShapeLabel;
  status: Status;
  /** Present if the association asked that the node should not conform, as `@!` does. */
  expected?: "nonconformant";
  /** The first failure in one sentence, with the way to it. */
  reason?: string;
  /** The things to fix, nearest first. */
  failures?: Failure[];
  /** Present if there are more failures than are listed. */
  truncated?: true;
}

/** What `read` gives: a conformant node's object, or why there is none. */
export type Reading<T> = { ok: true; value: T } | { ok: false; failures: Failure[] };
