// Terms as Turtle writes them.
import type { Term, Triple } from "dshex";

export type Prefixes = Record<string, string>;

export const RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
export const XSD = "http://www.w3.org/2001/XMLSchema#";

const LOCAL_NAME = /^(\w([\w.-]*[\w-])?)?$/;
/** The literals that need neither quotes nor a datatype. */
const BARE = new Map([
  [`${XSD}integer`, /^[+-]?\d+$/],
  [`${XSD}decimal`, /^[+-]?\d*\.\d+$/],
  [`${XSD}boolean`, /^(true|false)$/],
]);

export const isBlank = (term: Term): term is `_:${string}` =>
  typeof term === "string" && term.startsWith("_:");

export const sameTerm = (a: Term, b: Term) =>
  typeof a === "string" || typeof b === "string"
    ? a === b
    : a.value === b.value && a.type === b.type && a.language === b.language;

/** `iri` as it is written relative to `base`, if it is a fragment of that or lies in it as in a folder. */
function relative(iri: string, base: string): string {
  const rest = base && iri.startsWith(base) ? iri.slice(base.length) : "";
  return rest[0] === "#" || (base.endsWith("/") && /^\w[^:]*$/.test(rest)) ? rest : iri;
}

/** A name cut down to `length`. That of a node keeps its end, which tells more than its start. */
export function shortened(name: string, length: number): string {
  if (name.length <= length) return name;
  if (name[0] === '"') return `${name.slice(0, length - 1)}…`;
  if (name[0] !== "<") return `…${name.slice(1 - length)}`;
  const end = name.slice(2 - length);
  return `<…${end.slice(Math.max(0, end.search(/[/#].{2}/)))}`;
}

export class Names {
  readonly #namespaces: [prefix: string, namespace: string][];

  /** An IRI that no prefix fits is written relative to `base`, or to `shapeBase` if it labels a shape. */
  constructor(
    prefixes: Prefixes,
    readonly base = "",
    readonly shapeBase = base,
  ) {
    this.#namespaces = Object.entries(prefixes).sort((a, b) => b[1].length - a[1].length);
  }

  term(term: Term): string {
    if (typeof term === "string") return isBlank(term) ? term : this.#iri(term);
    const { value, type, language } = term;
    if (type && BARE.get(type)?.test(value)) return value;
    return JSON.stringify(value) + (language ? `@${language}` : type ? `^^${this.#iri(type)}` : "");
  }

  shape(label: string): string {
    return label === "START" || isBlank(label) ? label : this.#iri(label, this.shapeBase);
  }

  predicate(iri: string): string {
    return iri === `${RDF}type` ? "a" : this.#iri(iri);
  }

  /** A triple without its subject. */
  arc({ predicate, object }: Triple): string {
    return `${this.predicate(predicate)} ${this.term(object)}`;
  }

  triple(triple: Triple): string {
    return `${this.term(triple.subject)} ${this.arc(triple)}`;
  }

  #iri(iri: string, base = this.base): string {
    for (const [prefix, namespace] of this.#namespaces) {
      if (!iri.startsWith(namespace)) continue;
      const local = iri.slice(namespace.length);
      if (LOCAL_NAME.test(local)) return `${prefix}:${local}`;
    }
    return `<${relative(iri, base)}>`;
  }
}
