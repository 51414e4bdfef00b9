// RDF 1.2, and the ways out of a graph: merged, as text, as quads, and with a repair made.
import assert from "node:assert/strict";
import { test } from "node:test";
import { DataFactory, Parser } from "n3";
import { Graph, Names, Schema, applyRepair, inferSchema } from "dshex";
import { errorOf, graphOf, schemaOf, signs } from "./people.js";
import { EX, PREFIXES, XSD } from "./support.js";

const RDF_1_2 = `VERSION "1.2" PREFIX : <${EX}>
  :a :p "x"@ar--rtl, "x"@ar--ltr, "x"@ar ~ :claim {| :since 2019 |} .
  :b :says <<( _:n :q <<( :c :r "1"^^<${XSD}byte> )>> )>> .`;

test("directions and triple terms come out as terms, and go back in", () => {
  const graph = Graph.parse(RDF_1_2);
  assert.deepEqual(
    graph.triples({ subject: `${EX}a` }).map(({ object }) => object.direction),
    ["rtl", "ltr", undefined],
  );
  const [{ object }] = graph.triples({ subject: `${EX}b` });
  assert.equal(object.value, `<<( _:n <${EX}q> <<( <${EX}c> <${EX}r> "1"^^<${XSD}byte> )>> )>>`);
  assert.equal(object.triple.object.triple.subject, `${EX}c`);
  assert.equal(graph.triples({ object })[0].subject, `${EX}b`);
  const parsed = new Parser({ blankNodePrefix: "" }).parse(RDF_1_2);
  const lines = (graph) => graph.serialize({ format: "ntriples" }).split("\n").sort();
  const copies = [parsed, graph.triples(), graph.quads(DataFactory)].map((quads) => Graph.fromQuads(quads));
  for (const copy of [...copies, Graph.parse(graph.serialize())]) assert.deepEqual(lines(copy), lines(graph));
});

test("a triple term is a node with no arcs, which fits no node constraint", () => {
  const graph = graphOf(":a :p <<( :a :p :a )>> .");
  const values = [
    ".",
    "{ :p . ? }",
    "{ :p . }",
    "IRI",
    "BNODE",
    "LITERAL",
    "NONLITERAL",
    "MINLENGTH 0",
    "/.*/",
    "[. - :x]",
  ];
  const verdicts = values.map((value) => signs(schemaOf(`:S { :p ${value} }`).validate(graph, ":a@:S")));
  assert.equal(verdicts.join(""), "++--------");
  assert.match(schemaOf(":S { :p IRI }").validate(graph, ":a@:S").results[0].reason, /<<\( :a :p :a \)>>/);
});

test("a string with a direction has its language, and a datatype of its own", () => {
  const values = ["[@ar]", "rdf:dirLangString", "rdf:langString", '["x"@ar]'];
  const verdicts = values.map((value) =>
    signs(schemaOf(`:S { :p ${value} }`).validate(graphOf(':a :p "x"@ar--rtl .'), ":a@:S")),
  );
  assert.equal(verdicts.join(""), "++--");
});

test("a schema that is drafted from RDF 1.2 fits it", () => {
  const graph = Graph.parse(RDF_1_2);
  for (const method of ["typed", "deterministic", "singular"]) {
    const { schema, map } = inferSchema(graph, { method });
    assert.ok(Schema.parse(schema).validate(graph, map).conforms, schema);
  }
});

test("triple terms nest to a limit, in a text and in quads", () => {
  const text = (depth) => `<s> <p> ${"<<( <s> <p> ".repeat(depth)}1${" )>>".repeat(depth)} .`;
  const [deepest] = Graph.parse(text(64)).triples();
  assert.equal(Graph.fromQuads([deepest]).size, 1);
  for (const read of [
    () => Graph.parse(text(65)),
    () => Graph.parse(text(100_000)),
    () => Graph.fromQuads([{ ...deepest, object: { value: "", triple: deepest } }]),
  ])
    assert.equal(errorOf(read).kind, "limit");
});

test("in a union the blank nodes of different graphs stay apart", () => {
  const graph = graphOf(":a :p 1, [], _:x, _:x_2 . _:x :q <<( _:x :r [] )>> .");
  const union = Graph.merge([graph, graph, Graph.parse("PREFIX y: <y:> _:b0 y:p <100%> .")]);
  assert.deepEqual([union.size, union.prefixes.y, union.warnings.length], [10, "y:", 1]);
  const quoting = union.triples().filter(({ object }) => object.triple);
  assert.deepEqual(
    quoting.map(({ subject, object }) => [subject, object.triple.subject]),
    [
      ["_:x", "_:x"],
      ["_:x_2_2", "_:x_2_2"],
    ],
  );
  assert.equal(Graph.merge([]).size, 0);
  assert.match(errorOf(() => Graph.merge([graph, "text"])).message, /must be a Graph/);
});

test("what is written reads back, whatever its labels and IRIs", () => {
  const triples = [
    { subject: "_:a b", predicate: `${EX}p.`, object: { value: '"\n\\', language: "zh-classical" } },
    { subject: "../relative", predicate: `${EX}a#b#c`, object: "_:n0" },
    { subject: `${EX}-a`, predicate: `${EX}100%`, object: { value: "01", type: `${XSD}boolean` } },
  ];
  const graph = Graph.fromQuads(triples);
  for (const format of ["turtle", "ntriples"]) {
    const text = graph.serialize({ format, prefixes: PREFIXES });
    assert.deepEqual(Graph.parse(text).triples(), triples.with(0, { ...triples[0], subject: "_:n0_" }), text);
  }
  assert.equal(
    graphOf(":a a :T ; :p 1, 2 .").serialize({ prefixes: { e: EX } }),
    `@prefix e: <${EX}> .\ne:a a e:T ;\n\te:p 1 , 2 .\n`,
  );
});

test("quads come page by page, as often as they are asked for", () => {
  const quads = graphOf(Array.from({ length: 5000 }, (_, i) => `:s${i} :p ${i}, [] .`).join("")).quads(
    DataFactory,
  );
  assert.deepEqual([[...quads].length, [...quads].length], [10_000, 10_000]);
  const { quad, namedNode, literal } = DataFactory;
  assert.ok([...quads].at(-2).equals(quad(namedNode(`${EX}s4999`), namedNode(`${EX}p`), literal(4999))));
});

test("a repair is written into the text that it was found for", () => {
  const text = ':ann :age "31" ; # as she told us\r\n  :knows [ :age 7 ] .\r\n';
  const schema = schemaOf(":S { :age xsd:integer }");
  const [repair] = schema.repairs(graphOf(text), `${EX}ann`, `${EX}S`);
  const repaired = applyRepair(text, repair, { prefixes: PREFIXES });
  assert.equal(repaired, text.replace('"31"', "31"));
  assert.equal(
    errorOf(() => applyRepair(repaired, repair, { prefixes: PREFIXES })).diagnostics[0].code,
    "stale-repair",
  );
});

test("names are those of the messages", () => {
  const [schema, graph] = [Schema.parse(`BASE <${EX}shapes/> <S> { }`), Graph.parse(`PREFIX : <${EX}>`)];
  const names = new Names({ schema, graph });
  const triple = {
    subject: `${EX}a`,
    predicate: `${PREFIXES.rdf}type`,
    object: { value: "x", type: `${XSD}date` },
  };
  assert.deepEqual([names.triple(triple), names.shape(schema.shapes[0])], [':a a "x"^^xsd:date', "<S>"]);
  assert.deepEqual([names.labelOf("<S>"), Names.wellKnownPrefixes().xsd], [schema.shapes[0], XSD]);
});
