// Every way for a schema to come in: its notations, its imports and its externals.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Graph, Schema, convertSchema } from "dshex";
import { EVERYONE, PEOPLE, PERSON, errorOf, graphOf, schemaOf, signs, verdicts } from "./people.js";
import { EX, PREFIXES, SAVINGS } from "./support.js";

const people = Graph.parse(PEOPLE);
const assertIsPerson = (schema, name) => assert.equal(signs(schema.validate(people, EVERYONE)), "++-", name);

for (const format of ["shexc", "shexj", "shexr"]) {
  test(`${format} is recognised, however it is saved`, () => {
    const text = convertSchema(PERSON, { to: format });
    assertIsPerson(Schema.parse(text, { format }));
    for (const [name, save] of Object.entries(SAVINGS))
      assertIsPerson(Schema.parse(Buffer.from(save(text))), name);
    assert.equal(convertSchema(text, { to: "shexj" }), convertSchema(PERSON, { to: "shexj" }));
  });
}

test("ShExJ may be an object, of version 2.2 or 2.1", () => {
  const json = JSON.parse(convertSchema(PERSON, { to: "shexj" }));
  assertIsPerson(Schema.parse(json));
  assertIsPerson(
    Schema.parse({ ...json, shapes: json.shapes.map(({ id, shapeExpr }) => ({ id, ...shapeExpr })) }),
  );
  assert.match(convertSchema(json, { to: "shexc", prefixes: PREFIXES }), /foaf:knows @:Person \*/);
});

test("conversion follows no import, checks no reference, and upgrades the 2014 syntax", () => {
  const convert = (text) => convertSchema(text, { to: "shexc" }).replace(/\s+/g, " ").trim();
  assert.equal(
    convert("IMPORT <lib> <S> { <p> @<T>, <q> (1 2) }"),
    "IMPORT <lib> <S> { <p> @<T> ; <q> [1 2] }",
  );
  assert.equal(errorOf(() => convert("<S> { <p>~ IRI }")).diagnostics[0].code, "no-equivalent");
});

test("the 2014 syntax has predicate stems and wildcards", () => {
  const data = ":a foaf:x :b ; :q 1 . :b foaf:x 1 . :c foaf:x :b ; :q :b .";
  assert.equal(verdicts(":S { foaf:~ IRI, . - foaf:~ LITERAL * }", data, ":a@:S, :b@:S, :c@:S"), "+--");
});

const MAIN = "IMPORT <lib/a> :S { :p @:A }";
const LIBRARY = {
  [`${EX}lib/a`]: `IMPORT <b> IMPORT <../main> <${EX}A> { <${EX}q> @<${EX}B> }`,
  [`${EX}lib/b`]: Buffer.from(convertSchema(`IMPORT <${EX}lib/a> <${EX}B> IRI`, { to: "shexj" })),
};
const options = { base: `${EX}main`, prefixes: PREFIXES };

test("imports come from a table, a function or `resolve`, each asked for once", async () => {
  const asked = [];
  const resolve = async (iri) => (asked.push(iri), LIBRARY[iri]);
  const schemas = [
    Schema.parse(MAIN, { ...options, imports: LIBRARY }),
    Schema.parse(MAIN, { ...options, imports: (iri) => LIBRARY[iri] }),
    await Schema.load(MAIN, { ...options, resolve }),
    await Schema.load(MAIN, { ...options, resolve, imports: { [`${EX}lib/a`]: LIBRARY[`${EX}lib/a`] } }),
  ];
  assert.deepEqual(asked, [`${EX}lib/a`, `${EX}lib/b`, `${EX}lib/b`]);
  for (const schema of schemas) {
    const report = schema.validate(graphOf(":a :p [ :q :c ] . :b :p [] ."), ":a@:S, :b@:S");
    assert.deepEqual([schema.shapes, signs(report)], [[`${EX}S`, `${EX}A`, `${EX}B`], "+-"]);
    assert.equal(report.results[1].failures[0].schemaRange.source, `${EX}lib/a`);
  }
});

test("an import that is absent, unreadable or wrong is a schema error", async () => {
  assert.match(
    errorOf(() => Schema.parse(MAIN, options)).message,
    /^line 1, column 8: .*lib\/a.* not supplied/,
  );
  const cause = new Error("offline");
  const load = (resolve) => Schema.load(MAIN, { ...options, resolve });
  await assert.rejects(
    load(() => Promise.reject(cause)),
    { kind: "schema", cause, message: /lib\/a.*offline/ },
  );
  await assert.rejects(
    load(async () => "\n<A> {"),
    { kind: "schema", message: /^http:\/\/example.org\/lib\/a, line 2/ },
  );
});

test("one text under two IRIs is read under each", () => {
  const load = (library) => {
    const main = `IMPORT <${EX}a/lib> IMPORT <${EX}b/lib>`;
    return Schema.parse(main, { imports: () => library, prefixes: PREFIXES });
  };
  const schema = load("<S> { } :T { $:label :p . }");
  assert.deepEqual([schema.shapes, schema.warnings], [[`${EX}a/S`, `${EX}T`, `${EX}b/S`], []]);
  assert.match(errorOf(() => load(":T { <p> . }")).message, /b\/lib, line 1.*:T is declared twice.*a\/lib/);
  assert.equal(errorOf(() => load("IMPORT <deeper/lib>")).diagnostics[0].code, "import-count");
});

test("a circle of imports may come back to the main text under another IRI", () => {
  const main = "IMPORT <lib> %:x{ %} :S { <#p> . }";
  const imports = { [`${EX}lib`]: "IMPORT <main>", [`${EX}main`]: main };
  assert.deepEqual(Schema.parse(main, { ...options, base: `${EX}main.shex`, imports }).shapes, [`${EX}S`]);
});

test("`resolve` may give an import another base", async () => {
  const pages = {
    [`${EX}old/a`]: { text: "IMPORT <b> <A> { }", base: `${EX}new/a` },
    [`${EX}new/b`]: { text: "IMPORT <a> <B> { }" },
  };
  const schema = await Schema.load(`IMPORT <${EX}old/a>`, { resolve: async (iri) => pages[iri] });
  assert.deepEqual(schema.shapes, [`${EX}new/A`, `${EX}new/B`]);
  await assert.rejects(Schema.load("IMPORT <a>", { resolve: async () => ({ text: "", base: 1 }) }), {
    kind: "usage",
  });
});

test("an import's base is not that of the shape map", () => {
  const imports = { [`${EX}lib`]: "<S> IRI" };
  assert.equal(
    verdicts(`IMPORT <${EX}lib> <S> { <p> . }`, "<n> <p> 1 .", "<n>@<S>, <m>@<S>", { imports }),
    "+-",
  );
});

test("a declaration that is repeated is a warning, and one that differs is an error", () => {
  const { shapes, warnings } = schemaOf(`:S { $:label :p . }\n<${EX}S> { # again\n $:label :p . }`);
  assert.deepEqual(shapes, [`${EX}S`]);
  assert.deepEqual(
    warnings.map(({ code, range }) => [code, range.start.line]),
    [["repeated-declaration", 2]],
  );
  for (const text of [
    ":S { :p . } :S { :p . ? }",
    ":S { } ABSTRACT :S { }",
    ":S { } :S EXTERNAL",
    ":S . :S { }",
  ])
    assert.equal(errorOf(() => schemaOf(text)).diagnostics[0].code, "duplicate-label", text);
});

test("comments may stand before ShExJ", () => {
  const json = convertSchema("<S> { }", { to: "shexj" });
  for (const format of [undefined, "shexj"])
    assert.deepEqual(Schema.parse(`\uFEFF# Generated\n# {today}\n${json}`, { format }).shapes, ["S"]);
});

test("the JSON of an EntitySchema is named", () => {
  const record = { id: "E10", labels: { en: "human" }, schemaText: "<human> { }", type: "ShExC" };
  assert.match(errorOf(() => Schema.parse(record)).message, /Wikidata EntitySchema[^]*EntitySchemaText\/E10/);
});

test("an EXTERNAL shape is defined by `externals`, and has no verdict without", () => {
  const run = (externals) =>
    verdicts(":S { :p @:E } :E EXTERNAL", ":a :p 1 . :b :p :c .", ":a@:S, :b@:S", { externals });
  assert.deepEqual([run(":E IRI"), run(Buffer.from(":E LITERAL"))], ["-+", "+-"]);
  assert.equal(errorOf(run).diagnostics[0].code, "undefined-external");
});

test("a schema gives its outline and the places of its shapes", () => {
  const schema = Schema.parse(`PREFIX : <${EX}>\nstart = @:S\n:S { :q . ; :p . }`);
  assert.deepEqual(schema.outline(), { start: true, prefixes: { "": EX }, predicates: [`${EX}q`, `${EX}p`] });
  assert.equal(schema.locate(`${EX}S`).start.line, 3);
  assert.deepEqual(schemaOf("_:s { }").shapes, ["_:s"]);
});
