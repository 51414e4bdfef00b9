// Verdicts at the corners of the language: loops, and ancestors that are more than a shape.
import assert from "node:assert/strict";
import { test } from "node:test";
import { errorOf, graphOf, schemaOf, verdicts } from "./people.js";

/** Each row is a schema, and the arcs of `:n` with which it conforms to `:S` and with which it does not. */
function assertVerdicts(rows) {
  for (const [schema, conformant, nonconformant] of rows) {
    const verdictOf = (arcs) => verdicts(schema, `:n ${arcs} .`, ":n@:S");
    for (const arcs of conformant) assert.equal(verdictOf(arcs), "+", `${schema} on ${arcs}`);
    for (const arcs of nonconformant) assert.equal(verdictOf(arcs), "-", `${schema} on ${arcs}`);
  }
}

test("a loop is one triple, which a constraint in either direction may take", () => {
  assertVerdicts([
    [":S CLOSED { ^:p . }", [":p :n"], [":p :n, :m", ":p :n . :m :p :n"]],
    [":S { :p . ; ^:p . }", [":p :n, :m", ":p :n . :m :p :n"], [":p :n"]],
    [":S { :p . | ^:p . }", [":p :n"], [":p :n, :m"]],
    [":S { :p [1] ? ; ^:p . }", [":p :n", ":p :n, 1"], [":p 1"]],
    [":S EXTRA :p { :p [1] ; ^:p . {0} }", [":p 1, 2"], [":p 1, :n"]],
  ]);
});

test("a loop among many triples costs no search", () => {
  const arcs = Array.from({ length: 2000 }, (_, i) => `:p ${i} ; :q ${i}`).join(" ; ");
  assertVerdicts([[":S { (:p . {1,2} ; :q . {1,2})* ; ^:p . }", [`${arcs} ; :p :n`], [arcs]]]);
});

const CHOICE = ":A { :a . ; :b . } OR { :c . ; :d . }";

test("a shape that extends a choice inherits from one branch", () => {
  assertVerdicts([
    [
      `${CHOICE} :S EXTENDS @:A CLOSED { }`,
      [":c 1 ; :d 1"],
      [":a 1 ; :b 1 ; :c 1", ":a 1 ; :b 1 ; :c 1 ; :d 1"],
    ],
    [`${CHOICE} :S EXTENDS @:A { }`, [":a 1 ; :b 1 ; :c 1"], [":a 1 ; :c 1"]],
    [`${CHOICE} :S EXTENDS @:A { :c [1] }`, [":c 1, 2 ; :d 1"], [":a 1 ; :b 1 ; :c 1, 2"]],
    [
      `${CHOICE} :B EXTENDS @:A { :e . } :S EXTENDS @:B CLOSED { }`,
      [":a 1 ; :b 1 ; :e 1"],
      [":a 1 ; :b 1 ; :e 1 ; :d 1"],
    ],
    [":X { :a . } :Y { :c . } :A IRI AND (@:X OR @:Y) :S EXTENDS @:A CLOSED { }", [":a 1"], [":a 1 ; :c 1"]],
    [":A EXTRA :a { :a [1] } OR { :c . } :S EXTENDS @:A CLOSED { }", [":a 1"], [":a 1, 2"]],
    [":A { :a [1] } OR { :c . } :S EXTENDS @:A EXTRA :a { }", [":a 1, 2"], [":a 2"]],
    [
      ":A { :a . } OR { :c . } :B { :b . } OR { :c . } :S EXTENDS @:A EXTENDS @:B CLOSED { }",
      [":a 1 ; :c 1"],
      [":a 1 ; :b 1 ; :c 1"],
    ],
    [":A @:S OR { :a . } :S EXTENDS @:A CLOSED { :b . }", [":a 1 ; :b 1"], [":a 1"]],
  ]);
});

test("an ancestor's conjunct makes a shape accept no triple that it would refuse", () => {
  assertVerdicts([
    [":A { :a . } AND { :b . ? } :S EXTENDS @:A CLOSED { }", [":a 1"], [":a 1 ; :b 1"]],
    [":A { :a . } AND NOT { :b [1] } :S EXTENDS @:A CLOSED { }", [":a 1"], [":a 1 ; :b 2"]],
    [":A { :a . } AND ({ :a [1] } OR { :c . }) :S EXTENDS @:A CLOSED { }", [":a 1"], [":a 1 ; :c 1"]],
    [":A { :a . } AND { :b . * } :S EXTENDS @:A { :b [1] }", [":a 1 ; :b 1"], [":a 1 ; :b 1, 2"]],
    [":A { :a . } AND { :b [1] } :S EXTENDS @:A { }", [":a 1 ; :b 1"], [":a 1", ":a 1 ; :b 2"]],
  ]);
});

test("a failure under a choice of ancestors names the triple that the branch lacks room for", () => {
  const schema = schemaOf(`${CHOICE} :S EXTENDS @:A CLOSED { }`);
  const [{ reason }] = schema.validate(graphOf(":n :a 1 ; :b 1 ; :c 1 ."), ":n@:S").results;
  assert.equal(reason, ":n has :c 1, but :S is closed and does not allow :c");
});

test("choices of ancestors that multiply beyond bounds are a limit error", () => {
  const numbers = Array.from({ length: 30 }, (_, i) => i);
  const choices = numbers.map((i) => `:A${i} { :a${i} . } OR { :b${i} . }`);
  const heir = `:S ${numbers.map((i) => `EXTENDS @:A${i}`).join(" ")} { }`;
  const { kind, message } = errorOf(() => schemaOf([...choices, heir].join("\n")));
  assert.equal(kind, "limit");
  assert.match(message, /^line 31, .*the choices that :S extends/);
});
