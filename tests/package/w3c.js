// What the W3C's parser suites share: their manifests, the two ways of reading, and comparing graphs.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DataFactory, Parser, Store, Writer } from "n3";
import { isomorphic } from "rdf-isomorphic";
import { Graph } from "dshex";
import { DATA } from "./support.js";

const SITES = {
  "https://w3c.github.io/rdf-tests/": "w3c/",
  "https://w3c.github.io/json-ld-api/tests/": "w3c/json-ld/",
};
const MF = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#";
const RDF_TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type";

/** The bytes of a suite's file, by the IRI that it is published at. */
export function bytesAt(iri) {
  const [site, folder] = Object.entries(SITES).find(([site]) => iri.startsWith(site));
  return readFileSync(join(DATA, folder, iri.slice(site.length)));
}

/**
 * The tests of a manifest of rdf-tests, without those that it includes. Each has a `name`, the IRI of
 * its `input`, and either `isRefused` or, if its graph is given, the IRI of what is `expected`.
 */
export function rdfTests(folder) {
  const manifest = `https://w3c.github.io/rdf-tests/rdf/${folder}/manifest.ttl`;
  const store = new Store(new Parser({ baseIRI: manifest }).parse(bytesAt(manifest).toString()));
  const value = (subject, predicate) => store.getObjects(subject, predicate, null)[0]?.value;
  const entries = store.extractLists()[value(null, `${MF}entries`)];
  return entries.map((entry) => {
    const type = value(entry, RDF_TYPE);
    return {
      name: entry.value.split("#").at(-1),
      input: value(entry, `${MF}action`),
      isRefused: type.includes("Negative"),
      expected: type.endsWith("Eval") ? value(entry, `${MF}result`) : undefined,
    };
  });
}

function* chunksOf(bytes) {
  for (let start = 0; start < bytes.length; start += 7) yield bytes.subarray(start, start + 7);
}

const READINGS = {
  whole: async (bytes, options) => Graph.parse(bytes, options),
  streamed: (bytes, options) => Graph.parseStream(chunksOf(bytes), options),
};

function termOf(term) {
  const { blankNode, literal, namedNode } = DataFactory;
  if (typeof term === "string") return term.startsWith("_:") ? blankNode(term.slice(2)) : namedNode(term);
  const { value, type, language, direction, triple } = term;
  if (triple) return quadOf(triple);
  return literal(value, language ? { language, direction } : type && namedNode(type));
}

const quadOf = ({ subject, predicate, object }) =>
  DataFactory.quad(...[subject, predicate, object].map(termOf));

/** Named graphs are merged, as `Graph` merges them. */
function assertSameGraph(graph, iri) {
  const merged = ({ subject, predicate, object }) => DataFactory.quad(subject, predicate, object);
  const expected = new Parser({ format: "N-Quads" }).parse(bytesAt(iri).toString()).map(merged);
  const actual = graph.triples().map(quadOf);
  const written = (quads) => new Writer({ format: "N-Triples" }).quadsToString(quads);
  assert.ok(isomorphic(actual, expected), `read\n${written(actual)}but expected\n${written(expected)}`);
}

/** What goes wrong with a test, whole or streamed. It is `undefined` if nothing does. A trap is thrown. */
async function faultOf({ input, isRefused, cause, expected, options }) {
  for (const [way, read] of Object.entries(READINGS)) {
    try {
      const graph = await read(bytesAt(input), { base: input, ...options });
      assert.ok(!isRefused, "it was read, and should be refused");
      if (expected) assertSameGraph(graph, expected);
      graph.free();
    } catch (error) {
      if (error.kind !== "data" && !(error instanceof assert.AssertionError)) throw error;
      const isRight = isRefused && error.diagnostics?.[0].range && error.message.includes(cause ?? "");
      if (!isRight) return `${way}: ${error.message}`;
    }
  }
}

/**
 * Runs `tests`, which are as `rdfTests` gives them. One may add `options`, and a `cause` that its error must
 * name. Exactly those fail that `departures` lists.
 */
export async function assertSuite(tests, departures = []) {
  assert.ok(tests.length > departures.length);
  const faults = {};
  for (const test of tests) {
    const fault = await faultOf(test);
    if (fault) faults[test.name] = fault;
  }
  const unexpected = Object.entries(faults).filter(([name]) => !departures.includes(name));
  assert.ok(unexpected.length === 0, unexpected.map((entry) => entry.join(", ")).join("\n\n"));
  assert.deepEqual(Object.keys(faults).sort(), [...departures].sort());
}
