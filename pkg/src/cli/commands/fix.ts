// `dshex fix`: makes the repairs that need no person, and reports the rest as `validate` does.
import { existsSync, realpathSync } from "node:fs";
import { Run } from "../outputs/run.js";
import { type Command, CommandError } from "../command.js";
import { Fixer } from "../fixing/fixer.js";
import { type DataPath, dataPaths } from "../paths.js";
import { print } from "../terminal.js";
import { FILE_FLAGS, USAGE, requireData } from "./data-files.js";

export const fix: Command = {
  name: "fix",
  summary: "Mend the slips in RDF data that need no person, and list the rest.",
  usage: USAGE,
  notes: `Prints a diff of the repairs that make nothing up and lose nothing, such as a misspelt predicate or a
number in quotes. What is left goes to standard error, or with --output takes the place of the diff.
Exits with 0 if the files conform as they now are, 1 if not, and 2 on an error.

Example: dshex fix -s person.shex --write data`,
  flags: { write: { short: "w", help: "make the repairs in the files" }, ...FILE_FLAGS },
  async run(args) {
    requireData(args);
    if (args.has("write") && args.files.includes("-"))
      throw new CommandError("--write cannot rewrite standard input");
    const { paths: all, isOne } = dataPaths(args);
    const [paths, isMerged] = [distinct(all), args.has("merge")];
    const run = await Run.start(args, { isOne: isOne || isMerged, stream: "stderr" });
    const fixer = new Fixer(args, run.checker);
    for (const unit of isMerged ? [paths] : paths.map((path) => [path])) {
      const { parts, unread } = await run.checker.readAll(unit);
      for (const checked of unread.length > 0 ? unread : [await fixer.fix(parts)]) run.add(checked);
    }
    const status = run.end();
    if (!args.has("quiet")) print(fixer.summary, process.stderr);
    return status || Number(fixer.corrections > 0 && !args.has("write"));
  },
};

/** A file that is named twice is fixed once. */
function distinct(paths: DataPath[]): DataPath[] {
  const seen = new Set<string>();
  return paths.filter(({ path }) => seen.size < seen.add(existsSync(path) ? realpathSync(path) : path).size);
}
