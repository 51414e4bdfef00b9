// The work to be timed: texts, and the verdicts that they must get.
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

export interface Counts {
  conformant: number;
  nonconformant: number;
}

export interface Pair {
  node: string;
  shape: string;
}

/** The subjects of `predicate object`. With no `shape`, they are validated as START. */
export interface Pattern {
  predicate: string;
  object: string;
  shape?: string;
}

export interface Document {
  data: string;
  focus: Pattern | Pair[];
  /** `focus` as a shape map. */
  map: string;
  expect: Counts;
  /** The nonconformant pairs, where it is known which they are. */
  failing?: Pair[];
}

/** A schema, which is read once, and the documents for it. */
export interface Batch {
  schema: string;
  documents: Document[];
}

export interface Job {
  name: string;
  base: string;
  batches: Batch[];
}

interface Generator {
  WORKLOADS: Record<string, [unknown, number]>;
  generate(name: string, size: number): { schema: string; data: string; map: string; expect: Counts };
}

export const DATA = resolve(process.env.DSHEX_TEST_DATA ?? "../shared");
const GENERATOR = join(DATA, "workloads/generate.mjs");
const EX = "http://example.org/";
const RDF_TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type";

const generator = existsSync(GENERATOR)
  ? ((await import(pathToFileURL(GENERATOR).href)) as Generator)
  : undefined;

export const hasSharedData = generator !== undefined;

/** The workloads that there are, with their default sizes. */
export const SIZES: Record<string, number> = generator
  ? Object.fromEntries(Object.entries(generator.WORKLOADS).map(([name, [, size]]) => [name, size]))
  : { library: 100_000 };

function selecting(focus: Pattern): Pick<Document, "focus" | "map"> {
  const { predicate, object, shape } = focus;
  return { focus, map: `{FOCUS <${predicate}> <${object}>}@${shape ? `<${shape}>` : "START"}` };
}

/** The job's first document, with its schema. */
export function firstOf({ batches: [{ schema, documents }] }: Job): Document & { schema: string } {
  return { schema, ...documents[0] };
}

export function workload(name: string, size: number): Job {
  const { schema, data, map, expect } = generator?.generate(name, size) ?? library(size);
  const items = selecting({ predicate: RDF_TYPE, object: `${EX}Item`, shape: /@<(.*)>/.exec(map)?.[1] });
  return {
    name: `${name}=${size}`,
    base: EX,
    batches: [{ schema, documents: [{ data, expect, ...items }] }],
  };
}

const read = (...path: string[]) => readFileSync(join(DATA, ...path), "utf8");

export function fhir(): Job {
  const base = "http://hl7.org/fhir/";
  const roots = selecting({ predicate: `${base}nodeRole`, object: `${base}treeRoot` });
  const verdicts = JSON.parse(read("fhir/verdicts.json")) as Record<string, keyof Counts>;
  const documents = Object.entries(verdicts).map(([file, verdict]) => ({
    data: read("fhir/examples", file),
    expect: { conformant: 0, nonconformant: 0, [verdict]: 1 },
    ...roots,
  }));
  return { name: "FHIR", base, batches: [{ schema: read("fhir/fhir.shex"), documents }] };
}

type Validation = Record<"name" | "schema" | "data" | "map", string> & {
  expect: (Pair & { status: string })[];
};

/** The real validations whose names begin with `prefix`. */
export function realWorld(name: string, prefix: string): Job {
  const all = JSON.parse(read("real-world/validations.json")) as Validation[];
  const chosen = all.filter((validation) => validation.name.startsWith(prefix));
  const documentOf = ({ data, map, expect: focus }: Validation): Document => {
    const failing = focus.filter(({ status }) => status === "nonconformant");
    const expect = { conformant: focus.length - failing.length, nonconformant: failing.length };
    return { data: read("real-world", data), focus, map, expect, failing };
  };
  const batches = [...new Set(chosen.map(({ schema }) => schema))].map((schema) => ({
    schema: read("real-world", schema),
    documents: chosen.filter((validation) => validation.schema === schema).map(documentOf),
  }));
  return { name, base: `${EX}base/`, batches };
}

/** Books, five to an author. Every fortieth author has no name, which fails their books. */
function library(size: number): ReturnType<Generator["generate"]> {
  const prefixes = `PREFIX : <${EX}>\nPREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\n`;
  const authors = Array.from({ length: size }, (_, book) => Math.floor(book / 5));
  const isNameless = (author: number) => author % 40 === 39;
  const books = authors.map(
    (author, book) =>
      `:b${book} a :Item ; :title "Book ${book}" ; :pages ${50 + (book % 700)} ; :by :a${author} .` +
      (isNameless(author) ? "" : ` :a${author} :name "Author ${author}" .`),
  );
  const nonconformant = authors.filter(isNameless).length;
  return {
    schema: `${prefixes}:Book { :title xsd:string ; :pages xsd:integer MININCLUSIVE 1 ; :by { :name xsd:string } + }`,
    data: prefixes + books.join("\n"),
    map: `@<${EX}Book>`,
    expect: { conformant: size - nonconformant, nonconformant },
  };
}
