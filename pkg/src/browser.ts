// The entry for browsers and workers. Bundlers know this form of URL, and copy the file that it names.
import { useHost } from "./runtime.js";

useHost({ locate: (source) => source ?? new URL("./dshex.wasm", import.meta.url) });

export * from "./api.js";
