// Builds the playground with relative URLs, so that it runs from any folder of any static host.
import { defineConfig } from "vite";

export default defineConfig({
  base: "./",
  worker: { format: "es", rolldownOptions: { output: { entryFileNames: "assets/worker-[hash].js" } } },
  build: {
    // These have light-dark(). Its stand-in for older browsers would not follow the switch of theme.
    target: ["chrome123", "firefox120", "safari17.5"],
    license: { fileName: "licences.txt" },
    // The budget that matters is of gzipped bytes, and a browser test holds it.
    chunkSizeWarningLimit: 700,
  },
});
