// How texts enter the module.
import { SOURCE, check } from "./check.js";
import { messageOf, usageError } from "./error.js";
import type { Source } from "./types.js";

/** The two arguments by which the main text of a call enters the module. */
export type Text = [bytes: Uint8Array, isString: boolean];

const encoder = new TextEncoder();
const scratch = new Uint8Array(1 << 16);

export function bytesOf(name: string, source: Source): Text {
  check(name, source, SOURCE);
  return typeof source === "string" ? [encoder.encode(source), true] : [source, false];
}

/** As `bytesOf`, but valid only until the next call. A new array costs more than encoding a short text. */
export function borrowedBytesOf(name: string, source: Source): Text {
  if (typeof source !== "string" || 3 * source.length > scratch.length) return bytesOf(name, source);
  return [scratch.subarray(0, encoder.encodeInto(source, scratch).written), true];
}

/** The caller may reuse its buffer, and may have it from another realm. `slice` would not copy a Node `Buffer`. */
export function copyOf(source: Source): Source {
  return typeof source === "string" ? source : new Uint8Array(source);
}

export function jsonOf(name: string, value: object): string {
  try {
    return JSON.stringify(value);
  } catch (cause) {
    throw usageError("bad-argument", `${name} cannot be written as JSON: ${messageOf(cause)}`, cause);
  }
}

/** The chunks of a stream as bytes. */
export async function* bytesFrom(
  chunks: AsyncIterable<Source> | ReadableStream<Uint8Array>,
): AsyncGenerator<Text> {
  // A string may end in the first half of a surrogate pair.
  let half = "";
  for await (const chunk of "getReader" in chunks ? chunksOf(chunks) : chunks) {
    if (typeof chunk !== "string") {
      yield bytesOf("a chunk", chunk);
      continue;
    }
    const text = half + chunk;
    half = /[\uD800-\uDBFF]/.test(text.slice(-1)) ? text.slice(-1) : "";
    yield bytesOf("a chunk", text.slice(0, text.length - half.length));
  }
  if (half) yield bytesOf("a chunk", half);
}

/** Not every browser lets a stream be iterated. */
async function* chunksOf(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    await reader.cancel();
  }
}
