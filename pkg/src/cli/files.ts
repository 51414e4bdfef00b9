// Reads a file or standard input, or writes a file, and says why if it cannot.
import { readFile, writeFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { CommandError } from "./command.js";
import { Input } from "./excerpt.js";

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

export const STDIN = "<stdin>";

let hasReadStdin = false;

export const reasonOf = ({ code = "", message }: NodeJS.ErrnoException) => REASONS[code] ?? message;

function unreadable(path: string): (error: NodeJS.ErrnoException) => never {
  return (error) => {
    throw new CommandError(`cannot read ${path}: ${reasonOf(error)}`);
  };
}

export function takeStdin(): NodeJS.ReadStream {
  if (hasReadStdin) throw new CommandError("standard input can be read only once");
  hasReadStdin = true;
  return process.stdin;
}

/** A file, or standard input for `-`. */
export async function readInput(path: string): Promise<Input> {
  if (path === "-") return new Input(STDIN, await buffer(takeStdin()));
  return new Input(path, await readFile(path).catch(unreadable(path)));
}

export async function writeOutput(path: string, text: string): Promise<void> {
  await writeFile(path, text).catch((error: NodeJS.ErrnoException) => {
    const reason = error.code === "ENOENT" ? "there is no such folder" : reasonOf(error);
    throw new CommandError(`cannot write ${path}: ${reason}`);
  });
}
