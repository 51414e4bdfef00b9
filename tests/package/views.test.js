// The questions beside `validate`: typings, traces, checklists, coverage and repairs.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Graph, Schema } from "dshex";
import { PEOPLE, PERSON, graphOf, schemaOf, signs } from "./people.js";
import { EX } from "./support.js";

const [person, people] = [Schema.parse(PERSON), Graph.parse(PEOPLE)];
const local = (iri) => iri.slice(EX.length);

/** The slides' shapes are closed. */
function typingOf(schema, data, mode) {
  const { nodes, complete } = schemaOf(schema, { closed: true }).typing(graphOf(data), { mode });
  return {
    complete,
    ...Object.fromEntries(nodes.map(({ node, shapes }) => [local(node), shapes.map(local).join(" ")])),
  };
}

test("the slides' second schema has a multi-type typing, and no single-type one", () => {
  const schema = ":t0 { :a @:t1 } :t1 { :b @:t2 ; :c @:t3 } :t2 { :b @:t2 ? ; :c @:t3 } :t3 { }";
  const data = ":n0 :a :n1 . :n1 :b :n1 ; :c :n2 .";
  assert.deepEqual(typingOf(schema, data), { complete: true, n0: "t0", n1: "t1 t2", n2: "t3" });
  assert.equal(typingOf(schema, data, "single").complete, false);
});

test("the slides' first schema has their single-type typing", () => {
  const schema = ":t0 { :a @:t1 + ; :b @:t2 } :t1 { (:a @:t1 | :b @:t2)* } :t2 { :b @:t2 | :c @:t1 }";
  const data = ":n0 :a :n1, :n3 ; :b :n2 . :n1 :b :n2 ; :a :n3 . :n2 :b :n4 . :n4 :c :n3 .";
  assert.deepEqual(typingOf(schema, data), {
    complete: true,
    n0: "t0 t1",
    n1: "t0 t1",
    n2: "t1 t2",
    n3: "t1",
    n4: "t2",
  });
  const { complete, n1, n2, n3, n4 } = typingOf(schema, data, "single");
  assert.deepEqual([complete, n1, n2, n3, n4], [true, "t1", "t2", "t1", "t2"]);
});

test("single-type typing colours a graph with three colours, if that can be done", () => {
  const schema = ":r { :e @:g * ; :e @:b * } :g { :e @:r * ; :e @:b * } :b { :e @:r * ; :e @:g * }";
  for (const [spokes, isColourable] of [
    [6, true],
    [5, false],
    [3, false],
  ]) {
    const wheel = Array.from({ length: spokes }, (_, at) => [
      ["hub", `n${at}`],
      [`n${at}`, `n${(at + 1) % spokes}`],
    ]).flat();
    const data = wheel.map(([from, to]) => `:${from} :e :${to} .`).join("\n");
    const colours = typingOf(schema, data, "single");
    assert.deepEqual([typingOf(schema, data).hub, colours.complete], ["r g b", isColourable]);
    if (isColourable)
      assert.ok(wheel.every(([from, to]) => /^[rgb]$/.test(colours[to]) && colours[from] !== colours[to]));
  }
});

test("a typing lists the nodes that have no shape, and no literal", () => {
  assert.deepEqual(typingOf(PERSON, PEOPLE), { complete: false, john: "Person", bob: "Person", mary: "" });
});

const traceOf = (shape, data, options) =>
  schemaOf(`<S> ${shape}`).trace(Graph.parse(data), "n", "S", options);
const [E, B] = ["CLOSED { <a> [1] ; <b> [1 2] * }", "<b>→{1,2}"];

for (const [example, shape, arcs, derivatives, status] of [
  [9, E, "<a> 1", [`<a>→1 ‖ ${B}*`, `${B}*`], "conformant"],
  [
    10,
    "{ (<a> [1 2] ; <b> [1 2])* }",
    "<a> 1",
    [`(<a>→{1,2} ‖ ${B})*`, `${B} ‖ (<a>→{1,2} ‖ ${B})*`],
    "nonconformant",
  ],
  [11, E, "<a> 1 ; <b> 1, 2", [`<a>→1 ‖ ${B}*`, `${B}*`, `${B}*`, `${B}*`], "conformant"],
  [12, E, "<a> 1, 2 ; <b> 1", [`<a>→1 ‖ ${B}*`, `${B}*`, "∅", "∅"], "nonconformant"],
]) {
  test(`the paper's Example ${example}`, () => {
    const trace = traceOf(shape, `<n> ${arcs} .`);
    assert.deepEqual([trace.start, ...trace.steps.map(({ derivative }) => derivative)], derivatives);
    assert.deepEqual([trace.status, trace.backtracking.status, trace.truncated], [status, status, false]);
    assert.equal(trace.steps.at(-1).nullable, status === "conformant");
  });
}

test("a trace takes the triples as written or as asked, and up to `maxSteps`", () => {
  const run = (options) =>
    traceOf("EXTRA <b> { <a> . ; <b> [1] }", "<n> <b> 2 ; <a> 1 ; <c> 1 ; <b> 1 .", options);
  assert.deepEqual(
    run().steps.map(({ triple, ignored }) => [triple.predicate, ignored]),
    [
      ["b", "extra"],
      ["a", undefined],
      ["c", "unmentioned"],
      ["b", undefined],
    ],
  );
  const { steps, truncated, length, status } = run({ order: [3], maxSteps: 2 });
  assert.deepEqual(
    [steps.map(({ index }) => index), truncated, length, status],
    [[3, 0], true, 4, "conformant"],
  );
});

test("a trace steps into a reference, and through AND, OR, NOT and EXTENDS", () => {
  const schema = schemaOf("<P> { <p> { <q> . } } <S> EXTENDS @<P> { } AND ({ <x> . } OR NOT { <y> . })");
  const graph = Graph.parse("<n> <p> <m> . <m> <q> 1 .");
  const { status, steps } = schema.trace(graph, "n", "S");
  const { node, shape, expression } = steps[0].constraints[0].reference;
  const inner = schema.trace(graph, node, shape, { expression });
  assert.deepEqual([status, node, inner.start, inner.status], ["conformant", "m", "<q>→.", "conformant"]);
});

test("every question reads its node as a shape map does", () => {
  const [schema, graph] = [
    Schema.parse("<S> { <p> . }", { base: EX }),
    Graph.parse("<a> <p> 1 .", { base: EX }),
  ];
  assert.equal(schema.validate(graph, [{ node: "a", shape: "S" }]).conforms, true);
  assert.equal(schema.trace(graph, "a", "S").status, "conformant");
  assert.equal(schema.checklist(graph, "a", "S")[0].state, "PASS");
  assert.deepEqual(schema.repairs(graph, "a", "S"), []);
});

test("backtracking takes ever more steps, up to its cap", () => {
  const backtracking = (count, options) => {
    const arcs = Array.from({ length: count }, (_, index) => `<n> <a> ${index} .`);
    return traceOf("{ <a> . * ; <a> . * ; <b> . }", arcs.join("\n"), options).backtracking;
  };
  assert.ok(backtracking(6).steps > 8 * backtracking(3).steps);
  assert.deepEqual(backtracking(30, { maxBacktracking: 500 }), { steps: 500 });
});

test("a checklist gives each constraint its state", () => {
  const list = schemaOf(":S { :a . ; :b . ? ; :c IRI ; :d . + }").checklist(
    graphOf(":n :c 1 ; :d 1, 2 ."),
    `${EX}n`,
    `${EX}S`,
  );
  assert.deepEqual(
    list.map(({ predicate, state, triples }) => `${local(predicate)} ${state} ${triples.length}`),
    ["a NONE 0", "b OPEN 0", "c FAIL 1", "d PASS 2"],
  );
});

test("coverage counts the roots, and lists what they leave out", () => {
  const withoutMary = Graph.parse(PEOPLE.replace(/:mary.*/, ""));
  for (const [graph, counts, verdict, unaccounted] of [
    [people, {}, "PASS", ["mary"]],
    [people, { min: 3 }, "FAIL", ["mary"]],
    [people, { max: 1 }, "FAIL", ["mary"]],
    [withoutMary, { min: 2, max: Infinity }, "ALL", []],
  ]) {
    const answer = person.coverage(graph, [{ shape: `${EX}Person`, ...counts }]);
    assert.deepEqual(
      [answer.verdict, answer.roots[0].nodes.map(local), answer.unaccounted.map(local)],
      [verdict, ["john", "bob"], unaccounted],
    );
  }
});

test("each repair makes the node conform, and the smallest comes first", () => {
  const repairs = person.repairs(people, `${EX}mary`, `${EX}Person`);
  assert.deepEqual([repairs[0].remove.length, repairs[0].add.length], [1, 1]);
  for (const { remove, add } of repairs) {
    const kept = people
      .triples()
      .filter((triple) => !remove.some((other) => JSON.stringify(other) === JSON.stringify(triple)));
    assert.equal(signs(person.validate(Graph.fromQuads([...kept, ...add]), ":mary@:Person")), "+");
  }
  assert.deepEqual(person.repairs(people, `${EX}john`, `${EX}Person`), []);
});

test("under EXTRA too, a reference counts only on the one shape that its node gets", () => {
  const schema = Schema.parse("<A> EXTRA <p> { <p> @<B> } <C> { <x> . } <B> { <x> . }");
  const { nodes } = schema.typing(Graph.parse("<a> <p> <b> . <b> <x> 1 ."), { mode: "single" });
  assert.deepEqual(nodes, [
    { node: "a", shapes: ["A"] },
    { node: "b", shapes: ["B"] },
  ]);
});
