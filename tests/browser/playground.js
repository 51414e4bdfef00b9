// Ways to open the built playground, to drive it, and to wait for what it shows.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { after, before } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { deflateSync } from "node:zlib";
import { ROOT } from "../package/support.js";
import { launch, serve } from "./support.js";

export const DIST = join(ROOT, "www/dist");
export const PREFIX = "PREFIX : <http://example.org/>\n";

const PATIENCE_MS = 60_000;

let browser, host;

before(async () => {
  host = await serve(DIST);
  browser = await launch();
});

after(async () => {
  await browser?.close();
  host?.close();
});

export const address = (suffix = "") => host.url + suffix;

/** The fragment of a link to the given texts. */
export function linkTo(inputs, place = {}, version = 1) {
  const work = {
    title: "Test",
    inputs: {
      schema: "",
      data: "",
      map: "",
      second: "",
      ocl: "",
      imports: {},
      base: "",
      closed: false,
      ...inputs,
    },
    place: { view: "results", tool: "infer", singleType: false, trail: [], lesson: "", ...place },
  };
  return `#v=${version}&s=${deflateSync(JSON.stringify(work)).toString("base64url")}`;
}

/** Opens the playground in a fresh profile. The test `t` fails if the page throws or asks another origin for anything. */
export async function visit(t, suffix = "", { allowedOrigin, ...options } = {}) {
  const context = await browser.newContext({ viewport: { width: 1400, height: 900 }, ...options });
  context.setDefaultTimeout(PATIENCE_MS);
  const [faults, requests] = [[], []];
  context.on("weberror", (thrown) => faults.push(thrown.error().stack));
  context.on("request", (request) => requests.push(request.url()));
  t.after(async () => {
    await context.close();
    const strays = requests.filter((url) => ![host.origin, allowedOrigin].includes(new URL(url).origin));
    assert.deepEqual([...faults, ...strays], []);
  });
  const page = Object.assign(await context.newPage(), { fetched: requests });
  page.on("dialog", (dialog) => dialog.accept());
  await page.goto(address(suffix));
  return page;
}

/** Waits until `read` gives `expected`: a value, or a pattern that its text matches. */
export async function eventually(read, expected) {
  for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(25)) {
    const actual = await read();
    try {
      return expected instanceof RegExp ? assert.match(actual, expected) : assert.deepEqual(actual, expected);
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

export const texts = async (locator) =>
  (await locator.allInnerTexts()).map((text) => text.replace(/\s+/g, " ").trim());

/** Waits until the elements have the given texts, or until their texts together match a pattern. */
export const shows = (locator, expected) =>
  eventually(
    async () => (Array.isArray(expected) ? texts(locator) : (await texts(locator)).join(" ")),
    expected,
  );

/** Waits for the verdicts on the texts as they now are. */
export const counts = (page, passing, failing) =>
  shows(
    page.locator('.status [aria-busy="false"]'),
    `${passing.toLocaleString("en")} conformant ${failing.toLocaleString("en")} nonconformant`,
  );

export const button = (scope, name) => scope.getByRole("button", { name, exact: typeof name === "string" });
export const press = (scope, name) => button(scope, name).click();
export const openTab = (page, name) => page.getByRole("tab", { name, exact: true }).click();
export const choose = (page, name) =>
  page.getByRole("radio", { name, exact: typeof name === "string" }).check();
export const editor = (page, name) => page.getByRole("textbox", { name, exact: true });

/** The text of an editor that is short enough to be drawn whole. */
export const textIn = async (page, name) =>
  (await editor(page, name).locator(".cm-line").allTextContents()).join("\n");

export async function write(page, name, text) {
  await editor(page, name).focus();
  await page.keyboard.press("ControlOrMeta+a");
  await (text ? page.keyboard.insertText(text) : page.keyboard.press("Delete"));
}

export async function append(page, name, text) {
  await editor(page, name).focus();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.insertText(text);
}

export async function openFile(page, name, content) {
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    press(page, `Open a file as the ${name}`),
  ]);
  await chooser.setFiles({ name: "file.txt", mimeType: "text/plain", buffer: Buffer.from(content) });
}

export async function downloadBy(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, name)]);
  return { name: download.suggestedFilename(), text: await readFile(await download.path(), "utf8") };
}
