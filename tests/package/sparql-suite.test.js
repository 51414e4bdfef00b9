// The validation tests of the ShEx community's suite, answered by `toSparql` and Oxigraph.
import assert from "node:assert/strict";
import { test } from "node:test";

import { Schema } from "dshex";
import { Parser } from "n3";

import { load } from "./oxigraph.js";
import { NEEDS_DATA, readData } from "./support.js";

const HOME = "https://raw.githubusercontent.com/shexSpec/shexTest/master/";
const SUBJECTS = "{ SELECT DISTINCT ?node WHERE { ?node ?any_predicate ?any_object } }";

const resolve = (reference) => new URL(reference, `${HOME}validation/manifest`).href;
const read = (iri) => readData(`shextest/${decodeURIComponent(iri.slice(HOME.length))}`);

function queryFor({ schema, shape, shapeExterns }) {
  const base = resolve(schema);
  const externals = shapeExterns && read(resolve(shapeExterns));
  const options = { base, dialect: "shex2", externals, imports: (iri) => read(`${iri}.shex`) };
  try {
    return Schema.parse(read(base), options).toSparql(
      shape?.startsWith("_:") ? shape : shape ? resolve(shape) : "START",
    );
  } catch (error) {
    if (error.diagnostics?.[0].code !== "untranslatable") throw error;
    return undefined;
  }
}

function typedLiterals(quads) {
  const literals = quads
    .map(({ object }) => object)
    .filter(({ termType, language }) => termType === "Literal" && !language);
  return new Set(literals.map(({ value, datatype }) => `${value} ${datatype.value}`));
}

function outcome({ action, trait, "@type": type }) {
  const { focus } = action;
  if (!focus || focus.startsWith?.("_:")) return "no focus that a query can name";
  const query = queryFor(action);
  if (!query) return "refused";

  const base = resolve(action.data);
  const store = load(read(base), base);
  const node = focus["@type"]
    ? `${JSON.stringify(focus["@value"])}^^<${focus["@type"]}>`
    : `<${new URL(focus, base).href}>`;
  const rows = store.query(query.replace(SUBJECTS, () => `VALUES ?node { ${node} }`));
  if (rows.length === (type === "sht:ValidationTest" ? 1 : 0)) return "agrees";

  // The two ways in which this store is documented to differ.
  const [written, kept] = [new Parser({ baseIRI: base }).parse(read(base)), store.match()].map(typedLiterals);
  if ([...written].some((literal) => !kept.has(literal))) return "the store changed a literal";
  return trait?.includes("LexicalBNode") ? "tests a blank node's label" : "wrong";
}

test("the suite's validation tests that translate", NEEDS_DATA, (t) => {
  const outcomes = {};
  for (const entry of JSON.parse(read(resolve("manifest.jsonld")))["@graph"][0].entries) {
    (outcomes[outcome(entry)] ??= []).push(entry.name);
  }
  for (const [name, entries] of Object.entries(outcomes)) t.diagnostic(`${name}: ${entries.length}`);
  assert.deepEqual(outcomes.wrong, undefined);
  assert.ok(outcomes.agrees.length >= 950);
});
