// The worker: long work, stale work, a trap, and a module that does not load.
import assert from "node:assert/strict";
import { test } from "node:test";
import * as ui from "./playground.js";

/** Runs in the worker. While the data says so, the module's calls that read it never end. */
function sabotage() {
  let data = "";
  addEventListener("message", (event) => (data = event.data.changed.data ?? data));
  const { get } = Object.getOwnPropertyDescriptor(WebAssembly.Instance.prototype, "exports");
  Object.defineProperty(WebAssembly.Instance.prototype, "exports", {
    get() {
      const real = get.call(this);
      const rawgraph_read = (...args) => {
        while (data.includes("# endless"));
        return real.rawgraph_read(...args);
      };
      return { ...real, rawgraph_read };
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

test("when the module runs out of memory the texts are intact, and the next edit is validated", async (t) => {
  const page = await ui.visit(t, "", { flags: ["--js-flags=--wasm-max-mem-pages=512"] });
  await ui.counts(page, 2, 1);
  // Its 40 kB spell out 40 MB of IRIs, and this browser gives a module 32 MiB.
  const names = Array.from({ length: 2000 }, (_, at) => `long:${at}`);
  const greedy = `PREFIX long: <http://example.org/${"x".repeat(20_000)}>\n:bob :p ${names.join(",\n")} .`;
  const data = await ui.textIn(page, "Data");
  await ui.append(page, "Data", greedy);
  await ui.shows(page.locator(".trouble").first(), /No verdict.*ran out of memory.*has been restarted/);
  assert.equal((await ui.downloadBy(page, "Download the Data")).text, data + greedy);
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
