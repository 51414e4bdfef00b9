// The worker: long work, stale work, a trap, and a module that does not load.
import assert from "node:assert/strict";
import { test } from "node:test";
import * as ui from "./playground.js";

/** Runs in the worker. While a text says so, the module's calls that read data or compare schemas never end. */
function sabotage() {
  const inputs = {};
  addEventListener("message", (event) => Object.assign(inputs, event.data.changed));
  const { get } = Object.getOwnPropertyDescriptor(WebAssembly.Instance.prototype, "exports");
  const held =
    (work, field) =>
    (...args) => {
      while (inputs[field].includes("# endless"));
      return work(...args);
    };
  Object.defineProperty(WebAssembly.Instance.prototype, "exports", {
    get() {
      const real = get.call(this);
      return {
        ...real,
        rawgraph_read: held(real.rawgraph_read, "data"),
        rawschema_compare: held(real.rawschema_compare, "second"),
      };
    },
  });
}

const prepare = (context) =>
  context.route(/assets\/worker-.*\.js$/, async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: `(${sabotage})();${await response.text()}` });
  });

test("long work shows its progress, can be stopped, and gives way to an edit", async (t) => {
  const page = await ui.visit(t, "", { prepare });
  const progress = page.getByRole("progressbar", { name: "Reading the data" });
  await ui.counts(page, 2, 1);
  await ui.append(page, "Data", "# endless");
  await progress.waitFor();
  await ui.press(page, "Stop");
  await ui.shows(page.locator(".trouble").first(), /Stopped before there was an answer/);
  await progress.waitFor({ state: "detached" });

  await ui.button(page, "Run again").first().click();
  await progress.waitFor();
  await ui.write(page, "Data", "");
  await ui.counts(page, 0, 3);
  await ui.eventually(() => page.workers().length, 1);
});

test("an answer to an earlier question fades while the new one is awaited", async (t) => {
  const inputs = { schema: "<S> {}", second: "<S> {}" };
  const page = await ui.visit(t, ui.linkTo(inputs, { view: "tools", tool: "compare" }), { prepare });
  const isFaded = () =>
    ui.stage(page, "Comparison").evaluate((it) => getComputedStyle(it.parentElement).opacity < 1);
  await ui.shows(ui.stage(page, "Comparison"), /^Safe/);
  assert.equal(await isFaded(), false);
  await ui.write(page, "Second schema", "<S> { <p> . } # endless");
  await page.getByRole("progressbar", { name: "Comparing" }).waitFor();
  assert.equal(await isFaded(), true);
  await ui.press(page, "Stop");
});

test("when the module runs out of memory the texts are intact, and the next edit is validated", async (t) => {
  const page = await ui.visit(t, "", { flags: ["--js-flags=--wasm-max-mem-pages=512"] });
  await ui.counts(page, 2, 1);
  // Its 40 kB spell out 40 MB of IRIs, and this browser gives a module 32 MiB.
  const names = Array.from({ length: 2000 }, (_, at) => `long:${at}`);
  const greedy = `PREFIX long: <http://example.org/${"x".repeat(20_000)}>\n:bob :p ${names.join(",\n")} .`;
  const data = await ui.textIn(page, "Data");
  await ui.append(page, "Data", greedy);
  await ui.shows(page.locator(".trouble").first(), /No verdict.*ran out of memory.*has been restarted/);
  assert.equal((await ui.downloadOf(page, "Data")).text, data + greedy);
  await ui.editor(page, "Data").press("ControlOrMeta+z");
  await ui.counts(page, 2, 1);
  await ui.shows(ui.verdict(page), ":mary does not conform to :Person");
});

test("a module that did not load is reported, and fetched again on request", async (t) => {
  const prepare = (context) => context.route("**/*.wasm", (route) => route.fulfill({ status: 503 }));
  const page = await ui.visit(t, "", { prepare });
  await ui.shows(page.locator(".trouble"), /could not be loaded.*503/);
  await page.context().unrouteAll();
  await ui.press(page, "Run again");
  await ui.counts(page, 2, 1);
});
