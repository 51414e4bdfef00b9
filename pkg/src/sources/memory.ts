// The triples that a source has been sent, from which it answers.
import type { SourceRun, Want } from "../source.js";
import type { Term, Triple } from "../types.js";

export const isBlank = (term: Term | undefined): term is `_:${string}` =>
  typeof term === "string" && term.startsWith("_:");

/** Equal for equal terms. No IRI begins with a bracket. */
export function keyOf(term: Term): string {
  if (typeof term === "string") return term;
  const { value, type, language, direction, triple } = term;
  if (triple) return JSON.stringify([keyOf(triple.subject), triple.predicate, keyOf(triple.object)]);
  const datatype = type === "http://www.w3.org/2001/XMLSchema#string" ? undefined : type;
  return JSON.stringify([value, datatype, language?.toLowerCase(), direction]);
}

/** The value at `key`, which `make` makes if there is none. */
export function entry<Key, Value>(
  map: { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  make: () => Value,
): Value {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) entry(groups, keyOf(item), () => [] as Item[]).push(item);
  return groups;
}

export function chunks<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) =>
    items.slice(at * size, (at + 1) * size),
  );
}

/** Gives each run a new `State`, or with `isShared` gives them all the same. */
export function perRun<State>(isShared: boolean | undefined, make: () => State): (run: SourceRun) => State {
  const states = new WeakMap<object, State>();
  return (run) => entry(states, isShared ? states : run, make);
}

/** Runs that share a cache take turns at each key, so that the later finds there what the earlier has fetched. */
export class Turns {
  readonly #last = new Map<unknown, Promise<unknown>>();

  take<T>(keys: unknown[], work: () => Promise<T>): Promise<T> {
    const turn = Promise.allSettled(new Set(keys.map((key) => this.#last.get(key)))).then(work);
    for (const key of keys) this.#last.set(key, turn);
    return turn;
  }
}

export class TripleIndex {
  readonly #keys = new Set<string>();
  readonly #bySubject = new Map<string, Triple[]>();
  readonly #byObject = new Map<string, Triple[]>();
  readonly #byPredicate = new Map<string, Triple[]>();

  add(triple: Triple): void {
    const [subject, object] = [keyOf(triple.subject), keyOf(triple.object)];
    const key = `${subject} ${triple.predicate} ${object}`;
    if (this.#keys.has(key)) return;
    this.#keys.add(key);
    entry(this.#bySubject, subject, () => [] as Triple[]).push(triple);
    entry(this.#byObject, object, () => [] as Triple[]).push(triple);
    entry(this.#byPredicate, triple.predicate, () => [] as Triple[]).push(triple);
  }

  describes(node: Term): boolean {
    return this.#bySubject.has(keyOf(node));
  }

  pointsAt(node: Term): boolean {
    return this.#byObject.has(keyOf(node));
  }

  match({ node, inverse, predicates }: Want): Triple[] {
    if (node === undefined)
      return predicates?.flatMap((predicate) => this.#byPredicate.get(predicate) ?? []) ?? [];
    const triples = (inverse ? this.#byObject : this.#bySubject).get(keyOf(node)) ?? [];
    return predicates ? triples.filter(({ predicate }) => predicates.includes(predicate)) : triples;
  }

  predicatesOf(node: Term): string[] {
    return [...new Set(this.match({ node, inverse: false }).map(({ predicate }) => predicate))];
  }
}
