// What is made of the way in which a node conforms: an object, its triples, and another schema's graph.
import type { Diagnostic, Graph, Range } from "dshex";
import type { Pair } from "../work/work";
import { typesFor } from "./declarations";
import { type Session, attempt } from "./session";

const MAX_TRIPLES = 500;
const MAX_CONSTRAINT = 60;
const MAX_DEPTH = 24;

/** An object that was already written, or that lies too deep, has its `@id` alone. No number is rounded. */
function jsonOf(value: unknown, indent = "", written = new Set<object>()): string {
  if (typeof value !== "object" || value === null)
    return typeof value === "string" ? JSON.stringify(value) : String(value);
  if (written.has(value) || indent.length > 2 * MAX_DEPTH)
    return "@id" in value ? `{ "@id": ${JSON.stringify(value["@id"])} }` : '"…"';
  written.add(value);
  const [isArray, inner] = [Array.isArray(value), `${indent}  `];
  const parts = Object.entries(value).map(
    ([key, part]) => (isArray ? "" : `${JSON.stringify(key)}: `) + jsonOf(part, inner, written),
  );
  const [open, close] = isArray ? "[]" : "{}";
  const line = parts.join(", ");
  if (isArray && line.length < 60 && !line.includes("\n")) return `[${line}]`;
  return `${open}\n${inner}${parts.join(`,\n${inner}`)}\n${indent}${close}`;
}

export function object(session: Session, { node, shape, scope }: Pair & { scope: "shape" | "schema" }) {
  const { schema, graph } = session;
  const all = session.memo("Writing the types", [schema], () => schema.toTypeScript());
  const types = scope === "shape" ? typesFor(shape, schema.shapes, all) : all;
  const read = schema.read(graph, node, shape);
  return { types, json: read.ok ? jsonOf(read.value) : undefined };
}

/** The first line of what is written in `range`. */
function beginningOf(text: string, { start, end }: Range): string {
  const [line] = text.slice(start.offset, end.offset).split("\n");
  return line.length > MAX_CONSTRAINT ? `${line.slice(0, MAX_CONSTRAINT)}…` : line;
}

export function match({ schema, graph, names, inputs }: Session, { node, shape }: Pair) {
  const triples = schema.match(graph, node, shape)?.triples;
  if (!triples) return { found: undefined };
  const rows = triples.slice(0, MAX_TRIPLES).map(({ triple, schemaRange, repetitions }) => ({
    triple: names.triple(triple),
    range: schemaRange,
    constraint: schemaRange.source ? undefined : beginningOf(inputs.schema, schemaRange),
    repetition: repetitions.map(({ index }) => index + 1).join(", "),
  }));
  const subgraph = turtleOf(schema.extract(graph, [{ node, shape }]));
  return { found: { rows, more: triples.length - rows.length, subgraph } };
}

function turtleOf(graph: Graph): string {
  try {
    return graph.serialize();
  } finally {
    graph.free();
  }
}

/** The second schema's problems come apart from the first's, for each belongs in its own editor. */
export function transform(session: Session, { node, shape }: Pair) {
  const { schema, graph } = session;
  const { value: to, trouble: unread } = attempt(() => session.second);
  if (!to) return { inFirst: [], inSecond: unread!.diagnostics, turtle: undefined };
  const toShape = to.outline().start ? "START" : to.shapes[0];
  const { value: built, trouble } = attempt(() =>
    schema.transform(graph, node, shape, { to, toShape, root: node }),
  );
  const diagnostics = built ? built.warnings : trouble.diagnostics;
  const isInSecond = ({ args }: Diagnostic) => args?.schema === "to";
  return {
    turtle: built && turtleOf(built),
    inFirst: diagnostics.filter((each) => !isInSecond(each)),
    inSecond: diagnostics.filter(isInSecond),
  };
}
