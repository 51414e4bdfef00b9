// The trials and exercises that have been done, kept in localStorage as `{ version, done }`.
import { useLayoutEffect, useReducer } from "preact/hooks";
import type { Exercise } from "../work/exercise";
import { recall, remember } from "./storage";

const KEY = "dshex-progress";
const VERSION = 1;

const listeners = new Set<() => void>();
let done = new Set(stored());

/** It is undefined if a later playground has written it, and then it must be left as it is. */
function stored(): string[] | undefined {
  try {
    const { version, done } = JSON.parse(recall(KEY) ?? "{}");
    if (version > VERSION) return undefined;
    return Array.isArray(done) ? done : [];
  } catch {
    return [];
  }
}

/** Another tab may have stored progress of its own meanwhile. */
function change(apply: (keys: Set<string>) => void): void {
  const before = stored();
  done = new Set([...done, ...(before ?? [])]);
  apply(done);
  if (before) remember(KEY, JSON.stringify({ version: VERSION, done: [...done] }));
  for (const listener of listeners) listener();
}

export const markDone = (key: string) => change((keys) => keys.add(key));
export const forget = (forgotten: string[]) => change((keys) => forgotten.forEach((key) => keys.delete(key)));

export const trialKey = (lesson: string, trial: string) => `${lesson}/${trial}`;

/** An exercise is known by what it asks, wherever it is set. This is FNV-1a, of 64 bits. */
export function exerciseKey(exercise: Exercise): string {
  let hash = 0xcbf29ce484222325n;
  for (const byte of new TextEncoder().encode(JSON.stringify(exercise, Object.keys(exercise).sort())))
    hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return `exercise/${hash.toString(36)}`;
}

/** What is done, for a component that is drawn again whenever that changes. */
export function useProgress(): ReadonlySet<string> {
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  useLayoutEffect(() => {
    listeners.add(redraw);
    return () => void listeners.delete(redraw);
  }, []);
  return done;
}
