// Runs the built package.
import { Graph, Schema, init } from "dshex";
import { first, order, report, reportOn } from "./protocol.js";
import { watchMemory } from "./watch.js";

const wasmSize = watchMemory();
await init();

const { base, mode } = order;

async function* chunksOf(text: string) {
  const size = 1 << 16;
  for (let at = 0; at < text.length; at += size) yield text.slice(at, at + size);
}

if (mode === "alone") {
  const [schema, graph] = [Schema.parse(first.schema, { base }), Graph.parse(first.data, { base })];
  await report(() => [schema.validate(graph, first.map, { explain: false }).results], wasmSize);
} else if (mode === "read") {
  await report(() => {
    if (Graph.parse(first.data, { base }).size === 0) throw new Error("no triple was read");
    return [];
  }, wasmSize);
} else if (mode === "stream") {
  await report(async () => {
    const graph = await Graph.parseStream(chunksOf(first.data), { base });
    return [Schema.parse(first.schema, { base }).validate(graph, first.map).results];
  }, wasmSize);
} else {
  await reportOn((shexc) => {
    const schema = Schema.parse(shexc, { base });
    return ({ data, map }) => {
      const graph = Graph.parse(data, { base });
      const { results } = schema.validate(graph, map);
      graph.free();
      return results;
    };
  }, wasmSize);
}
