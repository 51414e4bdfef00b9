// What a draft or a link holds, and the check that stored data is of that form.
import type { ShapeLabel, Term } from "dshex";
import type { Source } from "./source";

/** The version of drafts and links. Raise it for any new input, and keep a reader for every earlier one. */
const FORMAT = 2;

/** The earliest version that has all of `work`, so that an older playground opens what it can. */
export const formatOf = ({ inputs, place }: Work) =>
  inputs.source || READERS.some((tool) => tool === place.tool) ? 2 : 1;

const VIEWS = ["results", "typing", "graph", "derivatives", "tools"] as const;
/** Since version 2. */
const READERS = ["object", "match", "transform"] as const;
const TOOLS = ["infer", "compare", "classes", "convert", "sparql", "ocl", ...READERS] as const;
export const FIGURES = ["step", "derivation", "automaton", "splits", "rounds", "notepad"] as const;
export type Figure = (typeof FIGURES)[number];
export const READINGS = ["triples", "word", "anagram"] as const;

/** All that the engine is given. */
export interface Inputs {
  schema: string;
  data: string;
  map: string;
  /** The schema that the first is compared with, or transformed to. */
  second: string;
  ocl: string;
  /** The text of each imported schema and remote JSON-LD context, by IRI. */
  imports: Record<string, string>;
  base: string;
  closed: boolean;
  /** If there is one, the data is fetched from it and its text is only kept. Since version 2. */
  source?: Source;
}

const TEXT_FIELDS = ["schema", "data", "map", "second", "ocl"] as const;
export type TextField = (typeof TEXT_FIELDS)[number];

export const isSchema = (field: TextField) => field === "schema" || field === "second";

/** An import whose text is still blank has not been supplied. */
export const suppliedImports = ({ imports }: Inputs) =>
  Object.fromEntries(Object.entries(imports).filter(([, text]) => text.trim()));

/** An editor knows one kind of line end, and the engine's offsets must hold in the editor. */
export const withLineFeeds = (text: string) => text.replace(/\r\n?/g, "\n");

export interface Pair {
  node: Term;
  shape: ShapeLabel;
}

/** A place in one derivation. Triples are named by their text, which outlasts an edit better than a number. */
export interface Frame extends Pair {
  /** A shape nested in `shape`. */
  expression?: number;
  /** How many triples have been consumed. */
  step?: number;
  /** The last of them. */
  at?: string;
  order?: string[];
  /** Whether to show the triples that the shape does not mention, however many they are. */
  isUnfolded?: boolean;
}

/** An expression in the paper's notation, and the triples or letters to derive it by. */
export interface Notepad {
  expression: string;
  items: string;
  reading: (typeof READINGS)[number];
}

/** The paper's Example 11. */
export const FIRST_NOTEPAD: Notepad = {
  expression: "a→1 ‖ b→{1,2}*",
  items: "a 1, b 1, b 2",
  reading: "triples",
};

/** What is being looked at. */
export interface Place {
  view: (typeof VIEWS)[number];
  tool: (typeof TOOLS)[number];
  singleType: boolean;
  /** The selected pair, then each reference that was stepped into from it. */
  trail: Frame[];
  /** The lesson that is open, or "". */
  lesson: string;
  /** What the Derivatives view shows, if not one step. */
  figure?: Figure;
  /** Whether a derivation has the rules of every step, and not only of the selected one. */
  everyRule?: boolean;
  round?: number;
  notepad?: Notepad;
  /** What the exercises for practice are made from. */
  seed?: number;
}

export interface Work {
  title: string;
  inputs: Inputs;
  place: Place;
  /** A teacher's lesson about these inputs. It has a version of its own, and is read only when it is shown. */
  ownLesson?: unknown;
}

const NO_INPUTS: Inputs = {
  schema: "",
  data: "",
  map: "",
  second: "",
  ocl: "",
  imports: {},
  base: "",
  closed: false,
};
const FIRST_PLACE: Place = { view: "results", tool: "infer", singleType: false, trail: [], lesson: "" };

export function workOf(title: string, inputs: Partial<Inputs>, place: Partial<Place> = {}): Work {
  return { title, inputs: { ...NO_INPUTS, ...inputs }, place: { ...FIRST_PLACE, ...place } };
}

/** Why a draft or a link cannot be opened. The message completes "it …". */
export class Unreadable extends Error {
  constructor(reason = "is damaged") {
    super(reason);
  }
}

export function checkFormat(version: unknown): void {
  if (version === 1 || version === FORMAT) return;
  if (Number.isInteger(version) && (version as number) > FORMAT)
    throw new Unreadable(`was made by a newer playground (format ${version}; this one reads ${FORMAT})`);
  throw new Unreadable();
}

type Test = (value: unknown) => boolean;

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
export const string: Test = (value) => typeof value === "string";
const boolean: Test = (value) => typeof value === "boolean";
export const count: Test = (value) => Number.isInteger(value) && (value as number) >= 0;
export const optional = (test: Test) => (value: unknown) => value === undefined || test(value);
export const among = (choices: readonly unknown[]) => (value: unknown) => choices.includes(value);
export const listOf = (test: Test) => (value: unknown) => Array.isArray(value) && value.every(test);
export const record = (fields: Record<string, Test>) => (value: unknown) =>
  isObject(value) && Object.entries(fields).every(([key, test]) => test(value[key]));

const literal = record({ value: string, type: optional(string), language: optional(string) });
const frame = record({
  node: (value) => string(value) || literal(value),
  shape: string,
  expression: optional(count),
  step: optional(count),
  at: optional(string),
  order: optional(listOf(string)),
  isUnfolded: optional(boolean),
});

const INPUTS: Record<keyof Inputs, Test> = {
  schema: string,
  data: string,
  map: string,
  second: string,
  ocl: string,
  imports: (value) => isObject(value) && Object.values(value).every(string),
  base: string,
  closed: boolean,
  source: optional(
    record({ kind: among(["endpoint", "wikibase"]), endpoint: string, site: string, entityPrefix: string }),
  ),
};
const PLACE: Record<keyof Place, Test> = {
  view: among(VIEWS),
  tool: among(TOOLS),
  singleType: boolean,
  trail: listOf(frame),
  lesson: string,
  figure: among(FIGURES),
  everyRule: boolean,
  round: count,
  notepad: record({ expression: string, items: string, reading: among(READINGS) }),
  seed: count,
};

/** The fields of `stored` that pass their tests. */
function passing<T>(tests: Record<keyof T, Test>, stored: unknown): Partial<T> {
  const fields = Object.entries<Test>(tests).map(([key, test]) => [key, Object(stored)[key], test] as const);
  return Object.fromEntries(
    fields.filter(([, value, test]) => value !== undefined && test(value)),
  ) as Partial<T>;
}

/** Any field may be absent. An input of the wrong form is damage, but a place of the wrong form is only forgotten. */
export function readWork(stored: unknown): Work {
  if (!record({ title: optional(string), inputs: isObject })(stored)) throw new Unreadable();
  const { title = "Untitled", inputs, place } = stored as { title?: string; inputs: object; place?: unknown };
  const read = passing<Inputs>(INPUTS, inputs);
  if (Object.keys(INPUTS).some((key) => Object(inputs)[key] !== undefined && !(key in read)))
    throw new Unreadable();
  for (const field of TEXT_FIELDS) read[field] = withLineFeeds(read[field] ?? "");
  return { ...workOf(title, read, passing<Place>(PLACE, place)), ownLesson: Object(stored).ownLesson };
}
