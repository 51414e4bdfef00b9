// Repairs of small cases and of real data, each applied to the triples and validated afresh.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Graph, Schema } from "dshex";
import { EX, NEEDS_DATA, PREFIXES as prefixes, readData, readDataJson } from "../package/support.js";

const base = "http://example.org/base/";

function repaired(graph, { remove, add }) {
  const gone = new Set(remove.map((triple) => JSON.stringify(triple)));
  const kept = graph.triples().filter((triple) => !gone.delete(JSON.stringify(triple)));
  assert.equal(gone.size, 0);
  return Graph.fromQuads([...kept, ...add]);
}

const LIST = ":L [rdf:nil] OR { rdf:first xsd:integer ; rdf:rest @:L }";
/** A schema, data, and how many triples the first repair of `:n` as `:S` removes and adds. */
const SIZES = {
  "a forbidden shape with room": [":S NOT { :p . ? }", ":n :q 1 .", 0, 2],
  "a forbidden shape with any number of values": [":S NOT { :p IRI * }", ":n :q 1 .", 0, 1],
  "a forbidden closed shape": [":S NOT CLOSED { :p . * }", ":n :p 1 .", 0, 1],
  "a premise": [":S NOT { a [:A] } OR { :b . ; :c . }", ":n a :A .", 0, 2],
  "a branch that was not meant": [":S { :a . ; :x . ; :y . } OR { :b . }", ":n :a 1 .", 0, 1],
  "two nodes to fill in": [":S { :c { :x . } ; :d { :x . ; :y . ; :z . } * }", ":n :c :m ; :d :o .", 0, 4],
  "a value for several conjuncts": [
    ":S { :p . } AND { :p [1 2] } AND { :p MININCLUSIVE 2 }",
    ":n :q 1 .",
    0,
    1,
  ],
  "an ancestor's conjunct": [
    ":B { :p . + } AND { :p MININCLUSIVE 5 + } :S EXTENDS @:B { }",
    ":n :p 1 .",
    1,
    1,
  ],
  "many values": [":S { :p xsd:string {20} ; :q xsd:date {9} }", ":n :z 1 .", 0, 29],
  "a list that is not to be lost": [`:S { :l @:L ? } ${LIST}`, ':n :l (1 2 "x" 4) .', 1, 1],
};

for (const [name, [shexc, turtle, ...sizes]] of Object.entries(SIZES)) {
  test(`the first repair of ${name}`, () => {
    const [schema, graph] = [Schema.parse(shexc, { prefixes }), Graph.parse(turtle, { prefixes })];
    const [first] = schema.repairs(graph, `${EX}n`, `${EX}S`);
    assert.deepEqual([first.remove.length, first.add.length], sizes);
    assert.ok(schema.validate(repaired(graph, first), ":n@:S").conforms);
  });
}

const ESCAPE = ", which only escapes the rule and leaves the fault in the data";
/** A schema, data, and the repairs of `:n` as `:S` in their order, each with its kind. */
const RANKED = {
  "a misspelt predicate in an open shape": [
    ":S { :name . }",
    ':n :nmae "Ann" .',
    ["correction", "change :nmae to :name on :n"],
    ["addition", "add :name :node1 to :n"],
  ],
  "a slip under a rule that a type makes apply": [
    ":S NOT { a [:A] } OR CLOSED { a . ; :code CLOSED { :display . ? } }",
    ':n a :A ; :code [ :dispaly "x" ] .',
    ["correction", "change :dispaly to :display on the :code of :n"],
    ["removal", 'remove :dispaly "x" from the :code of :n'],
  ],
  "a fault behind an optional arc": [
    ":S { :knows { :a [1] ; :b [2] } * }",
    ":n :knows :m .",
    ["addition", "add :a 1 to :m and add :b 2 to :m"],
    ["escape", `remove :knows :m from :n${ESCAPE}`],
  ],
  "a number in quotes, with no datatype named": [
    ":S { :age MININCLUSIVE 0 ? }",
    ':n :age "31" .',
    ["correction", 'change :age "31" to :age 31 on :n'],
    ["removal", 'remove :age "31" from :n'],
  ],
  "a string with no language": [
    ":S { :label rdf:langString ? }",
    ':n :label "France" ; :note "pays"@fr .',
    ["addition", 'change :label "France" to :label "France"@fr on :n'],
    ["removal", 'remove :label "France" from :n'],
  ],
  "a language that is not allowed": [
    ":S { :label xsd:string ? }",
    ':n :label "France"@fr .',
    ["removal", 'change :label "France"@fr to :label "France" on :n'],
    ["removal", 'remove :label "France"@fr from :n'],
  ],
  "a language that a value set would supply": [
    ":S { :label [@de] ? }",
    ':n :label "France" .',
    ["addition", 'change :label "France" to :label "France"@de on :n'],
    ["removal", 'remove :label "France" from :n'],
  ],
  "a number in another unit": [
    ":S { :mass :kg ? }",
    ':n :mass "7"^^:lb .',
    ["removal", 'change :mass "7"^^:lb to :mass "7"^^:kg on :n'],
    ["removal", 'remove :mass "7"^^:lb from :n'],
  ],
  "a datatype in the wrong namespace": [
    ":S { :age xsd:integer ? }",
    ':n :age "7"^^:integer .',
    ["correction", 'change :age "7"^^:integer to :age 7 on :n'],
    ["removal", 'remove :age "7"^^:integer from :n'],
  ],
  "a datatype that the schema misspells": [
    ":S { :age xsd:interger ? }",
    ":n :age 31 .",
    ["removal", "remove :age 31 from :n"],
  ],
};

for (const [name, [shexc, turtle, ...expected]] of Object.entries(RANKED)) {
  test(`the repairs of ${name}`, () => {
    const [schema, graph] = [Schema.parse(shexc, { prefixes }), Graph.parse(turtle, { prefixes })];
    const repairs = schema.repairs(graph, `${EX}n`, `${EX}S`);
    assert.deepEqual(
      repairs.map(({ kind, description }) => [kind, description]),
      expected,
    );
  });
}

test("in a large graph, the nodes that a fault does not touch are matched once for all trials", () => {
  const schema = Schema.parse(":S { :name . %:seen% ; :knows @:S * }", { prefixes });
  const ring = Array.from({ length: 5000 }, (_, i) => `:p${i} :name "" ; :knows :p${(i + 1) % 5000} .`);
  const graph = Graph.parse(`:n :nmae "Ann" ; :knows :p0 . ${ring.join("")}`, { prefixes });
  let seen = 0;
  const [first] = schema.repairs(graph, `${EX}n`, `${EX}S`, {
    actions: { [`${EX}seen`]: () => void seen++ },
  });
  assert.equal(first.description, "change :nmae to :name on :n");
  assert.ok(seen >= 5000 && seen < 5500, `${seen} names were looked at`);
});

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
