// `dshex validate`.
import type { Failure, Report, Result } from "../node.js";
import { type Args, type Command, CommandError, type Flag } from "./command.js";
import { Input, InputError } from "./excerpt.js";
import { DATA_FLAGS, JSON_FLAG, SCHEMA_FLAGS, readGraph, readInput, readSchema } from "./inputs.js";
import { Names } from "./names.js";
import { Progress, plural, print, printJson, printable, styled } from "./terminal.js";

export const SCHEMA_FILE: Record<string, Flag> = {
  schema: { short: "s", value: "FILE", help: "the schema: ShExC, ShExJ or ShExR" },
};
export const FOCUS_FLAGS: Record<string, Flag> = {
  node: { short: "n", value: "NODE", help: "a node: ex:ann, <ann>, a full IRI or _:b1" },
  shape: { value: "LABEL", help: "a shape, written likewise; START if left out" },
};
export const WORK_FLAG: Record<string, Flag> = {
  "max-work": { value: "STEPS", help: "how hard to try before giving no answer" },
};

export const validate: Command = {
  name: "validate",
  summary: "Check RDF data against a schema, and say what to fix.",
  usage: "--schema FILE [--map MAP | --map-file FILE | --node NODE --shape LABEL] [options] DATA...",
  notes: `Each DATA file is validated on its own; - is standard input. With no map, every subject is
checked against the start shape. Exits with 0 if all conform, 1 if not, and 2 on an error.

Example: dshex validate -s person.shex -m '{FOCUS a ex:Person}@ex:Person' people.ttl`,
  flags: {
    ...SCHEMA_FILE,
    map: { short: "m", value: "MAP", help: "a shape map" },
    "map-file": { value: "FILE", help: "a file with a shape map, compact or JSON" },
    ...FOCUS_FLAGS,
    json: { help: `${JSON_FLAG.json.help}; for several files, a list of reports` },
    ...DATA_FLAGS,
    ...SCHEMA_FLAGS,
    ...WORK_FLAG,
  },
  async run(args) {
    const [schemaPath, maxWork] = [args.required("schema"), args.count("max-work")];
    if (args.files.length === 0)
      throw new CommandError("DATA is missing; name a file, or - for standard input");
    const map = await readMap(args);
    const { schema, input: schemaInput } = await readSchema(args, schemaPath);
    const [progress, reports, counts] = [new Progress(), [] as object[], { conformant: 0, nonconformant: 0 }];
    let status = 0;
    for (const [index, path] of args.files.entries()) {
      try {
        const { graph, input } = await readGraph(args, path, progress);
        const ask = () =>
          schemaInput.blamed(["schema", "limit"], () => schema.validate(graph, map?.text, { maxWork }));
        const report = await (map ?? schemaInput).blamed(["map"], ask);
        for (const warning of report.warnings)
          (warning.range && map ? map : input).report("warning", [warning]);
        for (const result of report.results) counts[result.status]++;
        if (args.has("json")) reports.push(args.files.length > 1 ? { file: path, ...report } : report);
        else if (!report.conforms)
          printFailures(report, { data: input, schema: schemaInput, names: new Names(schema, graph) });
        status = Math.max(status, report.conforms ? 0 : 1);
        graph.free();
      } catch (error) {
        if (!(error instanceof InputError) || args.files.length === 1) throw error;
        error.report();
        status = 2;
      }
      progress.show(path, (index + 1) / args.files.length);
    }
    progress.clear();
    if (args.has("json")) printJson(args.files.length > 1 ? reports : reports[0]);
    else
      print(
        styled(
          status === 0 ? "green" : "red",
          `${counts.conformant} conformant, ${counts.nonconformant} nonconformant`,
        ),
      );
    return status;
  },
};

/** The map for `--node` and `--shape`, whose values need no angle brackets if they are plainly IRIs. */
export function focusMap(args: Args): Input {
  const written = (name: string) =>
    /^(\w+:\/\/|urn:|mailto:|(?!START$|true$|false$)[^:<"'\d+-][^:]*$)/.test(name) ? `<${name}>` : name;
  return new Input(
    "--node",
    Buffer.from(`${written(args.required("node"))} @${written(args.get("shape") ?? "START")}`),
  );
}

async function readMap(args: Args): Promise<Input | undefined> {
  const ways = [args.has("map"), args.has("map-file"), args.has("node") || args.has("shape")];
  if (ways.filter(Boolean).length > 1)
    throw new CommandError("give only one of --map, --map-file and --node");
  if (ways[0]) return new Input("--map", Buffer.from(args.required("map")));
  if (!ways[1]) return ways[2] ? focusMap(args) : undefined;
  const map = await readInput(args.required("map-file"));
  if (map.text.includes("\uFFFD"))
    throw new CommandError(`${map.name} is in a legacy encoding or is not text; save it as UTF-8`);
  return map;
}

interface Context {
  data: Input;
  schema: Input;
  names: Names;
}

/** A failure that several results share is printed once, with all of them. */
function printFailures(report: Report, context: Context): void {
  const groups = new Map<string, { failure: Failure; results: Result[] }>();
  for (const result of report.results) {
    for (const failure of result.failures ?? []) {
      const key = `${failure.dataRange?.start.offset} ${failure.message}`;
      const group = groups.get(key) ?? { failure, results: [] };
      group.results.push(result);
      groups.set(key, group);
    }
  }
  const pair = ({ node, shape }: Result) => `${context.names.of(node)} as ${context.names.of(shape)}`;
  for (const { failure, results } of groups.values()) {
    const { message, dataRange, schemaRange } = failure;
    const more = results.length > 3 ? `, and ${results.length - 3} more` : "";
    const lines = [
      `${styled("bold", `${context.data.place(dataRange)}:`)} ${styled("red", "error:")} ${printable(message)}`,
      ...context.data.excerpt(dataRange, "red"),
      `  ${styled("cyan", "constraint:")} ${context.schema.place(schemaRange)}`,
      ...context.schema.excerpt(schemaRange, "cyan"),
      `  ${styled("cyan", "fails:")} ${results.slice(0, 3).map(pair).join(", ")}${more}`,
    ];
    print(`${lines.join("\n")}\n`);
  }
  const cut = report.results.filter((result) => result.truncated).length;
  if (cut > 0) print(`Not every failure is listed for ${plural(cut, "result")}.`);
  if (groups.size === 0)
    print(`${context.data.place()}: a node conforms to a shape that the map says it must not`);
}
