// `toTypeScript`: its types compile, what `read` gives is of those types, and extracts still conform.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Graph, Schema, ShexError } from "dshex";
import ts from "typescript";
import { DATA, NEEDS_DATA, PREFIXES, folderWith, readData, readDataJson } from "./support.js";

const base = "http://example.org/base/";

/** What `tsc --strict` has against these files. */
function errorsIn(t, files) {
  const folder = folderWith(t, files);
  const options = {
    strict: true,
    noEmit: true,
    target: ts.ScriptTarget.ES2022,
    lib: ["lib.es2022.d.ts"],
    types: [],
  };
  const program = ts.createProgram(
    Object.keys(files).map((name) => join(folder, name)),
    options,
  );
  return ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
    const place = `${file.fileName.slice(folder.length + 1)}:${file.getLineAndCharacterOfPosition(start).line + 1}`;
    return `${place}: ${ts.flattenDiagnosticMessageText(messageText, "\n").slice(0, 1500)}`;
  });
}

/** A value as TypeScript writes it. An object within itself, or written in another branch, is left unchecked there. */
function literalOf(value, written = new Set()) {
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object") return typeof value === "number" ? String(value) : JSON.stringify(value);
  if (written.has(value)) return "(undefined as never)";
  written.add(value);
  if (Array.isArray(value)) return `[${value.map((item) => literalOf(item, written))}]`;
  return `{${Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}: ${literalOf(item, written)}`)}}`;
}

/** The name of a shape's type. Its comment gives the label where the name does not. */
function typeNameOf(types, shape) {
  if (shape === "START") return "Start";
  const local = /[^/#]*$/.exec(shape)[0].replace(/\W/g, "").toLowerCase();
  const names = Array.from(types.matchAll(/^export (?:type|interface) (\S+)/gm), ([, name]) => name);
  return names.find((name) => name.replace(/\W|_/g, "").toLowerCase() === local.replaceAll("_", ""));
}

/** Reads each conformant node, as a line of TypeScript, and checks that it conforms in its extract. */
function checksOf(schema, types, graph, map) {
  const results = schema.validate(graph, map).results.filter(({ status }) => status === "conformant");
  const pairs = results.map(({ node, shape }) => ({ node, shape }));
  const extract = schema.extract(graph, map);
  assert.ok(extract.size <= graph.size);
  assert.ok(pairs.length === 0 || schema.validate(extract, pairs).conforms);
  return pairs.map(
    ({ node, shape }) =>
      `(${literalOf(schema.read(graph, node, shape).value)}) satisfies ${typeNameOf(types, shape)};\n`,
  );
}

const typesOf = (text) => Schema.parse(text, { prefixes: PREFIXES }).toTypeScript();

test("the types are those that a person would write", () => {
  const types = typesOf(`
# Anything with a name.
:Named { :name xsd:string }
:Person EXTENDS @:Named {
  :age xsd:int ? ; # In years.
  :role ["cook" "guest"] ;
  :knows @:Person *
}`);
  assert.match(
    types,
    /\/\*\* Anything with a name\. \*\/\nexport interface Named \{\n {2}"@id": string;\n {2}name: string;\n\}/,
  );
  assert.match(
    types,
    /export interface Person extends Named \{\n {2}\/\*\* In years\. \*\/\n {2}age\?: number;\n {2}role: "cook" \| "guest";\n {2}knows: Person\[\];\n\}/,
  );
});

test("the types refuse what read cannot give", (t) => {
  const types = typesOf(':S { :role ["cook"] ; ( :mail IRI | :phone xsd:string ) ; :age xsd:int ? }');
  const wrong = [
    'role: "guest", mail: "m"',
    'role: "cook"',
    'role: "cook", mail: "m", phone: "p"',
    'role: "cook", mail: "m", age: "1"',
  ];
  const lines = [...wrong, 'role: "cook", phone: "p"'].map((keys) => `({ "@id": "", ${keys} }) satisfies S;`);
  const errors = errorsIn(t, {
    "types.ts": types,
    "uses.ts": `import type { S } from "./types"; ${lines.join("\n")}`,
  });
  assert.deepEqual(
    errors.map((error) => /^uses.ts:(\d+)/.exec(error)?.[1]),
    ["1", "2", "3", "4"],
  );
});

test("a schema's text stays text in its types", (t) => {
  const types = typesOf(String.raw`
# */ export const escaped = 1; /*
:class { <http://example.org/a-b'c> ["\"; export const escaped = 1; //" "\u2028\\"] }
:string { :p . } :Array { :p @:string * } <http://example.org/1st> { } <http://other.example/Array> { }`);
  const statements = ts.createSourceFile("types.ts", types, ts.ScriptTarget.ES2022).statements;
  assert.ok(statements.length >= 5);
  assert.ok(statements.every((each) => ts.isInterfaceDeclaration(each) || ts.isTypeAliasDeclaration(each)));
  assert.deepEqual(errorsIn(t, { "types.ts": types }), []);
});

test("the types of every shared schema that loads compile", NEEDS_DATA, (t) => {
  const files = {};
  for (const path of readdirSync(DATA, { recursive: true })) {
    if (!path.endsWith(".shex") || path.startsWith("fhir") || path.includes("node_modules")) continue;
    try {
      var schema = Schema.parse(readData(path), { base });
    } catch (error) {
      if (error instanceof ShexError && error.kind === "schema") continue;
      throw error;
    }
    files[`${path}.ts`] = schema.toTypeScript();
  }
  t.diagnostic(`${Object.keys(files).length} schemas`);
  assert.ok(Object.keys(files).length > 500);
  assert.deepEqual(errorsIn(t, files), []);
});

test("the real-world nodes are of their types, and conform in their extracts", NEEDS_DATA, (t) => {
  const [files, counts] = [{}, []];
  for (const { schema: path, data, map } of readDataJson("real-world/validations.json")) {
    const schema = Schema.parse(readData(`real-world/${path}`), { base });
    const [types, graph] = [schema.toTypeScript(), Graph.parse(readData(`real-world/${data}`), { base })];
    const checks = checksOf(schema, types, graph, map);
    files[`${path}.ts`] = (files[`${path}.ts`] ?? types) + checks.join("");
    counts.push(...checks);
  }
  t.diagnostic(`${counts.length} nodes`);
  assert.ok(counts.length > 50);
  assert.deepEqual(errorsIn(t, files), []);
});

test("FHIR's conformant examples are of their types, and conform in their extracts", NEEDS_DATA, (t) => {
  const options = { base: "http://hl7.org/fhir/" };
  const schema = Schema.parse(readData("fhir/fhir.shex"), options);
  const [types, verdicts] = [schema.toTypeScript(), readDataJson("fhir/verdicts.json")];
  const checks = Object.keys(verdicts).flatMap((file) => {
    const graph = Graph.parse(readData(`fhir/examples/${file}`), options);
    return checksOf(schema, types, graph, "{FOCUS fhir:nodeRole fhir:treeRoot}@START");
  });
  assert.equal(checks.length, Object.values(verdicts).filter((verdict) => verdict === "conformant").length);
  assert.deepEqual(errorsIn(t, { "fhir.ts": types + checks.join("") }), []);
});
