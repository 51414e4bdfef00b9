// One run of `validate` or `fix`: what its flags ask, what it prints as each graph is done, and how it exits.
import { type Args, CommandError, type Flag } from "../command.js";
import type { Problem } from "../excerpt.js";
import { type SchemaTexts, graphOptions, labelOptions, loadSchema } from "../inputs.js";
import { readMap } from "../maps.js";
import { FORMATS, type Format, outputFor } from "./index.js";
import type { Output, Setting } from "./output.js";
import type { Remote } from "../remote.js";
import { plural, print, printable } from "../terminal.js";
import { type Checked, Checker } from "../checking/checker.js";
import { Tally } from "../checking/tally.js";

export const RUN_FLAGS: Record<string, Flag> = {
  merge: { help: "validate all the data as one graph" },
  output: { short: "o", value: "FORMAT", choices: FORMATS, help: "what to print" },
  json: { help: "the same as --output json; for several files, a list of reports" },
  summary: { help: "count the failures by constraint, with an example of each" },
  "max-failures": { value: "N", help: "list no more failures than this; all are still counted" },
  "no-explain": { help: "give verdicts alone, which is quicker" },
  quiet: { short: "q", help: "print only errors, and what --output or --summary asks for" },
  strict: { help: "exit with 1 on any warning, as when nothing was selected" },
};

export function formatOf(args: Args): Format {
  const format = args.get<Format>("output") ?? (args.has("json") ? "json" : "text");
  if (args.has("json") && format !== "json") throw new CommandError("give only one of --json and --output");
  return format;
}

export class Run {
  readonly checker: Checker;
  readonly schemaTexts: SchemaTexts;
  readonly #setting: Setting;
  readonly #output: Output;
  readonly #isQuiet: boolean;

  /** `isOne` says that there is one graph at most. Text is written to `stream`. */
  static async start(
    args: Args,
    { isOne, remote, stream }: { isOne: boolean; remote?: Remote; stream: "stdout" | "stderr" },
  ): Promise<Run> {
    const [format, isSummary, isQuiet] = [formatOf(args), args.has("summary"), args.has("quiet")];
    const isSilent = isQuiet && format === "text" && !isSummary;
    const { wants, open } = outputFor(isSilent ? undefined : format, isSummary);
    const [maxWork, maxFailures] = [args.count("max-work"), args.count("max-failures") ?? Infinity];
    const map = await readMap(args, remote?.wikibase);
    const loaded = await loadSchema(args, args.required("schema"), remote?.wikibase);
    const task = {
      map: map && { name: map.name, bytes: map.bytes },
      reading: await graphOptions(args),
      labelling: labelOptions(args, remote?.wikibase),
      explain: !args.has("no-explain") && !isSilent,
      ...{ wants, maxWork, maxFailures, stream },
    };
    const setting = {
      schema: loaded.input,
      schemaWarnings: loaded.input.problems("warning", loaded.schema.warnings),
      tally: new Tally(args.has("strict")),
      stream: process[stream],
      ...{ isOne, maxFailures },
    };
    return new Run(new Checker(task, loaded), loaded.texts, setting, open(setting), isQuiet);
  }

  private constructor(
    checker: Checker,
    texts: SchemaTexts,
    setting: Setting,
    output: Output,
    isQuiet: boolean,
  ) {
    [this.checker, this.schemaTexts] = [checker, texts];
    [this.#setting, this.#output, this.#isQuiet] = [setting, output, isQuiet];
    setting.tally.warnings += setting.schemaWarnings.length;
    this.#warn(setting.schemaWarnings);
  }

  add(checked: Checked): void {
    this.#setting.tally.add(checked);
    this.#warn(checked.warnings, checked.name);
    this.#show(checked.errors, checked.name);
    this.#output.add(checked);
  }

  /** Gives the exit status. */
  end(): number {
    const { tally } = this.#setting;
    this.#output.end();
    if (tally.isStrict && tally.warnings > 0)
      print(`dshex: --strict fails the run for its ${plural(tally.warnings, "warning")}`, process.stderr);
    return tally.status;
  }

  /** Warnings that fail the run are never kept quiet. */
  #warn(warnings: Problem[], name?: string): void {
    if (!this.#isQuiet || this.#setting.tally.isStrict) this.#show(warnings, name);
  }

  /** Among many files, a problem with the map or the schema has to say which it came up in. */
  #show(problems: Problem[], name?: string): void {
    for (const { shown, file } of problems) {
      const isElsewhere = !this.#setting.isOne && name && file && file !== name;
      print(isElsewhere ? `${shown}\n  with: ${printable(name)}` : shown, process.stderr);
    }
  }
}
