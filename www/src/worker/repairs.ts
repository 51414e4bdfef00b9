// Repairs as changes to the text of the data.
import { type RepairKind, applyRepair } from "dshex";
import { type Splice, spliceBetween } from "../text/splice";
import type { Pair } from "../work/work";
import { type Session, attempt } from "./session";

const MAX_REPAIRS = 4;
/** How many lines ahead two texts are searched for where they agree again. */
const LOOK_AHEAD = 200;

export interface DiffLine {
  sign: "−" | "+";
  text: string;
}

/** The lines that differ between two texts that are alike but for a few places. */
function diff(before: string, after: string): DiffLine[] {
  const [old, now] = [before.split("\n"), after.split("\n")];
  const lines: DiffLine[] = [];
  const skips = (i: number, j: number) => {
    for (let both = 0; both < LOOK_AHEAD; both++) {
      for (let gone = 0; gone <= both; gone++)
        if (old[i + gone] === now[j + both - gone]) return [gone, both - gone];
    }
    return [LOOK_AHEAD, LOOK_AHEAD];
  };
  for (let i = 0, j = 0; i < old.length || j < now.length; i++, j++) {
    const [gone, come] = skips(i, j);
    for (const text of old.slice(i, (i += gone))) lines.push({ sign: "−", text });
    for (const text of now.slice(j, (j += come))) lines.push({ sign: "+", text });
  }
  return lines;
}

/** A repair with no `splice` cannot be written into this text, and its `lines` are triples. */
export function repairs(session: Session, { node, shape }: Pair) {
  const { schema, graph, names } = session;
  const { data, base } = session.inputs;
  session.announce("Looking for repairs");
  const found = schema.repairs(graph, node, shape, session.labels).slice(0, MAX_REPAIRS);
  return found.map(
    (repair): { description: string; kind?: RepairKind; lines: DiffLine[]; splice?: Splice } => {
      const text = session.live
        ? undefined
        : attempt(() => applyRepair(data, repair, { base: base || undefined })).value;
      const written = text !== undefined && { splice: spliceBetween(data, text), lines: diff(data, text) };
      const lines = [
        ...repair.remove.map((triple): DiffLine => ({ sign: "−", text: `${names.triple(triple)} .` })),
        ...repair.add.map((triple): DiffLine => ({ sign: "+", text: `${names.triple(triple)} .` })),
      ];
      return { description: repair.description, kind: repair.kind, lines, ...written };
    },
  );
}
