// Checks a run's verdicts: against what is known of the job, and against other validators', node by node.
import type { Job, Pair } from "./jobs.js";

/** A node is an IRI or a blank node's `_:label`. A shape that is no IRI is the start shape. */
export type Result = Record<"node" | "shape" | "status", unknown>;

/** What a validator makes of one document. */
export interface Verdicts {
  conformant: number;
  failing: Record<keyof Pair, unknown>[];
}

export function verdictsOf(results: Result[]): Verdicts {
  const failing = results.filter(({ status }) => status !== "conformant");
  return {
    conformant: results.length - failing.length,
    failing: failing.map(({ node, shape }) => ({ node, shape })),
  };
}

/** Each validator has its own labels for blank nodes, and its own name for START. */
function keysOf(pairs: Verdicts["failing"]): Set<string> {
  const iri = (term: unknown) => (typeof term === "string" && /^[a-z]+:/.test(term) ? term : "");
  return new Set(pairs.map(({ node, shape }) => `${iri(node)} ${iri(shape)}`));
}

/** The pairs that fail in only one of the two. */
function differing(a: Verdicts["failing"], b: Verdicts["failing"]): string[] {
  const [first, second] = [keysOf(a), keysOf(b)];
  return [...first, ...second].filter((key) => first.has(key) !== second.has(key));
}

/**
 * How many verdicts are wrong, at the least. A pair is wrong if the job says so, or if two or more `others` have
 * the opposite verdict and none has the same. Failing that, the counts must be the job's.
 */
export function wrongVerdicts(job: Job, verdicts: Verdicts[], others: Verdicts[][] = []): number {
  const documents = job.batches.flatMap((batch) => batch.documents);
  const wrong = documents.map(({ expect, failing: known }, index) => {
    const { conformant, failing } = verdicts[index];
    const disputes = others.map((other) => new Set(differing(failing, other[index].failing)));
    const outvoted = [...(disputes.length > 1 ? disputes[0] : [])].filter((key) =>
      disputes.every((dispute) => dispute.has(key)),
    );
    return Math.max(
      (known ? differing(failing, known) : outvoted).length,
      Math.abs(expect.conformant - conformant),
      Math.abs(expect.nonconformant - failing.length),
    );
  });
  return wrong.reduce((a, b) => a + b);
}
