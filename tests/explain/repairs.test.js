// Repairs of real data, each applied to the triples and validated afresh.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Graph, Schema } from "dshex";
import { NEEDS_DATA, readData, readDataJson } from "../package/support.js";

const base = "http://example.org/base/";

function repaired(graph, { remove, add }) {
  const gone = new Set(remove.map((triple) => JSON.stringify(triple)));
  const kept = graph.triples().filter((triple) => !gone.delete(JSON.stringify(triple)));
  assert.equal(gone.size, 0);
  return Graph.fromQuads([...kept, ...add]);
}

test("most real-world failures get a repair, and every repair works", NEEDS_DATA, (t) => {
  const unrepaired = [];
  let failing = 0;
  for (const entry of readDataJson("real-world/validations.json")) {
    const schema = Schema.parse(readData(`real-world/${entry.schema}`), { base });
    const graph = Graph.parse(readData(`real-world/${entry.data}`), { base });
    for (const { node, shape } of entry.expect.filter(({ status }) => status === "nonconformant")) {
      const repairs = schema.repairs(graph, node, shape);
      for (const repair of repairs)
        assert.ok(schema.validate(repaired(graph, repair), [{ node, shape }]).conforms, repair.description);
      failing++;
      if (repairs.length === 0) unrepaired.push(`${entry.name}: ${node} as ${shape}`);
    }
  }
  t.diagnostic(`${failing - unrepaired.length} of ${failing} repaired`);
  if (process.env.SHOW) console.log(unrepaired.join("\n"));
  assert.ok(failing > 0 && unrepaired.length <= 0.2 * failing, unrepaired.join("\n"));
});
