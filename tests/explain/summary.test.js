// How much a report lists, and the summary that counts it all.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Graph, Schema } from "dshex";
import { EX, PREFIXES as prefixes } from "../package/support.js";

const each = (count, write) => Array.from({ length: count }, (_, i) => write(i)).join(" ");
const read = (schema, data) => [Schema.parse(schema, { prefixes }), Graph.parse(data, { prefixes })];
const rows = ({ groups }) =>
  groups.map(({ code, shape, constraint, count }) => [code, shape, constraint, count]);

test("linked people each list a few causes, and the summary has every fault once", () => {
  const SIZE = 10_000;
  const person = (i) =>
    `:p${i} ${i % 100 ? ":name 1 ;" : ""} :knows :p${(i + 1) % SIZE}, :p${(i * 7 + 3) % SIZE} .`;
  const [schema, graph] = read("start = @:P :P { :name . ; :knows @:P * }", each(SIZE, person));
  const report = schema.validate(graph);
  assert.ok(report.results.every(({ truncated, failures }) => truncated && failures.length <= 10));
  const own = report.results.filter(({ node, failures }) => failures[0].node === node);
  assert.equal(own.length, 100);
  assert.ok(JSON.stringify(report, null, 2).length < 100e6);

  const summary = schema.summarize(graph);
  assert.deepEqual([summary.conforms, summary.conformant, summary.nonconformant], [false, 0, SIZE]);
  assert.deepEqual(rows(summary), [["missing", `${EX}P`, ":name .", 100]]);
  assert.equal(summary.groups[0].examples.length, 3);
});

test("a list of 100,000 bad cells lists its first 1,000, and the summary counts all", () => {
  const [schema, graph] = read(
    ":S { :items @:L } :L [rdf:nil] OR { rdf:first xsd:string ; rdf:rest @:L }",
    `:n :items (${each(100_000, String)}) .`,
  );
  const [{ failures, truncated }] = schema.validate(graph, ":n@:S").results;
  assert.ok(truncated);
  assert.equal(failures.map(({ value }) => value.value).join(" "), each(1000, String));
  assert.deepEqual([failures[999].depth, failures[999].path.length], [1000, 8]);
  assert.equal(schema.summarize(graph, ":n@:S").groups[0].count, 100_000);
});

test("results that share nothing are not cut short, however many they are", () => {
  const order = (i) => `:o${i} :item ${Array(12).fill("[ :price 1 ]")} .`;
  const [schema, graph] = read(":S { :item { :count . } * }", each(5000, order));
  const { results } = schema.validate(graph, "{FOCUS :item _}@:S");
  assert.equal(results.length, 5000);
  assert.ok(results.every(({ failures, truncated }) => failures.length === 12 && !truncated));
});

test("groups go by constraint and kind, the largest first, with examples as a report has them", () => {
  const [schema, graph] = read(
    ":S { :age xsd:integer ; :pet @:T * } :T EXTENDS @:U { } :U { :name . }",
    ':a :age "1" ; :pet :x, :y . :b :age "2" ; :pet :x, :z . :c :age 3 . :d :pet :x . :x :k 1 . :y :k 1 . :z :k 1 . :e :age 1, 2 .',
  );
  const summary = schema.summarize(graph, ":a@:S, :b@:S, :c@:S, :d@:S, :e@!:S, :f@!:S");
  assert.deepEqual(rows(summary), [
    ["missing", `${EX}U`, ":name .", 3],
    ["value", `${EX}S`, ":age xsd:integer", 2],
    ["missing", `${EX}S`, ":age xsd:integer", 1],
  ]);
  assert.deepEqual(
    [summary.conformant, summary.nonconformant, summary.warnings[0].code],
    [1, 5, "unknown-node"],
  );
  assert.deepEqual(summary.groups[0].examples[0], schema.validate(graph, ":a@:S").results[0].failures[1]);
  assert.deepEqual(schema.summarize(graph, [{ node: `${EX}c`, shape: `${EX}S` }]), {
    conforms: true,
    conformant: 1,
    nonconformant: 0,
    groups: [],
    warnings: [],
  });
});
