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
export const linkTo = (inputs, place = {}, title = "Test") =>
  `#v=1&s=${deflateSync(JSON.stringify({ title, inputs, place })).toString("base64url")}`;

/**
 * Opens the playground in a fresh profile, after `prepare` has had the profile. The test `t` fails if the page
 * throws, or asks any origin but its own and `allowedOrigin` for anything. With `flags` it has a browser of its own.
 */
export async function visit(t, suffix = "", { allowedOrigin, prepare, flags, ...options } = {}) {
  const own = flags && (await launch(...flags));
  const context = await (own ?? browser).newContext({ viewport: { width: 1400, height: 900 }, ...options });
  context.setDefaultTimeout(PATIENCE_MS);
  const [faults, requests] = [[], []];
  context.on("weberror", (thrown) => faults.push(thrown.error().stack));
  context.on("request", (request) => requests.push(request.url()));
  t.after(async () => {
    await (own ?? context).close();
    const strays = requests.filter((url) => ![host.origin, allowedOrigin].includes(new URL(url).origin));
    assert.deepEqual([...faults, ...strays], []);
  });
  await prepare?.(context);
  const page = Object.assign(await context.newPage(), { fetched: requests });
  page.on("dialog", (dialog) => dialog.accept());
  await page.goto(address(suffix));
  return page;
}

/** Follows a link from the page that is open, as when it is pasted into the address bar. */
export async function follow(page, fragment) {
  const main = await page.locator("main").elementHandle();
  await page.evaluate((hash) => (location.hash = hash), fragment);
  await main.waitForElementState("hidden");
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
export const chooseTool = (page, tool) => page.getByRole("combobox", { name: "Tool" }).selectOption(tool);
export const choose = (page, name) =>
  page.getByRole("radio", { name, exact: typeof name === "string" }).check();
export const editor = (page, name) => page.getByRole("textbox", { name, exact: true });

/** The text of an editor that is short enough to be drawn whole. */
export const textIn = (page, name) =>
  editor(page, name).evaluate((lines) => Array.from(lines.children, (line) => line.textContent).join("\n"));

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

export async function openFileBy(page, name, content) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, name)]);
  await chooser.setFiles({ name: "file.txt", mimeType: "text/plain", buffer: Buffer.from(content) });
}

export const openFile = (page, name, content) => openFileBy(page, `Open a file as the ${name}`, content);

export async function drop(target, file) {
  const dataTransfer = await target.page().evaluateHandle(({ name, text }) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], name));
    return transfer;
  }, file);
  await target.dispatchEvent("drop", { dataTransfer });
}

export async function downloadBy(page, name, scope = page) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(scope, name)]);
  return { name: download.suggestedFilename(), text: await readFile(await download.path(), "utf8") };
}

/** Takes an action from the menu of an editor. */
export async function fromMenu(page, name, action) {
  await press(page, `More for the ${name}`);
  await press(page.locator(".menu"), action);
}

export async function downloadOf(page, name) {
  await press(page, `More for the ${name}`);
  return downloadBy(page, "Download", page.locator(".menu"));
}

export const region = (page, name) => page.getByRole("region", { name, exact: true });
export const rows = (page) => page.getByRole("listbox", { name: "Results" }).getByRole("option");
export const problems = (page, name) => page.getByRole("list", { name: `Problems in the ${name}` });
export const notice = (page) => page.getByRole("alert");
export const stage = (page, name) => page.getByRole("group", { name, exact: true });

/** The heading of the explanation, once that is up to date. */
export const verdict = (page) => page.locator('.explanation[aria-busy="false"] h2');

/** Waits until the schema and the data have the given pieces marked. */
export async function marks(page, schema, data) {
  await shows(region(page, "Schema").locator(".mark"), schema);
  await shows(region(page, "Data").locator(".mark"), data);
}

export const holds = (page, name, expected) => eventually(() => textIn(page, name), expected);
export const saved = (page) => shows(page.locator(".saving"), "Draft saved");
