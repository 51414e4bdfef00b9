// The verdicts for a shape map, their failures by constraint, and the explanation of one.
import type { Failure, Names, Range, Term } from "dshex";
import type { Pair } from "../work/work";
import { MAX_WAYS } from "./reading";
import type { Session } from "./session";

const MAX_LINKS = 12;
const LIST_ARCS = /^http:\/\/www\.w3\.org\/1999\/02\/22-rdf-syntax-ns#(first|rest)$/;

export interface Row extends Pair {
  nodeName: string;
  shapeName: string;
  passes: boolean;
  isMeantToFail: boolean;
  reason?: string;
}

export interface WordedFailure {
  node: Term;
  message: string;
  /** The arcs that lead to the node at fault, or "". */
  way: string;
  alternatives?: WordedFailure[][];
  schemaRange?: Range;
  dataRange?: Range;
}

export function validate(session: Session) {
  const { report, names } = session;
  const results = report?.results ?? [];
  const rows = results.map(({ node, shape, status, expected, reason }): Row => ({
    node,
    shape,
    nodeName: results.length > MAX_WAYS ? names.term(node) : names.node(node),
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
    failures: results.reduce((count, { failures }) => count + (failures?.length ?? 0), 0),
    warnings: report?.warnings ?? [],
  };
}

export const report = (session: Session) =>
  new Blob([JSON.stringify(session.report, null, 2), "\n"], { type: "application/json" });

/** The arcs to the node at fault. A list's cells are left out, since the message counts them. */
export function wayTo({ path, depth }: Failure, names: Names): string[] {
  const arcs = path
    .filter(({ predicate }) => !LIST_ARCS.test(predicate))
    .map(({ predicate }) => names.predicate(predicate));
  return depth > path.length ? [...arcs, `${depth - path.length} more`] : arcs;
}

function worded(failure: Failure, names: Names): WordedFailure {
  const { node, message, alternatives, schemaRange, dataRange } = failure;
  return {
    node,
    message,
    way: wayTo(failure, names).join(" › "),
    alternatives: alternatives?.map((failures) => failures.map((inner) => worded(inner, names))),
    schemaRange,
    dataRange,
  };
}

const KINDS: Record<Failure["code"], string> = {
  missing: "missing",
  "too-many": "too many",
  value: "wrong value",
  closed: "not allowed",
  choice: "no alternative fits",
  group: "incomplete group",
  negation: "forbidden",
  abstract: "no shape fits",
  action: "action failed",
};

export function groups({ summary, names }: Session) {
  return summary.groups.map(({ code, shape, constraint, count, examples }) => ({
    kind: KINDS[code],
    shape: names.shape(shape),
    constraint,
    count,
    examples: examples.map((failure) => worded(failure, names)),
  }));
}

export function explain(session: Session, { node, shape }: Pair) {
  const { schema, graph, names, labels, live } = session;
  const [result] = schema.validate(graph, [{ node, shape }], labels).results;
  const said = [names.node(node), ...(result.failures ?? []).map(({ message }) => message)].join(" ");
  return {
    /** To the pages of the entities that are named. */
    links: live?.labels?.links(said, MAX_LINKS) ?? [],
    nodeName: names.node(node),
    shapeName: names.shape(shape),
    passes: result.status === "conformant",
    nodeRange: graph.locate(node),
    shapeRange: shape === "START" ? undefined : schema.locate(shape),
    failures: (result.failures ?? []).map((failure) => worded(failure, names)),
    needsTurtle: !live && !session.isTurtle,
    isTruncated: result.truncated,
    checklist: schema
      .checklist(graph, node, shape, labels)
      .map(({ constraint, comment, state, triples, schemaRange }) => ({
        constraint,
        comment,
        state,
        schemaRange,
        values: triples.map(({ subject, object }) => valueName(subject === node ? object : subject, names)),
        dataRanges: triples.map((triple) => graph.locate(triple)),
      })),
  };
}

/** A value beside its predicate. What has no name of its own would only be named by that predicate again. */
export function valueName(term: Term, names: Names): string {
  const name = names.term(term);
  return typeof term !== "string" || names.node(term) === name ? name : "[ … ]";
}
