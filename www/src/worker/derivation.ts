// One step of a derivation. The trace stays here, since all its trees together can run to megabytes.
import { Graph, type Trace } from "dshex";
import { positionIn } from "../state/position";
import type { Frame, Pair } from "../state/work";
import type { Session } from "./session";

const MAX_STEPS = 300;
/** The plot of steps goes up to this many triples, in a graph of up to so many. */
const [PLOTTED_TRIPLES, PLOTTED_GRAPH] = [24, 2000];

function traceOf(session: Session, { node, shape, expression, order = [] }: Frame): Trace {
  const { schema, graph, names } = session;
  const options = { expression, maxSteps: MAX_STEPS };
  const keys = [schema, graph, JSON.stringify([node, shape, expression])];
  const written = session.memo("Deriving", keys, () => schema.trace(graph, node, shape, options));
  if (order.length === 0) return written;
  return session.memo("Deriving in another order", [written, JSON.stringify(order)], () => {
    const indices = new Map(written.steps.map(({ triple, index }) => [names.triple(triple), index]));
    const first = [...new Set(order)].flatMap((text) => indices.get(text) ?? []);
    return schema.trace(graph, node, shape, { ...options, order: first });
  });
}

export function derivation(session: Session, frame: Frame) {
  const { names } = session;
  const { steps, ...trace } = traceOf(session, frame);
  const triples = steps.map(({ triple, ignored, tree }) => ({
    text: names.triple(triple),
    short:
      triple.subject === frame.node
        ? `${names.predicate(triple.predicate)} ${names.term(triple.object)}`
        : `^${names.predicate(triple.predicate)} ${names.term(triple.subject)}`,
    isIgnored: ignored !== undefined,
    isDead: tree.kind === "fail",
  }));
  const position = positionIn(triples, frame);
  const step = position > 0 ? steps[position - 1] : undefined;
  const object = step?.constraints.find(({ reference }) => reference)?.reference?.node;
  return { ...trace, triples, position, step, objectName: object && names.term(object) };
}

/** The backtracking matcher's steps as the node is given its first triple, its first two, and so on. */
export function growth(session: Session, { node, shape }: Pair) {
  const { schema, graph } = session;
  if (graph.size > PLOTTED_GRAPH) return [];
  const triples = graph.triples();
  const own = triples.filter(({ subject }) => subject === node).slice(0, PLOTTED_TRIPLES);
  const others = triples.filter(({ subject }) => subject !== node);
  return own.map((_, at) => {
    const part = Graph.fromQuads([...own.slice(0, at + 1), ...others]);
    const { length, backtracking } = schema.trace(part, node, shape, { maxSteps: 0 });
    part.free();
    return { triples: length, backtracking: backtracking.steps, gaveUp: !backtracking.status };
  });
}
