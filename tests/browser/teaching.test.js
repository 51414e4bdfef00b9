// The lessons and the examples do what their words say.
import assert from "node:assert/strict";
import { test } from "node:test";
import * as ui from "./playground.js";

/** For each lesson, what the views show at first and then after each thing to try. */
const LESSONS = {
  "A first shape": [/:knots does not conform/, /Nonconformant 0/, /:atlas has 2 :title/, /Nonconformant 0/],
  Nullability: [
    /START .*\* not nullable/,
    /Step 2 of 3.*AFTER :tag→xsd:string\* nullable/,
    /AFTER :text→.* not nullable No triple is left/,
    /START .*\* nullable/,
  ],
  "The derivative of ‖": [/AFTER :x→xsd:integer not/, /AFTER :y→xsd:integer not/, /Step 3 of 3.*AFTER ∅/],
  "A derivative that grows": [
    /AFTER :returned→IRI ‖ \(/,
    /AFTER :returned→IRI\{3\} ‖ \(/,
    /Step 6 of 6.*AFTER .* \| .* a match/,
    /Step 7 of 7.*AFTER .* no match/,
  ],
  "Why backtracking explodes": [
    /Derivatives 8 Backtracking \d/,
    /Derivatives 10 Backtracking \d/,
    /Derivatives 20 Backtracking gave up at 100,000/,
  ],
  "Recursion and the fixed point": [
    /(✓ :Station.*){3}/,
    /(✗ :Station.*){3}/,
    /Step into :east/,
    /(✓ :Station.*){2}✗ :Station/,
  ],
  "Open, CLOSED and EXTRA": [
    /Nonconformant 1.*:gift does not/,
    /Nonconformant 0/,
    /Nonconformant 1.*:potted does not/,
  ],
  "One type or many": [/Every node has a shape/, /There is no way/, /Every node has exactly one shape/],
};

test("every lesson shows what it promises", async (t) => {
  const page = await ui.visit(t);
  await ui.press(page, "Lessons");
  await ui.press(page, /A first shape/);
  const [lesson, views] = [ui.region(page, "Lesson"), ui.region(page, "Views")];
  for (const [at, [title, [first, ...later]]] of Object.entries(LESSONS).entries()) {
    if (at > 0) await ui.press(lesson, "Next lesson");
    await ui.shows(lesson.locator("h2"), title);
    await ui.shows(views, first);
    assert.equal(await lesson.getByRole("listitem").count(), later.length);
    for (const [trial, expected] of later.entries()) {
      await ui.press(lesson.getByRole("listitem").nth(trial), "Show me");
      await ui.shows(views, expected);
    }
  }
  await ui.press(lesson, "Start over");
  await ui.holds(page, "Data", /:dean ; +:student :tutor/);
  await ui.press(lesson, "On to the examples");
  await page.getByRole("dialog", { name: "Examples" }).waitFor();
});

test("the plot is measured on the texts, and each triple at least doubles backtracking's steps", async (t) => {
  const page = await ui.visit(t, "#lesson=backtracking");
  await ui.append(page, "Data", ":post :tag 9 .");
  await ui.shows(page.locator("figcaption"), /With 9 triples/);
  const stepsOf = async (series) =>
    (await page.locator(`.plot g.${series} title`).allTextContents()).map((text) =>
      Number(text.split(":")[1].replace(/\D/g, "")),
    );
  assert.deepEqual(await stepsOf("triples"), [1, 2, 3, 4, 5, 6, 7, 8, 9]);
  const steps = await stepsOf("backtracking");
  assert.ok(
    steps.slice(1).every((count, at) => count >= 2 * steps[at]),
    `${steps}`,
  );
});

test("each example reads without a warning, and has a failure to find", async (t) => {
  const page = await ui.visit(t);
  for (const [title, passing, failing] of [
    ["An issue tracker", 2, 2],
    ["A Wikidata-like item", 1, 1],
    ["A Solid-like profile", 1, 2],
    ["A library, with EXTENDS", 3, 2],
    ["People", 2, 1],
  ]) {
    await ui.press(page, "Examples");
    await ui.press(page.getByRole("dialog"), new RegExp(`^${title}`));
    await ui.counts(page, passing, failing);
    assert.equal(await page.locator(".problems").count(), 0, title);
  }
});
