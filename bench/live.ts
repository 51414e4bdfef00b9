// One job against a SPARQL endpoint on this machine, which holds each answer back as a distant one would.
import { once } from "node:events";
import { createRequire } from "node:module";
import { Worker } from "node:worker_threads";
import { Schema, init } from "dshex";
import { sparqlSource } from "dshex/sources";
import { duration, ratio, table } from "./format.js";
import { type Job, type Pattern, firstOf } from "./jobs.js";
import type { Traffic } from "./runners/endpoint.js";
import { type Result, verdictsOf, wrongVerdicts } from "./verdicts.js";

const LATENCY_MS = 50;
const RUNS = 5;

type Validator = (job: Job, endpoint: string) => Promise<Result[]>;

const dshex: Validator = async (job, endpoint) => {
  const { schema, map } = firstOf(job);
  const { report } = await Schema.parse(schema).validateFrom(sparqlSource(endpoint), map);
  return report.results;
};

/**
 * `build.sh` installs it where NODE_PATH points. Its asynchronous form sends all that it can at once. Its synchronous
 * one needs a browser, so `inTurn` gives the asynchronous one that pace.
 */
function shexjs(inTurn: boolean): Validator {
  const require = createRequire(import.meta.url);
  const { ShExValidator } = require("@shexjs/validator");
  const { sparqlDB, asAsyncDb } = require("@shexjs/neighborhood-sparql");
  const [parser, util] = [require("@shexjs/parser"), require("@shexjs/util")];
  return async (job, endpoint) => {
    const focus = firstOf(job).focus as Pattern;
    const schema = parser.construct(job.base, {}, { index: true }).parse(firstOf(job).schema);
    let last: Promise<unknown> = Promise.resolve();
    const afterLast = (...query: unknown[]) => (last = last.then(() => util.executeQueryPromise(...query)));
    const db = sparqlDB(endpoint, undefined, inTurn ? { executeQueryAsync: afterLast } : {});
    db.setSchema(schema);
    const rows: { value: string }[][] = await db.executeSelectAsync(
      `SELECT ?node { ?node <${focus.predicate}> <${focus.object}> }`,
    );
    const map = rows.map(([node]) => ({ node: node.value, shape: focus.shape }));
    return new ShExValidator(schema, asAsyncDb(db), { repairs: false }).validateShapeMapAsync(map);
  };
}

export async function live(job: Job): Promise<void> {
  const workerData = { turtle: firstOf(job).data, latencyMs: LATENCY_MS };
  const server = new Worker(new URL("runners/endpoint.js", import.meta.url), { workerData });
  const [endpoint] = await once(server, "message");

  async function measure(validate: Validator) {
    const start = performance.now();
    const results = await validate(job, endpoint);
    const seconds = (performance.now() - start) / 1000;
    server.postMessage("count");
    const [{ requests, mostAtOnce }]: Traffic[] = await once(server, "message");
    return { seconds, requests, mostAtOnce, wrong: wrongVerdicts(job, [verdictsOf(results)]) };
  }

  await init();
  const samples = [];
  while (samples.length < RUNS) samples.push(await measure(dshex));
  const ours = samples.sort((a, b) => a.seconds - b.seconds)[RUNS >> 1];
  const title = `${job.name} from an endpoint, with ${LATENCY_MS} ms added to each request`;
  const row = table(title, "Validator", "Time", "Against dshex", "Requests", "Most at once", "Wrong");
  const show = (name: string, { seconds, requests, mostAtOnce, wrong }: typeof ours) =>
    row(name, duration(seconds), ratio(seconds, ours.seconds), ...[requests, mostAtOnce, wrong].map(String));
  show("dshex", ours);
  show("shex.js, all at once", await measure(shexjs(false)));
  show("shex.js, one request at a time", await measure(shexjs(true)));
  if (ours.wrong > 0) process.exitCode = 1;
  await server.terminate();
}
