// Labels beside IRIs, nodes named by the way to them, and the comments of constraints.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Graph, Names, Schema } from "dshex";
import { EX, PREFIXES, dshex, folderWith } from "../package/support.js";

const SITE = "https://wiki.example/";
const prefixes = {
  ...PREFIXES,
  rdfs: "http://www.w3.org/2000/01/rdf-schema#",
  skos: "http://www.w3.org/2004/02/skos/core#",
  wd: `${SITE}entity/`,
  wds: `${SITE}entity/statement/`,
  wdref: `${SITE}reference/`,
  wdt: `${SITE}prop/direct/`,
  p: `${SITE}prop/`,
  ps: `${SITE}prop/statement/`,
  pqv: `${SITE}prop/qualifier/value/`,
};
const read = (schema, data) => [Schema.parse(schema, { prefixes }), Graph.parse(data, { prefixes })];
const messages = ([schema, graph], options) =>
  schema.validate(graph, ":n@:S", options).results[0].failures.map(({ message }) => message);

for (const [name, labels, languages, expected] of [
  ["English comes first by default", 'rdfs:label "Erde"@de, "plain", "Earth"@en', undefined, "Earth"],
  ["untagged text comes next", 'rdfs:label "Erde"@de, "plain"', undefined, "plain"],
  ["any language comes last", 'rdfs:label "Erde"@de', undefined, "Erde"],
  ["the reader's languages go by their order", 'rdfs:label "Erde"@de, "Terre"@fr', ["fr", "de"], "Terre"],
  ["a region falls back on its language", 'rdfs:label "Earth"@en, "Terra"@pt', ["pt-BR"], "Terra"],
  ["the exact tag is preferred", 'rdfs:label "Color"@en, "Colour"@en-gb', ["en-GB"], "Colour"],
  [
    "the language counts before the predicate",
    'rdfs:label "Erde"@de ; skos:prefLabel "Earth"@en',
    undefined,
    "Earth",
  ],
  ["a label is one line", 'rdfs:label " a\\n\\tb\\u001B\\u202Ec "', undefined, "a b c"],
  ["a long label is clipped", `rdfs:label "${"x".repeat(500)}"`, undefined, `${"x".repeat(60)}…`],
  ["only text is a label", 'rdfs:label :other, " "', undefined, undefined],
]) {
  test(name, () => {
    const [schema, graph] = read(":S { :p . }", `:n ${labels} .`);
    const shown = expected ? `:n (${expected})` : ":n";
    const options = { labels: true, languages };
    assert.deepEqual(messages([schema, graph], options), [`${shown} has no :p, but :S needs exactly 1`]);
    const names = new Names({ graph, ...options });
    assert.deepEqual([names.term(`${EX}n`), names.caption(`${EX}n`)], [shown, expected]);
  });
}

const WIKI = [
  ":S { p:P31 { ps:P31 [wd:Q5] ; :source { :title . } * } * ; wdt:P17 . }",
  `:n p:P31 wds:a-1, wds:a-2 . wds:a-1 ps:P31 wd:Q6 . wds:a-2 ps:P31 wd:Q5 ; :source wdref:${"ab".repeat(20)} .
   wdref:${"ab".repeat(20)} :page 1 .
   wd:P31 rdfs:label "instance of"@en . wd:P17 rdfs:label "country"@en . wd:Q5 rdfs:label "human"@en .`,
];

test("a Wikibase property has its entity's label, and a statement is named by the way to it", () => {
  assert.deepEqual(messages(read(...WIKI), { labels: true }), [
    ":n has no wdt:P17 (country), but :S needs exactly 1",
    "the p:P31 (instance of) statement for wd:Q6 of :n has ps:P31 (instance of) wd:Q6, but :S's p:P31 (instance of) needs wd:Q5 (human)",
    "the :source of the p:P31 (instance of) statement for wd:Q5 (human) of :n has no :title, but :S's :source needs exactly 1",
  ]);
});

test("given labels replace the data's, in every answer", () => {
  const [schema, graph] = read(":S { wdt:P17 [wd:Q30] }", ':n rdfs:label "unused" .');
  const options = { labels: { [`${SITE}entity/P17`]: "land", [`${SITE}entity/Q30`]: "USA" } };
  const pair = [graph, `${EX}n`, `${EX}S`, options];
  assert.equal(schema.checklist(...pair)[0].constraint, "wdt:P17 (land) [wd:Q30 (USA)]");
  assert.match(schema.repairs(...pair)[0].description, /wdt:P17 \(land\) wd:Q30 \(USA\) to :n/);
  assert.match(
    schema.summarize(graph, ":n@:S", options).groups[0].examples[0].message,
    /^:n has no wdt:P17 \(land\)/,
  );
  assert.equal(new Names({ prefixes, ...options }).predicate(`${prefixes.pqv}P17`), "pqv:P17 (land)");
  assert.throws(() => schema.validate(graph, ":n@:S", { labels: { a: 1 } }), { kind: "usage" });
});

test("with labels, a blank node is named by the way to it, unless that runs in a circle", () => {
  const texts = read(":S { :home { :zip . } * }", ":n :home _:b6, _:b7 . _:b6 :zip 1 . _:b7 :city 1 .");
  assert.match(messages(texts)[0], /^_:b7 has no :zip/);
  assert.match(messages(texts, { labels: true })[0], /^the :home\[2\] of :n has no :zip/);
  assert.equal(new Names({ graph: texts[1], labels: true }).node("_:b7"), "the :home[2] of :n");
  const [, circle] = read("", "_:a :next _:b . _:b :next _:a .");
  assert.equal(new Names({ graph: circle, labels: true }).node("_:a"), "_:a");
});

test("a checklist has each constraint's annotation or comment", () => {
  const [schema, graph] = read(
    `:S {
      :a . ;  # Beside it
      # :old . ;
      :b . ; :c [<#x> "#"] ? ## The last on its line\r
      ; :d { # Opens a shape
        :e . # Not :d's
      } ;
      :f . // rdfs:label "Name"@en // rdfs:label "Nom"@fr // rdfs:comment "In full" ; # Outdone
      :g .
    } # The shape's`,
    ":n :a 1 .",
  );
  const comments = (options) =>
    schema.checklist(graph, `${EX}n`, `${EX}S`, options).map(({ comment }) => comment);
  assert.deepEqual(comments(), [
    "Beside it",
    undefined,
    "The last on its line",
    "Opens a shape",
    "Name: In full",
    undefined,
  ]);
  assert.equal(comments({ languages: ["fr"] })[4], "Nom: In full");
});

test("with labels, a failure quotes its constraint's comment", () => {
  const texts = read(":S {\n wdt:P30 [wd:Q49] ; # Continent: North America\n }", ":n :p 1 .");
  const message = ":n has no wdt:P30, but :S needs exactly 1 that is wd:Q49";
  assert.deepEqual(messages(texts), [message]);
  assert.deepEqual(messages(texts, { labels: true }), [
    `${message} (the schema says: Continent: North America)`,
  ]);
});

test("the command shows labels with --labels or --languages", (t) => {
  const cwd = folderWith(t, {
    "s.shex": "start = { <p> . }",
    "d.ttl": `<n> <${prefixes.rdfs}label> "Earth"@en, "Terre"@fr .`,
  });
  const run = (...flags) => dshex(["validate", "-s", "s.shex", ...flags, "d.ttl"], { cwd }).stdout;
  assert.match(run(), /<n> has no <p>/);
  assert.match(run("--labels"), /<n> \(Earth\) has no <p>[^]*fails: <n> \(Earth\) as START/);
  assert.match(run("--languages", "de,fr"), /<n> \(Terre\) has no <p>/);
});
