// The playground's main journey, in Firefox.
import assert from "node:assert/strict";
import { createServer } from "node:net";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { ROOT } from "../package/support.js";
import { launchFirefox } from "./firefox.js";
import { serve } from "./support.js";

const PREFIX = "PREFIX : <e:> ";
const PATIENCE_MS = 60_000;

const named = (role, name) => `::-p-aria([role="${role}"]${name ? `[name="${name}"]` : ""})`;
const find = (page, role, name) => page.locator(named(role, name)).setTimeout(PATIENCE_MS);
const press = (page, name) => find(page, "button", name).click();

/** Waits until the text or the value of an element matches `pattern`, and gives it. */
async function shows(page, [role, name], pattern) {
  for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(50)) {
    const element = await page.$(role === "document" ? "body" : named(role, name));
    const text =
      (await element?.evaluate((it) => it.value ?? it.innerText))?.replace(/\s+/g, " ").trim() ?? "";
    if (pattern.test(text)) return text;
    if (Date.now() > deadline) assert.match(text, pattern);
  }
}

async function counts(page, passing, failing) {
  await shows(page, ["document"], new RegExp(`\\b${passing} conformant ${failing} nonconformant`));
}

async function type(page, name, text) {
  await (await find(page, "textbox", name).waitHandle()).focus();
  const modifier = process.platform === "darwin" ? "Meta" : "Control";
  await page.keyboard.down(modifier);
  await page.keyboard.press("a");
  await page.keyboard.up(modifier);
  await page.keyboard.type(text);
}

/** A proxy that passes nothing on, and keeps the first line of each request. */
async function deadEnd(t) {
  const requests = [];
  const server = createServer((socket) =>
    socket
      .on("error", () => {})
      .once("data", (bytes) => {
        requests.push(String(bytes).split("\r\n")[0]);
        socket.destroy();
      }),
  );
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  t.after(() => server.close());
  return { origin: `http://127.0.0.1:${server.address().port}`, requests };
}

test("the playground in Firefox", async (t) => {
  const [host, proxy] = [await serve(join(ROOT, "www/dist")), await deadEnd(t)];
  t.after(host.close);
  const browser = await launchFirefox(proxy.origin);
  t.after(() => browser.close());
  const thrown = [];
  async function open(address, profile = browser) {
    const page = await profile.newPage();
    page.on("pageerror", (error) => thrown.push(error.stack));
    await page.goto(address, { timeout: PATIENCE_MS });
    return page;
  }
  const page = await open(host.url);

  await t.test("validates the first example, and explains its failure", async () => {
    await counts(page, 2, 1);
    await shows(page, ["listbox", "Results"], /:john.*:bob.*:mary/);
    await shows(page, ["main"], /has 2 foaf:age values.*has no foaf:name/);
  });

  await t.test("applies a repair, and undoes it", async () => {
    const before = await shows(page, ["textbox", "Data"], /:mary/);
    await press(page, "Apply");
    await counts(page, 3, 0);
    await shows(page, ["region", "Explanation"], /^:mary .*conforms to :Person/);
    await press(page, "Undo");
    await counts(page, 2, 1);
    assert.equal(await shows(page, ["textbox", "Data"], /:mary/), before);
  });

  await t.test("steps through the derivatives", async () => {
    // The button belongs to the explanation, which comes after the counts.
    await shows(page, ["region", "Explanation"], /^:mary does not conform/);
    await press(page, "Step through");
    await shows(page, ["group", "Steps"], /Step 2 of 2/);
    await press(page, "Previous step");
    await shows(page, ["group", "Steps"], /Step 1 of 2/);
    await shows(page, ["group", "Rule by rule"], /∂\(E ‖ F\) = ∂\(E\) ‖ F \| E ‖ ∂\(F\)/);
    await find(page, "tab", "Results").click();
  });

  await t.test("checks what is typed, and lists its problems", async () => {
    await type(page, "Schema", `${PREFIX}:S { :p @:Nothing }`);
    await shows(page, ["list", "Problems in the Schema"], /:Nothing/);
    await type(page, "Schema", `${PREFIX}:S { :p [1 2] }`);
    await type(page, "Data", `${PREFIX}:a :p 1 . :b :p 3 . :c :p 2 . :d :p 4 .`);
    await type(page, "Shape map", "{FOCUS :p _}@:S");
    await counts(page, 2, 2);
    await shows(page, ["main"], /:b has :p 3, but :S needs/);
  });

  await t.test("keeps the work over a reload", async () => {
    await shows(page, ["document"], /Draft saved/);
    await page.reload({ timeout: PATIENCE_MS });
    await shows(page, ["textbox", "Data"], /:d :p 4 \.$/);
    await counts(page, 2, 2);
  });

  await t.test("shares it with another profile by a link", async () => {
    await press(page, "Share");
    const link = await shows(page, ["textbox", "Link"], /#v=1&s=/);
    const other = await open(link, await browser.createBrowserContext());
    await shows(other, ["textbox", "Schema"], /:S \{ :p \[1 2\] \}$/);
    await counts(other, 2, 2);
  });

  assert.deepEqual([...thrown, ...proxy.requests], []);
});
