// One step of a derivation. The trace stays here, since all its trees together can run to megabytes.
import { Graph, type Term, type Trace, type TraceOptions, type Triple, teaching } from "dshex";
import { sameTerm } from "../text/terms";
import { positionIn } from "../work/position";
import type { Frame, Pair } from "../work/work";
import type { Session } from "./session";
import { valueName } from "./verdicts";

const MAX_STEPS = 300;
/** If a shape does not mention more triples than this, they are folded away. */
const MAX_UNFOLDED = 4;
/** The rules are worked out for so many steps at a time, since each time begins with a validation. */
const BATCH = 8;
/** The plot of steps goes up to this many triples, in a graph of up to so many. */
const [PLOTTED_TRIPLES, PLOTTED_GRAPH] = [24, 2000];

/** The trace of a frame, and the options that give it. */
export function courseOf(session: Session, frame: Frame): { trace: Trace; options: TraceOptions } {
  const { node, shape, expression, order = [], isUnfolded } = frame;
  const { schema, graph, plainNames: names } = session;
  const keys = [schema, graph, JSON.stringify([node, shape, expression, isUnfolded])];
  const options = session.memo("Counting triples", keys, () => {
    const { skipped } = schema.trace(graph, node, shape, {
      expression,
      maxSteps: 0,
      maxBacktracking: 0,
      skipUnmentioned: true,
    });
    return { expression, maxSteps: MAX_STEPS, skipUnmentioned: !isUnfolded && skipped > MAX_UNFOLDED };
  });
  const follow = (options: TraceOptions) => ({ trace: schema.trace(graph, node, shape, options), options });
  const written = session.memo("Deriving", keys, () => follow(options));
  if (order.length === 0) return written;
  return session.memo("Deriving in another order", [written, JSON.stringify(order)], () => {
    const indices = new Map(written.trace.steps.map(({ triple, index }) => [names.triple(triple), index]));
    const first = [...new Set(order)].flatMap((text) => indices.get(text) ?? []);
    return follow({ ...options, order: first });
  });
}

/** The way into a derivation: the pair, and the shape and the step at which the failure of `atFault` arises. */
export function trailTo(session: Session, { node, shape, atFault }: Pair & { atFault: Term }): Frame[] {
  const { schema, graph, plainNames } = session;
  const { origins = [] } = schema.trace(graph, node, shape, {
    maxSteps: 0,
    maxBacktracking: 0,
    origins: true,
  });
  const origin = origins.find((origin) => sameTerm(origin.node, atFault)) ?? origins[0];
  const frame: Frame = origin
    ? { node: origin.node, shape: origin.shape, expression: origin.expression }
    : { node, shape };
  const { steps } = courseOf(session, frame).trace;
  // What is missing shows only when the triples run out.
  const step = steps.findIndex(({ tree }) => tree.kind === "fail") + 1 || steps.length;
  const last = { ...frame, step, at: step > 0 ? plainNames.triple(steps[step - 1].triple) : undefined };
  const isOwn = sameTerm(frame.node, node) && frame.shape === shape && frame.expression === undefined;
  return isOwn ? [last] : [{ node, shape }, last];
}

/** The step at `position`, with a line for each rule. */
function workedAt(session: Session, frame: Frame, position: number): teaching.DerivationStep | undefined {
  const { schema, graph } = session;
  const course = courseOf(session, frame);
  const first = position - (position % BATCH);
  const { steps } = session.memo("Applying the rules", [course, first], () => {
    const unfold = Array.from({ length: BATCH }, (_, at) => first + at);
    const options = { ...course.options, maxSteps: first + BATCH, unfold };
    return teaching.derivation({ schema, graph, node: frame.node, shape: frame.shape }, options);
  });
  return steps[position];
}

export function derivation(session: Session, frame: Frame) {
  const { names, plainNames } = session;
  const { steps, length, ignored, ...trace } = courseOf(session, frame).trace;
  const shortly = ({ subject, predicate, object }: Triple) =>
    subject === frame.node
      ? `${names.predicate(predicate)} ${valueName(object, names)}`
      : `^${names.predicate(predicate)} ${valueName(subject, names)}`;
  const triples = steps.map(({ triple, ignored, tree }) => ({
    text: plainNames.triple(triple),
    short: shortly(triple),
    long:
      triple.subject === frame.node
        ? `${valueName(frame.node, names)} ${shortly(triple)}`
        : names.triple(triple),
    isIgnored: ignored !== undefined,
    isDead: tree.kind === "fail",
  }));
  const position = positionIn(triples, frame);
  const step = position > 0 ? steps[position - 1] : undefined;
  const object = step?.constraints.find(({ reference }) => reference)?.reference?.node;
  return {
    ...trace,
    length: length - trace.skipped,
    cost: length - ignored,
    triples,
    position,
    step,
    worked: step && workedAt(session, frame, position),
    objectName: object && valueName(object, names),
  };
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
