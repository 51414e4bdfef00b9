// Terms and labels for a person to read, with the prefixes of their own files.
import type { Graph, Schema, Term, Triple } from "../node.js";
import { printable } from "./terminal.js";

const XSD = "http://www.w3.org/2001/XMLSchema#";
const LOCAL_NAME = /^(?![.-])[\p{L}\p{M}\p{Nd}_.-]*(?<!\.)$/u;

export class Names {
  /** Longest namespace first. */
  readonly #prefixes: [string, string][];

  constructor(schema?: Schema, graph?: Graph) {
    const prefixes = Object.entries({ xsd: XSD, ...schema?.outline().prefixes, ...graph?.prefixes });
    this.#prefixes = prefixes.sort(([, a], [, b]) => b.length - a.length);
  }

  /** A term, or a shape's label. */
  of(term: Term): string {
    if (typeof term !== "string") {
      const { value, type, language } = term;
      if (type === `${XSD}integer` && /^[+-]?\d+$/.test(value)) return value;
      return (
        printable(JSON.stringify(value)) +
        (language ? `@${printable(language)}` : type ? `^^${this.of(type)}` : "")
      );
    }
    if (term === "START" || term.startsWith("_:")) return printable(term);
    const fit = this.#prefixes.find(
      ([, iri]) => term.startsWith(iri) && LOCAL_NAME.test(term.slice(iri.length)),
    );
    return printable(fit ? `${fit[0]}:${term.slice(fit[1].length)}` : `<${term}>`);
  }

  triple({ subject, predicate, object }: Triple): string {
    return `${this.of(subject)} ${this.of(predicate)} ${this.of(object)}`;
  }
}
