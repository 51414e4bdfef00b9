// The page's state, all in one place, and the ways to change it.
import type { Range } from "dshex";
import { useLayoutEffect, useReducer } from "preact/hooks";
import { FIRST_EXAMPLE } from "../content/person";
import type { Answer } from "../worker/protocol";
import { type Access, type Loads, NO_ACCESS } from "../work/source";
import type { Frame, Inputs, Pair, Place, TextField, Work } from "../work/work";

export interface Notice {
  text: string;
  isError?: boolean;
  action?: { label: string; run(): void };
}

/** The constraints and triples to mark, and the texts in which their ranges hold. */
export interface Marks {
  inputs: Inputs;
  tone: "bad" | "good" | "plain";
  schema: (Range | undefined)[];
  data: (Range | undefined)[];
}

export interface State extends Work {
  /** Counts the works that have been opened. Each has an undo history of its own. */
  opened: number;
  /** `inputs` as they were at the last pause in typing. Questions are asked about these. */
  settled: Inputs;
  /** Counts the times that stopped work was started again. */
  attempt: number;
  access: Access;
  /** What the link that was opened still has to load. */
  loads?: Loads;
  /** The text that the dialog "load" is for. */
  loadInto?: TextField;
  reading: Answer<"read">;
  verdicts: Answer<"validate">;
  /** What the worker is doing, once that has lasted long enough to mention. */
  busy?: { phase: string; since: number };
  marks?: Marks;
  notice?: Notice;
  dialog?: "examples" | "lessons" | "drafts" | "share" | "options" | "help" | "load";
  /** In percent: the editors' share of the width, the schema's of their height, and the picture's of its view. */
  shares: { width: number; height: number; picture: number };
  saving: "unedited" | "saving" | "saved" | "failed";
}

export let state: State = {
  ...FIRST_EXAMPLE,
  opened: 0,
  settled: FIRST_EXAMPLE.inputs,
  attempt: 0,
  access: NO_ACCESS,
  reading: {},
  verdicts: {},
  shares: { width: 40, height: 40, picture: 70 },
  saving: "unedited",
};

type Listener = (now: State, before: State) => void;
const listeners = new Set<Listener>();

export function subscribe(listener: Listener): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function update(change: Partial<State>): void {
  const before = state;
  const now = (state = { ...state, ...change });
  for (const listener of [...listeners]) listener(now, before);
}

/** The state, for a component that is drawn again whenever one of the named parts changes. */
export function useStore<Key extends keyof State>(...keys: Key[]): Pick<State, Key> {
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  const drawn = state;
  useLayoutEffect(() => {
    const check = () => keys.some((key) => state[key] !== drawn[key]) && redraw();
    check();
    return subscribe(check);
  });
  return drawn;
}

export function currentWork(): Work {
  const { title, inputs, place, ownLesson } = state;
  return { title, inputs, place, ownLesson };
}

/** An offer to undo holds only until the texts or the lesson next change. */
const lastingNotice = () => (state.notice?.action ? undefined : state.notice);

export function open(work: Work): void {
  const fresh = {
    access: NO_ACCESS,
    loads: undefined,
    reading: {},
    verdicts: {},
    marks: undefined,
    dialog: undefined,
    notice: lastingNotice(),
  };
  update({ ownLesson: undefined, ...work, ...fresh, settled: work.inputs, opened: state.opened + 1 });
}

export const edit = (change: Partial<Inputs>) =>
  update({ inputs: { ...state.inputs, ...change }, notice: lastingNotice() });
export const editLesson = (ownLesson: unknown) => update({ ownLesson, notice: lastingNotice() });
export const go = (change: Partial<Place>) => update({ place: { ...state.place, ...change } });
export const select = ({ node, shape }: Pair) => go({ trail: [{ node, shape }] });
export const notify = (text: string, more: Omit<Notice, "text"> = {}) =>
  update({ notice: { text, ...more } });
export const complain = (text: string) => notify(text, { isError: true });

/** An edit that takes text away, perhaps with a `move` to another place. It is `told`, with an offer to undo it. */
export function overwrite(change: Partial<Inputs>, told: string, move?: Partial<Place>): void {
  const { inputs, place } = state;
  edit(change);
  if (move) go(move);
  notify(told, { action: { label: "Undo", run: () => update(move ? { inputs, place } : { inputs }) } });
}

/**
 * The selected pair with its trail, as far as the texts still have its nodes and shapes. In the place of none,
 * the first failure stands in, or else any pair.
 */
export function trailOf({
  place,
  reading,
  verdicts,
}: Pick<State, "place" | "reading" | "verdicts">): Frame[] {
  const { shapes, mentioned } = reading.value ?? {};
  const rows = verdicts.value?.rows ?? [];
  const hasShape = ({ shape }: Pair) => !shapes || shapes.some(({ label }) => label === shape);
  const hasNode = ({ node }: Pair) =>
    typeof node !== "string" || !mentioned || mentioned.has(node) || rows.some((row) => row.node === node);
  const lost = place.trail.findIndex((frame) => !hasShape(frame) || !hasNode(frame));
  const trail = lost < 0 ? place.trail : place.trail.slice(0, lost);
  if (trail.length > 0) return trail;
  if (!verdicts.inputs) return [];
  const first = rows.find(({ passes }) => !passes) ?? rows[0];
  // Rows outlast an error in the map, and so may be of an earlier schema.
  const row = first && hasShape(first) ? first : undefined;
  const [node, shape] = [row?.node ?? reading.value?.nodes[0]?.term, row?.shape ?? shapes?.[0]?.label];
  return node === undefined || shape === undefined ? [] : [{ node, shape }];
}

export const useTrail = () => trailOf(useStore("place", "reading", "verdicts"));
