// Bad input gives a `ShexError` with its kind and its place, and the next call works.
import assert from "node:assert/strict";
import { test } from "node:test";
import { DataFactory } from "n3";
import { Graph, Schema, convertSchema, fromOcl } from "dshex";
import { PEOPLE, PERSON, assertStillWorks, errorOf, graphOf, schemaOf } from "./people.js";
import { EX } from "./support.js";

const [schema, graph] = [Schema.parse(PERSON), Graph.parse(PEOPLE)];
const READERS = { schema: schemaOf, data: graphOf, map: (map) => schema.validate(graph, map) };
const WEB_PAGE = "<!DOCTYPE html>\n<html><body>Sign in</body></html>";
const latin1 = (text) => Buffer.from(text, "latin1");

for (const [name, kind, text, place, message] of [
  ["a missing ;", "schema", ":S {\n  :p .\n  :q IRI }", "3:3", /;/],
  ["a Turtle-style .", "schema", ":S { :p IRI } .", "1:15", /remove/],
  [
    "an undeclared prefix",
    "schema",
    ":S {\n rdfs:label . }",
    "2:2",
    /PREFIX rdfs: <http:\/\/www.w3.org\/2000/,
  ],
  [
    "undefined shapes",
    "schema",
    ":Person { :p @:Persn ; :q @:Other }",
    "1:14",
    /did you mean :Person[^]*:Other/,
  ],
  ["a negation cycle", "schema", ":A { :p NOT @:B }\n:B { :p @:A }", "1:9", /:B → :A → :B/],
  ["a back-reference", "schema", String.raw`:S /(a)\1/`, "1:8", /back-reference/],
  ["broken JSON", "schema", '{ "type": "Schema",\n "shapes": [}', "2:13", /JSON|expected/],
  ["a web page", "schema", WEB_PAGE, "1:1", /web page/],
  ["a legacy code page", "schema", latin1(':S\n["é"]'), "2:3", /UTF-8/],
  ["a missing object", "data", ':a :p "😀" ; :q .', "1:17", /object/],
  ["an undeclared prefix", "data", ":a :p 1 .\r\n:a rdfs:label 1 .", "2:4", /rdfs/],
  [
    "broken XML",
    "data",
    '<?xml version="1.0"?>\n<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">\n</a>',
    "3:1",
    /rdf:RDF/,
  ],
  [
    "a remote context",
    "data",
    '{\n"@context": "http://example.org/c" }',
    "2:14",
    /example.org\/c[^]*contexts/,
  ],
  ["a web page", "data", WEB_PAGE, "1:1", /web page/],
  ["a legacy code page", "data", latin1(':a :p 1 .\n:a :p "é" .'), "2:8", /UTF-8/],
  ["a missing @", "map", ":john@:Person,\n:bob :Person", "2:6", /@/],
  ["an undefined shape", "map", ":john@:Persn", "1:7", /did you mean :Person/],
  ["no start shape", "map", ":john@START", "1:7", /no start shape/],
]) {
  test(`${name} in the ${kind}`, () => {
    const error = errorOf(() => READERS[kind](text));
    const { line, column } = error.diagnostics[0].range.start;
    assert.deepEqual([error.name, error.kind, `${line}:${column}`], ["ShexError", kind, place]);
    assert.ok(error.message.startsWith(`line ${line}, column ${column}: `));
    assert.match(error.message, message);
    assertStillWorks();
  });
}

test("an error in a list of associations has no place", () => {
  const { kind, diagnostics } = errorOf(() => schema.validate(graph, [{ node: EX, shape: `${EX}Persn` }]));
  assert.deepEqual([kind, diagnostics[0].code, diagnostics[0].range], ["map", "undefined-shape", undefined]);
});

test("a diagnostic's fix mends the text", () => {
  const text = ":S { rdfs:label . }";
  const { range, text: inserted } = errorOf(() => schemaOf(text)).diagnostics[0].fix;
  const mended = text.slice(0, range.start.offset) + inserted + text.slice(range.end.offset);
  assert.deepEqual(schemaOf(mended).shapes, [`${EX}S`]);
});

const freed = (object) => (object.free(), object.free(), object);
const disposed = (object) => (object[Symbol.dispose](), object);
const pair = [graph, `${EX}john`, `${EX}Person`];
const circular = { type: "Schema" };
circular.shapes = [circular];
const { quad, literal, namedNode, variable } = DataFactory;

test("a wrong argument, an unknown option or a freed object is a usage error", () => {
  for (const [work, message] of [
    [() => Graph.parse(), /the data must be a string or a Uint8Array, not undefined/],
    [() => Graph.parse(new ArrayBuffer(1)), /not an ArrayBuffer/],
    [() => Graph.parse("", null), /the options must be an object/],
    [() => Graph.parse("", { baseIRI: EX }), /no option "baseIRI"; the options here are base/],
    [() => Graph.parse("", { format: "n3" }), /one of "turtle"/],
    [() => Graph.parse("", { base: "not absolute" }), /base/],
    [() => Graph.parse("", { prefixes: { "a b": EX } }), /prefix/],
    [() => Graph.parse("", { prefixes: new Map() }), /not a Map/],
    [() => Graph.fromQuads("text"), /an iterable/],
    [() => Graph.fromQuads([null]), /a quad must be/],
    [() => Graph.fromQuads([quad(variable("s"), namedNode(EX), literal(""))]), /not a Variable/],
    [() => Graph.fromQuads([quad(literal(""), namedNode(EX), literal(""))]), /quad 1 is not RDF/],
    [() => new Graph(), /Graph.parse/],
    [() => new Schema(PERSON), /Schema.parse/],
    [() => Schema.parse(Promise.resolve(PERSON)), /not a Promise/],
    [() => Schema.parse(circular), /cannot be written as JSON/],
    [() => Schema.parse("", { closed: "yes" }), /true or false/],
    [() => Schema.parse("IMPORT <a>", { imports: async () => "" }), /not a Promise/],
    [() => convertSchema(PERSON), /the options/],
    [() => convertSchema(PERSON, {}), /`to`/],
    [() => fromOcl("", { to: "shexc" }), /`namespace`/],
    [() => schema.validate(PEOPLE), /the graph must be a Graph/],
    [() => schema.validate(graph, { node: EX, shape: EX }), /the shape map must be/],
    [() => schema.validate(graph, [{ node: 1, shape: EX }]), /node must be/],
    [() => schema.validate(graph, [{ node: EX }]), /shape must be/],
    [() => schema.validate(graph, [{ node: EX, shape: EX, status: false }]), /status must be/],
    [() => schema.validate(graph, "", { actions: { [EX]: "code" } }), /a function/],
    [() => schema.validate.call(undefined, graph), /must be a Schema/],
    [() => schema.typing(graph, { mode: "all" }), /one of "multi"/],
    [() => schema.trace(...pair, { maxSteps: -1 }), /whole number/],
    [() => schema.trace(graph, `${EX}john`, `${EX}Persn`), /did you mean :Person/],
    [() => schema.repairs(graph, `${EX}john`), /the shape must be/],
    [() => schema.coverage(graph, [{}]), /shape must be/],
    [() => schema.toSparql("START"), /no start shape/],
    [() => schema.validate(freed(graphOf(""))), /this graph has been freed/],
    [() => freed(schemaOf("")).validate(graph), /this schema has been freed/],
    [() => disposed(graphOf("")).size, /this graph has been freed/],
    [() => disposed(schemaOf("")).outline(), /this schema has been freed/],
  ]) {
    const error = errorOf(work);
    assert.equal(error.kind, "usage", `${work}`);
    assert.match(error.message, message);
  }
  assertStillWorks();
});

test("the asynchronous calls reject, and never throw", async () => {
  for (const promise of [
    Graph.parseStream("text"),
    Graph.parseStream([1]),
    Schema.load(PERSON),
    Schema.load(PERSON, {}),
  ])
    await assert.rejects(promise, { name: "ShexError", kind: "usage" });
});
