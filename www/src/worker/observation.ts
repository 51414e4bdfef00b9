// What a lesson can see of the texts and the derivation at hand, in order to tell whether a trial's outcome holds.
import { teaching } from "dshex";
import { positionIn } from "../work/position";
import type { Frame, Notepad } from "../work/work";
import { courseOf } from "./derivation";
import { type Session, attempt } from "./session";

/** Of more triples or shapes than this, a lesson sees no more. */
const [MAX_TRIPLES, MAX_SHAPES] = [200, 10];

/** Each triple, both by its short names and spelt out. */
function triplesOf({ graph, plainNames: names }: Session) {
  return graph.triples({ limit: MAX_TRIPLES }).map((triple) => {
    const terms = [triple.subject, triple.predicate, triple.object];
    return {
      short: terms.map((term) => names.term(term)),
      full: terms.map((term) =>
        typeof term === "string" && !term.startsWith("_:") ? `<${term}>` : names.term(term),
      ),
    };
  });
}

/** For each subject and shape, as `:n@:S`, the codes of its failures. */
function failuresOf({ schema, graph, plainNames: names }: Session): Record<string, string[]> {
  const nodes = new Set(graph.triples({ limit: MAX_TRIPLES }).map(({ subject }) => subject));
  const pairs = [...nodes].flatMap((node) =>
    schema.shapes.slice(0, MAX_SHAPES).map((shape) => ({ node, shape })),
  );
  const { results } = schema.validate(graph, pairs);
  return Object.fromEntries(
    results.map(({ node, shape, failures = [] }) => [
      `${names.term(node)}@${names.shape(shape)}`,
      failures.map(({ code }) => code),
    ]),
  );
}

function walkOf(session: Session, frame: Frame) {
  const { plainNames: names } = session;
  const { steps, startNullable, backtracking } = courseOf(session, frame).trace;
  const position = positionIn(
    steps.map(({ triple }) => ({ text: names.triple(triple) })),
    frame,
  );
  return {
    /** The predicates of the triples that have been consumed. */
    taken: steps.slice(0, position).map(({ triple }) => names.predicate(triple.predicate)),
    isAtEnd: position === steps.length,
    isNullable: steps[position - 1]?.nullable ?? startNullable,
    startNullable,
    reachesFail: steps.some(({ tree }) => tree.kind === "fail"),
    backtrackingGivesUp: !backtracking.status,
  };
}

function notesOf({ expression, items, reading }: Notepad) {
  const { steps } = teaching.derive(expression, items, { reading });
  return { reading, items: steps.slice(1).map(({ item }) => item), matches: steps.at(-1)!.nullable };
}

/** What an error in a text keeps from being seen is left out. */
export function observation(session: Session, { frame, notepad }: { frame?: Frame; notepad?: Notepad }) {
  return {
    triples: attempt(() => triplesOf(session)).value ?? [],
    failures: attempt(() => failuresOf(session)).value ?? {},
    walk: frame && attempt(() => walkOf(session, frame)).value,
    notes: notepad && attempt(() => notesOf(notepad)).value,
    hasSingleTyping: attempt(() =>
      session.graph.size <= MAX_TRIPLES ? session.typing(true).complete : undefined,
    ).value,
  };
}
