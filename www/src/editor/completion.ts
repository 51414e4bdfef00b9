// Completes prefixes, shape labels, predicates, nodes and keywords.
import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { syntaxTree } from "@codemirror/language";
import type { Term } from "dshex";
import { answerTo } from "../engine/client";
import { declaredPrefixes } from "../rdf/lexicon";
import { state } from "../state/store";
import { KEYWORDS, type Notation } from "./language";

const DATATYPES = "string integer decimal double boolean date dateTime duration gYear anyURI".split(" ");

async function optionsFor(
  notation: Notation,
  prefixes: Record<string, string>,
  isReference: boolean,
): Promise<Completion[]> {
  const named = async (terms: Term[], detail: string) =>
    (await answerTo("name", { terms, shapes: [], prefixes }))?.terms.map((label) => ({ label, detail })) ??
    [];
  const { shapes: labels = [], predicates = [], nodes = [] } = state.reading.value ?? {};
  const shapes = await named(
    labels.map(({ label }) => label).filter((label) => label !== "START"),
    "shape",
  );
  if (isReference) return notation === "map" ? [...shapes, { label: "START" }] : shapes;
  const { xsd } = (await answerTo("wellKnownPrefixes", null)) ?? {};
  const datatypes = notation === "map" || !xsd ? [] : DATATYPES.map((name) => xsd + name);
  return [
    ...(await named(predicates, "predicate")),
    ...(notation === "shexc"
      ? shapes
      : await named(
          nodes.map(({ term }) => term),
          "node",
        )),
    ...(await named(datatypes, "datatype")),
    ...Object.keys(prefixes).map((prefix) => ({ label: `${prefix}:`, detail: "prefix" })),
    ...KEYWORDS[notation].map((label) => ({ label, detail: "keyword" })),
  ];
}

export const completions =
  (notation: Notation) =>
  async (context: CompletionContext): Promise<CompletionResult | null> => {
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
      const options = Object.entries({ ...(await answerTo("wellKnownPrefixes", null)), ...everywhere() }).map(
        ([prefix, namespace]) => ({
          label: `${prefix}:`,
          detail: namespace,
          apply: `${prefix}: <${namespace}>`,
        }),
      );
      return { from: word.from, options };
    }
    const prefixes = notation === "map" ? everywhere() : declaredPrefixes(context.state.doc.toString());
    return {
      from: word.from,
      options: await optionsFor(notation, prefixes, isReference),
      validFor: /^[\w:-]+$/,
    };
  };
