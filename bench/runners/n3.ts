// Runs N3.js's parser alone, with no store.
import { createRequire } from "node:module";
import { first, order, report } from "./protocol.js";

const { Parser } = createRequire(import.meta.url)("n3");

await report(() => {
  if (new Parser({ baseIRI: order.base }).parse(first.data).length === 0)
    throw new Error("no triple was read");
  return [];
});
