// What is made of the way in which a node conforms: its triples, its objects, and ShExMap's graphs.
import { callWithActions } from "./actions.js";
import type { Association, Matched, TransformCall, ValidateCall } from "./generated.js";
import { type Graph, graphOf, rawGraph } from "./graph.js";
import { Patterns } from "./regex/patterns.js";
import { call, wasm } from "./runtime.js";
import type { MatchOptions } from "./types.js";

/** A schema is looked up within the call, where a freed one is an error like any other. */
type Raw = () => wasm.RawSchema;

/** `src/witness/objects.rs` writes these, for what JSON cannot hold. */
type Patch = [
  container: number,
  path: [key: string | number, index?: number],
  kind: "container" | "number" | "bigint" | "absent",
  argument: string,
];
type Container = Record<string | number, unknown>;

/** @internal */
export function matchOf(
  schema: Raw,
  graph: Graph,
  pair: Association,
  options: MatchOptions,
): Matched | undefined {
  return callWithActions(options, (matching, dispatch) =>
    wasm.matched(schema(), rawGraph(graph), { ...pair, matching }, dispatch),
  );
}

/** @internal */
export function objectsOf(schema: Raw, graph: Graph, pair: Association, options: MatchOptions) {
  const json = callWithActions(options, (matching, dispatch) =>
    wasm.objects(schema(), rawGraph(graph), { ...pair, matching }, dispatch),
  );
  if (json === undefined) return undefined;
  const [containers, patches]: [Container[], Patch[]] = JSON.parse(json);
  for (const [container, [key, index], kind, argument] of patches) {
    const holder = containers[container];
    if (kind === "absent") {
      Object.defineProperty(holder, key, { value: undefined, writable: true, configurable: true });
      continue;
    }
    const value =
      kind === "container" ? containers[+argument] : kind === "bigint" ? BigInt(argument) : +argument;
    // JSON.parse has made each key the object's own, so that even `__proto__` is simply set.
    if (index === undefined) holder[key] = value;
    else (holder[key] as Container)[index] = value;
  }
  return { value: containers[0][0] };
}

/** @internal */
export const typesOf = (schema: Raw): string => call(() => wasm.typescript(schema()));

/** @internal */
export function extractOf(
  schema: Raw,
  graph: Graph,
  map: Pick<ValidateCall, "text" | "list">,
  options: MatchOptions,
): Graph {
  return callWithActions(options, (matching, dispatch) =>
    graphOf(wasm.extract(schema(), rawGraph(graph), { ...map, options: {}, matching }, dispatch)),
  );
}

/** @internal */
export function transformationOf(
  schemas: { from: Raw; to: Raw },
  graph: Graph,
  pair: Association,
  output: Omit<TransformCall, "from">,
  options: MatchOptions,
): Graph {
  const patterns = new Patterns(options.maxWork);
  try {
    return callWithActions(options, (matching, dispatch) => {
      const question = { ...output, from: { ...pair, matching } };
      return graphOf(
        wasm.transform(schemas.from(), rawGraph(graph), schemas.to(), question, patterns.groupsOf, dispatch),
      );
    });
  } catch (error) {
    throw patterns.blamed(error);
  }
}
