// Results that are green because nothing was checked.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Graph, Schema } from "dshex";
import { PREFIXES as prefixes } from "../package/support.js";

const RULES = ":S (NOT { a [:Encounter] } OR { :date . }) AND (NOT { a [:Patient] } OR { :name . })";
const filler = (count) => Array.from({ length: count }, (_, i) => `:x${i} :p ${i} .`).join(" ");
const unchecked = (help) => [
  "no-rule-applied",
  ":n conforms to :S only because none of its rules applies to it",
  help,
];

for (const [name, schema, data, map, ...expected] of [
  [
    "a misspelt type escapes every rule",
    RULES,
    ":n a :Encouter .",
    ":n@:S",
    unchecked(":n has rdf:type :Encouter; did you mean :Encounter?"),
  ],
  [
    "so does a missing one",
    RULES,
    ":n :date 1 .",
    ":n@:S",
    unchecked("its first rule is for nodes that match { rdf:type [:Encounter] }"),
  ],
  [
    "a lone rule counts too",
    ":S NOT { a [:Child] } OR { :guardian . }",
    ":n a :Chlid .",
    ":n@:S",
    unchecked(":n has rdf:type :Chlid; did you mean :Child?"),
  ],
  ["a node that meets its rule was checked", RULES, ":n a :Patient ; :name 1 .", ":n@:S"],
  ["a shape that asks for more than rules checks that", `${RULES} AND { :id . }`, ":n :id 1 .", ":n@:S"],
  [
    "many nodes share one warning",
    RULES,
    ":a :p 1 . :b :p 1 ; a :Patient ; :name 1 . :c :p 1 .",
    "{FOCUS :p _}@:S",
    [
      "no-rule-applied",
      ":a and :c conform to :S only because none of its rules applies to them",
      "its first rule is for nodes that match { rdf:type [:Encounter] }",
    ],
  ],
  [
    "an open shape passes over the other scheme",
    ":S { <http://schema.org/age> xsd:integer ? }",
    ':n <https://schema.org/age> "old" .',
    ":n@:S",
    [
      "no-rule-applied",
      "the data uses none of the schema's properties, so none was checked",
      "the data has <https://schema.org/age> where the schema has <http://schema.org/age>",
    ],
  ],
  [
    "a map has http where the data has https, however far into it",
    ":S { }",
    `PREFIX s: <https://schema.org/> ${filler(20_000)} :n a s:Person .`,
    "{FOCUS a <http://schema.org/Person>}@:S",
    [
      "empty-selection",
      "this pattern selects no node",
      "did you mean <https://schema.org/Person>? The data has https where the map has http",
    ],
  ],
  [
    "a map has https where the data has http",
    ":S { }",
    ":n :p 1 .",
    "<https://example.org/n>@:S",
    [
      "unknown-node",
      "the data never mentions <https://example.org/n>",
      "did you mean <http://example.org/n>? The data has http where the map has https",
    ],
  ],
]) {
  test(name, () => {
    const { conforms, warnings } = Schema.parse(schema, { prefixes }).validate(
      Graph.parse(data, { prefixes }),
      map,
    );
    assert.ok(conforms);
    assert.deepEqual(
      warnings.map(({ code, message, help }) => [code, message, help]),
      expected,
    );
  });
}
