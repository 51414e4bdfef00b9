// The tarball where a server's code is bundled or sandboxed: esbuild, Jest, and Cloudflare's runtime.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { build } from "esbuild";
import { Miniflare } from "miniflare";
import { folderWith } from "../package/support.js";
import { ENTRIES, VALIDATION, VERDICTS, projectWith, run, tool } from "./support.js";

const SPECS = `
  const { pathToFileURL } = require("node:url");

  describe.each(${JSON.stringify(ENTRIES)})("%s", (entry) => {
    beforeEach(() => jest.resetModules());

    test("validates, and adds no global", () => {
      const before = Object.getOwnPropertyNames(globalThis);
      const { Graph, Schema } = require(entry);
      expect(${VALIDATION}).toBe("${VERDICTS}");
      expect(Object.getOwnPropertyNames(globalThis)).toEqual(before);
    });

    test("takes a URL and bytes from outside the sandbox", async () => {
      const { Graph, Schema, init } = require(entry);
      await init(pathToFileURL(require.resolve(entry.replace("/inline", "") + "/dshex.wasm")));
      const schema = Schema.parse(Buffer.from("<S> EXTERNAL"), { externals: Buffer.from("<S> { <é> . }") });
      expect(schema.validate(Graph.parse(Buffer.from("<n> <é> [] .")), "<n>@<S>").conforms).toBe(true);
    });
  });`;

const workerOn = (entry) => `
  import { Graph, Schema, init } from "${entry}";
  const schema = Schema.parse("<S> { <p> BNODE }");
  // A reifier is a blank node that oxttl names at random, and randomness is restricted out here.
  const graph = Graph.parse("<n> <p> << <a> <b> <c> >> .");
  export default {
    async fetch() {
      await init();
      return Response.json([schema.validate(graph, "<n>@<S>").conforms, ${VALIDATION}]);
    },
  };`;

test("the tarball on a server", async (t) => {
  const { folder } = projectWith(t, { "entries.test.cjs": SPECS });
  const bundle = (contents, options) =>
    build({ stdin: { contents, resolveDir: folder }, bundle: true, logLevel: "silent", ...options });

  for (const entry of ENTRIES) {
    for (const [format, file] of [
      ["esm", "main.mjs"],
      ["cjs", "main.cjs"],
    ]) {
      await t.test(`${entry} works in esbuild's ${format} for Node, far from the package`, async (t) => {
        const elsewhere = folderWith(t, {});
        const program = `import { Graph, Schema } from "${entry}"; console.log(${VALIDATION});`;
        const { warnings } = await bundle(program, {
          platform: "node",
          format,
          outfile: join(elsewhere, file),
        });
        assert.deepEqual(warnings, []);
        assert.equal(run(elsewhere, process.execPath, file), VERDICTS);
      });
    }

    await t.test(`${entry} works in Cloudflare's runtime`, async (t) => {
      const outdir = folderWith(t, {});
      // These are Wrangler's conditions, and it too keeps a .wasm file as a module of its own.
      const conditions = ["workerd", "worker", "browser"];
      await bundle(workerOn(entry), { format: "esm", conditions, loader: { ".wasm": "copy" }, outdir });
      const runtime = new Miniflare({
        host: "127.0.0.1",
        // Miniflare would otherwise fetch a sample of this data from Cloudflare.
        cf: false,
        telemetry: { enabled: false },
        compatibilityDate: "2025-01-01",
        modules: true,
        modulesRoot: outdir,
        modulesRules: [{ type: "CompiledWasm", include: ["**/*.wasm"] }],
        scriptPath: join(outdir, "stdin.js"),
      });
      t.after(() => runtime.dispose());
      const response = await fetch(await runtime.ready);
      assert.equal(await response.text(), JSON.stringify([true, VERDICTS]));
    });
  }

  for (const environment of ["node", "jsdom"]) {
    await t.test(`every entry works in Jest with ${environment}`, () => {
      const flags = [`--env=${environment}`, "--json", "--no-watchman", `--cacheDirectory=${folder}/.cache`];
      assert.equal(JSON.parse(run(folder, tool("jest"), ...flags)).numPassedTests, 2 * ENTRIES.length);
    });
  }
});
