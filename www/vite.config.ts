// Builds the playground with relative URLs, so that it runs from any folder of any static host.
import { defineConfig } from "vite";

export default defineConfig({
  base: "./",
  worker: { format: "es" },
  // The budget that matters is of gzipped bytes, and a browser test holds it.
  build: { chunkSizeWarningLimit: 700 },
});
