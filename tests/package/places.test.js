// Locations in graphs that do not keep their text: streams and unions.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Graph } from "dshex";
import { EX } from "./support.js";

// Long enough for many windows and runs of places, with repeats, a hub, and statements that are left out.
const statement = (n) =>
  `:n${n % 15_000}\r\n  :é "𠮷${n}", ( 1 ) ; :q [ :r :n${n + 1} ] .\n:hub :has :n${n % 999} .${n % 1000 ? "" : " :a :b 1, ."}\n`;
const TEXT = `PREFIX : <${EX}>\n${Array.from({ length: 16_000 }, (_, n) => statement(n)).join("")}`;
const OPTIONS = { locations: true, onError: "skip" };

test("a stream that is not kept has each triple and subject start where the text has it", async () => {
  const held = Graph.parse(TEXT, OPTIONS);
  const streamed = await Graph.parseStream([TEXT], { ...OPTIONS, keepText: false });
  assert.equal(streamed.size, held.size);
  assert.ok(held.size > 10_000);
  for (const triple of held.triples().filter((_, index) => index % 11 === 0)) {
    for (const target of [triple, triple.subject]) {
      const { start } = held.locate(target);
      assert.deepEqual(streamed.locate(target), { start, end: start });
    }
  }
});

test("a union with sources has each range in its own", () => {
  const [a, b] = ["<a> <p> 1 .", "\n<a> <p> 1, 22 ."].map((text) => Graph.parse(text, OPTIONS));
  const graphs = [a, b, Graph.parse("<c> <p> 3 .")];
  const union = Graph.merge(graphs, { sources: ["a", "b", "c"] });
  const [first, second, third] = union.triples();
  assert.deepEqual(union.locate(first), { ...a.locate(first), source: "a" });
  assert.deepEqual(union.locate(second), { ...b.locate(second), source: "b" });
  assert.equal(union.locate(third), undefined);
  assert.equal(Graph.merge(graphs).locate(first), undefined);
  assert.throws(() => Graph.merge(graphs, { sources: ["a"] }), /one name for each graph/);
});
