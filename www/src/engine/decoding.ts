// Decodes a file by the validator's own rule. It runs on the page, so that it need not wait for a busy worker.
import { decodeText, init } from "dshex";
import { compiledModule } from "./client";

export async function decode(bytes: Uint8Array): Promise<string> {
  await init(await compiledModule());
  return decodeText(bytes);
}
