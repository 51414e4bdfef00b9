// Finds a frame's place among triples that may have been edited since.
import type { Frame } from "./work";

/** How many of `triples` are consumed: up to the frame's own if it is still there, or else as many as before. */
export function positionIn(triples: { text: string }[], { at, step = 0 }: Frame): number {
  return triples.findIndex(({ text }) => text === at) + 1 || Math.min(step, triples.length);
}
