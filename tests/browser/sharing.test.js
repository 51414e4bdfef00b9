// Links, drafts and the embed mode. The files in fixtures are frozen: every release must open them.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { inflateSync } from "node:zlib";
import * as ui from "./playground.js";
import { listen } from "./support.js";

const fixture = (name, version = 1) =>
  readFileSync(new URL(`fixtures/v${version}/${name}`, import.meta.url), "utf8").trim();
const [LINK, DRAFT] = [fixture("link.txt"), JSON.parse(fixture("draft.json"))];

/** Puts `entries` among the stored drafts, and gives all that are then stored. */
const storage = (page, entries = {}) =>
  page.evaluate(async (entries) => {
    const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const opening = indexedDB.open("dshex");
    opening.onupgradeneeded = () => opening.result.createObjectStore("drafts");
    const drafts = (await done(opening)).transaction("drafts", "readwrite").objectStore("drafts");
    for (const [id, draft] of Object.entries(entries)) drafts.put(draft, id);
    const all = await done(drafts.getAll());
    await new Promise((resolve) => (drafts.transaction.oncomplete = resolve));
    return all;
  }, entries);

async function shared(page, label) {
  await ui.press(page, "Share");
  const text = await page.getByRole("textbox", { name: label }).inputValue();
  await ui.press(page.getByRole("dialog"), "Close");
  return text;
}

async function showsFixture(page) {
  await ui.counts(page, 1, 1);
  await ui.shows(page.locator(".crumbs li"), [":a@:S", ":b@:T"]);
  await ui.shows(ui.region(page, "Triples").locator("code"), [":tag 2", ":tag 1"]);
  await ui.shows(page.locator(".stepper output"), "Step 1 of 2");
  await ui.shows(ui.region(page, "Lesson").locator("h2"), "Recursion and the fixed point");
  const fragment = new URLSearchParams(new URL(await shared(page, "Link")).hash.slice(1));
  assert.equal(fragment.get("v"), "1");
  assert.deepEqual(JSON.parse(inflateSync(Buffer.from(fragment.get("s"), "base64url"))), DRAFT.work);
}

test("a link of version 1 opens, and is shared again with nothing lost", async (t) => {
  await showsFixture(await ui.visit(t, LINK));
});

test("a draft of version 1 opens", async (t) => {
  const page = await ui.visit(t, "icon.svg");
  await storage(page, { old: DRAFT });
  await page.goto(ui.address());
  await showsFixture(page);
});

test("a link and a draft of version 2 open with their source, and ask before fetching", async (t) => {
  const draft = JSON.parse(fixture("draft.json", 2));
  const stored = await ui.visit(t, "icon.svg");
  await storage(stored, { old: draft });
  await stored.goto(ui.address());
  for (const page of [stored, await ui.visit(t, fixture("link.txt", 2))]) {
    await ui.shows(ui.region(page, "Requests to other sites").locator("code"), [
      "http://127.0.0.1:1",
      "http://127.0.0.1:2",
    ]);
    const fragment = new URLSearchParams(new URL(await shared(page, "Link")).hash.slice(1));
    assert.equal(fragment.get("v"), "2");
    assert.deepEqual(JSON.parse(inflateSync(Buffer.from(fragment.get("s"), "base64url"))), draft.work);
  }
});

test("a draft's file opens as a draft, by the button or by a drop, and any other file says why not", async (t) => {
  const page = await ui.visit(t);
  await page.locator(".header").press("ControlOrMeta+s");
  await ui.saved(page);
  await ui.press(page, "Share");
  // The button moves down when the link is ready.
  await page.getByRole("textbox", { name: "Link" }).waitFor();
  const people = await ui.downloadBy(page, "Download");
  assert.equal(people.name, "People.dshex.json");
  await page.keyboard.press("Escape");

  await ui.press(page, "Drafts");
  for (const [content, reason] of [
    [":a :p 1 .", /is not JSON/],
    ['{ "@id": "a" }', /holds something else/],
    ['{ "version": 1, "work": 5 }', /is damaged/],
    ['{ "version": 3 }', /newer playground/],
  ]) {
    await ui.openFileBy(page, "Open a file", content);
    await ui.shows(ui.notice(page), reason);
  }
  await ui.openFileBy(page, "Open a file", fixture("draft.json"));
  await showsFixture(page);
  await ui.drop(ui.editor(page, "Data"), people);
  await ui.counts(page, 2, 1);
  await ui.press(page, "Drafts");
  await ui.shows(page.locator(".drafts strong"), ["People", DRAFT.work.title, "People"]);
  await ui.shows(page.locator(".drafts code").first(), /^:Person \{ foaf:age/);
  await page.keyboard.press("Escape");
  await ui.press(page, "New");
  await ui.shows(ui.region(page, "Views"), /Write a schema and some data/);
});

test("a link may leave fields out, have any line ends, and name a view that there is not", async (t) => {
  const inputs = { schema: "<S> {\r\n\r\n<p> [1]\r\n}", data: "\r\n\r\n<a> <p> 2 .", map: "<a>@<S>" };
  const page = await ui.visit(t, ui.linkTo(inputs, { view: "hologram" }));
  await ui.marks(page, "<p> [1]", "<p> 2");
});

test("a draft survives a reload, an example, a link and the back button", async (t) => {
  const page = await ui.visit(t);
  await ui.append(page, "Data", "# mine");
  await ui.saved(page);
  await page.reload();
  await ui.holds(page, "Data", /# mine$/);

  await ui.press(page, "Examples");
  await ui.press(page, /^An issue tracker/);
  await ui.counts(page, 2, 2);
  await page.goBack();
  await ui.holds(page, "Data", /# mine$/);

  await ui.follow(page, ui.linkTo({ data: "# theirs" }));
  await ui.append(page, "Data", ", edited");
  await ui.saved(page);
  await page.reload();
  await ui.holds(page, "Data", "# theirs, edited");

  await ui.press(page, "Drafts");
  const titles = page.locator(".drafts strong");
  await ui.shows(titles, ["Test", "People"]);
  await ui.press(page, "Delete People");
  await ui.shows(titles, ["Test"]);
  await ui.press(page, "Undo");
  await ui.press(page, /^People/);
  await ui.holds(page, "Data", /# mine$/);
});

/** Runs in the page. Later transactions wait for this one, which has `begun` in its turn and lasts until `end`. */
async function holdDrafts() {
  const opening = indexedDB.open("dshex");
  await new Promise((resolve) => (opening.onsuccess = resolve));
  const drafts = opening.result.transaction("drafts", "readwrite").objectStore("drafts");
  let isHeld = true;
  const begun = new Promise(function again(resolve) {
    drafts.count().onsuccess = () => {
      resolve();
      if (isHeld) again(resolve);
    };
  });
  return { begun, end: () => (isHeld = false) };
}

test("a draft is not called saved while its last edit waits for an earlier one", async (t) => {
  const page = await ui.visit(t, ui.linkTo({}));
  await ui.write(page, "Data", "#");
  await ui.saved(page);
  async function retitle(title) {
    await page.getByRole("textbox", { name: "Title" }).fill(title);
    // Timers run in order, so by this one the edit has been handed over for saving.
    await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 10)));
  }
  const first = await page.evaluateHandle(holdDrafts);
  await retitle("One");
  const second = await page.evaluateHandle(holdDrafts);
  await retitle("Two");
  await first.evaluate(({ end }) => end());
  await second.evaluate(({ begun }) => begun);
  assert.deepEqual(await ui.texts(page.locator(".saving")), ["Saving…"]);
  await second.evaluate(({ end }) => end());
  await ui.saved(page);
  assert.deepEqual(
    (await storage(page)).map(({ work }) => work.title),
    ["Two"],
  );
});

test("two tabs that edit one draft both keep their text", async (t) => {
  const page = await ui.visit(t);
  await ui.write(page, "Data", "#");
  await ui.saved(page);
  const other = await page.context().newPage();
  await other.goto(ui.address());
  await ui.append(other, "Data", " second");
  await ui.saved(other);
  await ui.append(page, "Data", " first");
  const texts = async () => (await storage(page)).map(({ work }) => work.inputs.data).sort();
  await ui.eventually(texts, ["# first", "# second"]);
});

test("a link that cannot be opened says why, and both it and the draft are kept", async (t) => {
  const page = await ui.visit(t);
  await ui.write(page, "Data", "# mine");
  await ui.saved(page);
  const newer = LINK.replace("v=1", "v=3");
  for (const [fragment, reason] of [
    [LINK.slice(0, -20), /damaged, or was cut short/],
    [ui.linkTo({ schema: 5 }), /damaged/],
    ["#example=none", /names no example/],
    ["#nonsense", /damaged/],
    [newer, /made by a newer playground \(format 3/],
  ]) {
    await page.goto(ui.address(fragment));
    await ui.shows(ui.notice(page), reason);
    await ui.press(page, "Dismiss");
    assert.equal(await ui.textIn(page, "Data"), "# mine");
  }
  await page.reload();
  await ui.shows(ui.notice(page), /newer playground/);
  await ui.append(page, "Data", ", still");
  await ui.eventually(() => page.url(), ui.address());
  await page.goBack();
  await ui.eventually(() => page.url(), ui.address(newer));
});

test("a draft of a later version says so, is kept, and can be downloaded", async (t) => {
  const future = { version: 3, saved: Date.now(), files: ["a new form"] };
  const page = await ui.visit(t, "icon.svg");
  await storage(page, { future });
  await page.goto(ui.address());
  await ui.shows(ui.notice(page), /last draft.*made by a newer playground/);
  await ui.append(page, "Data", "# mine");
  await ui.saved(page);
  await ui.press(page, "Drafts");
  assert.deepEqual(JSON.parse((await ui.downloadBy(page, "Download Unreadable draft")).text), future);
  assert.deepEqual((await storage(page)).map(({ version }) => version).sort(), [1, 3]);
});

test("where nothing can be stored the page works, and says that it is not saving", async (t) => {
  const prepare = (context) =>
    context.addInitScript(() => {
      IDBFactory.prototype.open = () => {
        throw new DOMException("", "SecurityError");
      };
    });
  const page = await ui.visit(t, "", { prepare });
  await ui.append(page, "Data", ":bob foaf:age 35 .");
  await ui.counts(page, 0, 3);
  await ui.shows(page.locator(".saving"), "Not saved");
});

test("the embed code shows one derivation in another site's page", async (t) => {
  let code;
  const site = await listen((_, response) =>
    response.writeHead(200, { "content-type": "text/html" }).end(code),
  );
  t.after(site.close);
  const page = await ui.visit(t, "#lesson=interleave", { allowedOrigin: site.origin });
  code = await shared(page, "Embed code");
  await page.goto(site.origin);
  const frame = page.frameLocator("iframe");
  await ui.shows(frame.locator(".stepper output"), "Step 1 of 2");
  await ui.press(frame, "Next step");
  await ui.shows(ui.stage(frame, "After"), /ε nullable/);
  assert.equal(await frame.getByRole("textbox").count(), 0);
});
