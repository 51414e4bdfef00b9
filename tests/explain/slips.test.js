// A slip that is planted anywhere in a conformant FHIR document is undone by the first repair.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Graph, Schema, applyRepair } from "dshex";
import { seeded } from "../package/random.js";
import { NEEDS_DATA, readData, readDataJson } from "../package/support.js";

const base = "http://hl7.org/fhir/";
const MAP = "{FOCUS fhir:nodeRole fhir:treeRoot}@START";
/** For each kind of slip. DSHEX_CASES asks for more. */
const CASES = Number(process.env.DSHEX_CASES ?? 100);

/** `word` with two letters swapped, or one dropped, doubled or mistyped. */
function misspelt(word, below) {
  const at = below(word.length);
  const [head, letter, tail] = [word.slice(0, at), word[at], word.slice(at + 1)];
  return [
    head + tail.slice(0, 1) + letter + tail.slice(1),
    head + tail,
    head + letter + letter + tail,
    `${head}x${tail}`,
  ][below(4)];
}

/** Each gives the triple with a slip in it, if it has room for one of that kind. */
const SLIPS = {
  "a predicate misspelt": (triple, below) =>
    triple.predicate.startsWith(base) && {
      ...triple,
      predicate: base + misspelt(triple.predicate.slice(base.length), below),
    },
  "a code misspelt": ({ object, ...rest }, below) =>
    !object.type &&
    /^[a-z][a-z-]+$/.test(object.value ?? "") && {
      ...rest,
      object: { value: misspelt(object.value, below) },
    },
  "a number in quotes": ({ object, ...rest }) =>
    /#(integer|decimal|double)$/.test(object.type ?? "") && { ...rest, object: { value: object.value } },
};

for (const [name, plant] of Object.entries(SLIPS)) {
  test(`${name} is undone by the first repair`, NEEDS_DATA, (t) => {
    const { below } = seeded(name.length);
    const schema = Schema.parse(readData("fhir/fhir.shex"), { base });
    const files = Object.entries(readDataJson("fhir/verdicts.json")).filter(
      ([, status]) => status === "conformant",
    );
    const missed = [];
    for (let planted = 0; planted < CASES;) {
      const [file] = files[below(files.length)];
      const text = readData(`fhir/examples/${file}`);
      const original = Graph.parse(text, { base });
      const options = original.triples().flatMap((right) => {
        const wrong = plant(right, below);
        return wrong && wrong.predicate !== base && JSON.stringify(wrong) !== JSON.stringify(right)
          ? { right, wrong }
          : [];
      });
      original.free();
      if (options.length === 0) continue;
      const { right, wrong } = options[below(options.length)];
      const graph = Graph.parse(applyRepair(text, { remove: [right], add: [wrong] }, { base }), { base });
      // A slip in free text, or in a code that no value set holds, breaks no rule.
      const failed = schema
        .validate(graph, MAP, { explain: false })
        .results.find(({ status }) => status !== "conformant");
      if (failed) {
        planted++;
        const [first] = schema.repairs(graph, failed.node, failed.shape);
        const isUndone = JSON.stringify([first?.remove, first?.add]) === JSON.stringify([[wrong], [right]]);
        if (!isUndone) missed.push(`${file}: ${JSON.stringify([right, wrong])}: ${first?.description}`);
      }
      graph.free();
    }
    t.diagnostic(`${CASES - missed.length} of ${CASES} undone`);
    if (process.env.SHOW) console.log(missed.join("\n"));
    assert.ok(missed.length <= 0.05 * CASES, missed.join("\n"));
  });
}
