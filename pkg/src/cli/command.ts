// What a subcommand is, and how its arguments are read and its help is written.
import { parseArgs } from "node:util";

export interface Flag {
  help: string;
  /** The name of its value, if it takes one. */
  value?: string;
  short?: string;
  choices?: readonly string[];
  repeats?: boolean;
  /** Whether it is only another way to give a file. */
  isFile?: boolean;
}

export interface Command {
  name: string;
  summary: string;
  /** What follows the name in the usage line. */
  usage: string;
  /** Said after the flags: the exit status, an example. */
  notes: string;
  flags: Record<string, Flag>;
  /** Resolves to the exit status. */
  run(args: Args): Promise<number>;
}

/** A mistake in the command line, or a file that cannot be read. */
export class CommandError extends Error {}

export class Args {
  readonly #values: Record<string, unknown>;
  /** The arguments that are not flags, after those of a flag that `isFile`. */
  readonly files: string[];

  constructor(command: Command, argv: string[]) {
    const flags = { ...command.flags, help: { help: "", short: "h" } } as Record<string, Flag>;
    const options = Object.entries(flags).map(([name, { value, short }]) => {
      return [name, { type: value ? "string" : "boolean", multiple: true, ...(short && { short }) }] as const;
    });
    try {
      const { values, positionals } = parseArgs({
        args: argv,
        options: Object.fromEntries(options),
        allowPositionals: true,
      });
      [this.#values, this.files] = [values, positionals];
    } catch (error) {
      const [problem] = (error as Error).message.split(/\.\s/);
      throw new CommandError(`${problem}; \`dshex ${command.name} --help\` lists the options`);
    }
    for (const [name, { choices, repeats, value, isFile }] of Object.entries(flags)) {
      if (isFile) this.files.unshift(...this.all(name));
      if (value && !repeats && this.all(name).length > 1)
        throw new CommandError(`--${name} may be given only once`);
      const wrong = this.all(name).find((given) => choices && !choices.includes(given));
      if (wrong !== undefined)
        throw new CommandError(`--${name} must be one of ${choices?.join(", ")}, not "${wrong}"`);
    }
  }

  all(name: string): string[] {
    return (this.#values[name] ?? []) as string[];
  }

  has(name: string): boolean {
    return this.all(name).length > 0;
  }

  get<T extends string = string>(name: string): T | undefined {
    return this.all(name)[0] as T | undefined;
  }

  required<T extends string = string>(name: string): T {
    if (!this.has(name)) throw new CommandError(`--${name} is required`);
    return this.get(name) as T;
  }

  count(name: string): number | undefined {
    const text = this.get(name);
    if (text !== undefined && !/^\d+$/.test(text))
      throw new CommandError(`--${name} must be a whole number, not "${text}"`);
    return text === undefined ? text : Number(text);
  }

  /** The values of a flag that takes `NAME=VALUE`. A name that is a URL may have `=` in it too. */
  pairs(name: string, split: "first" | "last"): [string, string][] {
    return this.all(name).map((pair) => {
      const at = split === "first" ? pair.indexOf("=") : pair.lastIndexOf("=");
      if (at < 0) throw new CommandError(`--${name} needs a value with "=" in it, not "${pair}"`);
      return [pair.slice(0, at), pair.slice(at + 1)];
    });
  }

  /** The files, which must be exactly those that `names` describes. */
  exactly(...names: string[]): string[] {
    if (this.files.length < names.length) throw new CommandError(`${names[this.files.length]} is missing`);
    if (this.files.length > names.length)
      throw new CommandError(`"${this.files[names.length]}" is one argument too many`);
    return this.files;
  }
}

export function columns(rows: [string, string][]): string {
  const width = Math.min(
    48,
    rows.reduce((widest, [left]) => Math.max(widest, left.length), 0),
  );
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join("\n");
}

export function helpFor({ name, summary, usage, notes, flags }: Command): string {
  const rows = Object.entries(flags).map(([flag, { help, value, short, choices }]): [string, string] => [
    `${short ? `-${short},` : "   "} --${flag}${value ? ` ${value}` : ""}`,
    choices ? `${help}: ${choices.join(", ")}` : help,
  ]);
  return `${summary}\n\nUsage: dshex ${name} ${usage}\n\n${columns(rows)}\n\n${notes}`;
}
