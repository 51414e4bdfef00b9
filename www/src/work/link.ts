// Share links. The fragment `v=…&s=…` holds the version, and the work as JSON, in zlib's format, in base64url.
import { Unreadable, type Work, checkFormat, formatOf, readWork } from "./work";

/** A link that inflates to more than this is refused. */
const MAX_BYTES = 64 * 2 ** 20;

export async function fragmentOf(work: Work): Promise<string> {
  const packed = new Blob([JSON.stringify(work)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `#v=${formatOf(work)}&s=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

export async function workIn(fragment: URLSearchParams): Promise<Work> {
  checkFormat(Number(fragment.get("v")));
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      size += chunk.length;
      if (size > MAX_BYTES) throw new RangeError();
      output.enqueue(chunk);
    },
  });
  try {
    const binary = atob((fragment.get("s") ?? "").replaceAll("-", "+").replaceAll("_", "/"));
    const packed = new Blob([Uint8Array.from(binary, (byte) => byte.charCodeAt(0))]).stream();
    const json = packed.pipeThrough(new DecompressionStream("deflate")).pipeThrough(limit);
    return readWork(await new Response(json).json());
  } catch {
    throw new Unreadable(size > MAX_BYTES ? "holds more than 64 MB" : "is damaged, or was cut short");
  }
}
