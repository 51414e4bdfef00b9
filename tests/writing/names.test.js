// Definitions, references, renaming, the outline and folding.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Graph, LanguageService, checkSchema, convertSchema } from "dshex";
import { HEAD, at, edited, slice } from "./support.js";

const LIB = "PREFIX l: <http://example.org/>\nl:Person { l:knows @<http://example.org/Person> }";
const MAIN = `${HEAD}IMPORT <lib>\n:Boss EXTENDS @:Person { $:own :Person @:Person ; :p "😀 :Person" ; &:own } # :Person`;
const imports = { lib: LIB };

/** The service at the `nth` occurrence of `word`. */
function atWord(word, nth = 0, options = { imports }) {
  const offset = MAIN.split(word)
    .slice(0, nth + 1)
    .join(word).length;
  return { service: new LanguageService(MAIN, options), place: { offset } };
}
const placeOf = ({ source = "main", start }) => `${source} ${start.line}:${start.column}`;

test("a label, a prefix and an import lead to their declarations", () => {
  for (const [word, nth, expected] of [
    ["@:Person", 0, "lib 2:1"],
    [":own", 1, "main 5:27"],
    [":p ", 0, "main 1:8"],
    ["<lib>", 0, "lib 1:1"],
    ["EXTENDS", 0, undefined],
  ]) {
    const { service, place } = atWord(word, nth);
    const range = service.definition(place);
    assert.equal(range && placeOf(range), expected, word);
  }
});

test("a shape's references are found in every text and spelling, and nothing that only looks like one", () => {
  const { service, place } = atWord("@:Person");
  const expected = ["main 5:16", "main 5:41", "lib 2:1", "lib 2:21"];
  assert.deepEqual(service.references(place).map(placeOf), expected);
  assert.deepEqual(
    service.references({ source: "lib", offset: LIB.indexOf("l:Person") }).map(placeOf),
    expected,
  );
});

test("a shape is renamed in the imports and the map, each in its own spelling", () => {
  for (const name of ["Human", ":Human", "@:Human"]) {
    const { service, place } = atWord("@:Person");
    const map = ":Person@:Person, :b@!<http://example.org/Person>";
    const edits = service.rename({ ...place, map }, name);
    const inText = (source) => edits.schema.filter(({ range }) => range.source === source);
    assert.equal(edited(MAIN, inText(undefined)), MAIN.replaceAll("@:Person", "@:Human"));
    assert.equal(edited(LIB, inText("lib")), LIB.replaceAll("Person", "Human"));
    assert.equal(edited(map, edits.map), ":Person@:Human, :b@!<http://example.org/Human>");
  }
});

test("a relative label keeps its form", () => {
  const imports = { lib: "<#A> { }" };
  const { text, service, place } = at("IMPORT <lib> <S> { <p> @<lib#§A> }", { imports });
  const [own, imported] = service.rename(place, "B").schema;
  assert.deepEqual(
    checkSchema(edited(text, [own]), { imports: { lib: edited(imports.lib, [imported]) } }),
    [],
  );
  assert.deepEqual([own.text, imported.text], ["<lib#B>", "<#B>"]);
});

test("a prefix is renamed in its own text, and where the map borrows it", () => {
  const { text, service, place } = at("PREFIX §: <x:> PREFIX a: <a:>\n:S { :p [:a~ a:b '1'^^:t ':no'] }");
  const map = ":n@:S";
  const edits = service.rename({ ...place, map }, "ex:");
  assert.equal(
    edited(text, edits.schema),
    "PREFIX ex: <x:> PREFIX a: <a:>\nex:S { ex:p [ex:a~ a:b '1'^^ex:t ':no'] }",
  );
  assert.equal(edited(map, edits.map), "ex:n@ex:S");
  const graph = Graph.parse("PREFIX : <data:>");
  assert.equal(edited(map, service.rename({ ...place, map, graph }, "ex").map), ":n@ex:S");

  // A node of the map must not fall to the data's prefix of that name, unless that means the same.
  const beside = (iri) => ({ ...place, map, graph: Graph.parse(`PREFIX ex: <${iri}>`) });
  assert.throws(() => service.rename(beside("data:"), "ex"), /ex: is already in use/);
  assert.equal(edited(map, service.rename(beside("x:"), "ex").map), "ex:n@ex:S");

  // A shape takes the schema's prefix before the data's, and only the map's own before that.
  const ofShape = (map) => service.rename({ ...beside("data:"), map }, "ex").map;
  assert.equal(edited("<n>@:S", ofShape("<n>@:S")), "<n>@ex:S");
  assert.throws(() => ofShape("PREFIX ex: <map:> <n>@:S"), /ex: is already in use/);
});

test("a renaming that would change the meaning or break the text is refused", () => {
  const shexj = { imports: { lib: convertSchema(LIB, { to: "shexj" }) } };
  for (const [word, name, message, options] of [
    ["@:Person", "Boss", /:Boss is already a label/],
    ["@:Person", "own", /:own is already a label/],
    ["@:Person", "a } b", /cannot be a label/],
    ["@:Person", "", /cannot be a label/],
    ["@:Person", "no:Such", /not declared/],
    ["@:Person", "Human", /also in <lib>, which is not ShExC/, shexj],
    ["foaf:", "xsd", /already in use/],
    ["foaf:", "1st", /cannot be a prefix/],
    ["EXTENDS", "x", /only a label/],
  ]) {
    const { service, place } = atWord(word, 0, options);
    assert.throws(() => service.rename(place, name), { kind: "usage", message });
  }
});

test("a broken text has its outline", () => {
  const text = `${HEAD}:A {\n  :p { :q . } ;\n  :r ;\n  ^:s .\n:B CLOSD { $:l a . }\n:C (IRI)`;
  const outline = new LanguageService(text).symbols();
  assert.deepEqual(
    outline.map(({ name, constraints }) => [name, ...constraints.map(({ name }) => name)]),
    [[":A", ":p", "^:s"], [":B", "a"], [":C"]],
  );
  assert.equal(slice(text, outline[2].range), ":C (IRI)");
});

test("brackets, comments and prefixes fold", () => {
  const text = `${HEAD}# one\n# two\n:A { # own\n  # single\n  :p [\n1] ;\n  :q { :r . }\n}`;
  const folds = new LanguageService(text)
    .folds()
    .map(({ kind, range }) => `${kind} ${range.start.line}-${range.end.line}`);
  assert.deepEqual(folds.sort(), ["brackets 6-11", "brackets 8-9", "comments 4-5", "prefixes 1-3"]);
});
