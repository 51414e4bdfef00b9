// `dshex/lite` beside the full entry: the same answers, a refusal of everything else, and the sizes of both.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import * as full from "dshex";
import * as lite from "dshex/lite";
import { Parser } from "n3";
import { EVERYONE, PEOPLE, PERSON } from "./people.js";
import { EX, NEEDS_DATA, readData, readDataJson } from "./support.js";

const moduleOf = (entry) => readFileSync(new URL(import.meta.resolve(`${entry}/dshex.wasm`)));

const isQuickBuild = !process.env.CI && moduleOf("dshex").equals(moduleOf("dshex/lite"));
const NEEDS_RELEASE = { skip: isQuickBuild && "a quick build has no small module" };

/** What `work` gives for an entry, or the error that it throws. */
function outcome(work, entry) {
  try {
    return { answer: work(entry) };
  } catch (error) {
    if (!(error instanceof entry.ShexError)) throw error;
    return { kind: error.kind, diagnostics: error.diagnostics };
  }
}

function assertSame(work, name) {
  const expected = outcome(work, full);
  assert.deepEqual(outcome(work, lite), expected, name);
  return expected;
}

const WEB = "https://raw.githubusercontent.com/shexSpec/shexTest/master/";
const read = (url) => readData(`shextest/${url.slice(WEB.length)}`);
const imports = (url) => read(/\.(shex|json)$/.test(url) ? url : `${url}.shex`);
const urlIn = (folder, reference) => new URL(reference, `${WEB}${folder}/`).href;

function entriesOf(folder) {
  const { entries } = readDataJson(`shextest/${folder}/manifest.jsonld`)["@graph"][0];
  assert.ok(entries.length > 0, folder);
  return entries;
}

test("the reports on the ShEx suite are the full entry's, from ShExC and from ShExJ", NEEDS_DATA, () => {
  const urlOf = (reference) => urlIn("validation", reference);
  const resolved = (name) => (/^(_|\w+):/.test(name) ? name : urlOf(name));
  for (const { name, action } of entriesOf("validation")) {
    const { schema, data, focus, shape, map, shapeExterns } = action;
    const options = { base: urlOf(schema), imports, externals: shapeExterns && read(urlOf(shapeExterns)) };
    const node =
      typeof focus === "string" ? resolved(focus) : { value: focus?.["@value"], type: focus?.["@type"] };
    const associations = map ? read(urlOf(map)) : [{ node, shape: shape ? resolved(shape) : "START" }];
    const compact = read(options.base);
    for (const text of [compact, full.convertSchema(compact, { base: options.base, to: "shexj" })]) {
      const validate = ({ Graph, Schema }) => {
        const graph = Graph.parse(read(urlOf(data)), { base: urlOf(data), locations: true });
        return Schema.parse(text, options).validate(graph, associations);
      };
      assert.ok(assertSame(validate, name).answer, name);
    }
  }
});

test(
  "the errors on the suite's faulty schemas are the full entry's, up to the first of syntax",
  NEEDS_DATA,
  () => {
    for (const folder of ["negativeSyntax", "negativeStructure"]) {
      for (const { name, shex } of entriesOf(folder)) {
        const base = urlIn(folder, shex);
        const parse = ({ Schema }) => Schema.parse(read(base), { base, dialect: "shex2", imports });
        const { diagnostics } = outcome(parse, full);
        const count = diagnostics.findIndex(({ code }) => code === "syntax") + 1 || diagnostics.length;
        assert.deepEqual(
          outcome(parse, lite),
          { kind: "schema", diagnostics: diagnostics.slice(0, count) },
          name,
        );
      }
    }
  },
);

test("the Turtle family, streams and RDF/JS are read", async () => {
  const triples = full.Graph.parse(PEOPLE).serialize({ format: "ntriples" });
  const ways = {
    "N-Triples": ({ Graph }) => Graph.parse(triples, { format: "ntriples" }),
    "N-Quads": ({ Graph }) => Graph.parse(triples.replaceAll(" .\n", ` <${EX}g> .\n`), { format: "nquads" }),
    TriG: ({ Graph }) => Graph.parse(`<${EX}g> { ${triples} }`),
    "a stream": ({ Graph }) => Graph.parseStream(new Blob([PEOPLE]).stream()),
    "RDF/JS": ({ Graph }) => Graph.fromQuads(new Parser().parse(PEOPLE)),
  };
  for (const [name, graphIn] of Object.entries(ways)) {
    const reportIn = async (entry) => entry.Schema.parse(PERSON).validate(await graphIn(entry), EVERYONE);
    assert.deepEqual(await reportIn(lite), await reportIn(full), name);
  }
});

test("everything else is a usage error that names the full entry", NEEDS_RELEASE, async () => {
  const { Graph, Schema } = lite;
  const [schema, graph] = [Schema.parse(PERSON), Graph.parse(PEOPLE)];
  const [node, shape] = [`${EX}mary`, `${EX}Person`];
  const jsonLd = `{ "@id": "${node}", "${EX}age": 1 }`;
  const rdfXml = '<?xml version="1.0"?><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"/>';
  const shexR = full.convertSchema(PERSON, { to: "shexr" });
  const cases = [
    ["JSON-LD", () => Graph.parse(jsonLd)],
    ["JSON-LD", () => Graph.parseStream(new Blob([jsonLd]).stream())],
    ["RDF/XML", () => Graph.parse(rdfXml)],
    ["RDF/XML", () => Graph.parse("", { format: "rdfxml" })],
    ["ShExR", () => Schema.parse(shexR)],
    ["ShExR", () => Schema.parse(shexR, { format: "shexr" })],
    ["ShExR", () => Schema.parse("IMPORT <lib>", { imports: { lib: shexR } })],
    ["merge", () => Graph.merge([graph])],
    ["outline", () => schema.outline()],
    ["serialize", () => graph.serialize()],
    ["summarize", () => schema.summarize(graph, EVERYONE)],
    ["typing", () => schema.typing(graph)],
    ["trace", () => schema.trace(graph, node, shape)],
    ["repairs", () => schema.repairs(graph, node, shape)],
    ["checklist", () => schema.checklist(graph, node, shape)],
    ["coverage", () => schema.coverage(graph, [{ shape }])],
    ["match", () => schema.match(graph, EX, shape)],
    ["read", () => schema.read(graph, EX, shape)],
    ["toTypeScript", () => schema.toTypeScript()],
    ["extract", () => schema.extract(graph)],
    ["transform", () => schema.transform(graph, EX, shape, { to: schema, root: EX })],
    ["toSparql", () => schema.toSparql(shape)],
    ["containedIn", () => schema.containedIn(schema, shape)],
    ["compare", () => schema.compare(schema)],
    ["classes", () => schema.classes()],
  ];
  for (const [what, work] of cases) {
    const message = new RegExp(`${what} is not part of "dshex/lite", but of the full entry "dshex"`);
    await assert.rejects(async () => work(), { name: "ShexError", kind: "usage", message }, what);
  }
});

test("an object of the other entry is refused", () => {
  const validate = () => lite.Schema.parse(PERSON).validate(full.Graph.parse(PEOPLE), EVERYONE);
  assert.throws(validate, { kind: "usage", message: /same entry point/ });
});

for (const [entry, limit] of [
  ["dshex/lite", 400_000],
  ["dshex", 900_000],
]) {
  test(`the module of ${entry} is at most ${limit / 1000} kB gzipped`, NEEDS_RELEASE, (t) => {
    const { length } = gzipSync(moduleOf(entry), { level: 9 });
    t.diagnostic(`${length} bytes`);
    assert.ok(length <= limit, `it is ${length} bytes`);
  });
}
