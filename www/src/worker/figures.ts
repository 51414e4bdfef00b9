// The figures of a derivation, of the fixed point, and of an expression that was typed.
import { teaching } from "dshex";
import type { Frame, Notepad, Pair } from "../work/work";
import { courseOf } from "./derivation";
import type { Session } from "./session";

/** With every rule shown, so many steps have theirs. */
const MAX_UNFOLDED = 40;
/** The derivatives' line beside the tree of splits has at most so many steps. */
const MAX_BESIDE = 30;

const subjectOf = ({ schema, graph }: Session, { node, shape }: Pair) => ({ schema, graph, node, shape });

export function wholeDerivation(
  session: Session,
  { frame, everyRule }: { frame: Frame; everyRule: boolean },
) {
  const unfold = everyRule ? Array.from({ length: MAX_UNFOLDED }, (_, at) => at + 1) : [];
  return teaching.derivation(subjectOf(session, frame), { ...courseOf(session, frame).options, unfold });
}

export function automaton(session: Session, { frame, maxStates }: { frame: Frame; maxStates: number }) {
  return teaching.automaton(subjectOf(session, frame), { ...courseOf(session, frame).options, maxStates });
}

export function splits(session: Session, { frame, maxRows }: { frame: Frame; maxRows: number }) {
  const [subject, { options, trace }] = [subjectOf(session, frame), courseOf(session, frame)];
  const tree = teaching.splits(subject, { ...options, maxRows });
  // Both sides of the picture number the triples as the derivatives take them.
  const numbers = new Map(trace.steps.map(({ index }, at) => [index, at + 1]));
  const numbered = (part: number[]) =>
    part.map((index) => numbers.get(index) ?? Infinity).sort((a, b) => a - b);
  return {
    rows: tree.rows.map((row) => ({ ...row, parts: row.parts.map(numbered) })),
    backtrackingSteps: tree.steps,
    derivation: teaching.derivation(subject, { ...options, maxSteps: MAX_BESIDE }),
    derivativeSteps: trace.length - trace.ignored,
  };
}

export const rounds = (session: Session, pair: Pair) =>
  teaching.rounds(subjectOf(session, pair), session.labels);

export const notepad = (_: Session, { expression, items, reading }: Notepad) => ({
  ...teaching.derive(expression, items, { reading }),
  reading,
});
