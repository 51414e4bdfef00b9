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

export const sameTerm = (a: Term, b: Term) =>
  typeof a === "string" || typeof b === "string"
    ? a === b
    : a.value === b.value && a.type === b.type && a.language === b.language;

export class Names {
  readonly #namespaces: [prefix: string, namespace: string][];
  readonly #folder: string | undefined;

  /** An IRI that no prefix fits is written relative to `base`, if that ends in a slash. */
  constructor(prefixes: Prefixes, base = "") {
    this.#folder = base.endsWith("/") ? base : undefined;
    this.#namespaces = Object.entries(prefixes).sort((a, b) => b[1].length - a[1].length);
  }

  term(term: Term): string {
    if (typeof term === "string") return term.startsWith("_:") ? term : this.#iri(term);
    const { value, type, language } = term;
    if (type && BARE.get(type)?.test(value)) return value;
    return JSON.stringify(value) + (language ? `@${language}` : type ? `^^${this.#iri(type)}` : "");
  }

  shape(label: string): string {
    return label === "START" ? label : this.term(label);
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

  #iri(iri: string): string {
    for (const [prefix, namespace] of this.#namespaces) {
      if (!iri.startsWith(namespace)) continue;
      const local = iri.slice(namespace.length);
      if (LOCAL_NAME.test(local)) return `${prefix}:${local}`;
    }
    const path = this.#folder && iri.startsWith(this.#folder) ? iri.slice(this.#folder.length) : "";
    return `<${/^\w[^:]*$/.test(path) ? path : iri}>`;
  }
}
