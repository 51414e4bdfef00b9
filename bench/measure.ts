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
const PATIENCE_SECONDS = 30;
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

export function measure(runner: Runner, job: Job, settings: Pick<Order, "mode" | "repeats">): Measurement {
  if (runner === "rudof" && job.batches.some(({ schema }) => /(^|>)\s*import\b/im.test(schema)))
    return { trouble: "not run: it would fetch the schema's imports" };
  const input = JSON.stringify({ ...job, ...settings } satisfies Order);
  const [command, ...args] = COMMANDS[runner];
  const samples: Sample[] = [];
  const deadline = Date.now() + 1000 * PATIENCE_SECONDS;
  while (samples.length < RUNS && Date.now() < deadline) {
    const run = spawnSync(command, args, {
      input,
      encoding: "utf8",
      timeout: 1000 * LIMIT_SECONDS,
      maxBuffer: Infinity,
    });
    const code = (run.error as NodeJS.ErrnoException | undefined)?.code;
    if (code === "ETIMEDOUT") return { trouble: `over ${LIMIT_SECONDS} s` };
    if (code === "ENOENT" || /ModuleNotFoundError/.test(run.stderr)) return { trouble: "not installed" };
    if (run.status !== 0)
      return {
        trouble: `crashed (${/^\S*Error.{0,50}/m.exec(run.stderr)?.[0] ?? run.signal ?? run.status})`,
      };
    samples.push(JSON.parse(run.stdout) as Sample);
  }
  const wrong =
    settings.mode === "read" ? 0 : Math.max(...samples.map(({ verdicts }) => wrongVerdicts(job, verdicts)));
  return {
    sample: samples.sort((a, b) => a.seconds - b.seconds)[samples.length >> 1],
    trouble: troubleOf(wrong),
  };
}

const troubleOf = (wrong: number) => (wrong > 0 ? `${wrong} wrong` : undefined);

/** Measures `job` with each runner, and holds the verdicts of each against those of the others. */
export function measureAll(runners: readonly Runner[], job: Job): Measurement[] {
  const all = runners.map((runner) => measure(runner, job, { mode: "whole" }));
  return all.map(({ sample, trouble }) => {
    const others = all.flatMap((other) =>
      other.sample && other.sample !== sample ? [other.sample.verdicts] : [],
    );
    return { sample, trouble: (sample && troubleOf(wrongVerdicts(job, sample.verdicts, others))) ?? trouble };
  });
}
