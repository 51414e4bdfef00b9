// Reports: their verdicts, their form, shape maps, warnings and semantic actions.
import assert from "node:assert/strict";
import { test } from "node:test";
import { DataFactory } from "n3";
import { Graph, Schema } from "dshex";
import { EVERYONE, PEOPLE, PERSON, errorOf, graphOf, schemaOf, signs, verdicts } from "./people.js";
import { EX, PREFIXES, XSD } from "./support.js";

const { foaf } = PREFIXES;
const [person, people] = [Schema.parse(PERSON), Graph.parse(PEOPLE, { locations: true })];
const cut = (text, { start, end }) => text.slice(start.offset, end.offset);

test("the paper's Example 1, in ShEx 2", () => {
  const report = person.validate(people, EVERYONE);
  assert.deepEqual([signs(report), report.conforms, report.warnings], ["++-", false, []]);
  assert.deepEqual(report.results[0], { node: `${EX}john`, shape: `${EX}Person`, status: "conformant" });
  assert.deepEqual([person.shapes, person.warnings, people.size], [[`${EX}Person`], [], 8]);
});

test("the paper's Example 1, as printed", () => {
  const printed =
    "<Person> {\n  foaf:age xsd:integer\n  , foaf:name xsd:string+\n  , foaf:knows @<Person>*\n}";
  const map = EVERYONE.replaceAll(":Person", "<Person>");
  for (const [dialect, warnings] of [
    [undefined, ["old-syntax"]],
    ["2014", []],
  ]) {
    const schema = schemaOf(printed, { dialect });
    assert.deepEqual(
      [signs(schema.validate(people, map)), schema.warnings.map(({ code }) => code)],
      ["++-", warnings],
    );
  }
  assert.equal(errorOf(() => schemaOf(printed, { dialect: "shex2" })).kind, "schema");
});

test("a report is a shape map that asks for its own verdicts", () => {
  const report = person.validate(people, ":john@:Person, :mary@!:Person, 1@:Person");
  const again = person.validate(people, JSON.stringify(report));
  assert.deepEqual([signs(again), again.conforms], ["+--", true]);
});

test("`closed` gives the papers' semantics", () => {
  const run = (closed) => verdicts(PERSON, `${PEOPLE} :bob :pet :rex .`, EVERYONE, { closed });
  assert.deepEqual([run(false), run(true)], ["++-", "---"]);
});

test("a failure has its cause, the way to it, and its places", () => {
  const data = `${PEOPLE}:ann foaf:age 1 ; foaf:name "😀" ; foaf:knows :eve .\n:eve foaf:name "😀" ; foaf:age "old" .`;
  const { results } = person.validate(Graph.parse(data, { locations: true }), ":ann@:Person");
  const [{ message, schemaRange, dataRange, ...failure }, ...others] = results[0].failures;
  assert.deepEqual(others, []);
  assert.deepEqual(failure, {
    code: "value",
    node: `${EX}eve`,
    predicate: `${foaf}age`,
    value: { value: "old" },
    path: [{ subject: `${EX}ann`, predicate: `${foaf}knows`, object: `${EX}eve` }],
    depth: 1,
  });
  assert.ok(results[0].reason.includes(message));
  assert.match(cut(PERSON, schemaRange), /xsd:integer/);
  assert.match(cut(data, dataRange), /"old"$/);
  const { line, column, offset } = dataRange.start;
  assert.equal(data.split("\n")[line - 1].slice(column - 1), data.slice(offset));
  assert.equal(
    person.validate(Graph.parse(data), ":ann@:Person").results[0].failures[0].dataRange,
    undefined,
  );
});

test("each code of failure", () => {
  const shapes = {
    missing: "{ :q . }",
    "too-many": "{ :p . }",
    value: "{ :p IRI + }",
    closed: "CLOSED { }",
    choice: "{ :q . | :r . }",
    group: "{ (:p . | :q .){3} }",
    negation: "NOT { }",
    abstract: "@:A ABSTRACT :A { } :B EXTENDS @:A { :q . } :C EXTENDS @:A { :r . }",
    action: "{ } %<http://shex.io/extensions/Test/>{ fail('no') %}",
  };
  for (const [code, shape] of Object.entries(shapes)) {
    const [failure] = schemaOf(`:S ${shape}`).validate(graphOf(":n :p 1, 2 ."), ":n@:S").results[0].failures;
    assert.deepEqual(
      [failure.code, failure.alternatives?.length],
      [code, ["choice", "abstract"].includes(code) ? 2 : undefined],
    );
    assert.ok(failure.schemaRange, code);
  }
});

test("`explain: false` gives verdicts alone", () => {
  const { results } = person.validate(people, ":mary@:Person", { explain: false });
  assert.deepEqual(results, [{ node: `${EX}mary`, shape: `${EX}Person`, status: "nonconformant" }]);
});

test("every answer is plain data", () => {
  const pair = [people, `${EX}mary`, `${EX}Person`];
  const answers = [
    person.validate(people, `${EVERYONE}, :nobody@!:Person`),
    person.validate(people, [{ node: `${EX}nobody`, shape: `${EX}Person` }]),
    person.typing(people),
    person.trace(...pair),
    person.repairs(...pair),
    person.checklist(...pair),
    person.coverage(people, [{ shape: `${EX}Person` }]),
    person.containedIn(schemaOf(":Person CLOSED { }"), `${EX}Person`),
  ];
  assert.deepEqual(JSON.parse(JSON.stringify(answers)), answers);
  assert.deepEqual(structuredClone(answers), answers);
});

test("shape maps select and order their nodes", () => {
  const schema = Schema.parse(`PREFIX s: <${EX}> start = @s:S  s:S { s:p . }  s:Word LITERAL`);
  const graph = Graph.parse(
    `PREFIX d: <${EX}> d:z a d:T ; d:p _:x . d:a a d:T . _:x d:p "hi"@EN . d:a d:q d:z .`,
  );
  const [z, a, hi, S] = [`${EX}z`, `${EX}a`, { value: "hi", language: "en" }, `${EX}S`];
  const number = { value: "42", type: `${XSD}integer` };
  const { namedNode, blankNode, literal } = DataFactory;
  const listOf = (...nodes) => nodes.map((node) => ({ node, shape: S }));
  for (const [map, nodes, expected] of [
    [undefined, [z, "_:x", a], "++-"],
    ["d:a@s:S, d:z@START", [a, z], "-+"],
    ["s:a@d:S # each falls back on the other's prefixes\n_:x@s:S", [a, "_:x"], "-+"],
    ["{FOCUS a d:T}@s:S", [z, a], "+-"],
    ["{FOCUS d:p _}@s:S", [z, "_:x"], "++"],
    ["{_ d:p FOCUS}@s:Word", ["_:x", hi], "-+"],
    ['"hi"@en@s:Word, 42@s:Word', [hi, number], "++"],
    [JSON.stringify(listOf(a, hi)), [a, hi], "--"],
    [
      listOf(z, "_:x", number, { value: "s", type: `${XSD}string` }),
      [z, "_:x", number, { value: "s" }],
      "++--",
    ],
    [listOf(namedNode(z), blankNode("x"), literal("hi", "en"), literal(42)), [z, "_:x", hi, number], "++--"],
  ]) {
    const report = schema.validate(graph, map);
    assert.deepEqual(
      [report.results.map(({ node }) => node), signs(report), report.warnings],
      [nodes, expected, []],
    );
  }
  assert.equal(schema.validate(graph).results[0].shape, "START");
});

test("each result has its own node and shape, however many there are and however they are spelt", () => {
  const schema = schemaOf(":Node NONLITERAL _:Value LITERAL");
  const odd = ["_:two\nlines", "_:é𠮷", { value: "a\nb" }, { value: "chat", language: "fr" }];
  const nodes = Array.from({ length: 9000 }, (_, n) =>
    n % 1000 < 4 && n < 3000 ? odd[n % 4] : `${EX}node/${n}`,
  );
  const asked = nodes.map((node, n) => ({ node, shape: n % 7 < 3 ? "_:Value" : `${EX}Node` }));
  const expected = asked.map(({ node, shape }) => ({
    node,
    shape,
    status: (typeof node === "string") === (shape !== "_:Value") ? "conformant" : "nonconformant",
  }));
  const distinct = new Map(expected.map((result) => [JSON.stringify(result), result]));
  assert.deepEqual(schema.validate(graphOf(""), asked, { explain: false }).results, [...distinct.values()]);
});

test("one map is read with the prefixes and the base of each document in turn", () => {
  const schema = Schema.parse("start = { <http://e/p> [1] }");
  for (const [names, nodes] of [
    ["PREFIX x: <http://a/>", ["http://a/n", "n"]],
    ["PREFIX x: <http://b/>", ["http://b/n", "n"]],
    ["PREFIX x: <http://b/> BASE <http://c/>", ["http://b/n", "http://c/n"]],
  ]) {
    for (const [value, expected] of [
      [1, "+-"],
      [2, "--"],
    ]) {
      const report = schema.validate(
        Graph.parse(`${names} x:n <http://e/p> ${value} .`),
        "x:n@START, <n>@START",
      );
      assert.deepEqual([report.results.map(({ node }) => node), signs(report)], [nodes, expected]);
      assert.equal(report.warnings[0].range.start.column, 12);
    }
  }
});

test("a report conforms if each verdict is the one asked for", () => {
  const against = (name) => [{ node: EX + name, shape: `${EX}Person`, status: "nonconformant" }];
  for (const [map, conforms, expected] of [
    [":john@:Person, :mary@!:Person", true, [undefined, "nonconformant"]],
    [":john@!:Person", false, ["nonconformant"]],
    [against("mary"), true, ["nonconformant"]],
    [against("john"), false, ["nonconformant"]],
  ]) {
    const report = person.validate(people, map);
    assert.deepEqual(
      [report.conforms, report.results.map((result) => result.expected)],
      [conforms, expected],
    );
  }
});

test("what cannot be meant is a warning, at its place", () => {
  for (const [schema, map, code, place] of [
    [":S { :p :S }", ":john@:S", "shape-as-datatype", ":S"],
    [":S { :p . {3,2} }", ":john@:S", "min-above-max", ":p . {3,2}"],
    [":S { :p xsd:datetime ; :q xsd:gYear }", ":john@:S", "unknown-datatype", "xsd:datetime"],
    [":S MININCLUSIVE 2 MAXINCLUSIVE 1", ":john@:S", "min-above-max", "MININCLUSIVE 2 MAXINCLUSIVE 1"],
    [":S { } %:x{ %}", ":john@:S", "unknown-extension", "%:x{ %}"],
    [":S { }", "{FOCUS a :T}@:S", "empty-selection", "{FOCUS a :T}"],
    [":S { }", ":jonh@:S", "unknown-node", ":jonh"],
  ]) {
    const parsed = schemaOf(schema);
    const [text, [warning]] =
      parsed.warnings.length > 0 ? [schema, parsed.warnings] : [map, parsed.validate(people, map).warnings];
    assert.deepEqual([warning.code, cut(text, warning.range)], [code, place]);
  }
});

const ACTING = "%:x{ start %} :S { :p . %:x{ arc %} } %:x%";
const act = (handler, schema = schemaOf(ACTING), graph = graphOf(":n :p :v .")) =>
  schema.validate(graph, ":n@:S", { actions: { [`${EX}x`]: handler } });

test("a handler is told of each action, and `false` fails the match", () => {
  const calls = [];
  const report = act((call) => void calls.push(call));
  assert.deepEqual([signs(report), report.warnings], ["+", []]);
  assert.deepEqual(calls, [
    { code: " start " },
    { code: " arc ", node: `${EX}n`, triple: { subject: `${EX}n`, predicate: `${EX}p`, object: `${EX}v` } },
    { node: `${EX}n` },
  ]);
  for (const failing of calls) {
    const [{ status, failures }] = act(({ code }) => code !== failing.code).results;
    assert.deepEqual([status, failures[0].code], ["nonconformant", "action"]);
  }
});

test("code is never evaluated", () => {
  const report = schemaOf(":S { } %:js{ globalThis.ran = true %}").validate(people, ":john@:S");
  assert.deepEqual(
    [signs(report), report.warnings[0].code, globalThis.ran],
    ["+", "unknown-extension", undefined],
  );
});

test("a handler that throws, or that would have to be awaited, is a usage error", () => {
  const cause = new Error("broken");
  const error = errorOf(() =>
    act(() => {
      throw cause;
    }),
  );
  assert.deepEqual([error.kind, error.cause], ["usage", cause]);
  assert.match(errorOf(() => act(async () => false)).message, /promise/);
});

test("a handler may use the package, even to free what is being validated", () => {
  const [schema, graph] = [schemaOf(`${ACTING} :T { :p IRI + }`), graphOf(":n :p :v .")];
  assert.equal(signs(act(() => schema.validate(graph, ":n@:T").conforms, schema, graph)), "+");
  assert.equal(signs(act(() => [schema, graph].forEach((object) => object.free()), schema, graph)), "+");
  assert.equal(errorOf(() => graph.size).kind, "usage");
});
