// Large input that is ordinary works. Past a limit comes a `limit` error, and the next call works.
import assert from "node:assert/strict";
import { test } from "node:test";
import { convertSchema } from "dshex";
import { assertStillWorks, errorOf, graphOf, schemaOf, signs, verdicts } from "./people.js";
import { EX, PREFIXES } from "./support.js";

const nest = (open, inner, close, depth) => open.repeat(depth) + inner + close.repeat(depth);
const times = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");
const deepData = (depth, last) => `:n ${nest(":p [ ", `:p ${last}`, " ]", depth - 1)} .`;

function assertLimit(work, code) {
  const { kind, diagnostics } = errorOf(work);
  assert.deepEqual([kind, diagnostics[0].code], ["limit", code]);
  assertStillWorks();
}

/** For a depth, a shape that `:n :p :n` satisfies. */
const NESTINGS = {
  shapes: (depth) => nest("{ :p ", "IRI", " }", depth),
  groups: (depth) => `{ ${nest("(:q . | :r . ? ; ", ":p .", ")?", depth)} }`,
  "AND and OR": (depth) => nest("(BNODE OR IRI AND ", "{ :p . }", ")", depth),
  NOT: (depth) => nest("NOT (", "IRI", ")", depth),
};

for (const [name, shapeOf] of Object.entries(NESTINGS)) {
  test(`${name} nest 256 deep in every notation, and too deep is a limit`, () => {
    for (const to of ["shexc", "shexj", "shexr"]) {
      const schema = schemaOf(convertSchema(`:S ${shapeOf(256)}`, { to, prefixes: PREFIXES }));
      const graph = graphOf(":n :p :n . :m :q 1, 2 .");
      assert.equal(
        signs(schema.validate(graph, name === "NOT" ? ':n@:S, "m"@:S' : ":n@:S, :m@:S")),
        "+-",
        to,
      );
      assert.equal(schema.trace(graph, `${EX}n`, `${EX}S`).status, "conformant");
    }
    for (const dialect of ["shex2", "2014"])
      assertLimit(() => schemaOf(`:S ${shapeOf(100_000)}`, { dialect }), "too-deep");
  });
}

test("a schema with every operator at each level nests 256 deep, for every question", () => {
  const nested = (depth, inner = "IRI") =>
    `:S ${nest("BNODE OR IRI AND NOT IRI { :r . | :s . ? ; :p ", inner, " }", depth)}`;
  for (const to of ["shexc", "shexj", "shexr"]) {
    assert.equal(verdicts(convertSchema(nested(256), { to, prefixes: PREFIXES }), "", ":n@:S, 1@:S"), "+-");
    assertLimit(() => convertSchema(nested(390), { to, prefixes: PREFIXES }), "too-deep");
  }
  const [schema, graph] = [schemaOf(nested(256)), graphOf(":n :p :n . :m :r 1 .")];
  assert.equal(signs(schema.validate(graph, ":n@:S, :m@:S")), "+-");
  assert.equal(schema.trace(graph, `${EX}n`, `${EX}S`).status, "conformant");
  const [{ remove, add }] = schema.repairs(graph, `${EX}m`, `${EX}S`);
  assert.equal(remove.length + add.length, 1);
  assert.equal(schema.containedIn(schemaOf(nested(256)), `${EX}S`).verdict, "yes");
  assert.notEqual(schema.containedIn(schemaOf(nested(256, "LITERAL")), `${EX}S`).verdict, "yes");
  assertLimit(() => schema.toSparql(`${EX}S`), "too-deep");
  schema.free();
});

test("ShExJ and ShExR that nest too deep are a limit", () => {
  for (const depth of [5000, 100_000]) {
    const json = nest('{"type":"ShapeNot","shapeExpr":', '{"type":"Shape"}', "}", depth);
    assertLimit(() => schemaOf(`{"type":"Schema","start":${json}}`), "too-deep");
    const turtle = nest("[ a sx:ShapeNot ; sx:shapeExpr ", "[ a sx:Shape ]", " ]", depth);
    assertLimit(
      () => schemaOf(`PREFIX sx: <http://www.w3.org/ns/shex#> [] a sx:Schema ; sx:start ${turtle} .`),
      "too-deep",
    );
  }
});

test("data nested 20,000 deep", () => {
  const schema = schemaOf(":S { :p @:S OR [1] } AND NONLITERAL");
  assert.equal(signs(schema.validate(graphOf(deepData(20_000, 1)), ":n@:S")), "+");
  const [failure] = schema.validate(graphOf(deepData(20_000, 2), { locations: true }), ":n@:S").results[0]
    .failures;
  assert.deepEqual([failure.depth, failure.path.length], [19_999, 8]);
  assert.equal(graphOf(`:n :p ${nest("(", "", ")", 20_000)} .`).size, 39_999);
});

test("a chain of 5,000 references", () => {
  for (const link of [
    (next) => `{ :p ${next} }`,
    (next) => next,
    (next) => `IRI AND ${next}`,
    (next) => `NOT ${next}`,
  ]) {
    const schema = `${times(5000, (index) => `:S${index} ${link(`@:S${index + 1}`)}`)} :S5000 [:n]`;
    assert.equal(verdicts(schema, ":n :p :n . :m :p :m .", ":n@:S0, :m@:S0"), "+-", link("next"));
  }
});

test("a cardinality of two thousand million", () => {
  const schema = ":S { :p . {1,2000000000} } :T { (:p . ; :q . ?){2,2000000000} } :U { :p . {2000000000} }";
  assert.equal(verdicts(schema, ":n :p 1, 2 .", ":n@:S, :m@:S, :n@:T, :n@:U"), "+-+-");
});

test("a literal of 50 MB", () => {
  const graph = graphOf(`:n :p "${"ab".repeat(25_000_000)}" .`, { locations: true });
  const report = schemaOf(":S { :p LENGTH 50000000 /^(ab)*$/ } :T { :p MAXLENGTH 9 }").validate(
    graph,
    ":n@:S, :n@:T",
  );
  assert.deepEqual([signs(report), report.results[1].reason.length < 1000], ["+-", true]);
  graph.free();
});

test("a pattern that would make a backtracking engine hang", () => {
  assert.equal(verdicts(":S /^(a+)+$/", "", `"${"a".repeat(100_000)}b"@:S`), "-");
});

test("the other limits", () => {
  const overlapping = `:S { (${times(12, (index) => `:p MININCLUSIVE ${index} ; :p MAXINCLUSIVE ${index} |`)} :q .)* }`;
  const numbers = graphOf(times(25, (index) => `:n :p ${index / 2} .`));
  const doubling = `:S { $:e0 :p . } ${times(40, (index) => `:S${index} { $:e${index + 1} (&:e${index} ; &:e${index}) }`)}`;
  const entities = times(12, (index) => `<!ENTITY e${index + 1} "${`&e${index};`.repeat(10)}">`);
  for (const [code, work] of [
    ["work-limit", () => schemaOf(overlapping).validate(numbers, ":n@:S", { maxWork: 1000 })],
    ["pattern-size", () => schemaOf(":S /(a{1000}){1000}/")],
    ["pattern-nesting", () => schemaOf(`:S /${nest("(", "a", ")", 5000)}/`)],
    ["schema-size", () => schemaOf(doubling)],
    ["import-count", () => schemaOf("IMPORT <0>", { imports: (iri) => `IMPORT <${Number(iri) + 1}>` })],
    ["data-nesting", () => graphOf(nest(`{"${EX}p":`, "1", "}", 5000))],
    [
      "entity-expansion",
      () => graphOf(`<!DOCTYPE r [<!ENTITY e0 "a">${entities}]><rdf:RDF xmlns:rdf="${PREFIXES.rdf}"/>`),
    ],
  ])
    assertLimit(work, code);
});
