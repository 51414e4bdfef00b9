// Expands the tables of `src/ffi/report.rs` into a report. Results with one cause share its strings and ranges.
import type { ExplanationTables, Numbers, ReportTables } from "./generated.js";
import { numbersOf } from "./terms.js";
import type { Failure, Report, Result, Term, Triple } from "./types.js";

const PATH_LENGTH = 8;

export function expand({
  conforms,
  warnings = [],
  printed,
  terms: runs,
  results: rows,
  why,
}: ReportTables): Report {
  const terms: Term[] = [];
  for (const run of runs)
    for (const term of typeof run === "string" ? run.split("\n") : run) terms.push(term);
  const explainNext = why && explainer(why, terms);
  const results: Result[] = [];
  for (let at = 0, label = rows.length - 1; at < rows.length; at++) {
    // A digit's code ends in the bits of its value.
    const row = rows.charCodeAt(at);
    if (row & 4) label++;
    const status = row & 2 ? "conformant" : "nonconformant";
    const result: Result = { node: terms[at], shape: terms[label] as string, status };
    if (!(row & 1)) result.expected = "nonconformant";
    if (status === "nonconformant") explainNext?.(result);
    results.push(result);
  }
  return printed ? { conforms, results, warnings, printed } : { conforms, results, warnings };
}

/** Reads a table's numbers one after another. */
function reader(table: Numbers): () => number {
  const numbers = numbersOf(table);
  let at = 0;
  return () => numbers[at++];
}

/** Returns a function that gives each nonconformant result in turn its reason and failures. */
function explainer(why: ExplanationTables, terms: Term[]): (result: Result) => void {
  // A path is a linked list of triples, counted from 1. Paths that end alike share their ends.
  const [firsts, rests]: [Triple[], number[]] = [[], []];
  const [ofPath, ofExplanation, ofMention] = [why.paths, why.explanations, why.mentions].map(reader);
  while (16 * firsts.length < why.paths.length) {
    firsts.push({ subject: terms[ofPath()], predicate: terms[ofPath()] as string, object: terms[ofPath()] });
    rests.push(ofPath());
  }

  function nextFailure(): Failure {
    const [failure, start, depth] = [why.failures[ofMention()], ofMention(), ofMention()];
    const way = new Array<Triple>(Math.min(depth, PATH_LENGTH));
    for (let step = 0, at = start; step < way.length; step++, at = rests[at - 1]) way[step] = firsts[at - 1];
    return behind(way, depth, failure);
  }

  return (result) => {
    result.reason = why.reasons[ofExplanation()];
    const isTruncated = ofExplanation();
    const failures = (result.failures = new Array<Failure>(ofExplanation()));
    for (let at = 0; at < failures.length; at++) failures[at] = nextFailure();
    if (isTruncated) result.truncated = true;
  };
}

/** A copy of `failure` at the end of a way of `depth` arcs, which begins with `path`. */
function behind(path: Triple[], depth: number, failure: Failure): Failure {
  const copy = { ...failure };
  copy.path = failure.path.length === 0 ? path : path.concat(failure.path).slice(0, PATH_LENGTH);
  copy.depth += depth;
  copy.alternatives &&= copy.alternatives.map((failures) =>
    failures.map((inner) => behind([...path], depth, inner)),
  );
  return copy;
}
