// Expands the tables of `src/wasm/wire.rs` into a report. Results with one cause share its strings and ranges.
import type { Failure, Report, Result, Term, Triple } from "./types.js";

const PATH_LENGTH = 8;
/** The bits of a row's third number. */
const CONFORMS = 1;
const MUST_NOT = 2;

export interface WireReport extends Required<Omit<Report, "results">> {
  terms: Term[];
  shapes: string[];
  failures: Failure[];
  reasons: string[];
  rows: number[];
  explanations: number[];
  mentions: number[];
  hops: number[];
}

export function expand(wire: WireReport): Report {
  const { terms, shapes, rows, explanations, mentions, hops } = wire;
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
    return behind(path, mentions[mention - 1], wire.failures[mentions[mention - 3]]);
  };

  const results: Result[] = [];
  for (let row = 0, at = 0; row < rows.length; row += 3) {
    const conforms = rows[row + 2] & CONFORMS;
    const result: Result = {
      node: terms[rows[row]],
      shape: shapes[rows[row + 1]],
      status: conforms ? "conformant" : "nonconformant",
    };
    results.push(result);
    if (rows[row + 2] & MUST_NOT) result.expected = "nonconformant";
    if (conforms || explanations.length === 0) continue;
    const failures = new Array<Failure>(explanations[at + 2]);
    for (let i = 0; i < failures.length; i++) failures[i] = nextFailure();
    result.reason = wire.reasons[explanations[at]];
    result.failures = failures;
    if (explanations[at + 1]) result.truncated = true;
    at += 3;
  }
  return {
    conforms: wire.conforms,
    results,
    warnings: wire.warnings,
    ...(wire.printed.length > 0 && { printed: wire.printed }),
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
