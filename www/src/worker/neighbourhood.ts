// The part of the graph around a node that is small enough to draw, with its shapes and its failing arcs.
import type { Failure, Names, Result, Term, Triple } from "dshex";
import type { Pair } from "../work/work";
import { nameOf } from "./reading";
import { type Session, attempt } from "./session";
import { valueName, wayTo } from "./verdicts";

/** A graph of this many triples is drawn whole, up to so many nodes. Of a larger one, only so many are. */
const [SMALL_GRAPH, MAX_NODES, MAX_NEIGHBOURS] = [100, 24, 12];
const MAX_ARCS = 48;
/** How many triples are read on each side of a node, and how many of its plain values are listed. */
const [MAX_TRIPLES, MAX_VALUES] = [200, 8];
/** So many failures have the ways to them drawn. Of each node on those, so many triples are looked through. */
const [MAX_WAYS, MAX_SEARCHED] = [3, 5000];
/** With no shape map, a node with no shape is held against the nearest of this many. */
const MAX_CANDIDATES = 30;

/** The `seeds` and the nodes nearest to them, each with its triples. Of a small graph, every subject follows. */
function gather(
  { graph }: Session,
  seeds: Term[],
  isValue: (triple: Triple) => boolean,
): Map<Term, Triple[]> {
  const found = new Map<Term, Triple[]>();
  const isSmall = graph.size <= SMALL_GRAPH;
  const others = isSmall ? graph.triples().map(({ subject }) => [subject]) : [];
  for (const queue of [[...seeds], ...others]) {
    for (const node of queue) {
      if (found.has(node) || found.size === (isSmall ? MAX_NODES : MAX_NEIGHBOURS)) continue;
      const outgoing = graph.triples({ subject: node, limit: MAX_TRIPLES });
      const incoming = graph.triples({ object: node, limit: MAX_TRIPLES });
      found.set(node, outgoing);
      queue.push(...outgoing.filter((triple) => !isValue(triple)).map(({ object }) => object));
      queue.push(...incoming.filter((triple) => !isValue(triple)).map(({ subject }) => subject));
    }
  }
  return found;
}

function nearestMiss({ schema, graph }: Session, node: Term): Result[] {
  const pairs = schema.shapes.slice(0, MAX_CANDIDATES).map((shape) => ({ node, shape }));
  const misses = schema.validate(graph, pairs).results.filter(({ failures }) => failures);
  return misses.sort((a, b) => a.failures!.length - b.failures!.length).slice(0, 1);
}

interface Question {
  focus: Pair;
  isSingle: boolean;
  /** Whether to draw the neighbours of a failing node too, in a graph that is not drawn whole. */
  isWide: boolean;
}

export function neighbourhood(session: Session, { focus, isSingle, isWide }: Question) {
  const { schema, graph, names } = session;
  const typing = session.typing(isSingle);
  const shapesOf = session.memo(
    "Drawing",
    [typing],
    () => new Map(typing.nodes.map(({ node, shapes }) => [node, shapes])),
  );
  // Literals, loops, classes, and nodes with neither a shape nor a triple of their own are listed inside a node.
  const isValue = ({ subject, predicate, object }: Triple) =>
    typeof object !== "string" ||
    object === subject ||
    (object !== focus.node &&
      (names.predicate(predicate) === "a" ||
        (!shapesOf.get(object)?.length && graph.triples({ subject: object, limit: 1 }).length === 0)));
  const [verdict] = schema.validate(graph, [focus]).results;
  const ways = (verdict.failures ?? []).flatMap(({ path }) => path.filter((triple) => !isValue(triple)));
  const shown = verdict.failures?.slice(0, MAX_WAYS) ?? [];
  const hasWay = shown.some(({ path }) => path.length > 0) && graph.size > SMALL_GRAPH / 2;
  const isWayAlone = hasWay && !isWide;
  const atFault = [focus.node, ...shown.map(({ node }) => node)].filter((node) => typeof node === "string");
  const found = isWayAlone
    ? new Map<Term, Triple[]>(
        atFault.map((node) => [node, graph.triples({ subject: node, limit: MAX_SEARCHED })]),
      )
    : gather(session, [focus.node, ...ways.flatMap(({ subject, object }) => [subject, object])], isValue);

  const mapped = attempt(() => session.report).value?.results.filter(({ node }) => found.has(node));
  // What was fetched for one shape says nothing of a node under another.
  const isUntyped = (node: Term) =>
    !session.live && !shapesOf.get(node)?.length && found.get(node)!.length > 0;
  const results = mapped ?? [...found.keys()].filter(isUntyped).flatMap((node) => nearestMiss(session, node));
  const failing = new Set<string>();
  const absent: Failure[] = [];
  for (const { failures = [] } of [verdict, ...results]) {
    for (const failure of failures) {
      const { node, predicate, value, path, code } = failure;
      for (const triple of path) failing.add(names.triple(triple));
      if (predicate && value) failing.add(names.triple({ subject: node, predicate, object: value }));
      else if (predicate && code === "missing") absent.push(failure);
    }
  }

  const fails = (triple: Triple) => failing.has(names.triple(triple));
  const failingFirst = (triples: Triple[], count: number) => {
    const kept = new Set(
      [...triples.filter(fails), ...triples.filter((triple) => !fails(triple))].slice(0, count),
    );
    return triples.filter((triple) => kept.has(triple));
  };
  const links = [...found.values()].flat().filter((triple) => !isValue(triple) && found.has(triple.object));
  const arcs = isWayAlone ? [] : failingFirst(links, MAX_ARCS);
  const nodes = Array.from(found, ([node, triples]) => {
    const isAtFault = (triple: Triple) =>
      fails(triple) && !ways.some((arc) => names.triple(arc) === names.triple(triple));
    const values = isWayAlone
      ? triples.filter(isAtFault).slice(0, MAX_VALUES)
      : failingFirst(triples.filter(isValue), MAX_VALUES);
    const missing = absent
      .filter((failure) => failure.node === node)
      .map(({ predicate }) => names.predicate(predicate!));
    const own = [verdict, ...results].filter((result) => result.node === node);
    const miss = own.find(({ failures }) => failures);
    const shapes = shapesOf.get(node) ?? [];
    return {
      pair: { node, shape: (miss ?? own[0])?.shape ?? shapes[0] ?? focus.shape },
      id: names.term(node),
      ...nameOf(node, names),
      shapes: shapes.map((label) => names.shape(label)),
      /** Whether it has been tried against every shape. */
      isTyped: !session.live,
      missed: miss && names.shape(miss.shape),
      values: [
        ...values.map((triple) => ({
          text: `${names.predicate(triple.predicate)} ${triple.object === node ? "↻ itself" : valueName(triple.object, names)}`,
          fails: fails(triple),
        })),
        ...Array.from(new Set(missing), (name) => ({ text: `${name} missing`, fails: true })).slice(
          0,
          MAX_VALUES,
        ),
      ],
      hidden: triples.length - values.length - arcs.filter(({ subject }) => subject === node).length,
      isCut: triples.length === (isWayAlone ? MAX_SEARCHED : MAX_TRIPLES),
    };
  });
  return {
    total: shapesOf.size,
    isWhole: graph.size <= SMALL_GRAPH && found.size < MAX_NODES,
    hasWay,
    isWayAlone,
    nodes,
    arcs: isWayAlone
      ? waysOf(focus.node, shown, names)
      : arcs.map((triple) => ({
          from: names.term(triple.subject),
          to: names.term(triple.object),
          label: names.predicate(triple.predicate),
          fails: fails(triple),
        })),
  };
}

/** From the focus to each other node at fault, with the predicates on the way one below another. */
function waysOf(focus: Term, failures: Failure[], names: Names) {
  const firsts = new Map(failures.toReversed().map((failure) => [failure.node, failure]));
  return [...firsts.values()]
    .filter(({ node }) => node !== focus && typeof node === "string")
    .flatMap((failure) => {
      const [from, to] = [focus, failure.node].map((node) => names.term(node));
      const way = wayTo(failure, names);
      return (way.length > 0 ? way : ["a list"]).map((label) => ({ from, to, label, fails: true }));
    });
}
