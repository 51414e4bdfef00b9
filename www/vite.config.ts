// Builds the playground with relative URLs, so that it runs from any folder of any static host.
import { readFileSync } from "node:fs";
import { type Plugin, defineConfig } from "vite";

/** Vite lists the licences of npm's libraries. These are our own, and those of the crates inside the module. */
const notices: Plugin = {
  name: "notices",
  generateBundle() {
    const read = (name: string) => readFileSync(new URL(`../${name}`, import.meta.url), "utf8");
    const source = ["LICENSE-MIT", "LICENSE-APACHE", "NOTICES.txt"].map(read).join("\n\n");
    this.emitFile({ type: "asset", fileName: "licences-validator.txt", source });
  },
};

export default defineConfig({
  base: "./",
  plugins: [notices],
  worker: { format: "es", rolldownOptions: { output: { entryFileNames: "assets/worker-[hash].js" } } },
  build: {
    // These have light-dark(). Its stand-in for older browsers would not follow the switch of theme.
    target: ["chrome123", "firefox120", "safari17.5"],
    license: { fileName: "licences-page.txt" },
    // The budget that matters is of gzipped bytes, and a browser test holds it.
    chunkSizeWarningLimit: 700,
  },
});
