// Expands the tables of `src/ffi/report.rs` into a report. Results with one cause share its strings and ranges.
import type { ExplanationTables, ReportTables } from "./generated.js";
import { numbersOf } from "./terms.js";
import type { Failure, Report, Result, Term, Triple } from "./types.js";

const PATH_LENGTH = 8;

/** Reads a table's numbers one after another. */
class Cursor {
  readonly #numbers: Uint32Array;
  #at = 0;

  constructor(table: Uint8Array) {
    this.#numbers = numbersOf(table);
  }

  get isDone(): boolean {
    return this.#at === this.#numbers.length;
  }

  next(): number {
    return this.#numbers[this.#at++];
  }
}

/** A linked list of triples. Paths that end alike share their ends. */
interface Path {
  first: Triple;
  /** Counted from 1; 0 is the end. */
  rest: number;
}

export function expand({
  conforms,
  warnings,
  printed,
  terms,
  shapes,
  results: table,
  why,
}: ReportTables): Report {
  const [rows, explainNext] = [new Cursor(table), why && explainer(why, terms)];
  const results: Result[] = [];
  while (!rows.isDone) {
    const node = terms[rows.next()];
    const shape = shapes[rows.next()];
    const status = rows.next() ? "conformant" : "nonconformant";
    const result: Result = { node, shape, status };
    if (!rows.next()) result.expected = "nonconformant";
    if (status === "nonconformant") explainNext?.(result);
    results.push(result);
  }
  return printed ? { conforms, results, warnings, printed } : { conforms, results, warnings };
}

/** Returns a function that gives each nonconformant result in turn its reason and failures. */
function explainer(why: ExplanationTables, terms: Term[]): (result: Result) => void {
  const paths: Path[] = [];
  for (const rows = new Cursor(why.paths); !rows.isDone;) {
    const first = {
      subject: terms[rows.next()],
      predicate: terms[rows.next()] as string,
      object: terms[rows.next()],
    };
    paths.push({ first, rest: rows.next() });
  }
  const [explanations, mentions] = [new Cursor(why.explanations), new Cursor(why.mentions)];

  function nextFailure(): Failure {
    const failure = why.failures[mentions.next()];
    const way: Triple[] = [];
    for (let at = mentions.next(); at > 0 && way.length < PATH_LENGTH; at = paths[at - 1].rest)
      way.push(paths[at - 1].first);
    return behind(way, mentions.next(), failure);
  }

  return (result) => {
    result.reason = why.reasons[explanations.next()];
    const isTruncated = explanations.next();
    result.failures = [];
    for (let count = explanations.next(); count > 0; count--) result.failures.push(nextFailure());
    if (isTruncated) result.truncated = true;
  };
}

/** A copy of `failure` at the end of a way of `depth` arcs, which begins with `path`. */
function behind(path: Triple[], depth: number, failure: Failure): Failure {
  const copy = {
    ...failure,
    path: path.concat(failure.path).slice(0, PATH_LENGTH),
    depth: depth + failure.depth,
  };
  copy.alternatives &&= copy.alternatives.map((failures) =>
    failures.map((inner) => behind(path, depth, inner)),
  );
  return copy;
}
