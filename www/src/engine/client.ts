// Puts questions to the worker, one at a time. A call into WebAssembly cannot be interrupted, so work is
// stopped by replacing the worker; the module is compiled once, here, to make that quick.
import wasmUrl from "dshex/dshex.wasm?url";
import { NO_ACCESS } from "../work/source";
import { state, update } from "../state/store";
import type { Inputs } from "../work/work";
import type { Arguments, Question, Reply, Request, Stop, Value } from "../worker/protocol";
import { type Outcome, isTrap, troubleOf } from "../worker/trouble";

/** Work that nobody wants may run this much longer, since a new worker must read every text again. */
const GRACE_MS = 500;
/** Work that ends sooner than this is never shown as in progress. */
const PATIENCE_MS = 300;
const STOPPED = { trouble: troubleOf("stopped", "Stopped before there was an answer.") };
const TRAPPED = {
  trouble: troubleOf(
    "broken",
    "The validator ran out of memory or met a bug, and has been restarted. Your texts are unchanged.",
  ),
};

interface Job {
  question: Question;
  args: unknown;
  inputs: Inputs;
  /** Absent once the question is withdrawn. */
  finish?(outcome: Outcome): void;
}

let queue: Job[] = [];
/** The jobs that wait for data or labels. The worker is free for others meanwhile. */
let waiting: Job[] = [];
let running: Job | undefined;
let worker: Worker | undefined;
let sent: Partial<Inputs> = {};
let phase = "Loading the validator";
/** The latest news of what the waiting jobs wait for. */
let progress = "";
let patience: ReturnType<typeof setTimeout> | undefined;
let compiled: Promise<WebAssembly.Module> | undefined = compile();
// The download begins before there is a question, and the first question reports its failure.
compiled.catch(() => {});

async function compile(): Promise<WebAssembly.Module> {
  const response = await fetch(wasmUrl);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  // Not every static host knows the media type that streaming needs.
  return response.headers.get("content-type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

/** After a failure, the next call tries again. */
export async function compiledModule(): Promise<WebAssembly.Module> {
  try {
    return await (compiled ??= compile());
  } catch (error) {
    compiled = undefined;
    throw error;
  }
}

function show(now: string): void {
  phase = now;
  if (state.busy) update({ busy: { ...state.busy, phase } });
}

function startWorker(): Worker {
  const started = new Worker(new URL("../worker/main.ts", import.meta.url), { type: "module" });
  started.onmessage = ({ data }: MessageEvent<Reply>) => {
    if ("phase" in data) show(data.phase);
    else if ("progress" in data) show((progress = data.progress));
    else if ("hasArrived" in data) resume();
    else if (data.trouble && isTrap(data.trouble)) abandon(TRAPPED);
    else finish(data);
  };
  started.onerror = () =>
    abandon({ trouble: troubleOf("broken", "The validator's worker could not be run.") });
  return started;
}

function finish(outcome: Outcome): void {
  const job = running;
  running = undefined;
  if (outcome.trouble?.kind !== "fetching") job?.finish?.(outcome);
  else if (job?.finish) waiting.push(job);
  next();
}

function resume(): void {
  queue.unshift(...waiting.splice(0));
  next();
}

/** Ends the running job together with its worker. */
function abandon(outcome: Outcome): void {
  if (worker) worker.onmessage = null;
  worker?.terminate();
  [worker, sent] = [undefined, {}];
  queue.unshift(...waiting.splice(0));
  finish(outcome);
}

async function next(): Promise<void> {
  if (running) return;
  const job = (running = queue.shift());
  if (!job) {
    if (waiting.length > 0) return show(progress);
    clearTimeout(patience);
    patience = undefined;
    if (state.busy) update({ busy: undefined });
    return;
  }
  patience ??= setTimeout(() => update({ busy: { phase, since: Date.now() - PATIENCE_MS } }), PATIENCE_MS);
  try {
    worker ??= startWorker();
    const module = await compiledModule();
    if (running !== job) return;
    const changed = Object.entries({ source: undefined, ...job.inputs }).filter(
      ([key, value]) => sent[key as keyof Inputs] !== value,
    );
    sent = job.inputs;
    const { question, args } = job;
    const { attempt } = state;
    // What was granted for one source must not reach another, whose question is still in the queue.
    const access = job.inputs.source === state.inputs.source ? state.access : NO_ACCESS;
    worker.postMessage({
      module,
      changed: Object.fromEntries(changed),
      access,
      attempt,
      question,
      args,
    } satisfies Request);
  } catch (error) {
    if (running === job)
      abandon({ trouble: troubleOf("broken", `The validator could not be loaded (${error}).`) });
  }
}

/** Asks about `inputs`, and returns a function that withdraws the question. */
export function ask<Q extends Question>(
  question: Q,
  args: Arguments<Q>,
  inputs: Inputs,
  receive: (outcome: Outcome<Value<Q>>) => void,
): () => void {
  const job: Job = { question, args, inputs, finish: receive as Job["finish"] };
  queue.push(job);
  next();
  return () => {
    job.finish = undefined;
    [queue, waiting] = [queue, waiting].map((jobs) => jobs.filter((other) => other !== job));
    if (running === job) setTimeout(() => running === job && abandon(STOPPED), GRACE_MS);
  };
}

/** The answer about the settled texts, or nothing if there is trouble. */
export function answerTo<Q extends Question>(question: Q, args: Arguments<Q>): Promise<Value<Q> | undefined> {
  return new Promise((resolve) => ask(question, args, state.settled, ({ value }) => resolve(value)));
}

export function stop(): void {
  const jobs = [...queue.splice(0), ...waiting.splice(0)];
  // An idle worker can listen, and keeps what it has fetched.
  if (running) abandon(STOPPED);
  else worker?.postMessage("stop" satisfies Stop);
  for (const job of jobs) job.finish?.(STOPPED);
  next();
}

export const runAgain = () => update({ attempt: state.attempt + 1 });
