// Ordinary questions at sizes where a naive search would run out of work.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Graph, Schema } from "dshex";
import { EX, PREFIXES as prefixes } from "./support.js";

const each = (count, write, separator = " ") =>
  Array.from({ length: count }, (_, i) => write(i)).join(separator);
const read = (schema, data) => [Schema.parse(schema, { prefixes }), Graph.parse(data, { prefixes })];
const statuses = (schema, graph, map) => schema.validate(graph, map).results.map(({ status }) => status);

test("sixty optional groups share a predicate", () => {
  const arcs = (values) => `:p ${each(values, String, ",")} ; ${each(30, (i) => `:q${2 * i} 1 ;`)} .`;
  const texts = read(`:S { ${each(60, (i) => `(:p . ; :q${i} .)? ;`)} }`, `:a ${arcs(30)} :b ${arcs(31)}`);
  assert.deepEqual(statuses(...texts, ":a@:S, :b@:S"), ["conformant", "nonconformant"]);
});

test("each of twelve ancestors asks for its own type", () => {
  const heirs = each(12, (i) => `:S${i + 1} EXTENDS @:S${i} { a IRI * } AND EXTRA a { a [:T${i + 1}] }`);
  const texts = read(`:S0 EXTRA a { a [:T0] } ${heirs}`, `:a a ${each(13, (i) => `:T${i}`, ",")} .`);
  assert.deepEqual(statuses(...texts, ":a@:S12"), ["conformant"]);
});

test("a hub's 5,000 neighbours each get the one shape that it needs", () => {
  const [schema, graph] = read(
    ":H { :p @:A * ; :q . } :B { :n . ? } :A { :n . }",
    `:hub :q 1 . ${each(5000, (i) => `:hub :p :n${i} . :n${i} :n 1 .`)}`,
  );
  const { nodes } = schema.typing(graph, { mode: "single" });
  assert.deepEqual(new Set(nodes.map(({ shapes }) => shapes.join())), new Set([`${EX}H`, `${EX}A`]));
});

test("a map has thousands of patterns of every kind", () => {
  const [schema, graph] = read(
    ":S { }",
    each(5000, (i) => `:s${i} a :C${i} ; :p${i} :o${i} .`),
  );
  for (const [pattern, focus] of [
    [(i) => `{FOCUS a :C${i}}`, "s"],
    [(i) => `{FOCUS :p${i} _}`, "s"],
    [(i) => `{_ :p${i} FOCUS}`, "o"],
    [(i) => `{:s${i} a FOCUS}`, "C"],
  ]) {
    const { results } = schema.validate(
      graph,
      each(5000, (i) => `${pattern(i)}@:S`, ","),
    );
    assert.equal(
      results.map(({ node }) => node).join(" "),
      each(5000, (i) => `${EX}${focus}${i}`),
    );
  }
});

test("a value fails an OR of a hundred node constraints as it would a short one", () => {
  const [schema, graph] = read(`:S { :p ${each(100, (i) => `[:v${i}]`, " OR ")} }`, ":a :p :z .");
  assert.match(
    schema.validate(graph, ":a@:S").results[0].reason,
    /^:a has :p :z, but :S needs :v0, .* or 94 more$/,
  );
});

test("a chain of EXTENDS that is too long to try in full is a limit", () => {
  const heirs = each(3000, (i) => `:S${i + 1} EXTENDS @:S${i} { :p${i} . }`);
  const [schema, graph] = read(`:S0 { :q . } ${heirs}`, ":a :r 1 .");
  assert.throws(() => schema.validate(graph, ":a@:S0", { maxWork: 1e6 }), {
    kind: "limit",
    message: /inherit/,
  });
});

test("a clique at the end of a long path is found to have no 3-colouring", () => {
  const colours = [":R { :e @:G * ; :e @:B * }", ":G { :e @:R * ; :e @:B * }", ":B { :e @:R * ; :e @:G * }"];
  const path = each(40, (i) => `:n${i} :e :n${i + 1} .`);
  const [schema, graph] = read(colours.join(" "), `${path} :n40 :e :x, :y, :z . :x :e :y, :z . :y :e :z .`);
  assert.equal(schema.typing(graph, { mode: "single" }).complete, false);
});

test("1,000 codes are missing from a set of 1,000, and the first get a suggestion", () => {
  const [schema, graph] = read(
    `:S { :code [${each(1000, (i) => `:code${i}`)}] }`,
    each(1000, (i) => `:n${i} :code :kode${i} .`),
  );
  const { results } = schema.validate(graph, "{FOCUS :code _}@:S");
  assert.equal(results.length, 1000);
  assert.ok(results.every(({ failures }, i) => failures[0].value === `${EX}kode${i}`));
  assert.match(results[12].reason, /did you mean :code12\?$/);
});

test("a value set has 20,000 stems, or as many exclusions", () => {
  const data = `${each(20_000, (i) => `:in :code :s${i}-x .`)} :out :code :s20000-x .`;
  const stems = read(`:S { :code [${each(20_000, (i) => `:s${i}-~`)}] * }`, data);
  assert.deepEqual(statuses(...stems, ":in@:S, :out@:S"), ["conformant", "nonconformant"]);
  const exclusions = read(`:S { :code [. ${each(20_000, (i) => `- :s${i + 20_000}-~`)}] * }`, data);
  assert.deepEqual(statuses(...exclusions, ":in@:S, :out@:S"), ["conformant", "nonconformant"]);
});

const GROUPS = each(200, (i) => `(:label [@x-l${i}] ; :desc [@x-l${i}] ?)? ;`);
for (const [name, body] of Object.entries({
  "optional groups stand before a catch-all": `${GROUPS} :label LITERAL *`,
  "optional groups stand after a catch-all that needs a value": `:label LITERAL + ; ${GROUPS}`,
  "choices stand beside a catch-all": `${each(200, (i) => `(:label [@x-l${i}] ; :desc [@x-l${i}] | :none [${i}])? ;`)} :label . *`,
  "groups and a catch-all are repeated together": `(${each(200, (i) => `:label [@x-l${i}] ; :desc [@x-l${i}] |`)} :label .)* ; :label [@en] ?`,
  "groups and a catch-all are all that is repeated": `(${each(200, (i) => `:label [@x-l${i}] ; :desc [@x-l${i}] |`)} :label .)*`,
})) {
  test(`200 ${name}`, () => {
    const arcs = each(199, (i) => `:label "a"@x-l${i} ; ${i % 2 ? `:desc "b"@x-l${i} ;` : ""}`);
    const [schema, graph] = read(`:S { ${body} }`, `:a ${arcs} . :b ${arcs} :desc "b"@x-l199 .`);
    const [a, b] = schema.validate(graph, ":a@:S, :b@:S").results;
    assert.deepEqual([a.status, b.status], ["conformant", "nonconformant"]);
    if (!name.includes("repeated"))
      assert.match(b.reason, /a string tagged @x-l199 to go with its :desc$|@x-l199$/);
  });
}

test("a typing of 1,500 shapes by 30,000 nodes is answered, or else refused before it is tried", () => {
  const data = each(30_000, (i) => `:n${i} :kind ${i % 1500} ; :p${i % 1500} 1 .`);
  for (const body of [(i) => `:kind . ; :p${i} .`, (i) => `:kind [${i}]`]) {
    const [schema, graph] = read(
      each(1500, (i) => `:S${i} { ${body(i)} }`),
      data,
    );
    const { nodes } = schema.typing(graph);
    assert.equal(nodes.length, 30_000);
    assert.ok(nodes.every(({ shapes }, i) => shapes.join() === `${EX}S${i % 1500}`));
  }
  let checked = 0;
  const [schema, graph] = read(
    each(1500, (i) => `:S${i} { :p${i} . ? } %:count%`),
    data,
  );
  const actions = { [`${EX}count`]: () => void checked++ };
  assert.throws(() => schema.typing(graph, { actions }), { kind: "limit", message: /pairs/ });
  assert.equal(checked, 0);
});
