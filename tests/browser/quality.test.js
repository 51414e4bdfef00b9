// What holds of the whole page: its size, its licences, its accessibility, and that text stays text.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import axe from "axe-core";
import * as ui from "./playground.js";

const { PREFIX } = ui;

const tab = (name) => (page) => ui.openTab(page, name);
const tool = (id) => (page) => ui.chooseTool(page, id);
async function dialog(page, name) {
  await page.keyboard.press("Escape");
  await ui.press(page, name);
}

/** A walk through every view: a name, how to get there from the one before, and what shows once there. */
const TOUR = [
  ["results", tab("Results"), ".repairs li"],
  ["typing", tab("Typing"), ".grid"],
  ["graph", tab("Graph"), ".card"],
  ["derivation", tab("Derivatives"), ".stage"],
  ["step", (page) => ui.press(page, "Next step"), ".worked"],
  ["whole derivation", (page) => ui.choose(page, "Derivation"), ".whole-derivation"],
  ["automaton", (page) => ui.choose(page, "Automaton"), ".sheet"],
  ["rounds", (page) => ui.choose(page, "Rounds"), ".reasons"],
  ["draft", tab("Tools"), ".output"],
  ["compare", tool("compare"), ".counterexample"],
  ["classes", tool("classes"), "tbody"],
  ["sparql", tool("sparql"), ".output, .problems.whole"],
  ["ocl", tool("ocl"), ".pane-ocl"],
  ["object", tool("object"), ".outputs"],
  ["menu", (page) => ui.press(page, "More for the Schema"), ".menu > div"],
  ["lessons", (page) => dialog(page, "Lessons"), ".shelf"],
  ["reference", (page) => dialog(page, "Quick reference"), ".reference"],
  ["options", (page) => dialog(page, "Imports and options"), ".check"],
  ["share", (page) => dialog(page, "Share"), "dialog input"],
  ["drafts", (page) => dialog(page, "Drafts"), ".drafts li"],
];

/** Waits until no answer is out of date. One that is would be faded, but only on a machine that is slow with the next. */
const settled = (page) => ui.shows(page.locator('[aria-busy="true"]:not([inert], [inert] *)'), []);

/** It begins with an edit, so that there is a draft to list. */
async function tour(page, inspect) {
  await ui.append(page, "Data", " ");
  await ui.saved(page);
  await page.locator('.status [aria-busy="false"]').waitFor();
  for (const [name, go, sign] of TOUR) {
    await go(page);
    await page.locator(sign).first().waitFor();
    await inspect(name);
  }
  await page.keyboard.press("Escape");
}

test("the first load is under 1,100 kB gzipped, and holds neither the picture nor the lessons", async (t) => {
  const page = await ui.visit(t);
  await page.locator(".repairs li").first().waitFor();
  const files = [...new Set(page.fetched)].map((url) => url.slice(ui.address().length) || "index.html");
  const sizeOf = (names) =>
    names.reduce((sum, name) => sum + gzipSync(readFileSync(join(ui.DIST, name))).length, 0);
  const [own, all] = [sizeOf(files.filter((name) => !name.endsWith(".wasm"))), sizeOf(files)];
  t.diagnostic(`${all} bytes, of which ${own} are not the module`);
  assert.match(files.join(), /worker-.*\.js/);
  assert.doesNotMatch(files.join(), /picture|lesson|derivatives/i);
  assert.ok(own < 190_000, `the page is ${own} bytes`);
  assert.ok(all > own && all < 1_100_000, `the first load is ${all} bytes`);
});

test("the page links to the licences of all that it contains", async (t) => {
  const page = await ui.visit(t);
  await ui.press(page, "Quick reference");
  await page.locator(".reference").waitFor();
  const links = await page.locator("dialog a").evaluateAll((all) => all.map(({ href }) => href));
  const texts = await Promise.all(links.map(async (href) => (await fetch(href)).text()));
  for (const name of ["@codemirror/view", "@dagrejs/dagre", "idb-keyval", "preact", "oxttl"])
    assert.ok(
      texts.some((text) => text.includes(name)),
      name,
    );
});

for (const [colorScheme, width] of [
  ["light", 1400],
  ["dark", 390],
]) {
  test(`axe finds nothing serious and nothing overflows, ${colorScheme} at ${width} px`, async (t) => {
    const page = await ui.visit(t, "#example=issues", {
      colorScheme,
      viewport: { width, height: 850 },
    });
    await page.evaluate(axe.source);
    const faults = [];
    const inspect = async (name) => {
      await settled(page);
      // The editors are the same beside every view, and take most of axe's time.
      const exclude = ["results", "error"].includes(name) ? [] : [".editors"];
      const { violations } = await page.evaluate(
        (exclude) => window.axe.run({ exclude }, { resultTypes: ["violations"] }),
        exclude,
      );
      for (const { id, impact, nodes } of violations)
        if (impact === "serious" || impact === "critical") faults.push(`${name}: ${id} at ${nodes[0].html}`);
      if (await page.evaluate(() => document.documentElement.scrollWidth > innerWidth))
        faults.push(`${name} overflows`);
    };
    await tour(page, inspect);
    await ui.follow(page, "#lesson=backtracking");
    await page.locator(".plot").waitFor();
    await page.locator(".exercises form").first().waitFor();
    await inspect("lesson");
    await ui.append(page, "Schema", ":T { rdfs:label . }");
    await page.locator(".trouble").waitFor();
    await ui.shows(page.locator(".status .summary"), "No verdicts");
    await inspect("error");
    assert.deepEqual(faults, []);
  });
}

test("the theme follows the system until it is switched, and then stays", async (t) => {
  const page = await ui.visit(t, "", { colorScheme: "dark" });
  const isDark = () =>
    page.locator(".header").evaluate((it) => getComputedStyle(it).backgroundColor.match(/\d+/)[0] < 128);
  assert.equal(await isDark(), true);
  await ui.press(page, "Switch between light and dark");
  await page.reload();
  assert.equal(await isDark(), false);
});

test("Tab passes through the editors to every part, and the arrow keys move among views", async (t) => {
  const page = await ui.visit(t);
  await page.locator('.repairs[aria-busy="false"] li').first().waitFor();
  const stops = [];
  while (stops.length < 80 && !/^2 conformant/.test(stops.at(-1))) {
    await page.keyboard.press("Tab");
    stops.push(
      await page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.innerText),
    );
  }
  const wanted = [
    "Lessons",
    "Share",
    "Schema",
    "Data",
    "Shape map",
    "Width of the editors",
    "Results",
    "Apply",
  ];
  assert.deepEqual(
    [...new Set(stops.map((stop) => stop.trim()))].filter((stop) => wanted.includes(stop)),
    wanted,
  );
  await page.getByRole("tab", { name: "Results" }).press("ArrowRight");
  await page.getByRole("grid").waitFor();
});

test("markup in any text stays text in every view", async (t) => {
  const markup = "<img src=x onerror=alert(1)><marquee>&lt;";
  const inputs = {
    schema: `${PREFIX}:S { :p ["${markup}"] ; :q IRI ? } # ${markup}`,
    second: `${PREFIX}:S { :p ["${markup}!"] }`,
    data: `${PREFIX}<marquee> :p "${markup}?" .`,
    map: `<marquee>@:S, "${markup}"@:S`,
    ocl: `context S inv: self.p = '${markup}'`,
    imports: { [markup]: markup },
  };
  const page = await ui.visit(t, ui.linkTo(inputs, {}, markup));
  await ui.shows(ui.rows(page).first(), new RegExp(markup.replace(/[()]/g, "\\$&")));
  await tour(page, async (name) => assert.equal(await page.locator("marquee, [onerror]").count(), 0, name));
});
