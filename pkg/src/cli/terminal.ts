// Writing to the terminal. Whatever comes from a user's file passes through `printable` on its way.
type Stream = NodeJS.WriteStream;

const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };
export type Style = keyof typeof CODES;

// Control characters, line separators, and the marks that reorder text on the screen.
const UNSAFE = /[\p{Cc}\u2028\u2029\u202A-\u202E\u2066-\u2069]/gu;
const escaped = (character: string) =>
  `\\u${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`;

/** `text` on one line, with nothing in it that a terminal would act on. */
export function printable(text: string): string {
  return text.replace(UNSAFE, escaped);
}

/** Marks up a line that is already printable. */
export function styled(style: Style, text: string, stream: Stream = process.stdout): string {
  const hasColour = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  return hasColour ? `\x1b[${CODES[style]}m${text}\x1b[0m` : text;
}

export function print(text: string, stream: Stream = process.stdout): void {
  stream.write(`${text}\n`);
}

/** Prints a schema, a query or data. In each of those languages the escapes stand for the characters. */
export function printText(text: string): void {
  print(
    text
      .trimEnd()
      .replace(UNSAFE, (character) => ("\n\t".includes(character) ? character : escaped(character))),
  );
}

export function printJson(value: unknown): void {
  printText(JSON.stringify(value, null, 2));
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** A bar on standard error, if that is a terminal and the work takes long enough to need one. */
export class Progress {
  #due = Date.now() + 300;
  #isShown = false;

  show(label: string, fraction: number): void {
    if (!process.stderr.isTTY || Date.now() < this.#due) return;
    const bar = "█".repeat(Math.round(24 * fraction)).padEnd(24, "░");
    const line = `${bar} ${Math.floor(100 * fraction)}% ${printable(label)}`;
    process.stderr.write(`\r\x1b[K${line.slice(0, (process.stderr.columns || 80) - 1)}`);
    [this.#due, this.#isShown] = [Date.now() + 100, true];
  }

  clear(): void {
    if (this.#isShown) process.stderr.write("\r\x1b[K");
    this.#isShown = false;
  }
}
