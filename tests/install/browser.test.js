// The tarball in Chromium, on a page and in a worker, through bundlers that have no configuration.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";
import * as vite from "vite";
import webpack from "webpack";
import { launch, serve } from "../browser/support.js";
import { VALIDATION, VERDICTS, projectWith } from "./support.js";

const pageWith = (script) => `<!doctype html><script type="module" src="${script}"></script>`;

function sources(folder, specifier) {
  const validate = `import { Graph, Schema, init } from "${specifier}";
    const validate = () => ${VALIDATION};`;
  return {
    [`${folder}/worker.js`]: `${validate} init().then(() => postMessage(validate()));`,
    [`${folder}/index.js`]: `${validate}
      let early;
      try { validate(); } catch (error) { early = error.diagnostics[0].code; }
      const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
      worker.onmessage = ({ data }) => init().then(() => (document.title = [early, validate(), data].join(" ")));`,
  };
}

const FILES = {
  ...sources("src", "dshex"),
  ...sources("plain", "../node_modules/dshex/pkg/dist/index.js"),
  "index.html": pageWith("./src/index.js"),
  "plain/index.html": pageWith("index.js"),
  "webpack/index.html": pageWith("main.js"),
};

const LOCAL = { host: "127.0.0.1", port: 0 };

async function addressOf(t, folder) {
  const { url, close } = await serve(folder);
  t.after(close);
  return url;
}

/** Each puts the project on a server, and gives the page's address. */
const WAYS = {
  "a plain module script": async (t, root) => `${await addressOf(t, root)}plain/index.html`,
  async "Vite's development server"(t, root) {
    const server = await vite.createServer({ root, logLevel: "error", server: LOCAL });
    t.after(() => server.close());
    return (await server.listen()).resolvedUrls.local[0];
  },
  async "Vite's build"(t, root) {
    await vite.build({ root, logLevel: "error" });
    const server = await vite.preview({ root, preview: LOCAL });
    t.after(() => server.close());
    return server.resolvedUrls.local[0];
  },
  async webpack(t, root) {
    const stats = await promisify(webpack)({
      context: root,
      mode: "production",
      output: { path: join(root, "webpack") },
    });
    assert.deepEqual(stats.toJson().errors, []);
    return addressOf(t, join(root, "webpack"));
  },
};

test("the tarball works in a browser", async (t) => {
  const { folder } = projectWith(t, FILES);
  const browser = await launch();
  t.after(() => browser.close());
  for (const [name, start] of Object.entries(WAYS)) {
    await t.test(`through ${name}`, async (t) => {
      const page = await browser.newPage();
      t.after(() => page.close());
      page.on("pageerror", (error) => t.diagnostic(error.message));
      await page.goto(await start(t, folder));
      await page.waitForFunction(() => document.title);
      assert.equal(await page.title(), `not-initialised ${VERDICTS} ${VERDICTS}`);
    });
  }
});
