// The language service in the editors.
import assert from "node:assert/strict";
import { test } from "node:test";
import { WD, standInFor } from "../live/servers.js";
import * as ui from "./playground.js";

const { PREFIX } = ui;
const XSD = "PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\n";

const offers = (page) => page.locator(".cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled)");
const choose = (page, text) => offers(page).getByText(text, { exact: true }).click();

/** Runs in the page: the middle of the first `token` in an editor. */
function middleOf(editor, token) {
  const texts = document.createTreeWalker(editor, NodeFilter.SHOW_TEXT);
  while (texts.nextNode() && !texts.currentNode.data.includes(token));
  const [range, start] = [new Range(), texts.currentNode.data.indexOf(token)];
  range.setStart(texts.currentNode, start);
  range.setEnd(texts.currentNode, start + token.length);
  const { x, y, width, height } = range.getBoundingClientRect();
  return [x + width / 2, y + height / 2];
}

/** Rests the pointer on a token of the schema until it is explained. The first touch only loads the service. */
async function hover(page, token) {
  const meaning = page.locator(".meaning");
  // Moving away cancels a hover, so each rest is longer than the last.
  let timeout = 350;
  await ui.eventually(async () => {
    await page.mouse.move(0, 0);
    await page.mouse.move(...(await ui.editor(page, "Schema").evaluate(middleOf, token)));
    await meaning.waitFor({ timeout: (timeout *= 2) }).catch(() => {});
    return meaning.isVisible();
  }, true);
  return meaning;
}

test("every error is listed, with what it quotes as code", async (t) => {
  const page = await ui.visit(t, ui.linkTo({ schema: `${PREFIX}:A { :p }\n:B { :p @:C ; :q IRI . }` }));
  await ui.shows(ui.problems(page, "Schema").locator(".place"), ["2:9", "3:9", "3:22"]);
  await ui.shows(ui.problems(page, "Schema").locator("li").last().locator("code"), [";", "|", "}", "."]);
  assert.doesNotMatch(await page.locator("main").innerText(), /`/);
});

test("hover says what a constraint demands, in a broken text too, and shows markup as text", async (t) => {
  const schema = `${PREFIX}${XSD}:A { :p\n:B {\n  :age xsd:integer MININCLUSIVE 0 # <b>years</b>\n}`;
  const meaning = await hover(await ui.visit(t, ui.linkTo({ schema })), "MININCLUSIVE");
  await ui.shows(meaning, ["exactly one :age, an integer of at least 0 <b>years</b>"]);
});

test("a completion declares its prefix, and in data offers what the shape wants", async (t) => {
  const page = await ui.visit(t, ui.linkTo({ schema: PREFIX, data: PREFIX, map: ":a@:S" }));
  await ui.append(page, "Schema", ":S { :old . ; ");
  await page.keyboard.type("foaf:na");
  await choose(page, "foaf:name");
  await page.keyboard.type(" str");
  await choose(page, "xsd:string");
  await page.keyboard.insertText(" }");
  const foaf = "PREFIX foaf: <http://xmlns.com/foaf/0.1/>\n";
  await ui.holds(page, "Schema", `${PREFIX}${foaf}${XSD}:S { :old . ; foaf:name xsd:string }`);

  await ui.append(page, "Data", ":a :old 1 ; ");
  await page.keyboard.press("Control+Space");
  await ui.shows(offers(page).getByRole("option"), ["foaf:name missing: exactly one, a string"]);
  await choose(page, "foaf:name");
  await page.keyboard.insertText(' "A" .');
  await ui.counts(page, 1, 0);
});

test("a shape is renamed in the schema, its import and the map, and that can be undone", async (t) => {
  const inputs = {
    schema: `${PREFIX}IMPORT <lib>\n:A { :p @:B ;\n:q @:B ? }`,
    imports: { lib: `${PREFIX}:B [1]` },
    data: `${PREFIX}:a :p 1 .`,
    map: ":a@:A, 1@:B",
  };
  const page = await ui.visit(t, ui.linkTo(inputs));
  await ui.press(await hover(page, "@:B"), "References");
  await ui.shows(page.locator(".names-panel .place"), ["line 3", "line 4", "<lib> line 2"]);
  await ui.press(page, "line 4");

  for (const [name, outcome] of [
    ["A", /:A is already a label/],
    ["One", /Renamed in 4 places/],
  ]) {
    await ui.editor(page, "Schema").press("F2");
    await page.getByLabel("Rename to").fill(name);
    await page.keyboard.press("Enter");
    await ui.shows(ui.notice(page), outcome);
  }
  await ui.holds(page, "Schema", inputs.schema.replaceAll(":B", ":One"));
  await ui.holds(page, "Shape map", ":a@:A, 1@:One");
  await ui.counts(page, 2, 0);
  await ui.press(page, "Undo");
  await ui.holds(page, "Schema", inputs.schema);
  await ui.counts(page, 2, 0);
});

test("Format tidies the schema, whose shapes then fold, and leaves one with an error alone", async (t) => {
  const page = await ui.visit(t, ui.linkTo({ schema: `${PREFIX}:S{:p .;# why\n:q .}` }));
  await ui.fromMenu(page, "Schema", "Format");
  const tidy = `${PREFIX}\n:S {\n  :p . ; # why\n  :q .\n}\n`;
  await ui.holds(page, "Schema", tidy);

  await ui.append(page, "Schema", ":T {:p}");
  await ui.fromMenu(page, "Schema", "Format");
  await ui.shows(ui.notice(page), /cannot be formatted. Line 7: expected/);
  await page.locator('.cm-foldGutter [title="Fold line"]:visible').click();
  await ui.holds(page, "Schema", `${PREFIX}\n:S {…}\n:T {:p}`);
});

test("with a Wikibase as the source, completion searches labels and hover shows them", async (t) => {
  const turtle = `PREFIX wd: <${WD}> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
    wd:P31 rdfs:label "instance of"@en . wd:Q5 rdfs:label "human"@en .`;
  const { origin, requests } = await standInFor(t, { turtle });
  const source = { kind: "wikibase", site: origin, endpoint: "", entityPrefix: "" };
  const link = ui.linkTo({ schema: "<S> { ", source }).replace("v=1", "v=2");
  const page = await ui.visit(t, link, { allowedOrigin: origin });
  await ui.append(page, "Schema", "");
  await page.keyboard.type("wdt:ins");
  await page.waitForTimeout(600);
  assert.deepEqual(requests, [], "nothing is asked before it is allowed");

  await ui.press(page, /^Allow/);
  await ui.append(page, "Schema", "");
  await page.keyboard.type("tance_o");
  await choose(page, "instance of");
  await page.keyboard.type(" [hum");
  await choose(page, "human");
  await ui.holds(page, "Schema", /^PREFIX wdt: <.*>\nPREFIX wd: <.*>\n<S> \{ wdt:P31 \[wd:Q5\]$/);
  await ui.shows((await hover(page, "wdt:P31")).locator(".name strong"), "instance of");
});
