// Terms and triples between our spelling, that of RDF/JS, and the module's tables.
import type * as RDF from "@rdfjs/types";
import { check, isObject, oneOf, shown } from "./check.js";
import { DIRECTIONS } from "./choices.js";
import { ShexError, usageError } from "./error.js";
import type { Direction, Numbers, TripleTable } from "./generated.js";
import type { Term, Triple } from "./types.js";

/** How deep triple terms may lie inside one another, here as in a text. It also stops one that holds itself. */
const MAX_NESTING = 64;
const DIRECTION = oneOf(DIRECTIONS);

const isOptionalString = (value: unknown) => value === undefined || typeof value === "string";

/** A term in our spelling, from ours or that of RDF/JS. */
export function termOf(name: string, term: unknown, depth = 0): Term {
  if (typeof term === "string") return term;
  if (isObject(term)) {
    const { termType, value, language, direction } = term;
    const triple = termType === "Quad" ? term : term.triple;
    if (triple !== undefined) return { value: "", triple: tripleOf(triple, depth + 1) };
    if (typeof value === "string") {
      if (termType === "NamedNode") return value;
      if (termType === "BlankNode") return `_:${value}`;
      const type = termType === "Literal" && isObject(term.datatype) ? term.datatype.value : term.type;
      if (
        (termType === undefined || termType === "Literal") &&
        isOptionalString(type) &&
        isOptionalString(language)
      ) {
        if (!language) return { value, type };
        if (!direction) return { value, language };
        check("a direction", direction, DIRECTION);
        return { value, language, direction: direction as Direction };
      }
    }
  }
  const found = isObject(term) && typeof term.termType === "string" ? `a ${term.termType}` : shown(term);
  throw usageError("bad-argument", `${name} must be an IRI, a blank node or a literal, not ${found}`);
}

/** The subject, predicate and object of a triple or a quad, in our spelling. */
export function termsOf(triple: unknown, depth = 0): [Term, Term, Term] {
  if (!isObject(triple)) throw usageError("bad-argument", `a quad must be an object, not ${shown(triple)}`);
  if (depth > MAX_NESTING)
    throw new ShexError("limit", [
      { code: "data-nesting", message: `triple terms may nest ${MAX_NESTING} deep` },
    ]);
  return [
    termOf("a subject", triple.subject, depth),
    termOf("a predicate", triple.predicate, depth),
    termOf("an object", triple.object, depth),
  ];
}

export function tripleOf(triple: unknown, depth = 0): Triple {
  const [subject, predicate, object] = termsOf(triple, depth);
  if (typeof predicate !== "string") throw usageError("bad-argument", "a predicate must be an IRI");
  return { subject, predicate, object };
}

export function toRdfJs(term: Term, factory: RDF.DataFactory): RDF.Term {
  if (typeof term === "string")
    return term.startsWith("_:") ? factory.blankNode(term.slice(2)) : factory.namedNode(term);
  const { value, type, language, direction, triple } = term;
  if (triple)
    return quadOf(
      [triple.subject, triple.predicate, triple.object].map((part) => toRdfJs(part, factory)),
      factory,
    );
  if (language) return factory.literal(value, direction ? { language, direction } : language);
  return factory.literal(value, type === undefined ? undefined : factory.namedNode(type));
}

export function quadOf([subject, predicate, object]: RDF.Term[], factory: RDF.DataFactory): RDF.Quad {
  return factory.quad(subject as RDF.Quad_Subject, predicate as RDF.NamedNode, object as RDF.Quad_Object);
}

/** A table of the module's, row after row. */
export function numbersOf(table: Numbers): Uint32Array {
  return new Uint32Array(table.buffer, table.byteOffset, table.length / 4);
}

/** What `make` makes of each triple of a table, given what `convert` makes of its terms. */
export function fromTable<Part, Whole>(
  table: TripleTable,
  convert: (term: Term) => Part,
  make: (parts: Part[]) => Whole,
): Whole[] {
  const [terms, rows] = [table.terms.map((term) => convert(term)), numbersOf(table.rows)];
  return Array.from({ length: rows.length / 3 }, (_, row) =>
    make([terms[rows[3 * row]], terms[rows[3 * row + 1]], terms[rows[3 * row + 2]]]),
  );
}
