// Hover: plain words, names and definitions.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Graph, LanguageService } from "dshex";
import { HEAD, at, slice } from "./support.js";

function hoverAt(marked, more, options) {
  const { service, place } = at(HEAD + marked, options);
  return service.hover({ ...place, ...more });
}

const linesOf = ({ text, parts }) => [text, ...parts.flatMap(linesOf).map((line) => `  ${line}`)];

test("a constraint is said in plain words", () => {
  for (const [constraint, words] of [
    ["foaf:age xsd:integer MININCLUSIVE 0", "exactly one foaf:age, an integer of at least 0"],
    [
      ":p xsd:decimal MININCLUSIVE 0 MAXINCLUSIVE 9 ?",
      "at most one :p, a decimal of at least 0 and at most 9",
    ],
    [":p @:S *", "any number of :p, each a node that matches :S"],
    [":p @:S OR @:T +", "one or more :p, each a node that matches :S or :T"],
    [":p IRI OR xsd:date {2,5}", "from 2 to 5 :p, each an IRI, or a date"],
    [":p . {2,}", "2 or more :p, with any value"],
    [":p . {0}", "no :p"],
    ["^:p IRI /^a/", "exactly one incoming :p, from an IRI that matches /^a/"],
    ["a [:A]", "exactly one rdf:type, the value :A"],
    [':p [1 "b" @en]', 'exactly one :p, one of 1, "b" or a string tagged @en'],
    [":p [:~ - :a]", "exactly one :p, an IRI that begins with : (but not :a)"],
    [":p NOT LITERAL MAXLENGTH 1", "exactly one :p, anything but a literal of at most 1 character"],
  ]) {
    assert.deepEqual(linesOf(hoverAt(`:S { §${constraint} }`).demand), [words]);
  }
});

test("an inclusion is said with its cardinality", () => {
  const { demand } = hoverAt(":§S { (&:e)? } :T { $:e :p . }");
  assert.match(linesOf(demand).join(" "), /optionally,.* all that \$:e demands/);
});

test("a shape is said part by part", () => {
  const { demand } = hoverAt(":§S IRI EXTENDS @:T CLOSED EXTRA a { a . ; ( :a . | :b { :c . } )? }");
  assert.deepEqual(linesOf(demand), [
    "an IRI with:",
    "  all that it inherits from :T",
    "  exactly one rdf:type, with any value",
    "  optionally, just one of these:",
    "    exactly one :a, with any value",
    "    exactly one :b, a node with:",
    "      exactly one :c, with any value",
    "  perhaps other values of rdf:type, which fit none of these",
    "  no other predicates",
  ]);
});

test("a name has its full IRI, and a label from the data or the schema", () => {
  const graph = Graph.parse(
    `${HEAD}:p <http://www.w3.org/2000/01/rdf-schema#label> "size"@en, "taille"@fr .`,
  );
  const { iri, label, comment } = hoverAt(":S { :§p . # in metres\n}", { graph, languages: ["fr"] });
  assert.deepEqual([iri, label, comment], ["http://example.org/p", "taille", "in metres"]);
  assert.equal(hoverAt(':S { :q§ . // <http://www.w3.org/2000/01/rdf-schema#label> "own" }').label, "own");
  assert.equal(hoverAt("PREFIX §e: <http://e.example/>").iri, "http://e.example/");
  assert.equal(hoverAt(":S { :p . } # a §comment"), undefined);
});

test("a # that begins no comment is shown as none", () => {
  for (const [marked, comment] of [
    [":S { :§p /[#a-z]/ AND {\n :q . } }", undefined],
    [":S { :§p /[#a-z]/ AND { # of letters\n :q . } }", "of letters"],
    [':S { :§p ["(#" # a sign\n "b"] }', undefined],
    [':S { :§p ["a"] OR [ # or a sign\n "#"] }', "or a sign"],
    ["/* a\n# b */\n:§S { }", undefined],
    ["/* a\n# b\n*/ :§S { }", undefined],
    ["/* a\n# b */\n# c\n:§S { }", "c"],
    [':T ["""a\n# b"""]\n:§S { }', undefined],
  ])
    assert.equal(hoverAt(marked).comment, comment, marked);
});

test("a reference shows its definition, from an import too, whatever else is broken", () => {
  const imports = { lib: `${HEAD}# Where they live.\n:Address {\n  :city .\n}` };
  const { text, service, place } = at(`${HEAD}IMPORT <lib>\n:A { :x ;\n:B { :y [ ; :home §@:Address }`, {
    imports,
  });
  const { range, demand, comment, definition } = service.hover(place);
  assert.deepEqual(
    [slice(text, range), demand.text, comment, definition],
    [
      ":Address",
      "exactly one :home, a node that matches :Address",
      "Where they live.",
      ":Address {\n  :city .\n}",
    ],
  );
});

test("a shape map's shapes are those of the schema, in any notation", () => {
  const schema = { type: "Schema", shapes: [{ type: "NodeConstraint", id: "x:S", nodeKind: "iri" }] };
  const { demand, definition } = new LanguageService(schema).hover({ in: "map", map: "1@<x:S>", offset: 3 });
  assert.deepEqual([demand.text, definition], ["an IRI", "<x:S> IRI"]);
});
