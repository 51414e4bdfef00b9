// What the runners for Node share: take an order, time it, and print the sample.
import { readFileSync } from "node:fs";
import { type Document, firstOf } from "../jobs.js";
import type { Order, Sample } from "../measure.js";
import { type Result, verdictsOf } from "../verdicts.js";

export const order = JSON.parse(readFileSync(0, "utf8")) as Order;
export const first = firstOf(order);

/** Times `work`, which gives the results for each document. */
export async function report(work: () => Result[][] | Promise<Result[][]>, wasmSize?: () => number) {
  const [before, start] = [wasmSize?.(), performance.now()];
  const results = await work();
  const sample: Sample = {
    seconds: (performance.now() - start) / 1000,
    verdicts: results.map(verdictsOf),
    bytes: 1024 * process.resourceUsage().maxRSS,
    wasmBytes: wasmSize && [before ?? 0, wasmSize()],
  };
  console.log(JSON.stringify(sample));
}

/** Carries out the mode `whole`. `prepare` reads a schema, and returns a validator of documents. */
export async function reportOn(
  prepare: (schema: string) => (document: Document) => Result[],
  wasmSize?: () => number,
) {
  if (!order.repeats)
    return report(
      () => order.batches.flatMap(({ schema, documents }) => documents.map(prepare(schema))),
      wasmSize,
    );
  const [validate, [warming, timed]] = [prepare(first.schema), order.repeats];
  const repeat = (times: number) => {
    for (let i = 1; i < times; i++) validate(first);
    return [validate(first)];
  };
  repeat(warming);
  return report(() => repeat(timed), wasmSize);
}
