// The lessons and the examples do what their words say.
import assert from "node:assert/strict";
import { test } from "node:test";
import * as ui from "./playground.js";

const trials = (page) => page.getByRole("list", { name: "Things to try" }).getByRole("listitem");
const exercises = (page) => page.getByRole("list", { name: "Exercises" }).getByRole("listitem");

/** For each lesson, what the views show at first and then after each thing to try. */
const LESSONS = {
  "Triples, IRIs and prefixes": [/:born 1971/, /:pages 320/, /:ben/, /:ben/],
  "Derivatives of words": [
    /1 a ∂\(a b\* c\).* 3 c ε nullable a match/,
    /4 b b\* c 5 c ε nullable a match/,
    /3 a ∅ no match/,
    /start a ‖ b\* ‖ c .* a match/,
  ],
  "A first shape": [/:knots does not conform/, /Nonconformant 0/, /:atlas has 2 :title/, /Nonconformant 0/],
  Nullability: [
    /START .*\* not nullable/,
    /Step 2 of 3.*AFTER :tag→xsd:string\* nullable/,
    /3 :tag "home" .* no match No triple is left/,
    /start :text→xsd:string\? ‖ :tag→xsd:string\* nullable/,
  ],
  "The derivative of ‖": [
    /AFTER :x→xsd:integer not/,
    /AFTER :y→xsd:integer not/,
    /4 states, and no more.*take :x before :y, and meet the path/,
    /Step 3 of 3.*used up :x→xsd:integer.*no room.*AFTER ∅/,
  ],
  "A derivative that grows": [
    /2 :lent :knots :returned→IRI\{2\} ‖ \(/,
    /Step 3 of 6.*E\{a\+c,b\+d\} :returned→IRI\{3\} ‖ \(/,
    /Step 6 of 6.*AFTER .* \| .* a match/,
    /Step 7 of 7.*AFTER .* no match/,
    /12 states so far.*not been explored/,
  ],
  "Why backtracking explodes": [
    /Derivatives: 8 steps Backtracking: \d/,
    /Derivatives: 10 steps Backtracking: \d/,
    /Derivatives: 20 steps Backtracking: given up after 100,000/,
    /Derivatives: 3 steps.*✓ \{1,2\} ⊕ \{3\}/,
  ],
  "Recursion and the fixed point": [
    /Round 0 of 1.*(\? :Station.*){3}/,
    /Round 1 of 4.*:south loses :Station.*:name 7/,
    /:north@:Station :east@:Station/,
    /Round 2 of 2.*(✓ :Station.*){2}✗ :Station/,
  ],
  "Open, CLOSED and EXTRA": [
    /Nonconformant 1.*:gift does not/,
    /Nonconformant 0/,
    /Nonconformant 1.*:potted does not/,
  ],
  "One type or many": [
    /Every node has a shape/,
    /There is no way.*one attempt.*1 node has no shape/,
    /Every node has exactly one shape/,
    /Round 1 of 2/,
  ],
};

test("every lesson shows what it promises", async (t) => {
  const page = await ui.visit(t);
  await page.getByRole("link", { name: "Start with a lesson." }).click();
  const [lesson, views] = [ui.region(page, "Lesson"), ui.region(page, "Views")];
  for (const [at, [title, [first, ...later]]] of Object.entries(LESSONS).entries()) {
    if (at > 0) await ui.press(lesson, "Next lesson");
    await ui.shows(lesson.locator("h2"), title);
    await ui.shows(views, first);
    assert.equal(await trials(page).count(), later.length);
    await ui.shows(
      trials(page).getByRole("status"),
      later.map(() => ""),
    );
    for (const [trial, expected] of later.entries()) {
      await ui.press(trials(page).nth(trial), "Show me");
      await ui.shows(views, expected);
      await ui.shows(trials(page).nth(trial).getByRole("status"), "Done");
    }
    await ui.eventually(() => lesson.locator("li:has(form)").count(), await exercises(page).count());
  }
  await ui.press(lesson, "Start over");
  await ui.holds(page, "Data", /:dean ; +:student :tutor/);
  await ui.shows(trials(page).getByRole("status"), ["", "", ""]);
  await ui.press(page, "Lessons");
  await ui.shows(ui.button(page, /^3? ?A first shape/), /3 of 5 done/);
});

test("the links to the first release's lessons open, and the offer of the first is made until it is closed", async (t) => {
  const page = await ui.visit(t);
  const welcome = page.getByRole("complementary", { name: "Welcome" });
  await ui.press(welcome, "Close the welcome");
  await page.reload();
  await ui.counts(page, 2, 1);
  assert.equal(await welcome.count(), 0);
  const ids = [
    "first-shape",
    "nullability",
    "interleave",
    "growth",
    "backtracking",
    "recursion",
    "closed",
    "types",
  ];
  for (const [at, id] of ids.entries()) {
    await ui.follow(page, `#lesson=${id}`);
    await ui.shows(ui.region(page, "Lesson").locator("h2"), Object.keys(LESSONS)[at + 2]);
  }
});

test("a trial is done by its outcome, and being shown one does not lose what was typed", async (t) => {
  const page = await ui.visit(t, "#lesson=first-shape");
  await ui.append(page, "Data", ':atlas :title "A title of my own" .');
  await ui.shows(trials(page).getByRole("status"), ["", "Done", ""]);
  await ui.press(trials(page).first(), "Show me");
  await ui.holds(page, "Data", /:pages 48/);
  await ui.press(ui.notice(page), "Undo");
  await ui.holds(page, "Data", /A title of my own/);
});

test("on a phone, the trial that is being shown stays in sight above the view", async (t) => {
  const page = await ui.visit(t, "#lesson=interleave", { viewport: { width: 390, height: 800 } });
  const isInSight = async (locator) => {
    const box = await locator.boundingBox();
    return box !== null && box.y >= 0 && box.y + box.height <= 800;
  };
  await ui.press(trials(page).nth(1), "Show me");
  const both = [
    trials(page).filter({ hasText: "Automaton" }),
    page.getByRole("img", { name: /^The automaton/ }),
  ];
  await ui.eventually(() => Promise.all(both.map(isInSight)), [true, true]);
  await ui.press(page, "Back to the lesson");
  await ui.eventually(() => isInSight(trials(page).nth(1)), true);
  assert.equal(await trials(page).count(), 3);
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

  await ui.append(page, "Data", ":post :tag 10, 11, 12, 13, 14 .");
  await ui.shows(page.locator("figcaption"), /With 14 triples, backtracking takes more than 100,000 steps/);
  const measured = await stepsOf("backtracking");
  assert.ok(Math.max(...measured) < 100_000);
  assert.equal(await page.locator(".plot .stopped").count(), 14 - measured.length);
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
