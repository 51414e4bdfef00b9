// The queries of `toSparql`, run on Oxigraph and compared with `validate`.
import assert from "node:assert/strict";
import { test } from "node:test";

import { Graph, Schema } from "dshex";

import { load } from "./oxigraph.js";
import { randomCase } from "./sparql-random.js";
import { EX, dshex, folderWith } from "./support.js";

const PREFIXES = `PREFIX : <${EX}> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\n`;

/** Asserts that the two queries split the subjects as `validate` does, and gives how many fall on each side. */
function assertAgreement(schema, shape, data, context) {
  const store = load(data);
  const select = (query) => store.query(query).map((row) => row.get("node"));
  const map = select("SELECT DISTINCT ?node { ?node ?p ?o }").map((node) => ({ node, shape }));
  const { results } = schema.validate(Graph.fromQuads(store.match()), map, { explain: false });
  return ["conformant", "nonconformant"].map((status) => {
    const query = schema.toSparql(shape, { status });
    const found = select(query).map(({ termType, value }) =>
      termType === "BlankNode" ? `_:${value}` : value,
    );
    const expected = results.filter((result) => result.status === status).map(({ node }) => node);
    assert.deepEqual(found.sort(), expected.sort(), `${context}\n${query}`);
    return found.length;
  });
}

function assertSplits(shexc, data) {
  const sides = assertAgreement(Schema.parse(PREFIXES + shexc), `${EX}S`, PREFIXES + data, shexc);
  assert.ok(Math.min(...sides) > 0, `${shexc} does not tell the nodes apart`);
}

test("triple expressions, on every small bag of arcs", () => {
  const objects = { ":p": [":a", ":b", "1", "2"], ":q": [":a", "1", "2"], ":r": [":a", ":b"] };
  const arcs = Object.entries(objects).flatMap(([predicate, all]) =>
    all.map((object) => `${predicate} ${object}`),
  );
  const subset = (bits) => arcs.filter((_, i) => (bits >> i) & 1).map((arc) => `:n${bits} ${arc} .`);
  const data = Array.from({ length: 2 ** arcs.length }, (_, bits) => subset(bits).join("\n")).join("\n");
  for (const shape of [
    "CLOSED { :p IRI {2} ; :q . ? }",
    "EXTRA :p :q { :p [:a] ; :q LITERAL {0,1} }",
    "{ :p IRI + | :q . ; :r . ? }",
    "{ (:p . ; :q . +)? ; :r . {0} }",
    "{ (:p . ; :q .)* }",
    "{ (:p . {2} | :q . ; :r . ?){2,3} }",
    "{ ((:p . {1,2} ; :q .)+ | :r . {2})+ }",
    "{ (:p IRI ; :p LITERAL ; :r . *){2} }",
    "{ (:p . {2} | :q IRI)* }",
    "{ :p IRI ; :p [:a 1] + ; :p . ? }",
    "EXTRA :p { :p IRI ; :q . | :p [:a 1] {2} ; :r . }",
    "{ (:p IRI | :p [:a 1])+ }",
    "{ (:p IRI ; :p . ; :q . ?){1,2} }",
    "{ :p . + } AND NOT { :q . {2} } OR { :r [:b] }",
  ]) {
    assertSplits(`:S ${shape}`, data);
  }
});

test("node constraints", () => {
  const values = String.raw`:a :ab 0 5 -12 1.25 0.005 100.5 1.5e0 "NaN"^^xsd:double "x"^^xsd:integer true "yes"^^xsd:boolean
    "" "a.c" "ABC" "😀" "\\u0022\"" "a"@en "a"@en-GB "a"@eng "a"^^:t "2024-02-29"^^xsd:date "2023-02-29"^^xsd:date
    "2024-01-01+02:00"^^xsd:date "2024-01-01T10:00:00Z"^^xsd:dateTime "2024-01-01"^^xsd:dateTime "10:00:00"^^xsd:time
    "25:00:00"^^xsd:time "2024"^^xsd:gYear "24"^^xsd:gYear "2024-12"^^xsd:gYearMonth "2024-13"^^xsd:gYearMonth
    "--02-29"^^xsd:gMonthDay "--02-30"^^xsd:gMonthDay "2024-02-01"^^xsd:gMonthDay "--12Z"^^xsd:gMonth "--13"^^xsd:gMonth
    "---31"^^xsd:gDay "x---31"^^xsd:gDay "P1Y2DT3.5S"^^xsd:duration "P1YT"^^xsd:duration "P"^^xsd:duration
    "P1Y"^^xsd:yearMonthDuration "P1S"^^xsd:yearMonthDuration "PT1M"^^xsd:dayTimeDuration "P1W"^^xsd:dayTimeDuration
    "_" "$" "\u00A0" "\t" "a#c"`;
  const data = values.split(/\s+/).map((value, i) => `:n${i} :p ${value} .`);
  for (const constraint of [
    ...["integer", "double", "boolean", "string", "date", "dateTime", "time", "gYear", "gYearMonth"].map(
      (name) => `xsd:${name}`,
    ),
    ...[
      "IRI",
      ":t",
      "LENGTH 1",
      "MINLENGTH 4",
      "/^a.c$/i",
      "/a.c/q",
      "MINEXCLUSIVE 0 MAXINCLUSIVE 5",
      "MAXEXCLUSIVE 1e0",
    ],
    ...[
      "TOTALDIGITS 3",
      "FRACTIONDIGITS 1",
      '[:a 5 "a"@en]',
      "[:a~ - :ab]",
      "[@en]",
      "[@en~]",
      "[@~ - @en~]",
      '[. - "a"~]',
    ],
    ...["gMonthDay", "gMonth", "gDay", "duration", "yearMonthDuration", "dayTimeDuration"].map(
      (name) => `xsd:${name}`,
    ),
    ...String.raw`/^\w$/ /^[\w-.]+$/ /^\W$/ /\s/ /^\S$/ /[(?=]|\(?=|c/`.split(" "),
    "/^a #c [ ]?$/x",
    "MAXINCLUSIVE 18446744073709551615",
    "MININCLUSIVE 0.0100000000000000000001",
    `[:a 5 "ABC" @en ${Array.from({ length: 5000 }, (_, i) => `:v${i}`).join(" ")}]`,
    String.raw`["\\u0022\""]`,
  ]) {
    assertSplits(`:S { :p ${constraint} }`, data.join("\n"));
    assertSplits(`:S { :p NOT ${constraint} }`, data.join("\n"));
  }
});

test("references, inverse arcs, inheritance, and predicates named like the query's variables", () => {
  const data = ":a :node :b, :c . :b :node :d, :e ; :q 1 . :c :node :a . :d :q 1, 2 . [] :node :d ; :q 1 .";
  for (const shexc of [
    ":S { :node @:T + } :T { :node . {1,2} ; ^:node IRI }",
    ":S { ^:node { :node . {2} } }",
    "ABSTRACT :S IRI { :q . * } :T EXTENDS @:S CLOSED { :node . {2} } :U EXTENDS @:S { :q [2] }",
  ]) {
    assertSplits(shexc, data);
  }
});

function assertGeneratedAgree(odds) {
  const [cases, totals] = [
    Number(process.env.DSHEX_CASES ?? 40),
    { refused: 0, conformant: 0, nonconformant: 0 },
  ];
  for (let seed = 1; seed <= cases; seed++) {
    const { schema: shexc, data, shapes } = randomCase(seed, odds);
    const schema = Schema.parse(shexc);
    for (const shape of shapes) {
      try {
        const [yes, no] = assertAgreement(schema, EX + shape, data, `${shape} in\n${shexc}\n${data}`);
        totals.conformant += yes;
        totals.nonconformant += no;
      } catch (error) {
        if (error.kind !== "limit" && error.diagnostics?.[0].code !== "untranslatable") throw error;
        totals.refused++;
      }
    }
  }
  assert.ok(
    totals.refused < cases && Math.min(totals.conformant, totals.nonconformant) > cases,
    JSON.stringify(totals),
  );
}

test("generated schemas and graphs", () => assertGeneratedAgree({}));

test("generated schemas with inverse constraints, on graphs with loops", () =>
  assertGeneratedAgree({ inverseOdds: 2, loopOdds: 3 }));

test("a shape that extends a choice", () => {
  const data = ":a :p 1 . :b :q 1 . :c :p 1 ; :q 1 . :d :r 1 .";
  assertSplits(":S EXTENDS @:T CLOSED { } :T { :p . } OR { :q . }", data);
});

test("what SPARQL cannot say is named, each part with its place", () => {
  for (const [shexc, places, message] of [
    [":S { :p @:T ; :r @:S * } :T { :q @:S ? }", [":q @:S ?", ":r @:S *"], /:q in :T leads back to :S/],
    [":S { (:p IRI ; :p .)* }", [":p IRI"], /:p in :S is in a repeated group/],
    [`:S { ${":p . ; ".repeat(5)}:p IRI }`, [":p IRI"], /more than 5/],
    [":S { :p . %:act{ code %} }", ["%:act{ code %}"], /semantic action/],
    [":S { :p BNODE LENGTH 2 }", ["BNODE LENGTH 2"], /blank node/],
    [":S { :p /^(?!a)/ }", ["/^(?!a)/"], /look-ahead/],
    [":S { :p~ IRI, :q . }", [":p~ IRI"], /stem/],
    [":S EXTENDS @:T { } :T { :p . * } AND { :p IRI }", ["{ :p IRI }"], /extended shape/],
  ]) {
    const text = PREFIXES + shexc;
    assert.throws(
      () => Schema.parse(text).toSparql(`${EX}S`),
      ({ kind, diagnostics }) => {
        const found = diagnostics.map(({ range }) => text.slice(range.start.offset, range.end.offset));
        assert.deepEqual([kind, found], ["schema", places]);
        return message.test(diagnostics[0].message);
      },
      shexc,
    );
  }
});

test("references that are too deep, or that multiply, meet a limit", () => {
  const chain = (length, body) =>
    Array.from({ length }, (_, i) => `:S${i} { ${body(`@:S${i + 1}`)} }`).join("\n") + ` :S${length} IRI`;
  for (const shexc of [chain(5000, (next) => `:p ${next}`), chain(40, (next) => `:p ${next} ; :q ${next}`)]) {
    assert.throws(() => Schema.parse(PREFIXES + shexc).toSparql(`${EX}S0`), { kind: "limit" });
  }
});

test("a wrong shape or option is a usage error", () => {
  const schema = Schema.parse(`${PREFIXES}:S { }`);
  for (const args of [
    [],
    [`${EX}T`],
    ["START"],
    [`${EX}S`, { status: "maybe" }],
    [`${EX}S`, { negate: true }],
  ]) {
    assert.throws(() => schema.toSparql(...args), { kind: "usage" });
  }
});

test("dshex sparql", (t) => {
  const cwd = folderWith(t, { "s.shex": `${PREFIXES}:S { :p IRI }\n:T { :p @:T }` });
  const run = (...args) => dshex(["sparql", "s.shex", ...args], { cwd });
  const store = load(`${PREFIXES}:a :p :b . :b :p 1 .`);
  const nodes = (...args) => store.query(run(...args).stdout).map((row) => row.get("node").value);
  assert.deepEqual(
    [nodes("--shape", ":S"), nodes("--shape", `<${EX}S>`, "--nonconformant")],
    [[`${EX}a`], [`${EX}b`]],
  );
  for (const [args, message] of [
    [["--shape", ":T"], /no recursion[^]*s\.shex:3:6|s\.shex:3:6[^]*no recursion/],
    [["--shape", ":U"], /no shape :U/],
    [[], /--shape is required/],
  ]) {
    const { status, stdout, stderr } = run(...args);
    assert.deepEqual([status, stdout], [2, ""]);
    assert.match(stderr, message);
  }
});
