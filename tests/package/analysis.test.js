// The schema tools, through the package and the command.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { Graph, Schema, inferSchema } from "dshex";
import { DATA, EX, NEEDS_DATA, PREFIXES, dshex, folderWith, readData } from "./support.js";

const parse = (shexc) => Schema.parse(shexc, { prefixes: PREFIXES });
const usage = { name: "ShexError", kind: "usage" };
const OLD = `PREFIX : <${EX}>\n:Person { :name LITERAL + ; :knows @:Person * }\n:Tag IRI`;
const NEW = OLD.replace("+", "");

test("a draft of the people workload is the Person shape", NEEDS_DATA, async () => {
  const { generate } = await import(pathToFileURL(join(DATA, "workloads/generate.mjs")));
  const graph = Graph.parse(generate("people").data);
  for (const method of ["typed", "deterministic"]) {
    const { schema, map } = inferSchema(graph, { method });
    assert.equal(
      schema.replace(/^(PREFIX|start).*|# .*/gm, "").replace(/\s+/g, " "),
      " shape:Item { a [:Item] ; foaf:age xsd:integer + ; foaf:name xsd:string ; foaf:knows @shape:Item * } ",
    );
    const report = Schema.parse(schema).validate(graph, map);
    assert.deepEqual([report.conforms, report.results.length], [true, 100_000]);
  }
});

test("a counterexample passes the one schema and fails the other", () => {
  const [older, newer] = [parse(OLD), parse(NEW)];
  assert.equal(newer.containedIn(older, `${EX}Person`).verdict, "yes");
  const { verdict, counterexample } = older.containedIn(newer, `${EX}Person`);
  const map = [{ node: counterexample.node, shape: `${EX}Person` }];
  const conforms = (schema) => schema.validate(Graph.parse(counterexample.data), map).conforms;
  assert.deepEqual([verdict, conforms(older), conforms(newer)], ["no", true, false]);
});

test("several shapes can cover one", () => {
  const halves = parse(":A { :p . } :B { :p . {0} }");
  assert.equal(parse(":S { :p .? }").containedIn(halves, `${EX}S`, [`${EX}A`, `${EX}B`]).verdict, "yes");
});

test("deep schemas are compared within the module's stack", () => {
  const nested = (last) => parse(`:S ${"EXTRA :p { :p ".repeat(300)}${last}${" }".repeat(300)}`);
  const grouped = (last) => parse(`:S { ${"(:q . | :p . ; ".repeat(300)}:r ${last}${")?".repeat(300)} }`);
  for (const schema of [nested, grouped]) {
    assert.notEqual(schema("IRI").compare(schema("LITERAL")).compatible, "yes");
    assert.equal(schema("IRI").classes().length, 1);
  }
});

test("a stricter FHIR schema is proved to accept nothing new", NEEDS_DATA, () => {
  const text = readData("fhir/fhir.shex");
  const load = (shexc) => Schema.parse(shexc, { base: "http://hl7.org/fhir/" });
  const stricter = text.replace(
    "fhir:billingStatus @<CodeableConcept>?",
    "fhir:billingStatus @<CodeableConcept>",
  );
  const { compatible, shapes } = load(text).compare(load(stricter));
  const changeOf = (name) => shapes.find(({ shape }) => shape.endsWith(`/${name}`)).change;
  assert.deepEqual([compatible, changeOf("Account")], ["no", "narrower"]);
  assert.ok(shapes.every(({ forward }) => forward.verdict === "yes"));
});

test("wrong arguments are usage errors", () => {
  const schema = parse(OLD);
  assert.throws(() => inferSchema(Graph.parse(""), { method: "best" }), usage);
  assert.throws(() => inferSchema("<a> <b> <c> ."), usage);
  assert.throws(() => schema.compare(NEW), usage);
  assert.throws(() => schema.containedIn(schema, `${EX}Persn`), usage);
  assert.throws(() => schema.containedIn(schema, `${EX}Person`, `${EX}Tag`), usage);
});

test("dshex infer writes a schema and a map that dshex validate accepts", (t) => {
  const cwd = folderWith(t, { "data.ttl": "<a> a <T> ; <p> [ <q> (1 2) ] ." });
  const { stdout: input } = dshex(["infer", "data.ttl", "--write-map", "draft.smap"], { cwd });
  const { status, stderr } = dshex(["validate", "--schema", "-", "--map-file", "draft.smap", "data.ttl"], {
    cwd,
    input,
  });
  assert.deepEqual([status, stderr], [0, ""]);
});

test("dshex compare exits with 1 only if something breaks", (t) => {
  const cwd = folderWith(t, { old: OLD, new: NEW, acting: OLD.replace("+", "+ %:x{ %}") });
  const broken = dshex(["compare", "old", "new"], { cwd });
  assert.equal(broken.status, 1);
  assert.match(broken.stdout, /^narrower +:Person\nunchanged +:Tag\n[^]* :node1 :name "text", "text2" \.\n/);
  assert.equal(dshex(["compare", "new", "old"], { cwd }).status, 0);
  const unknown = dshex(["compare", "old", "acting", "--json"], { cwd });
  assert.deepEqual([unknown.status, JSON.parse(unknown.stdout).compatible], [2, "unknown"]);
});

test("dshex check gives the classes, and points at overlaps", () => {
  const input = "<A> { <p> . }\n<B> { (<p> IRI ; <q> .)* ; (<p> . ; <r> .)* }";
  const { status, stdout } = dshex(["check", "-"], { input });
  assert.equal(status, 0);
  assert.match(
    stdout,
    /<A> +RBE0, single-occurrence, deterministic; polynomial\n +<B> .*may not be polynomial/,
  );
  assert.match(stdout, /line 2, column 8 and that at line 2, column 29/);
});
