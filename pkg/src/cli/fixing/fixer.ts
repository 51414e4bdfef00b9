// Fixes the files of one graph: finds the repairs, writes them if that is asked, and prints their diff.
import { readFileSync, statSync } from "node:fs";
import { relative, sep } from "node:path";
import { ShexError, applyRepair } from "../../node.js";
import { type Checked, type Checker, unchecked } from "../checking/checker.js";
import { formatOf } from "../outputs/run.js";
import { type Args, CommandError } from "../command.js";
import { type Data, parseData } from "../data.js";
import { Input } from "../excerpt.js";
import { STDIN } from "../files.js";
import { encodedLike, replace } from "../rewrite.js";
import { Lines, type Style, plural, printable, styled } from "../terminal.js";
import { correct } from "./correct.js";
import { unifiedDiff } from "./diff.js";
import { editOptions } from "./draft.js";

const STYLES: Record<string, Style | undefined> = { "-": "red", "+": "green", "@": "cyan" };

export class Fixer {
  corrections = 0;
  #files = 0;
  readonly #args: Args;
  readonly #checker: Checker;

  constructor(args: Args, checker: Checker) {
    [this.#args, this.#checker] = [args, checker];
  }

  get summary(): string {
    if (this.corrections === 0) return "No repair to make.";
    const count = `${plural(this.corrections, "repair")} in ${plural(this.#files, "file")}`;
    return this.#args.has("write") ? `Made ${count}.` : `That is after ${count}, which --write would make.`;
  }

  /** Fixes `parts` as one graph, frees them, and gives what is left. */
  async fix(parts: Data[]): Promise<Checked> {
    const checker = this.#checker;
    const verdicts = new Map<number, boolean>();
    const isEditable = (part: number) => {
      if (!verdicts.has(part)) verdicts.set(part, this.#isEditable(parts[part].input));
      return verdicts.get(part) === true;
    };
    let { name } = parts[0].input;
    try {
      const { texts, counts } = await checker.blamed(() => correct(checker, parts, isEditable));
      for (const [part, text] of [...texts].sort(([a], [b]) => a - b)) {
        const { graph, input } = parts[part];
        name = input.name;
        const fixed = new Input(name, encodedLike(input.bytes as Uint8Array, text));
        parts[part] = await parseData(fixed, checker.task.reading);
        graph.free();
        if (this.#args.has("write")) await this.#write(input, fixed);
        if (formatOf(this.#args) === "text" && !this.#args.has("quiet")) printDiff(input, fixed);
        this.corrections += counts[part];
        this.#files++;
      }
    } catch (error) {
      for (const { graph } of parts) graph.free();
      return unchecked(name, error);
    }
    return checker.checkParts(parts);
  }

  /** It is asked only of a text that has slips, and says why if it has to keep them. */
  #isEditable(input: Input): boolean {
    const obstacle = this.#obstacle(input);
    const message = `its slips are left as they are: ${obstacle}`;
    if (obstacle && !this.#args.has("quiet")) input.report("note", [{ code: "unwritable-repair", message }]);
    return !obstacle;
  }

  #obstacle(input: Input): string | undefined {
    if (!input.bytes) return "it is too large to edit; split it first";
    if (input.name !== STDIN && !isAsStored(input)) return "it is not a plain file; unpack it first";
    try {
      applyRepair(input.text, { remove: [], add: [] }, editOptions(this.#checker.task.reading));
    } catch (error) {
      if (error instanceof ShexError) return error.diagnostics[0].message;
      throw error;
    }
  }

  async #write(input: Input, fixed: Input): Promise<void> {
    if (!isAsStored(input))
      throw new CommandError(`cannot write ${input.name}: it has changed since it was read`);
    await replace(input.name, fixed.bytes as Uint8Array);
  }
}

function isAsStored({ name, bytes }: Input): boolean {
  return statSync(name).isFile() && readFileSync(name).equals(bytes as Uint8Array);
}

/** Anywhere but on a terminal this is a patch, and must not differ from the file by an escape or a byte-order mark. */
function printDiff(before: Input, after: Input): void {
  const textOf = ({ bytes, text }: Input) => (bytes?.[0] === 0xef ? Buffer.from(bytes).toString() : text);
  const path = printable(relative(".", before.name).replaceAll(sep, "/"));
  const lines = new Lines("");
  for (const line of unifiedDiff(path, textOf(before), textOf(after))) {
    if (!process.stdout.isTTY) lines.add(line);
    else {
      const [shown, style] = [printable(line.trimEnd().replaceAll("\t", "  ")), STYLES[line[0]]];
      lines.add(`${style ? styled(style, shown) : shown}\n`);
    }
  }
  lines.flush();
}
