// Telling terms apart, and fitting their names into the page.
import type { Term } from "dshex";

/** A triple term's `value` spells all of it. */
export const sameTerm = (a: Term, b: Term) =>
  typeof a === "string" || typeof b === "string"
    ? a === b
    : a.value === b.value && a.type === b.type && a.language === b.language && a.direction === b.direction;

/** A name cut down to `length`. That of a node keeps its end, which tells more than its start. */
export function shortened(name: string, length: number): string {
  if (name.length <= length) return name;
  if (name[0] === '"') return `${name.slice(0, length - 1)}…`;
  if (name[0] !== "<") return `…${name.slice(1 - length)}`;
  const end = name.slice(2 - length);
  return `<…${end.slice(Math.max(0, end.search(/[/#].{2}/)))}`;
}
