// The tarball in Chromium, on a page and in a worker, through bundlers that have no configuration.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";
import { build } from "esbuild";
import * as vite from "vite";
import webpack from "webpack";
import { launch, listen, serve } from "../browser/support.js";
import { VALIDATION, VERDICTS, projectWith } from "./support.js";

const pageWith = (script) => `<!doctype html><script type="module" src="${script}"></script>`;

/** The page and its worker use the full entry. The page uses the small one too, whose module has the same name. */
function sources(folder, specifier, liteSpecifier) {
  const validate = `import { Graph, Schema, init } from "${specifier}";
    const validate = () => ${VALIDATION};`;
  return {
    [`${folder}/worker.js`]: `${validate} init().then(() => postMessage(validate()));`,
    [`${folder}/index.js`]: `${validate}
      import * as lite from "${liteSpecifier}";
      const validateLite = ({ Graph, Schema }) => ${VALIDATION};
      lite.init().then(() => (window.liteVerdicts = validateLite(lite)));
      let early;
      try { validate(); } catch (error) { early = error.diagnostics[0].code; }
      const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
      worker.onmessage = ({ data }) => init().then(() => (document.title = [early, validate(), data].join(" ")));`,
  };
}

const DIST = "../node_modules/dshex/pkg/dist";
const FILES = {
  ...sources("src", "dshex", "dshex/lite"),
  ...sources("plain", `${DIST}/index.js`, `${DIST}/lite/index.js`),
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
      assert.equal(await (await page.waitForFunction(() => window.liteVerdicts)).jsonValue(), VERDICTS);
    });
  }
});

const programOn = (entry) => `import { Graph, Schema, init } from "${entry}";
  init().then(() => ${VALIDATION}, (error) => error.message).then((outcome) => (document.title = outcome));`;

const STRICT = "script-src 'self'";
const WORKS = new RegExp(`^${VERDICTS}$`);

/** An entry, esbuild's format, the page's policy, and what the page ends with. */
const BUNDLES = [
  ["dshex/inline", "esm", "", WORKS],
  ["dshex/inline", "iife", "", WORKS],
  ["dshex/lite/inline", "iife", "", WORKS],
  ["dshex", "esm", "", /could not be loaded: .*404.* help: .*"dshex\/inline"/],
  ["dshex/lite", "iife", "", /could not be loaded: .* help: .*"dshex\/lite\/inline"/],
  ["dshex/inline", "iife", STRICT, /could not be loaded: .* help: add 'wasm-unsafe-eval'/],
  ["dshex/inline", "iife", `default-src 'none'; ${STRICT} 'wasm-unsafe-eval'`, WORKS],
];

test("a bundle from esbuild, which copies no file, works or says what to do", async (t) => {
  const { folder } = projectWith(t, {});
  const browser = await launch();
  t.after(() => browser.close());
  for (const [entry, format, policy, expected] of BUNDLES) {
    await t.test(`${entry} as ${format}, under ${policy || "no policy"}`, async (t) => {
      const stdin = { contents: programOn(entry), resolveDir: folder };
      const { outputFiles } = await build({ stdin, format, bundle: true, write: false, logLevel: "error" });
      const files = {
        "/": ["text/html", format === "esm" ? pageWith("main.js") : '<script src="main.js"></script>'],
        "/main.js": ["text/javascript", outputFiles[0].text],
      };
      const { origin, close } = await listen(({ url }, response) => {
        if (!files[url]) return response.writeHead(404).end();
        const [type, body] = files[url];
        response.writeHead(200, { "content-type": type, "content-security-policy": policy }).end(body);
      });
      t.after(close);
      const page = await browser.newPage();
      t.after(() => page.close());
      await page.goto(origin);
      await page.locator("title").waitFor({ state: "attached" });
      assert.match(await page.title(), expected);
    });
  }
});
