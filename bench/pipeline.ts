// The command as a pipeline runs it: on a gzipped dump, and on many files with one core and with two.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { createWriteStream, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { duration, mebibytes, ratio, table } from "./format.js";
import { DATA, fhir, firstOf, hasSharedData } from "./jobs.js";

const COMMAND = "pkg/dist/cli/main.js";
const [SCHEMA, DUMP] = ["target/bench/dump.shex", "target/bench/dump.nt.gz"];
const [EX, XSD] = ["http://example.org/", "http://www.w3.org/2001/XMLSchema#"];
/** Each has five triples. */
const PEOPLE = 2_000_000;
const ROUNDS = 9;

/** Every hundredth person has an age in quotes. */
function* dump(): Generator<string> {
  for (let first = 0; first < PEOPLE; first += 1000) {
    const people = Array.from({ length: 1000 }, (_, index) => {
      const [n, node] = [first + index, `<${EX}person/${first + index}>`];
      return `${node} <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <${EX}Person> .
${node} <${EX}name> "Person ${n}" .
${node} <${EX}age> "${n % 90}"${n % 100 === 99 ? "" : `^^<${XSD}integer>`} .
${node} <${EX}mbox> <mailto:p${n}@example.org> .
${node} <${EX}knows> <${EX}person/${((n * 7919) % (PEOPLE / 100)) * 100}> .\n`;
    });
    yield people.join("");
  }
}

function timed(...[program, ...args]: string[]) {
  const start = performance.now();
  const { output, error } = spawnSync(program, args, {
    encoding: "utf8",
    stdio: Array(4).fill("pipe"),
    maxBuffer: Infinity,
  });
  if (error) throw error;
  return { seconds: (performance.now() - start) / 1000, output };
}

export async function dumpSummary(): Promise<void> {
  const shape = `{ :name xsd:string ; :age xsd:integer ; :mbox IRI ; :knows @:Person * }`;
  writeFileSync(SCHEMA, `PREFIX : <${EX}> PREFIX xsd: <${XSD}> start = @:Person :Person ${shape}`);
  await pipeline(dump(), createGzip({ level: 1 }), createWriteStream(DUMP));
  const flags = ["--summary", "--json", "-s", SCHEMA, DUMP];
  const { seconds, output } = timed(
    process.execPath,
    "--import=./target/bench/runners/memory.js",
    COMMAND,
    "validate",
    ...flags,
  );
  const { nonconformant, groups } = JSON.parse(output[1] as string);
  assert.deepEqual([nonconformant, groups[0].count], [PEOPLE / 100, PEOPLE / 100]);
  assert.equal(groups[0].examples[0].dataRange.start.line, 5 * 99 + 3);
  const row = table("`validate --summary` on a gzipped dump", "Triples", "Time", "WebAssembly memory");
  row((5 * PEOPLE).toLocaleString("en"), duration(seconds), mebibytes(Number(output[3])));
}

/** The cores are given by Linux's `taskset`, so that one core also has to do the engine's own compiling. */
export function cores(): void {
  if (!hasSharedData) return;
  const job = fhir();
  const folders = Array<string>(10).fill(join(DATA, "fhir/examples"));
  const flags = ["-s", join(DATA, "fhir/fhir.shex"), "--base", job.base, "-m", firstOf(job).map, ...folders];
  const rounds = Array.from({ length: ROUNDS }, () =>
    ["0", "0,1"].map((cores) =>
      timed("taskset", "-c", cores, process.execPath, COMMAND, "validate", ...flags),
    ),
  );
  const conformant = 10 * job.batches[0].documents.reduce((sum, { expect }) => sum + expect.conformant, 0);
  assert.match(rounds[0][0].output[1] as string, new RegExp(`^${conformant} conformant, `, "m"));
  for (const { output } of rounds.flat()) assert.equal(output[1], rounds[0][0].output[1]);
  const [one, two] = [0, 1].map(
    (column) => rounds.map((round) => round[column].seconds).sort((a, b) => a - b)[ROUNDS >> 1],
  );
  const row = table("`validate` on FHIR's examples, ten times over", "One core", "Two cores", "Ratio");
  row(duration(one), duration(two), ratio(one, two));
}
