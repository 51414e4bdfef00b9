// Completes prefixes, shape labels, predicates, nodes and keywords.
import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { syntaxTree } from "@codemirror/language";
import { declaredPrefixes } from "../rdf/lexicon";
import { Names, type Prefixes, RDF, XSD } from "../rdf/names";
import { state, subscribe } from "../state/store";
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

/** The names in each text when it last parsed: one that is being typed in seldom does. */
let known = { shapes: [] as string[], predicates: [] as string[], nodes: [] as string[] };

subscribe(({ reading: { value } }, before) => {
  if (!value || value === before.reading.value) return;
  const isWhole = value.schema.isRead && value.data.isRead;
  known = {
    shapes: value.shapes?.map(({ label }) => label).filter((label) => label !== "START") ?? known.shapes,
    predicates: isWhole ? value.predicates : [...new Set([...known.predicates, ...value.predicates])],
    nodes: value.data.isRead ? value.nodes.map(({ term }) => term as string) : known.nodes,
  };
});

function optionsFor(notation: Notation, prefixes: Prefixes, isReference: boolean): Completion[] {
  const names = new Names(prefixes);
  const terms = (iris: string[], detail: string) => iris.map((iri) => ({ label: names.term(iri), detail }));
  const shapes = terms(known.shapes, "shape");
  if (isReference) return notation === "map" ? [...shapes, { label: "START" }] : shapes;
  return [
    ...terms(known.predicates, "predicate"),
    ...(notation === "shexc" ? shapes : terms(known.nodes, "node")),
    ...(notation === "map"
      ? []
      : terms(
          DATATYPES.map((name) => XSD + name),
          "datatype",
        )),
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
