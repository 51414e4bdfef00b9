// Expands the tables of `src/wasm/wire.rs` into a report. Results with one cause share its strings and ranges.
import type { Failure, Report, Result, Term, Triple } from "./types.js";

const PATH_LENGTH = 8;
/** The bits of a row's third number. */
const CONFORMS = 1;
const MUST_NOT = 2;

export interface WireReport extends Partial<Pick<Report, "warnings" | "printed">> {
  conforms: boolean;
  terms: Term[];
  shapes: string[];
  rows: number[];
  why?: Why;
}

interface Why {
  failures: Failure[];
  reasons: string[];
  explanations: number[];
  mentions: number[];
  hops: number[];
}

export function expand({ conforms, terms, shapes, rows, warnings = [], printed, why }: WireReport): Report {
  const explainNext = why && explainer(why, terms);
  const results: Result[] = [];
  for (let row = 0; row < rows.length; row += 3) {
    const status = rows[row + 2] & CONFORMS ? "conformant" : "nonconformant";
    const result: Result = { node: terms[rows[row]], shape: shapes[rows[row + 1]], status };
    if (rows[row + 2] & MUST_NOT) result.expected = "nonconformant";
    if (status === "nonconformant") explainNext?.(result);
    results.push(result);
  }
  return printed ? { conforms, results, warnings, printed } : { conforms, results, warnings };
}

/** Returns a function that gives each nonconformant result in turn its reason and failures. */
function explainer(why: Why, terms: Term[]): (result: Result) => void {
  const { explanations, mentions, hops } = why;
  const triples: Triple[] = [];
  for (let at = 0; at < hops.length; at += 4) {
    triples.push({
      subject: terms[hops[at]],
      predicate: terms[hops[at + 1]] as string,
      object: terms[hops[at + 2]],
    });
  }
  let mention = 0;
  const nextFailure = () => {
    const path: Triple[] = [];
    for (let hop = mentions[mention + 1]; hop > 0 && path.length < PATH_LENGTH; hop = hops[4 * hop - 1])
      path.push(triples[hop - 1]);
    mention += 3;
    return behind(path, mentions[mention - 1], why.failures[mentions[mention - 3]]);
  };

  let at = 0;
  return (result) => {
    const failures = new Array<Failure>(explanations[at + 2]);
    for (let i = 0; i < failures.length; i++) failures[i] = nextFailure();
    result.reason = why.reasons[explanations[at]];
    result.failures = failures;
    if (explanations[at + 1]) result.truncated = true;
    at += 3;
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
