// The nodes and shapes that a command line names: in a shape map, or by flags of their own.
import { existsSync } from "node:fs";
import { Names, type Schema } from "../node.js";
import type { Wikibase } from "../sources.js";
import { type Args, CommandError, type Flag } from "./command.js";
import { Input } from "./excerpt.js";
import { readInput } from "./files.js";

export const MAP_FLAGS: Record<string, Flag> = {
  map: { short: "m", value: "MAP", help: "a shape map" },
  "map-file": { value: "FILE", help: "a file with a shape map, compact or JSON" },
};
export const NODE_FLAG: Record<string, Flag> = {
  node: { short: "n", value: "NODE", help: "a node: ex:ann, <ann>, a full IRI, _:b1, or in a Wikibase Q42" },
};
export const FOCUS_FLAGS: Record<string, Flag> = {
  ...NODE_FLAG,
  shape: { value: "LABEL", help: "a shape, written likewise; START if left out" },
};

/** An IRI that no prefixed name is spelt like. */
const FULL_IRI = /^([\w+.-]+:\/\/|urn:|mailto:|tag:[^:,]+,\d)/;
/** A name with no colon that is neither a keyword nor a literal. */
const RELATIVE_IRI = /^(?!START$|true$|false$)[^:<"'\d+-][^:]*$/;

/** A flag's value as a shape map has it. It needs no angle brackets if it is plainly an IRI. */
export const bracketed = (name: string) =>
  FULL_IRI.test(name) || RELATIVE_IRI.test(name) ? `<${name}>` : name;

/** The map for `--node` and `--shape`. */
export function focusMap(args: Args, wikibase?: Wikibase): Input {
  const node = args.required("node");
  const entity = wikibase && wikibase.entityPrefix + node.toUpperCase();
  const focus = entity && wikibase.idOf(entity) ? `<${entity}>` : bracketed(node);
  return new Input("--node", Buffer.from(`${focus} @${bracketed(args.get("shape") ?? "START")}`));
}

export async function readMap(args: Args, wikibase?: Wikibase): Promise<Input | undefined> {
  const ways = [args.has("map"), args.has("map-file"), args.has("node") || args.has("shape")];
  if (ways.filter(Boolean).length > 1)
    throw new CommandError("give only one of --map, --map-file and --node");
  const text = args.get("map");
  if (text && !text.includes("@") && existsSync(text))
    throw new CommandError(`--map takes the text of a map; for a file, write --map-file ${text}`);
  if (text !== undefined) return new Input("--map", Buffer.from(text));
  if (!ways[1]) return ways[2] ? focusMap(args, wikibase) : undefined;
  const map = await readInput(args.required("map-file"));
  if (!map.isText)
    throw new CommandError(`${map.name} is not UTF-8, nor UTF-16 with a byte-order mark; save it as UTF-8`);
  return map;
}

/** The label that `written` stands for. With none written, the start shape or else the only shape. */
export function labelOf(schema: Schema, written: string | undefined, flag = "--shape"): string {
  const { start } = schema.outline();
  if (written === undefined) {
    if (!start && schema.shapes.length !== 1)
      throw new CommandError(`${flag} is required, as the schema has no start shape`);
    return start ? "START" : schema.shapes[0];
  }
  return schema.shapes.includes(written) ? written : new Names({ schema }).labelOf(written);
}
