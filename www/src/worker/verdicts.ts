// Verdicts for a shape map or for every node, and the explanation of one.
import type { Failure, Range, Typing } from "dshex";
import type { Pair } from "../state/work";
import type { Session } from "./session";

/** The triples of the largest graph whose typing is sorted. */
const MAX_SORTED = 5000;

export interface Row extends Pair {
  nodeName: string;
  shapeName: string;
  passes: boolean;
  isMeantToFail: boolean;
  reason?: string;
}

export interface WordedFailure {
  message: string;
  /** The arcs that lead to the node at fault, or "". */
  way: string;
  alternatives?: WordedFailure[][];
  schemaRange?: Range;
  dataRange?: Range;
}

export function validate(session: Session) {
  const { report, names } = session;
  const rows = (report?.results ?? []).map(({ node, shape, status, expected, reason }): Row => ({
    node,
    shape,
    nodeName: names.term(node),
    shapeName: names.shape(shape),
    passes: status === "conformant",
    isMeantToFail: expected === "nonconformant",
    reason,
  }));
  return {
    /** What says which pairs to check. */
    scope: session.map !== undefined ? "map" : report && "start",
    rows,
    failing: rows.filter(({ passes }) => !passes).length,
    warnings: report?.warnings ?? [],
  };
}

export const report = (session: Session) =>
  new Blob([JSON.stringify(session.report, null, 2), "\n"], { type: "application/json" });

export function explain(session: Session, { node, shape }: Pair) {
  const { schema, graph, names } = session;
  const word = ({ message, path, depth, alternatives, schemaRange, dataRange }: Failure): WordedFailure => ({
    message,
    way: [
      ...path.map(({ predicate }) => names.predicate(predicate)),
      ...(depth > path.length ? [`${depth - path.length} more`] : []),
    ].join(" › "),
    alternatives: alternatives?.map((failures) => failures.map(word)),
    schemaRange,
    dataRange,
  });
  const [result] = schema.validate(graph, [{ node, shape }]).results;
  return {
    nodeName: names.term(node),
    shapeName: names.shape(shape),
    passes: result.status === "conformant",
    nodeRange: graph.locate(node),
    shapeRange: shape === "START" ? undefined : schema.locate(shape),
    failures: (result.failures ?? []).map(word),
    isTurtle: session.isTurtle,
    isTruncated: result.truncated,
    checklist: schema.checklist(graph, node, shape).map(({ constraint, state, triples, schemaRange }) => ({
      constraint,
      state,
      schemaRange,
      values: triples.map(({ subject, object }) => names.term(subject === node ? object : subject)),
      dataRanges: triples.map((triple) => graph.locate(triple)),
    })),
  };
}

/** In a table that can be read through, the nodes that the data describes come before mere values. */
function subjectsFirst({ graph }: Session, nodes: Typing["nodes"]): Typing["nodes"] {
  if (graph.size > MAX_SORTED) return nodes;
  const subjects = new Set(graph.triples().map(({ subject }) => subject));
  return nodes.toSorted((a, b) => Number(subjects.has(b.node)) - Number(subjects.has(a.node)));
}

/** Every node, with the shapes that it has as places in `shapes`. */
export function typing(session: Session, isSingle: boolean) {
  const { schema, names } = session;
  const { nodes, complete } = session.typing(isSingle);
  const places = new Map(schema.shapes.map((label, at) => [label, at]));
  return {
    complete,
    isSingle,
    shapes: schema.shapes.map((label, at) => ({ label, name: names.shape(label), at })),
    nodes: subjectsFirst(session, nodes).map(({ node, shapes }) => ({
      node,
      name: names.term(node),
      has: shapes.flatMap((label) => places.get(label) ?? []),
    })),
  };
}
