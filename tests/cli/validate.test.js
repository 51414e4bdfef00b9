// `dshex validate`: what it prints, and how it exits.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Graph, Schema } from "dshex";
import { EVERYONE, PEOPLE, PERSON } from "../package/people.js";
import { EX, SAVINGS, dshex, folderWith } from "../package/support.js";
import { table } from "./support.js";

const FILES = {
  "person.shex": `${PERSON}start = @:Person`,
  "people.ttl": PEOPLE,
  "good.ttl": PEOPLE.replace(/:mary.*/, ""),
  "far.ttl": PEOPLE.replace(":bob foaf:age 34", ':bob foaf:age "34"'),
  "broken.ttl": "<a> <p> 1 .\n<a> <p> .",
  "remote.json": `{ "@context": "${EX}c", "@id": "${EX}n", "age": 1, "name": "N" }`,
  "context.json": '{ "@context": { "@vocab": "http://xmlns.com/foaf/0.1/" } }',
  "everyone.smap": EVERYONE,
  "john.json": JSON.stringify([{ node: `${EX}john`, shape: `${EX}Person` }]),
  "latin1.smap": Buffer.from(":josé@:Person", "latin1"),
  "bare.shex": "start = { foaf:age . * }",
  "acting.shex": "start = @<S> <S> { }\n%<x>%",
  "external.shex": "start = @<E> <E> EXTERNAL",
  "externals.shex": "<E> IRI",
  "hard.shex": "start = { (<p> . ; <p> MININCLUSIVE 3 | <p> MAXINCLUSIVE 7 ; <p> [1 2 5] ; <p> .)* }",
  "numbers.ttl": "<n> <p> 0, 1, 2, 3, 4, 5, 6, 7, 8, 9 .",
};
const S = "validate -s person.shex";
const FOAF = "--prefix foaf=http://xmlns.com/foaf/0.1/";

/** These command lines have no map, so nothing would be asked of it even if their flags were accepted. */
const NO_SERVER = "http://127.0.0.1:1/sparql";

table(FILES, [
  [`${S} good.ttl`, 0, /^2 conformant, 0 nonconformant\n$/],
  [
    `${S} people.ttl`,
    1,
    /^people.ttl:6:\d+: error: :mary has [^]*\n +6 \| :mary foaf:age 50, 65 \.\n +\| +\^+\n {2}constraint: person.shex:\d:3\n/,
  ],
  [
    `${S} far.ttl`,
    1,
    /^far.ttl:5:\d+: error: :bob[^]*fails: :john as START \(through foaf:knows\), :bob as START\n/,
  ],
  [`${S} --map :john@:Person people.ttl`, 0, /^1 conformant, 0 non/],
  [`${S} --map-file everyone.smap people.ttl`, 1, /\n2 conformant, 1 non/],
  [`${S} --map-file john.json people.ttl`, 0, /^1 conformant/],
  [`${S} --node :mary --shape :Person people.ttl`, 1, /fails: :mary as :Person/],
  [`${S} --node ${EX}john people.ttl`, 0, /^1 conformant/],
  [`${S} --map :mary@!:Person people.ttl`, 0, /^0 conformant, 1 nonconformant\n$/],
  [
    `${S} --map :mary@!:Person,:bob@!:Person people.ttl`,
    1,
    /^people.ttl:\d:\d+: error: :bob conforms to :Person, but the map says that it must not\n(?![^]*:mary)/,
  ],
  [
    `${S} --map :jonh@:Person people.ttl`,
    1,
    /1 nonconformant/,
    /^--map:1:1: warning: the data never mentions :jonh[^]*did you mean :john/,
  ],
  [`${S} --endpoint ${NO_SERVER} --timeout 0`, 2, "", /--timeout must be at least 1/],
  [`${S} --endpoint ${NO_SERVER} --entity-prefix ${EX}`, 2, "", /--entity-prefix goes with --wikibase/],
  [`${S} --entity-prefix ${EX} good.ttl`, 2, "", /--entity-prefix goes with .*--wikibase/],
  [`${S} - <good.ttl`, 0, /^2 conformant/],
  ["validate -s - people.ttl <person.shex", 1, /constraint: <stdin>:/],
  [`${S} good.ttl people.ttl`, 1, /\n4 conformant, 1 nonconformant\n$/],
  [
    `${S} absent.ttl broken.ttl good.ttl`,
    2,
    /^2 conformant, 0 nonconformant; 2 files not checked: absent.ttl, broken.ttl\n$/,
    /cannot read absent.ttl[^]*broken.ttl:2:9: error/,
  ],
  [`${S} --context ${EX}c=context.json remote.json`, 0, /^1 conformant/],
  [`validate -s bare.shex ${FOAF} people.ttl`, 0, /^3 conformant/],
  [`validate -s bare.shex ${FOAF} --closed people.ttl`, 1, /\n1 conformant, 2 non/],
  ["validate -s external.shex --externals externals.shex people.ttl", 0, /^3 conformant/],
  [
    "validate -s acting.shex --map :john@START people.ttl",
    0,
    /^1 conformant/,
    /^acting.shex:2:1: warning: [^\n]*\n.*\n.*\n {2}help: the command skips its actions\n$/,
  ],

  [`${S} broken.ttl`, 2, "", /^broken.ttl:2:9: error: .*\n +2 \| <a> <p> \.\n +\| {9}\^\n/],
  [`${S} --format ntriples people.ttl`, 2, "", /^people.ttl:1:1: error/],
  [`${S} remote.json`, 2, "", /--context URL=FILE/],
  [`${S} --map :john@:Persn people.ttl`, 2, "", /^--map:1:7: error[^]*did you mean :Person/],
  [`${S} --map-file latin1.smap people.ttl`, 2, "", /latin1.smap is not UTF-8/],
  ["validate -s bare.shex people.ttl", 2, "", /^bare.shex:1:11: error: .*foaf/],
  ["validate -s external.shex people.ttl", 2, "", /error: <E> is EXTERNAL[^]*--externals FILE/],
  ["validate -s externals.shex people.ttl", 2, "", /^externals.shex: error: the schema has no start shape/],
  ["validate -s hard.shex --max-work 10 numbers.ttl", 2, "", /^hard.shex:1:\d+: error[^]*raise --max-work/],
  ["validate -s . people.ttl", 2, "", /cannot read \.: it is a folder/],
  ["validate -s - - <person.shex", 2, "", /standard input can be read only once/],
  [S, 2, "", /DATA is missing/],
  ["validate people.ttl", 2, "", /--schema is required/],
  [`${S} --map a --node b people.ttl`, 2, "", /only one of/],
  [`${S} --shape :Person people.ttl`, 2, "", /--node is required/],
  [`${S} --format n3 people.ttl`, 2, "", /--format must be one of turtle/],
  [`${S} --max-work lots people.ttl`, 2, "", /whole number/],
  [`${S} --colour people.ttl`, 2, "", /--colour/],
]);

test("--json prints the package's report, or one for each file", (t) => {
  const run = (...files) => dshex([...S.split(" "), "--json", ...files], { cwd: folderWith(t, FILES) });
  const report = Schema.parse(FILES["person.shex"]).validate(Graph.parse(PEOPLE, { locations: true }));
  const { status, stdout } = run("people.ttl");
  assert.deepEqual([status, stdout], [1, `${JSON.stringify(report, null, 2)}\n`]);
  assert.deepEqual(JSON.parse(run("good.ttl", "people.ttl").stdout)[1], { file: "people.ttl", ...report });
});

test("files give the same output however they are saved", (t) => {
  const texts = {
    schema: PERSON,
    data: PEOPLE.replaceAll(":mary", ":maría"),
    map: ":john@:Person\n:maría@:Person\n",
  };
  const outputs = Object.values(SAVINGS).map((save) => {
    const cwd = folderWith(
      t,
      Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, save(text)])),
    );
    const { status, stdout, stderr } = dshex(["validate", "-s", "schema", "--map-file", "map", "data"], {
      cwd,
    });
    return { status, stdout, stderr };
  });
  assert.match(outputs[0].stdout, /6 \| :maría foaf:age 50, 65 \.\n[^]*\n1 conformant, 1 nonconformant\n$/);
  for (const output of outputs) assert.deepEqual(output, outputs[0]);
});

test("a file too large to hold is streamed", (t) => {
  const cwd = folderWith(t, { ...FILES, "large.ttl": PEOPLE + `#${"-".repeat(1022)}\n`.repeat(65 << 10) });
  const { status, stdout } = dshex([...S.split(" "), "large.ttl"], { cwd });
  assert.equal(status, 1);
  assert.match(stdout, /^large.ttl:6:20: error: :mary [^]*\n2 conformant, 1 nonconformant\n$/);
});

test("an excerpt of XML is in the code page that it declares", (t) => {
  const xml = `<?xml version="1.0" encoding="windows-1252"?>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="${EX}">
<rdf:Description rdf:about="${EX}n"><price>caf\xE9 \x80</price></rdf:Description>
</rdf:RDF>`;
  const cwd = folderWith(t, {
    schema: `start = { <${EX}price> IRI }`,
    "data.rdf": Buffer.from(xml, "latin1"),
  });
  assert.match(
    dshex(["validate", "-s", "schema", "data.rdf"], { cwd }).stdout,
    /3 \| .*<price>café €<\/price>/,
  );
});
