// Real schemas and data, the reported faults of other validators, and the generated workloads.
import assert from "node:assert/strict";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { Graph, Schema, ShexError } from "dshex";
import { DATA, NEEDS_DATA, readData, readDataJson, readEntries } from "./support.js";

const base = "http://example.org/base/";
const verdicts = (results) =>
  results
    .map(
      ({ node, shape, status }) =>
        `${JSON.stringify(node, ["value", "type", "language"])} ${shape} ${status}`,
    )
    .sort();

test("each of cases.json gives its result", NEEDS_DATA, () => {
  for (const { name, schema, data, map, imports, expect, expectError } of readEntries("cases.json", 22)) {
    const run = () => Schema.parse(schema, { base, imports }).validate(Graph.parse(data, { base }), map);
    if (expectError) assert.throws(run, { kind: expectError }, name);
    else assert.deepEqual(verdicts(run().results), verdicts(expect), name);
  }
});

test("each of faults.json gives its result", NEEDS_DATA, async (t) => {
  for (const { name, schema, data, map, imports, expect, ...rest } of readEntries("faults.json", 13)) {
    await t.test(name, () => {
      const options = rest.base === null ? {} : { base };
      const { results } = Schema.parse(schema, { ...options, imports }).validate(
        Graph.parse(data, options),
        map,
      );
      assert.deepEqual(verdicts(results), verdicts(expect));
    });
  }
});

test("each real-world validation gives its result", NEEDS_DATA, () => {
  for (const { name, schema, data, map, expect } of readEntries("real-world/validations.json", 79)) {
    const graph = Graph.parse(readData(`real-world/${data}`), { base });
    const { results } = Schema.parse(readData(`real-world/${schema}`), { base }).validate(graph, map);
    assert.deepEqual(verdicts(results), verdicts(expect), name);
  }
});

test("each real-world schema loads, or is refused with a place", NEEDS_DATA, () => {
  for (const { file, peers, shapes } of readEntries("real-world/schemas.json", 273)) {
    try {
      const schema = Schema.parse(readData(`real-world/${file}`), { base });
      if (peers === "loads") assert.equal(schema.shapes.length, shapes, file);
    } catch (error) {
      assert.ok(
        peers !== "loads" &&
          error instanceof ShexError &&
          error.kind === "schema" &&
          error.diagnostics[0].range,
        `${file}: ${error.message}`,
      );
    }
  }
});

test("FHIR's 211 examples get their verdicts", NEEDS_DATA, () => {
  const options = { base: "http://hl7.org/fhir/" };
  const schema = Schema.parse(readData("fhir/fhir.shex"), options);
  assert.equal(schema.shapes.length, 1441);
  const expected = readDataJson("fhir/verdicts.json");
  assert.equal(Object.keys(expected).length, 211);
  const verdictOf = (file) => {
    const graph = Graph.parse(readData(`fhir/examples/${file}`), options);
    return schema
      .validate(graph, "{FOCUS fhir:nodeRole fhir:treeRoot}@START")
      .results.map((result) => result.status)
      .join();
  };
  assert.deepEqual(
    Object.fromEntries(Object.keys(expected).map((file) => [file, verdictOf(file)])),
    expected,
  );
});

test("each workload gives its counts at its default size", NEEDS_DATA, async () => {
  const { WORKLOADS, generate } = await import(pathToFileURL(`${DATA}/workloads/generate.mjs`));
  assert.ok(Object.keys(WORKLOADS).length >= 7);
  for (const name of Object.keys(WORKLOADS)) {
    const { schema, data, map, expect } = generate(name);
    const graph = Graph.parse(data);
    const counts = { conformant: 0, nonconformant: 0 };
    for (const { status, failures } of Schema.parse(schema).validate(graph, map).results) {
      counts[status]++;
      assert.equal(failures?.length > 0, status === "nonconformant", name);
    }
    assert.deepEqual(counts, expect, name);
    graph.free();
  }
});
