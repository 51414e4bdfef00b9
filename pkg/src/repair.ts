// Writes a repair into the text that it was found for.
import { ARRAY, STRING, check, checkOptions, isObject, rule } from "./check.js";
import { GRAPH_OPTIONS } from "./graph.js";
import { call, wasm } from "./runtime.js";
import { tripleOf } from "./terms.js";
import type { GraphOptions, Repair } from "./types.js";

/**
 * The text with the repair made, and its layout and comments kept. It is Turtle, TriG, N-Triples or N-Quads,
 * and `options` are those that it was read with. A `[ … ]` or list that is cut off goes with its contents.
 */
export function applyRepair(
  text: string,
  repair: Pick<Repair, "remove" | "add"> & Partial<Repair>,
  options: Pick<GraphOptions, "base" | "prefixes" | "format"> = {},
): string {
  const { base, prefixes, format } = GRAPH_OPTIONS;
  check("the text", text, STRING);
  check("the repair", repair, rule("an object with `remove` and `add`", isObject));
  checkOptions(options, { base, prefixes, format });
  const [remove, add] = (["remove", "add"] as const).map((key) => {
    check(`a repair's \`${key}\``, repair[key], ARRAY);
    return Array.from(repair[key], (triple) => tripleOf(triple));
  });
  return call(() => wasm.applyRepair(text, { remove, add, options }));
}
