// Completes prefixes, shape labels, predicates, nodes and keywords.
import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { syntaxTree } from "@codemirror/language";
import type { Term } from "dshex";
import { declaredPrefixes } from "../rdf/lexicon";
import { Names, type Prefixes, RDF, XSD } from "../rdf/names";
import { state } from "../state/store";
import { KEYWORDS, type Notation } from "./language";

const WELL_KNOWN: Prefixes = {
  rdf: RDF,
  rdfs: "http://www.w3.org/2000/01/rdf-schema#",
  xsd: XSD,
  owl: "http://www.w3.org/2002/07/owl#",
  skos: "http://www.w3.org/2004/02/skos/core#",
  foaf: "http://xmlns.com/foaf/0.1/",
  dcterms: "http://purl.org/dc/terms/",
  schema: "http://schema.org/",
};
const DATATYPES = "string integer decimal double boolean date dateTime duration gYear anyURI".split(" ");

function optionsFor(notation: Notation, prefixes: Prefixes, isReference: boolean): Completion[] {
  const names = new Names(prefixes);
  const terms = (all: Term[], detail: string) => all.map((term) => ({ label: names.term(term), detail }));
  const { shapes: labels = [], predicates = [], nodes = [] } = state.reading.value ?? {};
  const shapes = terms(
    labels.map(({ label }) => label).filter((label) => label !== "START"),
    "shape",
  );
  const subjects = nodes.map(({ term }) => term);
  const datatypes = notation === "map" ? [] : DATATYPES.map((name) => XSD + name);
  if (isReference) return notation === "map" ? [...shapes, { label: "START" }] : shapes;
  return [
    ...terms(predicates, "predicate"),
    ...(notation === "shexc" ? shapes : terms(subjects, "node")),
    ...terms(datatypes, "datatype"),
    ...Object.keys(prefixes).map((prefix) => ({ label: `${prefix}:`, detail: "prefix" })),
    ...KEYWORDS[notation].map((label) => ({ label, detail: "keyword" })),
  ];
}

export const completions =
  (notation: Notation) =>
  (context: CompletionContext): CompletionResult | null => {
    const word = context.matchBefore(/<[^\s<>]*|[\w:-]*/)!;
    const lead = context.state.sliceDoc(Math.max(0, word.from - 12), word.from);
    const isReference = notation !== "turtle" && /@!?$/.test(lead);
    if (!context.explicit && !isReference && !/^[^\d-]/.test(word.text)) return null;
    if (/comment|string/.test(syntaxTree(context.state).resolveInner(context.pos, -1).name) && !isReference)
      return null;

    const everywhere = () => ({
      ...declaredPrefixes(state.inputs.data),
      ...declaredPrefixes(state.inputs.schema),
    });
    if (/prefix\s+$/i.test(lead)) {
      const options = Object.entries({ ...WELL_KNOWN, ...everywhere() }).map(([prefix, namespace]) => ({
        label: `${prefix}:`,
        detail: namespace,
        apply: `${prefix}: <${namespace}>`,
      }));
      return { from: word.from, options };
    }
    const prefixes = notation === "map" ? everywhere() : declaredPrefixes(context.state.doc.toString());
    return { from: word.from, options: optionsFor(notation, prefixes, isReference), validFor: /^[\w:-]+$/ };
  };
