// What the runners for Node share: take an order, time it, and print the sample.
import { readFileSync } from "node:fs";
import type { Counts } from "../jobs.js";
import type { Order, Sample } from "../measure.js";

export type Results = { status: string }[];

export const order = JSON.parse(readFileSync(0, "utf8")) as Order;

function countsOf(results: Results): Counts {
  const conformant = results.filter(({ status }) => status === "conformant").length;
  return { conformant, nonconformant: results.length - conformant };
}

/** Times `work`, which gives the results for each document. */
export async function report(work: () => Results[] | Promise<Results[]>, wasmSize?: () => number) {
  const [before, start] = [wasmSize?.(), performance.now()];
  const results = await work();
  const sample: Sample = {
    seconds: (performance.now() - start) / 1000,
    counts: results.map(countsOf),
    bytes: 1024 * process.resourceUsage().maxRSS,
    wasmBytes: wasmSize && [before ?? 0, wasmSize()],
  };
  console.log(JSON.stringify(sample));
}

/** Carries out the mode `whole`. `prepare` reads the schema, and returns a validator of texts. */
export async function reportOn(prepare: () => (data: string) => Results, wasmSize?: () => number) {
  if (!order.repeats) {
    return report(() => {
      const validate = prepare();
      return order.documents.map(({ data }) => validate(data));
    }, wasmSize);
  }
  const [validate, [warming, timed]] = [prepare(), order.repeats];
  const repeat = (times: number) => {
    for (let i = 1; i < times; i++) validate(order.documents[0].data);
    return [validate(order.documents[0].data)];
  };
  repeat(warming);
  return report(() => repeat(timed), wasmSize);
}
