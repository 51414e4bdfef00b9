// Questions whose cost could run out of proportion to their size. The tests check their answers.
import { Graph, Schema } from "dshex";
import { duration, mebibytes, table } from "./format.js";

const options = { prefixes: { "": "http://example.org/" } };
const each = (count: number, write: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => write(index)).join(" ");
const read = (schema: string, data: string) =>
  [Schema.parse(schema, options), Graph.parse(data, options)] as const;

/** The answer, and the median time of three. */
function timed<T>(work: () => T): [answer: T, time: string] {
  const runs = Array.from({ length: 3 }, () => {
    const start = performance.now();
    return { answer: work(), seconds: (performance.now() - start) / 1000 };
  });
  const { answer, seconds } = runs.sort((a, b) => a.seconds - b.seconds)[1];
  return [answer, duration(seconds)];
}

type Row = [work: string, time: string, remark: string];

const friends = (i: number, size: number) => `:p${(i + 1) % size}, :p${(i * 7 + 3) % size}`;

function linkedPeople(size: number): Row[] {
  const [schema, graph] = read(
    "start = @:P :P { :name . ; :knows @:P * }",
    each(size, (i) => `:p${i} ${i % 100 ? ":name 1 ;" : ""} :knows ${friends(i, size)} .`),
  );
  const [report, validating] = timed(() => schema.validate(graph));
  const [{ groups }, summarizing] = timed(() => schema.summarize(graph));
  const work = `${size.toLocaleString("en")} linked people, 1% without a name`;
  return [
    [work, validating, `${mebibytes(JSON.stringify(report, null, 2).length)} as \`--json\``],
    ["The same, by `summarize`", summarizing, `${groups[0].count} faults`],
  ];
}

function missingCodes(size: number): Row[] {
  const schema = `start = { :code [${each(size, (i) => `:code${i}`)}] }`;
  const data = each(size, (i) => `:n${i} :code :kode${i} .`);
  const [unexplained, explained] = [false, true].map((explain) =>
    timed(() => {
      const [parsed, graph] = read(schema, data);
      return parsed.validate(graph, undefined, { explain });
    }),
  );
  const work = `${size.toLocaleString("en")} codes missing from a set of as many IRIs, from text`;
  return [[work, explained[1], `${unexplained[1]} unexplained`]];
}

function stems(size: number): Row[] {
  const schema = `start = { :code [${each(size, (i) => `:s${i}-~`)}] }`;
  const data = each(size, (i) => `:n${i} :code :s${i}-x .`);
  const [, time] = timed(() => {
    const [parsed, graph] = read(schema, data);
    return parsed.validate(graph);
  });
  return [[`${size.toLocaleString("en")} stems and as many values, from text`, time, ""]];
}

/** The person at fault knows two others, who know others in turn, so that the verdict rests on the whole graph. */
function localRepair(size: number): Row[] {
  const [schema, graph] = read(
    ":P { :name . ; :knows @:P * }",
    `:ann :nmae 1 ; :knows :p1, :p2 . ${each(size, (i) => `:p${i} :name 1 ; :knows ${friends(i, size)} .`)}`,
  );
  const [ann, person] = ["ann", "P"].map((name) => options.prefixes[""] + name);
  const [, validating] = timed(() => schema.validate(graph, ":ann@:P"));
  const [, time] = timed(() => schema.repairs(graph, ann, person));
  const work = `\`repairs\` of one slip among ${size.toLocaleString("en")} linked people`;
  return [[work, time, `${validating} to validate that node`]];
}

function optionalGroups(count: number): Row[] {
  const [schema, graph] = read(
    `start = { ${each(count, (i) => `(:label [@x-l${i}] ; :desc [@x-l${i}] ?)? ;`)} :label LITERAL * }`,
    each(count, (i) => `:n :label "a"@x-l${i} ${i % 2 ? `; :desc "b"@x-l${i}` : ""} .`),
  );
  const [, time] = timed(() => schema.validate(graph));
  return [[`${count} optional groups beside a catch-all`, time, `${graph.size} triples`]];
}

function typing(shapes: number, nodes: number): Row[] {
  const [schema, graph] = read(
    each(shapes, (i) => `:S${i} { :name . ; :p${i} . }`),
    each(nodes, (i) => `:n${i} :name 1 ; :p${i % shapes} 1 .`),
  );
  const [, time] = timed(() => schema.typing(graph));
  return [
    [`\`typing\` of ${shapes.toLocaleString("en")} shapes by ${nodes.toLocaleString("en")} nodes`, time, ""],
  ];
}

const CASES: (() => Row[])[] = [
  () => linkedPeople(10_000),
  () => missingCodes(1000),
  () => stems(2000),
  () => stems(20_000),
  () => localRepair(100_000),
  () => optionalGroups(20),
  () => optionalGroups(200),
  () => typing(1500, 30_000),
];

export function proportion(): void {
  const row = table("Cost in proportion", "Work", "Time", "");
  for (const measure of CASES) for (const cells of measure()) row(...cells);
}
