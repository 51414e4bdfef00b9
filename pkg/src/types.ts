// The plain data that goes into the package and comes out of it.
import type * as RDF from "@rdfjs/types";
import type { DIALECTS, GRAPH_FORMATS, SCHEMA_FORMATS, TYPING_MODES } from "./choices.js";

/** What `init` can load: a URL or, in Node, a path; a response; bytes; or a `WebAssembly.Module`. */
// The last has no members, and no type in a project without the DOM's.
export type WasmSource = string | URL | Response | ArrayBuffer | ArrayBufferView | object;

/** A text, or the bytes of a file in UTF-8 or, with a byte-order mark, UTF-16. */
export type Source = string | Uint8Array;

/** An IRI, `"_:label"` or a literal, spelt as in ShExJ. A plain or tagged string has no `type`. */
export type Term = string | { value: string; type?: string; language?: string };
/** A term in either our spelling or that of RDF/JS. */
export type TermInput = Term | RDF.Term;

export interface Triple {
  subject: Term;
  predicate: string;
  object: Term;
}

/** A shape's IRI or `"_:label"`, or `"START"` for the start shape. */
export type ShapeLabel = string;

/** `line` and `column` begin at 1 and `offset` at 0. The units are those of a JavaScript string. */
export interface Position {
  line: number;
  column: number;
  offset: number;
}

export interface Range {
  start: Position;
  end: Position;
  /** The IRI of the import that the range lies in, if it is not in the main text. */
  source?: string;
}

/** An error or a warning about a text. */
export interface Diagnostic {
  /** A stable name for the kind of problem. */
  code: string;
  message: string;
  range?: Range;
  /** What to do about it. */
  help?: string;
  /** An edit that mends it: put `text` in the place of `range`. */
  fix?: { title: string; range: Range; text: string };
}

export type GraphFormat = (typeof GRAPH_FORMATS)[number];

export interface GraphOptions {
  /** What relative IRIs are resolved against. Without it they stay relative. */
  base?: string;
  /** Recognised from the text unless given. All named graphs are read as one. */
  format?: GraphFormat;
  /** Prefixes that count as declared. */
  prefixes?: Record<string, string>;
  /** Remember where each triple stands, for `dataRange` and `locate`. */
  locations?: boolean;
  /** Remote JSON-LD contexts by URL, as text or parsed. None is ever fetched. */
  contexts?: Record<string, Source | object>;
}

export type SchemaFormat = (typeof SCHEMA_FORMATS)[number];

/** An import that was found under another IRI than the one asked for, as after an HTTP redirect. */
export interface Import {
  text: Source;
  /** What its relative IRIs are resolved against. By default, the IRI that was asked for. */
  base?: string;
}

export interface SchemaOptions {
  /** What relative IRIs are resolved against. Without it they stay relative. */
  base?: string;
  /** Recognised from the text unless given. ShExR is read from Turtle. */
  format?: SchemaFormat;
  /** Accept only ShEx 2, or only the syntax of the 2014 papers. Otherwise the latter gives a warning. */
  dialect?: (typeof DIALECTS)[number];
  /** Prefixes that count as declared. */
  prefixes?: Record<string, string>;
  /** The text for each IRI that is imported. */
  imports?: Record<string, Source> | ((iri: string) => Source | undefined);
  /** A schema with the definitions of the EXTERNAL shapes. */
  externals?: Source;
  /** Read every shape as CLOSED, which is the papers' semantics. */
  closed?: boolean;
}

/** What an editor needs to know of a schema. */
export interface Outline {
  /** Whether it has a start shape. */
  start: boolean;
  prefixes: Record<string, string>;
  /** The predicates of its triple constraints, in the order written. */
  predicates: string[];
}

export type Status = "conformant" | "nonconformant";

/** One entry of a shape map. */
export interface Association {
  node: TermInput;
  shape: ShapeLabel;
  /** The verdict that is expected; `"conformant"` unless given. */
  status?: Status;
}

/** What every question about a graph takes. */
export interface MatchOptions {
  /** A handler for each extension's semantic actions. One that returns `false` fails the match. */
  actions?: Record<string, (call: { code?: string; node?: Term; triple?: Triple }) => boolean | void>;
  /** How many steps hard cases may take before a `limit` error. */
  maxWork?: number;
}

export interface ValidateOptions extends MatchOptions {
  /** Set to `false` for verdicts alone, with no `reason` or `failures`. */
  explain?: boolean;
}

export interface Report {
  /** Whether each association got the verdict that it expected. */
  conforms: boolean;
  /** Ordered as the map is; a pattern's nodes as they first appear in the data. */
  results: Result[];
  /** Signs that the map does not ask what was meant, such as a pattern that selects nothing. */
  warnings: Diagnostic[];
  /** The output of the built-in Test extension, if there was any. */
  printed?: { extension: string; text: string }[];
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

/** Something to fix. Where a reference fails, this is the cause behind it. */
export interface Failure {
  code: "missing" | "too-many" | "value" | "closed" | "choice" | "group" | "negation" | "abstract" | "action";
  message: string;
  /** Whose arcs must change: the focus node's, or those of a node that it leads to. */
  node: Term;
  predicate?: string;
  value?: Term;
  /** The way from the focus node to `node`: up to eight arcs of it. */
  path: Triple[];
  /** The length of the whole way. */
  depth: number;
  /** The failures of each alternative. Mending those of one is enough. */
  alternatives?: Failure[][];
  schemaRange?: Range;
  dataRange?: Range;
}

export interface TypingOptions extends MatchOptions {
  /** `"multi"`, the default, gives a node all its shapes. `"single"` searches for one shape a node. */
  mode?: (typeof TYPING_MODES)[number];
}

export interface Typing {
  /** Each IRI or blank node that is the subject or object of a triple. */
  nodes: { node: Term; shapes: ShapeLabel[] }[];
  /** Whether no node is left without a shape. */
  complete: boolean;
}

export interface TraceOptions extends MatchOptions {
  /** Stop after this many triples. Default 1000. */
  maxSteps?: number;
  /** The triples to take first, each by its `index`. The others follow as written. */
  order?: number[];
  /** Trace a shape that is nested in `shape`: the `expression` of a step's reference. */
  expression?: number;
  /** Give the backtracking matcher up after this many steps. Default 100,000. */
  maxBacktracking?: number;
}

/** How a node's triples use up a shape's expression, one at a time. */
export interface Trace {
  /** The expression before the first triple, with ∅, ε, ‖, | and the cardinalities, and ∧, ∨, ¬ and ⊤. */
  start: string;
  startTree: ExpressionTree;
  startNullable: boolean;
  steps: TraceStep[];
  /** How many triples there are to take. */
  length: number;
  /** Whether `steps` stops short of that, at `maxSteps` or at a derivative too large to show. */
  truncated: boolean;
  /** What `validate` answers, even if the steps are truncated. */
  status: Status;
  /** The rules that a backtracking matcher tried for the same question. It has no `status` if it gave up. */
  backtracking: { steps: number; status?: Status };
}

export interface TraceStep {
  triple: Triple;
  /** The triple's place in the order written, from 0. */
  index: number;
  /** What is left of the expression. */
  derivative: string;
  /** Whether the node would conform if it had no further triple. */
  nullable: boolean;
  /** The expression before this step, with what the step changes marked. */
  before: ExpressionTree;
  /** `derivative`, with what is new marked. */
  tree: ExpressionTree;
  /** The derivative as the `rules` give it, before the `simplifications`. */
  unsimplified: string;
  unsimplifiedTree: ExpressionTree;
  rules: string[];
  simplifications: string[];
  /** The constraints on the triple's predicate, the satisfied ones first. */
  constraints: {
    text: string;
    satisfied: boolean;
    schemaRange: Range;
    /** What to trace in order to step into the constraint's shape. */
    reference?: { node: Term; shape: ShapeLabel; expression?: number; text: string };
  }[];
  /** Why the triple changes nothing: an open shape does not mention its predicate, or EXTRA excuses it. */
  ignored?: "unmentioned" | "extra";
  dataRange?: Range;
}

export interface ExpressionTree {
  /** `"known"` is ⊤ or a node constraint with its answer, and `"more"` stands for what was cut off. */
  kind: "fail" | "empty" | "arc" | "repeat" | "each" | "one" | "and" | "or" | "not" | "known" | "more";
  /** All of a leaf's text, the operator between the members, or a repetition's suffix. */
  symbol: string;
  members?: ExpressionTree[];
  nullable: boolean;
  changed?: true;
  /** Of an arc's constraint. */
  schemaRange?: Range;
}

/** An edit of the graph after which the node conforms. */
export interface Repair {
  description: string;
  remove: Triple[];
  add: Triple[];
}

/** One constraint that a shape puts to a node. */
export interface ChecklistEntry {
  /** As ShExC. */
  constraint: string;
  /** Absent but required, absent and optional, wrong, or satisfied. */
  state: "NONE" | "OPEN" | "FAIL" | "PASS";
  predicate?: string;
  /** Up to 100 triples that satisfy it or, if some have wrong values, of those. */
  triples: Triple[];
  schemaRange: Range;
}

/** A shape that a number of subjects must have: at least one, unless `min` or `max` is given. */
export interface Root {
  shape: ShapeLabel;
  min?: number;
  max?: number;
}

export interface Coverage {
  /** `"FAIL"` if a root has too few nodes or too many; else `"ALL"` if `unaccounted` is empty, or `"PASS"`. */
  verdict: "FAIL" | "PASS" | "ALL";
  roots: { shape: ShapeLabel; nodes: Term[]; satisfied: boolean }[];
  /** The subjects that are no root, and that no root leads to through a shape that they satisfy. */
  unaccounted: Term[];
}
