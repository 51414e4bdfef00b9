// ShExMap.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Graph, Schema } from "dshex";
import { Parser } from "n3";
import { isomorphic } from "rdf-isomorphic";
import { EX, NEEDS_DATA, PREFIXES, readData, readEntries } from "./support.js";

const prefixes = { ...PREFIXES, Map: "http://shex.io/extensions/Map/#", v: `${EX}v/` };

function assertSameGraph(graph, turtle, options) {
  const quadsOf = (each) => new Parser().parse(each.serialize({ format: "ntriples" }));
  assert.ok(isomorphic(quadsOf(graph), quadsOf(Graph.parse(turtle, options))), graph.serialize());
}

function transform(from, data, to, variables) {
  const [input, output] = [from, to].map((text) => Schema.parse(text, { prefixes }));
  const options = { to: output, toShape: `${EX}T`, root: `${EX}out`, variables };
  return input.transform(Graph.parse(data, { prefixes }), `${EX}n`, `${EX}S`, options);
}

test("the cases of shexmap give their graphs", NEEDS_DATA, async (t) => {
  const base = "http://example.org/base/";
  for (const entry of readEntries("shexmap/manifest.json", 8)) {
    await t.test(`${entry.schemaLabel}, ${entry.dataLabel}`, () => {
      const textOf = (key) => entry[key] ?? readData(`shexmap/${entry[`${key}URL`]}`);
      const [from, to] = ["schema", "outputSchema"].map((key) => Schema.parse(textOf(key), { base }));
      const graph = Graph.parse(textOf("data"), { base });
      // A map may name an anonymous node by the label that shex.js would give it.
      const map = entry.queryMap.replace(/^_:\w+/, () => graph.triples()[0].subject);
      const [{ node, shape }] = from.validate(graph, map).results;
      const [{ node: root, shape: toShape }] = to.validate(Graph.parse(""), entry.outputShapeMap).results;
      // The manifest's static variables are for shex.js's page. The graphs were made without them.
      const built = from.transform(graph, node, shape, { to, toShape, root });
      assertSameGraph(built, textOf("expectedOutputData"), { base });
    });
  }
});

const NAME = "regex(/(?<v:family>\\w+), (?<v:given>\\w+)/)".replaceAll("\\", "\\\\");
const SEX = 'hashmap(v:sex, {"F": "female", "M": "male"})';
const TERSE = `{ :name . %Map:{ ${NAME} %} ; :sex . %Map:{ ${SEX} %} }`;
const PLAIN = "{ :given . %Map:{ v:given %} ; :family . %Map:{ v:family %} ; :gender . %Map:{ v:sex %} }";
const GROUPS = ":S { :group { :name . %Map:{ v:group %} ; :member . * %Map:{ v:member %} } * }";
const GROUPED = ':n :group [ :name "a" ; :member 1, 2 ], [ :name "b" ; :member 2, 3 ] .';

for (const [name, from, data, to, expected, variables] of [
  [
    "regex and hashmap take a value apart",
    `:S ${TERSE}`,
    ':n :name "Doe, Jane" ; :sex "F" .',
    `:T ${PLAIN}`,
    ':out :given "Jane" ; :family "Doe" ; :gender "female" .',
  ],
  [
    "regex and hashmap put it together again",
    `:S ${PLAIN}`,
    ':n :given "Jane" ; :family "Doe" ; :gender "female" .',
    `:T ${TERSE}`,
    ':out :name "Doe, Jane" ; :sex "F" .',
  ],
  [
    "values stay together through nested repetitions",
    GROUPS,
    GROUPED,
    ":T { :team { :title . %Map:{ v:group %} ; :has . * %Map:{ v:member %} } * }",
    ':out :team [ :title "a" ; :has 1, 2 ], [ :title "b" ; :has 2, 3 ] .',
  ],
  [
    "an outer value is repeated for each inner one",
    GROUPS,
    GROUPED,
    ":T { :row { :in . %Map:{ v:group %} ; :who . %Map:{ v:member %} } * }",
    ':out :row [ :in "a" ; :who 1 ], [ :in "a" ; :who 2 ], [ :in "b" ; :who 2 ], [ :in "b" ; :who 3 ] .',
  ],
  [
    "id names a node, and so joins those with one key",
    GROUPS,
    GROUPED,
    `:T { :person { :in . + %Map:{ v:group %} } * %Map:{ id(<${EX}p{v:member}>) %} }`,
    ':out :person :p1, :p2, :p3 . :p1 :in "a" . :p2 :in "a", "b" . :p3 :in "b" .',
  ],
  [
    "a cycle is followed once around",
    ":S { :name . %Map:{ v:name %} ; :knows @:S * }",
    ":n :name 1 ; :knows :m . :m :name 2 ; :knows :n .",
    ":T { :label . %Map:{ v:name %} ; :friend @:T * }",
    ":out :label 1 ; :friend [ :label 2 ; :friend [ :label 1 ] ] .",
  ],
  [
    "a static variable and a single value are written, and what is optional and unbound is not",
    ":S { :p . ? %Map:{ v:p %} }",
    ":n :other 1 .",
    ":T { a [:Kind] ; :by . %Map:{ v:by %} ; :q . ? %Map:{ v:p %} }",
    ":out a :Kind ; :by :me .",
    { "v:by": `${EX}me` },
  ],
]) {
  test(name, () => assertSameGraph(transform(from, data, to, variables), expected, { prefixes }));
}

for (const [name, from, data, to, message, schema, written] of [
  ["an unbound variable", ":S { }", ":n :p 1 .", ":T { :q . %Map:{ v:q %} }", /v:q/, "to", "%Map:{ v:q %}"],
  [
    "a repetition over unrelated lists",
    ":S { :a . * %Map:{ v:a %} ; :b . * %Map:{ v:b %} }",
    ":n :a 1, 2 ; :b 3, 4 .",
    ":T { :row { :x . %Map:{ v:a %} ; :y . %Map:{ v:b %} } * }",
    /v:a.*v:b/,
    "to",
    ":row",
  ],
  [
    "a value that the output does not allow",
    ":S { :p . %Map:{ v:p %} }",
    ":n :p 1 .",
    ":T { :q IRI %Map:{ v:p %} }",
    /the value 1 does not satisfy/,
    "to",
    "IRI",
  ],
  [
    "an input that does not conform",
    ":S { :p IRI }",
    ":n :p 1 .",
    ":T { }",
    /nothing was built/,
    undefined,
    ":p IRI",
  ],
  [
    "a regex that does not match",
    `:S ${TERSE}`,
    ':n :name "Jane" ; :sex "F" .',
    ":T { }",
    /does not match "Jane"/,
    undefined,
    "%Map:{ regex",
  ],
  [
    "a broken regex",
    ":S { :p . %Map:{ regex(/(?<v:p>+)/) %} }",
    ":n :p 1 .",
    ":T { }",
    /regular expression/i,
    undefined,
    "%Map:",
  ],
  [
    "an unknown function",
    ":S { :p . %Map:{ upper(v:p) %} }",
    ":n :p 1 .",
    ":T { }",
    /expected a variable/,
    undefined,
    "%Map:",
  ],
]) {
  test(`${name} is an error with its place`, () => {
    const isPlaced = ({ diagnostics: [{ message: said, range, args }] }) => {
      assert.match(said, message);
      assert.equal(args?.schema, schema);
      assert.equal((schema ? to : from).slice(range.start.offset).slice(0, written.length), written);
      return true;
    };
    assert.throws(() => transform(from, data, to), isPlaced);
  });
}

test("values that are left out are warned of", () => {
  const from = ":S { :p . * %Map:{ v:p %} }";
  const warnings = (to) => transform(from, ':n :p 1, 2, "x" .', to).warnings.map(({ message }) => message);
  assert.deepEqual(warnings(":T { :q . * %Map:{ v:p %} }"), []);
  assert.match(warnings(":T { :q . {0,2} %Map:{ v:p %} }").join(), /^something was left out: this allows 2,/);
  assert.match(warnings(":T { :q xsd:integer * %Map:{ v:p %} }").join(), /left out: the value "x"/);
});
