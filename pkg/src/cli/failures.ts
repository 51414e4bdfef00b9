// Prints what a report holds against the data, as a compiler prints errors.
import type { Failure, Names, Report, Result } from "../node.js";
import type { Input } from "./excerpt.js";
import { plural, print, printable, styled } from "./terminal.js";

/** So many of the results that share a failure are named. */
const NAMED = 3;

export interface Context {
  data: Input;
  schema: Input;
  names: Names;
  /** Where the data first mentions a result's node. */
  locate(result: Result): Failure["dataRange"];
}

/** A failure, with every result that has it. `failure.path` starts at the first of them. */
interface Group {
  failure: Failure;
  results: Result[];
}

export function printFailures({ results }: Report, context: Context): void {
  const { data, names } = context;
  const failing = results.filter(({ status, expected }) => status === "nonconformant" && !expected);
  for (const group of groupsOf(failing)) print(`${linesOf(group, context).join("\n")}\n`);
  for (const result of results.filter(({ status, expected }) => status === "conformant" && expected)) {
    const message = `${names.node(result.node)} conforms to ${names.shape(result.shape)}, but the map says that it must not`;
    print(`${errorAt(data, context.locate(result), message).join("\n")}\n`);
  }
  const cut = failing.filter((result) => result.truncated).length;
  if (cut > 0) print(`Not every failure is listed for ${plural(cut, "result")}.`);
}

function groupsOf(results: Result[]): Iterable<Group> {
  const groups = new Map<string, Group>();
  for (const result of results) {
    for (const failure of result.failures ?? []) {
      const key = JSON.stringify([failure.node, failure.dataRange?.start.offset, failure.message]);
      const group = groups.get(key) ?? { failure, results: [] };
      if (group.results.at(-1) !== result) group.results.push(result);
      groups.set(key, group);
    }
  }
  return groups.values();
}

function errorAt(data: Input, range: Failure["dataRange"], message: string): string[] {
  return [
    `${styled("bold", `${data.place(range)}:`)} ${styled("red", "error:")} ${printable(message)}`,
    ...data.excerpt(range, "red"),
  ];
}

function linesOf({ failure, results }: Group, { data, schema, names }: Context): string[] {
  const { message, dataRange, schemaRange, path, depth } = failure;
  const pairs = results
    .slice(0, NAMED)
    .map(({ node, shape }) => `${names.node(node)} as ${names.shape(shape)}`);
  const way = path.map(({ predicate }) => names.term(predicate));
  if (depth > path.length) way.push(`${depth - path.length} more`);
  if (depth > 0) pairs[0] += ` (through ${way.join(" → ")})`;
  if (results.length > NAMED) pairs.push(`and ${results.length - NAMED} more`);
  return [
    ...errorAt(data, dataRange, message),
    `  ${styled("cyan", "constraint:")} ${schema.place(schemaRange)}`,
    ...schema.excerpt(schemaRange, "cyan"),
    `  ${styled("cyan", "fails:")} ${printable(pairs.join(", "))}`,
  ];
}
