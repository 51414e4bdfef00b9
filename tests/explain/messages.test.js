// What is said of `:n` as `:S`, for each case of messages.json.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Graph, Schema } from "dshex";
import { PREFIXES as prefixes } from "../package/support.js";

const cases = JSON.parse(readFileSync(new URL("messages.json", import.meta.url), "utf8"));

for (const { name, schema, data, messages } of cases) {
  test(name, () => {
    const report = Schema.parse(schema, { prefixes }).validate(Graph.parse(data, { prefixes }), ":n@:S");
    assert.deepEqual(
      report.results[0].failures.map(({ message }) => message),
      messages,
    );
  });
}
