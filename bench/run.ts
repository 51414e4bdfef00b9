// The benchmark: `./build.sh bench [PART…]`. It prints the tables of docs/performance.md.
import { readFileSync, writeFileSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { gzipSync } from "node:zlib";
import { Graph } from "dshex";
import { backtracking } from "./backtracking.js";
import { inChromium } from "./browser.js";
import { type Group, chart } from "./chart.js";
import { editing } from "./editing.js";
import { cell, duration, mebibytes, ratio, table } from "./format.js";
import { type Job, SIZES, fhir, firstOf, hasSharedData, realWorld, workload } from "./jobs.js";
import { live } from "./live.js";
import { objects } from "./objects.js";
import { type Measurement, type Order, type Runner, type Trial, measure, measureAll } from "./measure.js";
import { cores, dumpSummary } from "./pipeline.js";
import { proportion } from "./proportion.js";

const BULK: [string, number][] = hasSharedData
  ? [
      ["people", 20_000],
      ["records", 10_000],
      ["optional", 4000],
    ]
  : [["library", 20_000]];
const [FIRST] = BULK[0];
const CHART = "target/bench/performance.svg";

function trial(runner: Runner, job: Job, mode: Order["mode"] = "whole", repeats?: Order["repeats"]): Trial {
  return { runner, order: { ...job, mode, repeats } };
}

/** A peer's trouble is a finding, but ours fails the run. */
function run(...trials: Trial[]): Measurement[] {
  const all = measure(...trials);
  if (all.some(({ trouble }, at) => trouble && trials[at].runner === "dshex")) process.exitCode = 1;
  return all;
}

const secondsOf = ({ sample }: Measurement) => sample?.seconds;
const wasmOf = ({ sample }: Measurement) => sample?.wasmBytes?.[1];
const withMemory = (measurement: Measurement, bytes?: number) =>
  cell(measurement, bytes ? mebibytes(bytes) : "");

const PARTS: Record<string, () => void | Promise<void>> = {
  peers() {
    const runners = ["dshex", "shex.js", "rudof"] as const;
    const row = table(
      "From text to results, with peak memory",
      "Work",
      ...runners,
      "Against the faster peer",
    );
    const real = hasSharedData
      ? [fhir(), realWorld("GO-CAM", "gocam-"), realWorld("Wikidata", "wikidata-")]
      : [];
    const groups = [...BULK.map((bulk) => workload(...bulk)), ...real].map((job): Group => {
      const all = measureAll(runners, job);
      if (all[0].trouble) process.exitCode = 1;
      const fastest = Math.min(...all.slice(1).map((peer) => secondsOf(peer) ?? Infinity));
      row(
        job.name,
        ...all.map((each) => withMemory(each, each.sample?.bytes)),
        ratio(fastest, secondsOf(all[0])),
      );
      const bars = all.flatMap(({ sample }, index) =>
        sample ? { label: runners[index], seconds: sample.seconds } : [],
      );
      return { name: job.name, bars };
    });
    writeFileSync(CHART, chart(groups));
  },

  reading() {
    const row = table("Reading alone", "Work", "`Graph.parse`", "N3.js's parser", "Ratio");
    const defaults = BULK.flatMap(([name, size]) =>
      [...new Set([size, SIZES[name]])].map((size) => workload(name, size)),
    );
    for (const job of defaults) {
      const [ours, theirs] = run(trial("dshex", job, "read"), trial("N3.js", job, "read"));
      row(job.name, cell(ours), cell(theirs), ratio(secondsOf(theirs), secondsOf(ours)));
    }
  },

  alone() {
    const row = table(
      "Validation alone",
      "Work",
      "`validate`, `explain: false`",
      "A bare `oxttl` parse",
      "Ratio",
    );
    for (const job of BULK.map((bulk) => workload(...bulk))) {
      const [ours, bare] = run(trial("dshex", job, "alone"), trial("bare", job, "read"));
      row(job.name, cell(ours), cell(bare), ratio(secondsOf(ours), secondsOf(bare)));
    }
  },

  scaling() {
    const row = table(
      "Ten times the size, with wasm memory",
      "Work",
      "As named",
      "Ten times",
      "Time",
      "Memory",
      "Each triple of the larger",
    );
    // The workloads are compared with each other too, so they all take turns.
    const sizes = Object.entries(SIZES);
    const jobs = sizes.flatMap(([name, size]) => [workload(name, size), workload(name, 10 * size)]);
    const all = run(...jobs.map((job) => trial("dshex", job)));
    for (const [at, [name, size]] of sizes.entries()) {
      const [small, large] = all.slice(2 * at);
      const graph = Graph.parse(firstOf(jobs[2 * at + 1]).data);
      row(
        `${name}=${size}`,
        ...[small, large].map((each) => withMemory(each, wasmOf(each))),
        ratio(secondsOf(large), secondsOf(small)),
        ratio(wasmOf(large), wasmOf(small)),
        duration((secondsOf(large) ?? NaN) / graph.size),
      );
      graph.free();
    }
  },

  warm() {
    const TIMES = 20_000;
    const row = table("One small document, warm, from text to report", "Work", "dshex", "shex.js", "Ratio");
    for (const job of BULK.flatMap(([name]) => [workload(name, 1), workload(name, 10)])) {
      const times = [TIMES, TIMES / 20];
      const trials = (["dshex", "shex.js"] as const).map((runner, at) =>
        trial(runner, job, "whole", [times[at], times[at]]),
      );
      const both = run(...trials).map(({ sample, trouble }, at) => ({
        sample: sample && { ...sample, seconds: sample.seconds / times[at] },
        trouble,
      }));
      row(job.name, ...both.map((each) => cell(each)), ratio(secondsOf(both[1]), secondsOf(both[0])));
    }
  },

  memory() {
    const row = table("Wasm memory", "Work", "Time", "Before", "After");
    const show = (name: string, [measurement]: Measurement[]) =>
      row(name, cell(measurement), ...(measurement.sample?.wasmBytes ?? []).map(mebibytes));
    // Both workloads have more than 4.2 triples for each item.
    const large = workload(FIRST, 2_400_000);
    show(`${large.name} (over 10 million triples), streamed`, run(trial("dshex", large, "stream")));
    const small = workload(FIRST, 10);
    show(
      `${small.name}, 100,000 times after the first 100`,
      run(trial("dshex", small, "whole", [100, 100_000])),
    );
  },

  dump: dumpSummary,
  cores,
  backtracking,
  proportion,
  editing,
  objects: () => objects(hasSharedData ? workload("records", SIZES.records) : workload(FIRST, 10_000)),
  live: () => live(workload(FIRST, 1000)),
  browser: () => inChromium(workload(...BULK[0])),

  size() {
    const row = table("The modules", "File", "Size", "Gzipped");
    for (const file of ["dshex.wasm", "lite/dshex.wasm"]) {
      const wasm = readFileSync(`pkg/dist/${file}`);
      const sizes = [wasm.length, gzipSync(wasm, { level: 9 }).length];
      row(file, ...sizes.map((size) => `${Math.ceil(size / 1000)} kB`));
    }
  },
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
if (!chosen.every((part) => Object.hasOwn(PARTS, part))) {
  console.error(`usage: ./build.sh bench [${Object.keys(PARTS).join(" | ")}]…`);
  process.exit(2);
}
console.log(`${cpus().length} × ${cpus()[0].model}, ${mebibytes(totalmem())}, Node ${process.version}`);
if (!hasSharedData)
  console.log("The shared test data is absent, so a workload of the benchmark's own is used.");
const start = performance.now();
for (const part of chosen) await PARTS[part]();
console.log(
  `\nDone in ${duration((performance.now() - start) / 1000)}.${chosen.includes("peers") ? ` The chart is ${CHART}.` : ""}`,
);
