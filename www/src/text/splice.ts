// Edits of a text, as data.

export interface Splice {
  from: number;
  to: number;
  insert: string;
}

export const spliced = (text: string, { from, to, insert }: Splice) =>
  text.slice(0, from) + insert + text.slice(to);

/** The one splice that turns `before` into `after` and spares their common ends. */
export function spliceBetween(before: string, after: string): Splice {
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { from: head, to: before.length - tail, insert: after.slice(head, after.length - tail) };
}
