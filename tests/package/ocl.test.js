// OCL invariants, translated and then run on dshex, on a SHACL engine and on Oxigraph.
import assert from "node:assert/strict";
import { test } from "node:test";

import { fromOcl } from "dshex";

import { engines, namespace } from "./ocl-engines.js";
import { dshex } from "./support.js";

// :a, :b and :c are well typed. :d has nothing, :e has two of everything, and :f has the wrong types.
const data = `
  PREFIX : <${namespace}>
  PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
  PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
  :a a :C ; :n 17 ; :m 20 ; :s "Ann" ; :t "ANN" ; :ok true ; :hue :red ; :tag "x", "y" ; :boss :k ; :kid :k, :l .
  :b a :C ; :n 18.0 ; :m 18 ; :s "" ; :t "" ; :ok false ; :hue :blue ; :tag "x" ; :boss :l ; :kid :k, :l, :o .
  :c a :C ; :n -7 ; :m 2 ; :s "42" ; :t "it's" ; :ok "1"^^xsd:boolean ; :tag "z", "y", "x" ; :boss :c ; :kid :o .
  :d a :C .
  :e a :C ; :n 18, 19 ; :m 1, 2 ; :s "a", "b" ; :ok true, false ; :boss :k, :l ; :tag 1, 2 ; :kid :l .
  :f a :C ; :n "18" ; :m :k ; :s 5 ; :t 5 ; :ok "true" ; :hue "red" ; :boss "k" ; :kid :k, :p .
  :k a :Cat ; :n 3 ; :s "Kit" ; :toy :t1, :t2 .
  :l a :Lion ; :n 30 ; :s "Leo" ; :toy :t1 .
  :o a :Dog ; :n 3 ; :s "Kit" .
  :p a :Loop .
  :Lion rdfs:subClassOf :BigCat . :BigCat rdfs:subClassOf :Cat . :Loop rdfs:subClassOf :Loop .
`;

/** Each invariant, with the nodes that keep it. */
const forEveryTarget = [
  ["true", "abcdef"],
  ["false", ""],
  ["self.n >= 18", "b"],
  ["18 > n", "ac"],
  ["self.n = 18", "b"],
  ["self.n <> 17", "bc"],
  ["self.n > -7 and self.n <= 1.7e1", "a"],
  ["not (self.n < 18)", "b"],
  ["self.n < 18 or self.tag->notEmpty()", "abce"],
  ["self.n < 18 implies self.m > 10", "ab"],
  ["self.n->notEmpty() implies self.n > 0", "abd"],
  ["self.n < 18 xor self.m > 10", "bc"],
  ["if self.ok then self.n > 0 else self.m = 18 endif", "ab"],
  ["self.m > if self.ok then 10 else 18 endif", "a"],
  ["let limit : Integer = 17, age = self.n in age > limit", "b"],
  ["let young = n < 18 in young = ok", "abc"],
  ["self.ok", "ac"],
  ["not self.ok", "b"],
  ["self.s = 'Ann'", "a"],
  ["self.s <> 'Ann'", "bc"],
  ["self.t = 'it\\'s'", "c"],
  ["self.hue <> Hue::red", "b"],
  ["self.s.size() > 2", "a"],
  ["self.s.size() < 2", "b"],
  ["self.s.size() <> 2", "ab"],
  ["self.s.size() < 0", ""],
  ["self.boss.n < 10", "ac"],
  ["self.boss.boss.boss.s = '42'", "c"],
  ["self.hue = null", "cde"],
  ["not self.n.oclIsUndefined()", "abcef"],
  ["self.n.oclIsTypeOf(Integer)", "ac"],
  ["self.n.oclIsTypeOf(Real)", "b"],
  ["self.n.oclIsKindOf(Real)", "abc"],
  ["self.n.oclIsKindOf(UnlimitedNatural)", "a"],
  ["not self.s.oclIsTypeOf(String)", "f"],
  ["self.ok.oclIsTypeOf(Boolean)", "abc"],
  ["self.boss.oclIsTypeOf(Cat)", "a"],
  ["self.boss.oclIsKindOf(Cat)", "ab"],
  ["self.boss.oclAsType(Cat).n > 0", "ab"],
  ["self.tag->size() = 2", "ae"],
  ["self.tag->size() > 2", "c"],
  ["self.tag->size() <> 1", "acdef"],
  ["self.tag->size() <= 1", "bdf"],
  ["self.tag->isEmpty()", "df"],
  ["self.kid.toy->notEmpty()", "abef"],
  ["self.tag->includes('y')", "ac"],
  ["self.tag->includes(2.0)", "e"],
  ["self.tag->excludes('y')", "bdef"],
  ["self.tag->includesAll(Set{'x', 'y'})", "ac"],
  ["self.tag->excludesAll(Set{'y', 'z'})", "bdef"],
  ["Set{'x', 'y'}->includesAll(self.tag)", "abdf"],
  ["Sequence{2..18}->includes(self.m)", "bc"],
  ["self.tag->count('x') = 1", "abc"],
  ["self.tag->forAll(t | t.size() = 1)", "abcdf"],
  ["self.kid->forAll(k | k.n < 10)", "cd"],
  ["self.kid->forAll(k : Cat | k.oclIsKindOf(Cat))", "ade"],
  ["not self.kid->forAll(n < 10)", "abe"],
  ["self.kid->exists(k | k.n < 10 and k.toy->size() = 2)", "abf"],
  ["not self.kid->exists(n > 10)", "cd"],
  ["self.kid->forAll(k | k.n > 10 or self.m = 18)", "bde"],
  ["self.kid->select(k | k.n = 3)->size() = 1", "ac"],
  ["self.kid->reject(n = 3)->isEmpty()", "cd"],
  ["self.kid->one(s = 'Kit')", "ac"],
  ["self.kid->selectByKind(Cat)->size() >= 2", "ab"],
  ["self.kid->selectByType(Cat)->notEmpty()", "abf"],
];

const bySparql = [
  ["self.n < self.m", "ac"],
  ["self.n = self.m", "b"],
  ["self.n <> self.m", "ac"],
  ["self.boss <> self", "ab"],
  ["self.s < 'B'", "abc"],
  ["self.n + 3 * 1 = self.m", "a"],
  ["self.m / (self.n - 18) < 0", "ac"],
  ["self.n.div(self.m) = -3 and self.n.mod(self.m) = -1", "c"],
  ["(-self.n).max(self.m).min(19) = 7 or self.n.abs() = 17", "ac"],
  ["(self.n / 2).round() = -3 and (self.n / 2).floor() = -4", "c"],
  ["self.s.toUpperCase() = self.t", "ab"],
  ["self.s.concat('\\\\u0022\"\"\"').toLower() + '!' = 'ann\\\\u0022\"\"\"!'", "a"],
  ["self.s.substring(2, 3) <> 'x'", "a"],
  ["self.s.toInteger() = 42 and self.s.toReal() > 41.5", "c"],
  ["self.s.size() = self.t.size()", "ab"],
  ["self.kid->includes(self.boss)", "ab"],
  ["self.kid->forAll(k | k.n < self.n)", "d"],
  ["self.kid->forAll(x, y | x <> y implies x.s <> y.s)", "acde"],
  ["self.kid.toy->size() = 3", "ab"],
  ["self.tag->size() = self.kid->size()", "ad"],
  ["self.kid.n->sum() = 36 or self.kid.n->sum() = 0", "bd"],
  ["self.tag->sum() < 10", "def"],
  ["self.kid.n->max() - self.kid.n->min() = 0", "cef"],
  ["self.kid->collect(k | k.n * 2)->sum() <= 6", "cd"],
  ["self.kid->exists(k | k.toy->size() + 1 = k.n)", "abf"],
  ["self.kid->select(k | k.n < self.m)->size() = 2", "b"],
];

async function check(invariant, keepers, targets) {
  const expected = [..."abcdef"].filter((node) => !keepers.includes(node));
  for (const to of targets) {
    const { text, skipped } = fromOcl(`context C inv: ${invariant}`, { namespace, to });
    assert.deepEqual(skipped, []);
    assert.deepEqual(await engines[to](text, data), expected, text);
  }
}

for (const [invariant, keepers] of forEveryTarget) {
  test(`every target: ${invariant}`, () => check(invariant, keepers, ["shexc", "shacl", "spin"]));
}

for (const [invariant, keepers] of bySparql) {
  test(`SHACL and SPIN: ${invariant}`, async () => {
    const { skipped } = fromOcl(`context C inv rule: ${invariant}`, { namespace, to: "shexc" });
    assert.match(skipped[0].message, /^`rule` is left out: ShEx cannot express /);
    await check(invariant, keepers, ["shacl", "spin"]);
  });
}

test("the invariants of a class are gathered from the whole text", async () => {
  const source = `\uFEFFpackage zoo::pets -- a comment\r
    context x : zoo::C inv: x.n > 0 /* another */
    context Cat inv named('no name'): s->notEmpty
    context C inv: self.m < 20 inv: self.tag.includes('x')
    endpackage`;
  for (const [to, run] of Object.entries(engines)) {
    const { text, skipped } = fromOcl(new TextEncoder().encode(source), { namespace, to });
    assert.deepEqual([await run(text, data), skipped], [[..."acdef"], []]);
  }
});

test("names and strings stay text", async () => {
  const source = String.raw`context C inv _'a"\n} #\\u000A': self._'p> .\n' = '"]\n\\u0022 """'`;
  const odd = String.raw`PREFIX : <${namespace}> :a a :C ; :p%3E%20%2E%0A '"]\n\\u0022 """' . :b a :C .`;
  for (const [to, run] of Object.entries(engines)) {
    assert.deepEqual(await run(fromOcl(source, { namespace, to }).text, odd), ["b"]);
  }
});

test("what has no translation is named with its place, and the rest is kept", async () => {
  for (const [to, clause, place, reason] of [
    ["shexc", "inv: n > 0 and n + 1 > 2", "n + 1", /arithmetic/],
    ["shexc", "inv: n > m", "n > m", /between two properties/],
    ["shexc", "inv: s.toUpper() = 'A'", "s.toUpper()", /string function/],
    ["shexc", "inv: kid.n->sum() > 1", "kid.n->sum()", /aggregate/],
    ["shacl", "inv: C.allInstances()->notEmpty()", "C.allInstances()", /`allInstances`/],
    ["shacl", "inv: tag->first() = 'x'", "tag->first()", /`first`/],
    [
      "spin",
      "inv: tag->iterate(t; k : Integer = 0 | k + 1) > 0",
      "tag->iterate(t; k : Integer = 0 | k + 1)",
      /`iterate`/,
    ],
    ["spin", "inv: s.size() = 'x'", "s.size() = 'x'", /a number where it needs a string/],
    ["spin", "def: twice : Integer = 2 * n", "def: twice : Integer = 2 * n", /`def` clause/],
    ["spin", "context C::grow(by : Integer) post: n = n@pre + by", "post: n = n@pre + by", /`post` clause/],
  ]) {
    const source = `context C ${clause.startsWith("context") ? "inv: true " : ""}${clause} context C inv: m = 18`;
    const { text, skipped } = fromOcl(source, { namespace, to });
    assert.deepEqual(
      skipped.map(({ range }) => source.slice(range.start.offset, range.end.offset)),
      [place],
    );
    assert.match(skipped[0].message, reason);
    assert.deepEqual(await engines[to](text, data), [..."acdef"]);
  }
});

test("a syntax error has a place", () => {
  for (const [marked, message] of [
    ["§", /expected `context`/],
    ["context C §self.n > 1", /expected `inv`/],
    ["context C inv: n > §", /expected an expression, but found the end/],
    ["context C inv: n =§= 1", /expected an expression/],
    ["context C inv: n §1", /expected an operator/],
    ["context C inv: s = §'a", /never closed/],
    ["context C inv: if ok then true §endif", /expected `else`/],
  ]) {
    assert.throws(
      () => fromOcl(marked.replace("§", ""), { namespace, to: "shacl" }),
      ({ kind, diagnostics: [first] }) =>
        kind === "schema" && message.test(first.message) && first.range.start.offset === marked.indexOf("§"),
      marked,
    );
  }
});

test("wrong options are usage errors", () => {
  for (const options of [
    { to: "shacl" },
    { namespace },
    { namespace: "a b", to: "spin" },
    { namespace, to: "owl" },
  ]) {
    assert.throws(() => fromOcl("context C inv: true", options), { kind: "usage" });
  }
});

test("long invariants are translated, and explosive ones meet a limit", () => {
  const translate = (invariant) => fromOcl(`context C inv: ${invariant}`, { namespace, to: "spin" });
  for (const invariant of [`${"n > 1 and ".repeat(5000)}true`, `${"not (".repeat(45)}ok${")".repeat(45)}`]) {
    assert.deepEqual(translate(invariant).skipped, []);
  }
  const doubling = Array.from({ length: 40 }, (_, i) => `v${i + 1} = v${i} + v${i}`);
  for (const invariant of [
    "(".repeat(50_000),
    `self${".p".repeat(50_000)}`,
    `${"ok xor ".repeat(60)}ok`,
    `let v0 = n, ${doubling.join(", ")} in v40 > 0`,
    `n${".abs().max(1)".repeat(40)} > 0`,
    "Set{1..2000000000}->includes(n)",
  ]) {
    assert.throws(() => translate(invariant), { kind: "limit" }, invariant.slice(0, 40));
  }
});

test("dshex ocl", async () => {
  const input = "context C\n  inv: n > 0\n  inv less: n < m";
  const run = (...args) => dshex(["ocl", "--namespace", namespace, ...args, "-"], { input });
  const [partial, whole] = [run(), run("--to", "shacl")];
  assert.deepEqual([partial.status, engines.shexc(partial.stdout, data)], [1, [..."cdef"]]);
  assert.match(partial.stderr, /`less` is left out/);
  assert.deepEqual(
    [whole.status, whole.stderr, await engines.shacl(whole.stdout, data)],
    [0, "", [..."bcdef"]],
  );
});
