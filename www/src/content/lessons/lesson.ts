// What a lesson is: a live example, a few paragraphs in which backticks enclose code, things to try, and exercises.
import type { Value } from "../../worker/protocol";
import { type Figure, type Frame, type Place, workOf } from "../../work/work";
import type { Example } from "../examples";
import type { Exercise, OnExpression } from "../../work/exercise";

/** What the engine makes of the texts as they are, and what is being looked at. */
export type Seen = Value<"observation"> & { place: Place };

interface Trial {
  /** Progress is stored under it, so it never changes. */
  id: string;
  text: string;
  /** Whether its outcome holds, however that was brought about. */
  holds(seen: Seen): boolean | undefined;
  /** The edit that "Show me" makes, to the texts as the trials before it have left them. */
  change?: [field: "schema" | "data", from: string, to: string];
  /** Where it then looks. */
  place?: Partial<Place>;
  /** Whether its outcome shows in the lesson itself, and not in a view. */
  showsInLesson?: boolean;
}

export interface Lesson extends Example {
  paragraphs: string[];
  /** Where the papers treat it. */
  source: string;
  aside?: "plot" | "triples";
  trials: Trial[];
  exercises: Exercise[];
}

export const PAPER =
  "Labra Gayo and others, “Towards an RDF validation language based on regular expression derivatives” (2015)";
export const SLIDES =
  "Staworko, “Shape Expression Schemas for RDF: semantics, complexity, and inference” (2019)";

export const EX = "http://example.org/";
const PREFIX = `PREFIX : <${EX}>\n`;
const XSD = "PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\n";

type Written = Omit<Lesson, "work"> & {
  title: string;
  schema: string;
  data: string;
  map: string;
  place?: Partial<Place>;
};

export function lesson({ title, schema, data, map, place, ...rest }: Written): Lesson {
  const inputs = {
    schema: `${PREFIX}${schema.includes("xsd:") ? XSD : ""}\n${schema}\n`,
    data: `${PREFIX}\n${data}\n`,
    map,
  };
  return { ...rest, work: workOf(title, inputs, { ...place, lesson: rest.id }) };
}

/** The place of one figure of a node's derivation. */
export const deriving = (
  node: string,
  shape: string,
  figure: Figure,
  frame: Partial<Frame> = {},
): Partial<Place> => ({
  view: "derivatives",
  figure,
  trail: [{ node: EX + node, shape: EX + shape, step: 0, ...frame }],
});

export const exercise = (
  kind: OnExpression["kind"],
  expression: string,
  item = "",
  more: Partial<OnExpression> = {},
): Exercise => ({ kind, expression, item, reading: "triples", ...more });

export const shows = ({ place }: Seen, figure: Figure) =>
  place.view === "derivatives" && (place.figure ?? "step") === figure;
export const conforms = ({ failures }: Seen, pair: string) => failures[pair]?.length === 0;
export const fails = ({ failures }: Seen, pair: string, code?: string) =>
  failures[pair]?.some((found) => code === undefined || found === code);

/** The objects that a subject has for a predicate. */
export const valuesOf = ({ triples }: Seen, subject: string, predicate: string) =>
  triples.filter(({ short }) => short[0] === subject && short[1] === predicate).map(({ short }) => short[2]);
