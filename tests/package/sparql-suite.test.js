// The validation tests of the ShEx community's suite, answered by `toSparql` and Oxigraph.
import assert from "node:assert/strict";
import { test } from "node:test";

import { Graph, Schema } from "dshex";

import { load } from "./oxigraph.js";
import { NEEDS_DATA, readData } from "./support.js";

const HOME = "https://raw.githubusercontent.com/shexSpec/shexTest/master/";
const SUBJECTS = "{ SELECT DISTINCT ?node WHERE { ?node ?any_predicate ?any_object } }";

/** The store normalises the query's literals too, so that a number is in a set that spells it in another way. */
const RESPELT = [
  "1val1DECIMAL_00",
  "1val1DOUBLE_0_0e0",
  "1val1DOUBLElowercase_fail-0E0",
  "1val1DOUBLElowercase_0_0e0",
];

const resolve = (reference) => new URL(reference, `${HOME}validation/manifest`).href;
const read = (iri) => readData(`shextest/${decodeURIComponent(iri.slice(HOME.length))}`);

function schemaOf({ schema, shapeExterns }) {
  const base = resolve(schema);
  const externals = shapeExterns && read(resolve(shapeExterns));
  return Schema.parse(read(base), {
    base,
    dialect: "shex2",
    externals,
    imports: (iri) => read(`${iri}.shex`),
  });
}

function queryFor(schema, label) {
  try {
    return schema.toSparql(label);
  } catch (error) {
    if (error.diagnostics?.[0].code !== "untranslatable") throw error;
    return undefined;
  }
}

function outcome({ action, trait, "@type": type }) {
  const { focus, shape } = action;
  if (!focus || focus.startsWith?.("_:")) return "no focus that a query can name";
  const label = shape?.startsWith("_:") ? shape : shape ? resolve(shape) : "START";
  const schema = schemaOf(action);
  const query = queryFor(schema, label);
  if (!query) return "refused";

  const base = resolve(action.data);
  const store = load(read(base), base);
  const node = focus["@type"] ? { value: focus["@value"], type: focus["@type"] } : new URL(focus, base).href;
  const written = node.type ? `${JSON.stringify(node.value)}^^<${node.type}>` : `<${node}>`;
  const rows = store.query(query.replace(SUBJECTS, () => `VALUES ?node { ${written} }`));
  const conforms = type === "sht:ValidationTest";
  if (rows.length === Number(conforms)) return "agrees";

  // The two ways in which this store is documented to differ. Each must account for the very verdict that it gave.
  const stored = Graph.parse(store.dump({ format: "application/n-quads" }));
  const conformsAsStored = schema.validate(stored, [{ node, shape: label }]).conforms;
  if (trait?.includes("LexicalBNode")) return rows.length === 0 ? "a blank node's label is hidden" : "wrong";
  return rows.length === Number(conformsAsStored) ? "right for the literals as they were stored" : "wrong";
}

test("the suite's validation tests that translate", NEEDS_DATA, () => {
  const outcomes = {};
  for (const entry of JSON.parse(read(resolve("manifest.jsonld")))["@graph"][0].entries) {
    (outcomes[outcome(entry)] ??= []).push(entry.name);
  }
  assert.deepEqual(outcomes.wrong, RESPELT);
  const counts = Object.entries(outcomes).map(([name, entries]) => [name, entries.length]);
  assert.deepEqual(Object.fromEntries(counts), {
    agrees: 991,
    refused: 117,
    "right for the literals as they were stored": 37,
    "no focus that a query can name": 26,
    "a blank node's label is hidden": 7,
    wrong: RESPELT.length,
  });
});
