// What the tests of live data share.
import assert from "node:assert/strict";
import { Graph, Schema, ShexError } from "dshex";
import { PREFIXES, readData, readEntries } from "../package/support.js";

export const BASE = "http://example.org/base/";
export const HEAD = Object.entries(PREFIXES)
  .map(([name, iri]) => `PREFIX ${name}: <${iri}>\n`)
  .join("");

export const schemaOf = (shexc) => Schema.parse(shexc, { prefixes: PREFIXES });

/** In an order of their own, and with no blank node's label. */
export const verdictsOf = ({ results }) =>
  results
    .map(({ node, shape, status }) => `${JSON.stringify(node).replace(/^"_:.*/, "_:")} ${shape} ${status}`)
    .sort();

/** The report on a source, whose graph is freed. */
export async function reportFrom(schema, source, map, options) {
  const { report, graph } = await schema.validateFrom(source, map, options);
  graph.free();
  return report;
}

export function reportOn(schema, turtle, map, options) {
  const graph = Graph.parse(turtle);
  const report = schema.validate(graph, map, options);
  graph.free();
  return report;
}

/** The `ShexError` with this code that `promise` must reject with. */
export async function errorOf(promise, code) {
  const error = await promise.then(
    () => assert.fail("there was a verdict"),
    (error) => error,
  );
  assert.ok(error instanceof ShexError, error.stack);
  assert.equal(error.diagnostics[0].code, code, error.message);
  return error;
}

export function realValidations() {
  const schemas = new Map();
  return readEntries("real-world/validations.json", 79).map(({ schema: path, data, ...rest }) => {
    if (!schemas.has(path)) schemas.set(path, Schema.parse(readData(`real-world/${path}`), { base: BASE }));
    return { ...rest, schema: schemas.get(path), turtle: readData(`real-world/${data}`) };
  });
}
