// `dshex validate`.
import { existsSync } from "node:fs";
import { type Graph, type LabelOptions, Names, type Report, type Result } from "../node.js";
import { type Args, type Command, CommandError, type Flag } from "./command.js";
import { Input, printError } from "./excerpt.js";
import { printFailures } from "./failures.js";
import { readInput } from "./files.js";
import { DATA_FLAGS, JSON_FLAG, SCHEMA_FLAGS, readGraph, readSchema } from "./inputs.js";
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

export const LABEL_FLAGS: Record<string, Flag> = {
  labels: { help: "show the data's labels beside IRIs, as in wd:Q5 (human)" },
  languages: { value: "TAGS", help: "the languages of the labels, as in fr,en; implies --labels" },
};

export function labelOptions(args: Args): LabelOptions {
  const languages = args
    .get("languages")
    ?.split(",")
    .map((tag) => tag.trim());
  return { labels: args.has("labels") || args.has("languages"), languages };
}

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
    ...LABEL_FLAGS,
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
    const labelling = labelOptions(args);
    const progress = new Progress();

    async function reportOn(graph: Graph, data: Input): Promise<Report> {
      const ask = () => schema.validate(graph, map?.text, { maxWork, ...labelling });
      const report = await (map ?? schemaInput).blamed(["map"], () =>
        schemaInput.blamed(["schema", "limit"], ask),
      );
      for (const warning of report.warnings) {
        // The schema has given that warning already.
        if (warning.code !== "unknown-extension")
          ((warning.range && map) || data).report("warning", [warning]);
      }
      if (!args.has("json") && !report.conforms) {
        const locate = ({ node }: Result) => graph.locate(node);
        const names = new Names({ schema, graph, ...labelling });
        printFailures(report, { data, schema: schemaInput, names, locate });
        names.free();
      }
      return report;
    }

    const [reports, tally] = [[] as object[], new Tally()];
    const isSingle = args.files.length === 1;
    for (const [index, path] of args.files.entries()) {
      try {
        const { graph, input } = await readGraph(args, path, progress);
        const report = await reportOn(graph, input).finally(() => graph.free());
        tally.add(report);
        if (args.has("json")) reports.push(isSingle ? report : { file: path, ...report });
      } catch (error) {
        if (isSingle) throw error;
        progress.clear();
        printError(error);
        tally.unchecked.push(path);
      }
      progress.show(path, (index + 1) / args.files.length);
    }
    progress.clear();
    if (args.has("json")) printJson(isSingle ? reports[0] : reports);
    else print(styled(tally.status === 0 ? "green" : "red", tally.summary));
    return tally.status;
  },
};

/** What all the files come to. */
class Tally {
  /** The files that gave an error and no report. */
  readonly unchecked: string[] = [];
  readonly #counts = { conformant: 0, nonconformant: 0 };
  #conforms = true;

  add({ conforms, results }: Report): void {
    this.#conforms &&= conforms;
    for (const { status } of results) this.#counts[status]++;
  }

  get status(): number {
    return this.unchecked.length > 0 ? 2 : Number(!this.#conforms);
  }

  get summary(): string {
    const counts = Object.entries(this.#counts).map(([status, count]) => `${count} ${status}`);
    const { length } = this.unchecked;
    const rest =
      length > 0 ? `; ${plural(length, "file")} not checked: ${printable(this.unchecked.join(", "))}` : "";
    return counts.join(", ") + rest;
  }
}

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
  const text = args.get("map");
  if (text && !text.includes("@") && existsSync(text))
    throw new CommandError(`--map takes the text of a map; for a file, write --map-file ${text}`);
  if (text !== undefined) return new Input("--map", Buffer.from(text));
  if (!ways[1]) return ways[2] ? focusMap(args) : undefined;
  const map = await readInput(args.required("map-file"));
  if (!map.isText)
    throw new CommandError(`${map.name} is not UTF-8, nor UTF-16 with a byte-order mark; save it as UTF-8`);
  return map;
}
