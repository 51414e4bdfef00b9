// Compares dshex with shex.js on generated cases, and prints a smallest case for each kind of disagreement.
// docs/from-shexjs.md says how to run it, and settles the kinds that it finds.
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { Script, createContext } from "node:vm";
import { Graph, Schema, convertSchema } from "dshex";
import { EX, XSD } from "../package/support.js";
import { NODES, generate } from "./generate.js";

const [folder, cases = 5000] = process.argv.slice(2);
if (!folder) throw new Error("usage: node tests/peer/shexjs.js FOLDER_WITH_SHEXJS_INSTALLED [CASES]");
const peer = createRequire(resolve(folder, "package.json"));
const { ShExValidator } = peer("@shexjs/validator");
const { ctor: neighbourhood } = peer("@shexjs/neighborhood-rdfjs");
const { Parser, Store } = peer("n3");

const TOO_SLOW = "takes over a second";
const [caller, context] = [new Script("work()"), createContext()];
const withinTime = (work) => caller.runInContext(Object.assign(context, { work }), { timeout: 1000 });

const shexcOf = (schema) => convertSchema(schema, { to: "shexc", prefixes: { "": EX, xsd: XSD } });

/** Both verdicts on each pair. It throws if dshex refuses the schema, as it must one with a negation cycle. */
function verdicts({ schema, triples }, map) {
  const turtle = triples.join("\n");
  const [ours, graph] = [Schema.parse(shexcOf(schema)), Graph.parse(turtle)];
  const { results } = ours.validate(graph, map, { explain: false });
  for (const object of [ours, graph]) object.free();
  const store = neighbourhood(new Store(new Parser().parse(turtle)));
  return results.map(({ node, shape, status }) => {
    try {
      // A validator for each pair, or its verdict may depend on the pairs before it.
      const validator = new ShExValidator(structuredClone(schema), store, { repairs: false });
      return [status, withinTime(() => validator.validateShapeMap([{ node, shape }]))[0].status];
    } catch (error) {
      return [status, error.code === "ERR_SCRIPT_EXECUTION_TIMEOUT" ? TOO_SLOW : `throws ${error.name}`];
    }
  });
}

/** Whether a case stays well formed without a member, or without an item of a list of the given length. */
const isOptional = (part, length) =>
  /^(expression|valueExpr|inverse|extra|closed|extends|abstract|flags|triples\[\])$/.test(part) ||
  (/^(shapes|extends)\[\]$/.test(part) && length > 1);

/** Every value that lacks one part of `value`, or has a part in the place of what holds it. */
function* simplifications(value, name) {
  if (typeof value !== "object") return;
  const rebuilt = (entries) =>
    Array.isArray(value) ? entries.map(([, part]) => part) : Object.fromEntries(entries);
  const entries = Object.entries(value);
  yield* value.expressions ?? value.shapeExprs ?? (value.type === "ShapeNot" ? [value.shapeExpr] : []);
  if (value.valueExpr?.expression) yield value.valueExpr.expression;
  if (value.min !== undefined) yield rebuilt(entries.filter(([key]) => key !== "min" && key !== "max"));
  for (const [index, [key]] of entries.entries())
    if (isOptional(Array.isArray(value) ? `${name}[]` : key, entries.length))
      yield rebuilt(entries.toSpliced(index, 1));
  for (const [index, [key, part]] of entries.entries())
    for (const simpler of simplifications(part, key)) yield rebuilt(entries.with(index, [key, simpler]));
}

function shrink(found, pair, outcome) {
  for (const simpler of simplifications(found)) {
    try {
      if (verdicts(simpler, [pair])[0].join() !== outcome.join()) continue;
    } catch {
      continue;
    }
    return shrink(simpler, pair, outcome);
  }
  return found;
}

const FEATURES =
  /"(inverse|extra|closed|extends|abstract|ShapeAnd|ShapeOr|pattern|\w*length|\w+digits|m\w+clusive|\w+Stem\w*|Language|language)"|#\w+/g;

const kinds = new Map();
const counts = { cases: 0, refused: 0, pairs: 0, conformant: 0, [TOO_SLOW]: 0, "pairs that differ": 0 };
for (let seed = 1; counts.cases < cases; seed++) {
  const generated = generate(seed);
  const map = NODES.flatMap((node) => generated.schema.shapes.map(({ id }) => ({ node, shape: id })));
  let outcomes;
  try {
    outcomes = verdicts(generated, map);
  } catch (error) {
    if (error.kind !== "schema") throw error;
    counts.refused++;
    continue;
  }
  const differences = [...outcomes.keys()].filter(
    (index) => ![outcomes[index][0], TOO_SLOW].includes(outcomes[index][1]),
  );
  counts[TOO_SLOW] += outcomes.filter(([, theirs]) => theirs === TOO_SLOW).length;
  counts.cases++;
  counts.pairs += map.length;
  counts.conformant += outcomes.filter(([ours]) => ours === "conformant").length;
  counts["pairs that differ"] += differences.length;
  if (differences.length === 0) continue;

  const [pair, outcome] = [map[differences[0]], outcomes[differences[0]]];
  const { schema, triples } = shrink(generated, pair, outcome);
  const features = [...new Set(JSON.stringify(schema).match(FEATURES))].sort().join(" ").replaceAll('"', "");
  const kind = `dshex ${outcome[0]}, shex.js ${outcome[1]}: ${features}`;
  const lines = [
    shexcOf(schema).replace(/^PREFIX.*/gm, ""),
    triples.join(" "),
    `<${pair.node}>@<${pair.shape}>`,
  ];
  const text = lines.map(
    (line) =>
      `  ${line
        .replace(/<http:..example.org.(\w+)>/g, ":$1")
        .replace(/\s+/g, " ")
        .trim()}`,
  );
  kinds.set(kind, [...(kinds.get(kind) ?? []), text.join("\n")]);
}

for (const [kind, texts] of [...kinds].sort(([, a], [, b]) => b.length - a.length))
  console.log(`${texts.length} × ${kind}\n${texts.sort((a, b) => a.length - b.length)[0]}`);
console.log(counts);
