// Runs a job in fresh processes, checks its verdicts, and takes the median.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Job } from "./jobs.js";
import { type Verdicts, wrongVerdicts } from "./verdicts.js";

/** What a runner reads from its standard input. */
export interface Order extends Job {
  /** `whole` times everything. `alone` times only `validate`, with no explanations, and `read` only reading the data. */
  mode: "whole" | "alone" | "read" | "stream";
  /** To time `whole` warm: how many documents go by before the clock starts, and how many after. */
  repeats?: [number, number];
}

/** What a runner prints. */
export interface Sample {
  seconds: number;
  /** For each document. */
  verdicts: Verdicts[];
  /** The process's peak resident size. */
  bytes: number;
  /** The size of the WebAssembly memory when the clock started, and when it stopped. */
  wasmBytes?: [number, number];
}

/** With no sample, `trouble` says why. With one, it says what was wrong with the verdicts. */
export interface Measurement {
  sample?: Sample;
  trouble?: string;
}

export type Runner = "dshex" | "shex.js" | "rudof" | "bare" | "N3.js";

const LIMIT_SECONDS = 180;
/** No further run is started once a runner has spent this long on a job. */
const PATIENCE_SECONDS = 60;
const RUNS = 7;

const inNode = (name: string) => [
  process.execPath,
  "--max-old-space-size=8192",
  fileURLToPath(new URL(`runners/${name}.js`, import.meta.url)),
];
const COMMANDS: Record<Runner, string[]> = {
  dshex: inNode("dshex"),
  "shex.js": inNode("shexjs"),
  bare: inNode("bare"),
  "N3.js": inNode("n3"),
  rudof: ["python3", join("bench", "runners", "rudof.py")],
};

/** A runner, and what it is to do. */
export interface Trial {
  runner: Runner;
  order: Order;
}

/** Gives a sample, or else says why there is none. */
function once({ runner, order }: Trial): Sample | string {
  if (runner === "rudof" && order.batches.some(({ schema }) => /(^|>)\s*import\b/im.test(schema)))
    return "not run: it would fetch the schema's imports";
  const [command, ...args] = COMMANDS[runner];
  const run = spawnSync(command, args, {
    input: JSON.stringify(order),
    encoding: "utf8",
    timeout: 1000 * LIMIT_SECONDS,
    maxBuffer: Infinity,
  });
  const code = (run.error as NodeJS.ErrnoException | undefined)?.code;
  if (code === "ETIMEDOUT") return `over ${LIMIT_SECONDS} s`;
  if (code === "ENOENT" || /ModuleNotFoundError/.test(run.stderr)) return "not installed";
  if (run.status !== 0)
    return `crashed (${/^\S*Error.{0,50}/m.exec(run.stderr)?.[0] ?? run.signal ?? run.status})`;
  return JSON.parse(run.stdout) as Sample;
}

/** The trials take turns, so that a slow spell of the machine weighs on them alike. */
export function measure(...trials: Trial[]): Measurement[] {
  const all = trials.map((trial) => ({ trial, samples: [] as Sample[], spent: 0, trouble: "" }));
  for (let round = 0; round < RUNS; round++) {
    for (const each of all.filter(({ spent, trouble }) => !trouble && spent < 1000 * PATIENCE_SECONDS)) {
      const [start, outcome] = [Date.now(), once(each.trial)];
      each.spent += Date.now() - start;
      if (typeof outcome === "string") each.trouble = outcome;
      else each.samples.push(outcome);
    }
  }
  return all.map(({ trial: { order }, samples, trouble }) => {
    if (trouble) return { trouble };
    const wrong = order.mode === "read" ? [0] : samples.map(({ verdicts }) => wrongVerdicts(order, verdicts));
    return {
      sample: samples.sort((a, b) => a.seconds - b.seconds)[samples.length >> 1],
      trouble: troubleOf(Math.max(...wrong)),
    };
  });
}

const troubleOf = (wrong: number) => (wrong > 0 ? `${wrong} wrong` : undefined);

/** Measures `job` with each runner, and holds the verdicts of each against those of the others. */
export function measureAll(runners: readonly Runner[], job: Job): Measurement[] {
  const all = measure(...runners.map((runner): Trial => ({ runner, order: { ...job, mode: "whole" } })));
  return all.map(({ sample, trouble }) => {
    const others = all.flatMap((other) =>
      other.sample && other.sample !== sample ? [other.sample.verdicts] : [],
    );
    return { sample, trouble: (sample && troubleOf(wrongVerdicts(job, sample.verdicts, others))) ?? trouble };
  });
}
