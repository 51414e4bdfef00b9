// The patterns of ShExMap's `regex`: they bind what JavaScript's own engine would, and cannot hang.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Graph, Schema } from "dshex";
import { seeded } from "./random.js";

const GROUPS = [1, 2, 3];
const action = (code) => `%<http://shex.io/extensions/Map/#>{ ${code.replaceAll("\\", "\\\\")} %}`;
const to = Schema.parse(`start = { ${GROUPS.map((n) => `<g${n}> . ? ${action(`<v${n}>`)} ;`).join(" ")} }`);

/** The first three groups of `pattern` in `text`, or `null` if it does not match. */
function groupsOf(pattern, text, options) {
  let number = 0;
  const named = pattern.replace(/\((?!\?)/g, () => `(?<<v${++number}>>`);
  const from = Schema.parse(`<S> { <p> . ${action(`regex(/${named}/)`)} }`);
  const graph = Graph.parse(`<n> <p> ${JSON.stringify(text)} .`);
  try {
    const built = from.transform(graph, "n", "S", { to, root: "out", ...options });
    return GROUPS.map((n) => built.triples().find(({ predicate }) => predicate === `g${n}`)?.object.value);
  } catch (error) {
    if (!error.message.includes("this regex does not match")) throw error;
    return null;
  }
}

function randomPattern({ below, pick, several }) {
  const count = () => pick(["", "", "", "*", "+", "?", "{2}", "{1,}", "{0,2}", "*?", "+?", "??", "{1,2}?"]);
  const choice = (depth) =>
    several(pick([1, 1, 2]), () => several(below(3), () => term(depth)).join("")).join("|");
  function term(depth) {
    if (below(8) === 0) return pick(["^", "$", "\\b", "\\B"]);
    if (depth === 0 || below(2))
      return pick(["a", "a", "b", ".", "[ab]", "[^a\\]]", "\\s", "\\x61", "\\1", "]"]) + count();
    const opening = pick(["(", "(", "(", "(?:", "(?=", "(?!", "(?<=", "(?<!"]);
    return `${opening}${choice(depth - 1)})${opening.includes("<") ? "" : count()}`;
  }
  return `${term(2)}(${choice(1)})${count()}${term(2)}`;
}

test("random patterns bind what RegExp finds", () => {
  const random = seeded(Number(process.env.DSHEX_SEED ?? 1));
  const cases = Number(process.env.DSHEX_CASES ?? 1500);
  let matched = 0;
  for (let round = 0; round < cases; round++) {
    const pattern = randomPattern(random);
    const text = random.several(random.below(7), () => random.pick([..."aab ]"])).join("");
    const found = new RegExp(pattern).exec(text);
    assert.deepEqual(
      groupsOf(pattern, text),
      found && GROUPS.map((n) => found[n]),
      `/${pattern}/ on "${text}"`,
    );
    matched += Boolean(found);
  }
  assert.ok(Math.min(matched, cases - matched) > cases / 10, `${matched} matched`);
});

test("a long text is matched", () => {
  const half = "ab".repeat(20_000);
  assert.deepEqual(groupsOf("^((?:a|b)*), (.+)$", `${half}, ${half}`), [half, half, undefined]);
});

test("a pattern that backtracks without end is a limit error, at its place", () => {
  for (const [pattern, text, options] of [
    ["^(a+)+$", `${"a".repeat(60)}b`],
    ["((?:){999999999999})", "", { maxWork: 10_000 }],
    ["(?!(a*)*c)", "a".repeat(60), { maxWork: 10_000 }],
    ["(.+)", "a".repeat(60), { maxWork: 100 }],
  ]) {
    const isLimit = ({ kind, diagnostics: [{ code, range }] }) =>
      kind === "limit" && code === "work-limit" && range.start.column === 13;
    assert.throws(() => groupsOf(pattern, text, options), isLimit, pattern);
  }
});

test("a reference to a group that is not there is an error", () => {
  assert.throws(() => groupsOf("(a)\\2", "a"), /\\2 refers to a group that this regex does not have/);
});
