// Every way for data to come in gives the same graph.
import assert from "node:assert/strict";
import { Readable } from "node:stream";
import { test } from "node:test";
import { DataFactory, Parser, Store } from "n3";
import { Graph, Schema } from "dshex";
import { EVERYONE, PEOPLE, PERSON, errorOf, graphOf, signs } from "./people.js";
import { EX, PREFIXES, SAVINGS, XSD } from "./support.js";

const TRIPLES = [
  { subject: `${EX}a`, predicate: `${EX}p`, object: { value: "é😀", language: "fr" } },
  { subject: `${EX}a`, predicate: `${EX}q`, object: "_:x" },
  { subject: "_:x", predicate: `${EX}r`, object: { value: "1", type: `${XSD}integer` } },
];
const lines = (graph) =>
  `<${EX}a> <${EX}p> "é😀"@fr ${graph}.\n<${EX}a> <${EX}q> _:x .\n_:x <${EX}r> "1"^^<${XSD}integer> ${graph}.\n`;
const CONTEXT = { "@vocab": EX };
const DOCUMENT = { "@id": `${EX}a`, p: { "@value": "é😀", "@language": "fr" }, q: { "@id": "_:x", r: 1 } };
const TEXTS = {
  turtle: `@prefix : <${EX}> .\n:a :p "é😀"@fr ; # a comment\n  :q _:x .\n_:x :r 1 .\n`,
  ntriples: lines(""),
  trig: `PREFIX : <${EX}>\n:g { :a :p "é😀"@fr ; :q _:x }\n{ :a :q _:x . _:x :r 1 }\n`,
  nquads: lines(`<${EX}g> `),
  jsonld: JSON.stringify({ "@context": CONTEXT, ...DOCUMENT }, null, 1),
  rdfxml: `<?xml version="1.0"?>\n<rdf:RDF xmlns:rdf="${PREFIXES.rdf}" xmlns="${EX}">
    <rdf:Description rdf:about="${EX}a"><p xml:lang="fr">é😀</p><q rdf:nodeID="x"/></rdf:Description>
    <rdf:Description rdf:nodeID="x"><r rdf:datatype="${XSD}integer">1</r></rdf:Description>\n</rdf:RDF>\n`,
};

function assertTriples(graph, name) {
  const triples = graph.triples().sort((a, b) => a.predicate.localeCompare(b.predicate));
  assert.deepEqual([graph.size, triples], [3, TRIPLES], name);
}

for (const [format, text] of Object.entries(TEXTS)) {
  test(`${format}, however it is saved or cut into chunks`, async () => {
    assertTriples(Graph.parse(text));
    assertTriples(Graph.parse(text, { format }));
    assertTriples(await Graph.parseStream(Readable.from(text.split(""))), "by UTF-16 units");
    for (const [name, save] of Object.entries(SAVINGS)) {
      const bytes = Buffer.from(save(text));
      assertTriples(Graph.parse(bytes), name);
      assertTriples(
        await Graph.parseStream(ReadableStream.from(Array.from(bytes, (byte) => Uint8Array.of(byte)))),
        name,
      );
    }
  });
}

test("with `format` set, another syntax is an error", () => {
  assert.equal(errorOf(() => Graph.parse(TEXTS.trig, { format: "turtle" })).kind, "data");
});

test("the encoding that XML declares holds for bytes, and not for a string", async () => {
  const text = TEXTS.rdfxml.replace("?>", ' encoding="ISO-8859-1"?>').replace("😀", "&#x1F600;");
  for (const source of [text, Buffer.from(text, "latin1")]) {
    assertTriples(Graph.parse(source));
    assertTriples(await Graph.parseStream([source.slice(0, 0), source.slice(0, 9), source.slice(9)]));
  }
});

test("a remote context comes from the caller", () => {
  const [text, remote] = [JSON.stringify({ "@context": `${EX}c`, ...DOCUMENT }), { "@context": CONTEXT }];
  for (const context of [remote, JSON.stringify(remote), Buffer.from(JSON.stringify(remote))])
    assertTriples(Graph.parse(text, { contexts: { [`${EX}c`]: context } }));
});

test("a stream's error has its line, and ends the reading", async () => {
  const stream = Readable.from(
    Array.from({ length: 50_000 }, (_, index) => (index === 2 ? "<a> .\n" : "<a> <p> 1 .\n")),
  );
  await assert.rejects(
    Graph.parseStream(stream),
    ({ kind, diagnostics }) => kind === "data" && diagnostics[0].range.start.line === 3,
  );
  assert.ok(stream.destroyed);
  const cause = new Error("the disk is gone");
  const broken = new ReadableStream({ pull: (controller) => controller.error(cause) });
  await assert.rejects(Graph.parseStream(broken), { kind: "data", cause });
});

test("an N3.js store is a source of quads", () => {
  assertTriples(Graph.fromQuads(new Store(new Parser({ blankNodePrefix: "" }).parse(TEXTS.trig))));
  const store = new Store(new Parser().parse(PEOPLE));
  const { namedNode, literal } = DataFactory;
  for (let index = 0; index < 10_000; index++) store.addQuad(namedNode(EX), namedNode(EX), literal(index));
  const graph = Graph.fromQuads(store);
  assert.deepEqual([graph.size, signs(Schema.parse(PERSON).validate(graph, EVERYONE))], [10_008, "++-"]);
});

test("half a surrogate pair is read alike from a text and from a quad", () => {
  const triples = (value) => [{ subject: "s", predicate: "p", object: { value } }];
  for (const graph of [Graph.parse('<s> <p> "\uD800" .'), Graph.fromQuads(triples("\uD800"))])
    assert.deepEqual(graph.triples(), triples("\uFFFD"));
});

test("a string of any length is read whole", () => {
  for (const length of [1, 21_830, 21_840, 21_850, 70_000, 2]) {
    const value = "€".repeat(length);
    assert.deepEqual(Graph.parse(`<a> <p> "${value}" .`).triples()[0].object, { value });
  }
});

test("graphs that are read after one is freed share nothing with it, or with each other", () => {
  const old = Graph.parse("<a> <p> 1 .");
  old.free();
  assert.throws(() => Graph.parse("<a> <p> 1, 2, 3, 4, ."), { kind: "data" });
  Graph.parse("").free();
  const graphs = ["<a> <p> 1, 2 .", "<a> <p> 1, 2, 3 ."].map((text) => Graph.parse(text));
  old.free();
  assert.deepEqual(
    graphs.map(({ size }) => size),
    [2, 3],
  );
  assert.throws(() => old.size, { kind: "usage", message: /freed/ });
});

test("relative IRIs match with no base, and resolve against one", () => {
  for (const [options, start] of [
    [{}, ""],
    [{ base: `${EX}file` }, EX],
  ]) {
    const report = Schema.parse("<S> { <p> [<b>] }", options).validate(
      Graph.parse("<a> <p> <b> .", options),
      "<a>@<S>",
    );
    assert.deepEqual(report.results, [{ node: `${start}a`, shape: `${start}S`, status: "conformant" }]);
  }
});

test("a graph gives its prefixes, its triples and their places", () => {
  const graph = Graph.parse(TEXTS.turtle, { locations: true });
  assert.deepEqual(graph.prefixes, { "": EX });
  assert.deepEqual(graph.triples({ subject: `${EX}a`, limit: 1 }), [TRIPLES[0]]);
  assert.deepEqual(graph.triples({ object: "_:x" }), [TRIPLES[1]]);
  assert.deepEqual(
    [TRIPLES[1], "_:x", EX].map((target) => graph.locate(target)?.start.line),
    [3, 4, undefined],
  );
  assert.equal(graphOf(TEXTS.turtle).locate(`${EX}a`), undefined);
});
