// Exercises, practice from a seed, and lessons that teachers write. The link in fixtures/lesson-v1.txt is frozen.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import * as ui from "./playground.js";

const FROZEN = readFileSync(new URL("fixtures/lesson-v1.txt", import.meta.url), "utf8").trim();

const exercises = (page) => page.getByRole("list", { name: "Exercises" }).getByRole("listitem");
const done = (page) => exercises(page).locator(".spread .badge");

/** Gives an answer, by choosing it or by typing it, and waits for what is said of it. */
async function answer(item, given, expected) {
  await item.locator("form").waitFor();
  const isChoice = (await item.getByRole("radio").count()) > 0;
  await (isChoice ? ui.choose(item, given) : item.getByRole("textbox").fill(given));
  await ui.press(item, "Check");
  await ui.shows(item.getByRole("status"), expected);
}

test("an exercise of each kind is answered wrongly and then rightly, and stays done", async (t) => {
  const page = await ui.visit(t, FROZEN);
  const [nullable, rule, derivative, data, shape] = [0, 1, 2, 3, 4].map((at) => exercises(page).nth(at));

  await answer(nullable, "Yes", "Not yet It is not nullable: the least that it matches is the bag {b}.");
  await answer(rule, "∂(E*) = ∂(E) ‖ E*", /^Not yet Find the outermost operator/);
  await answer(derivative, "b || (a", "At character 8 of your answer: expected ), but the text ends");
  await answer(derivative, "b", /^Not yet b does not match the bag \{a, b, b\}. The derivative does/);
  await answer(
    derivative,
    "b? || (a || b)*",
    /^Not yet .* matches the empty bag \{\}. The derivative does not/,
  );
  await answer(data, ":n :name 7 .", /^Not yet :n has :name 7, but :S needs/);
  await answer(data, ":n :name", /^Line 1: /);
  await answer(shape, ":S { :p . }", /^Not yet Your shape should accept this graph.* :n :p 1, 2 \.$/);
  await answer(shape, ":S { }", "Not yet Your shape should reject this graph, but accepts it. :n :q 1 .");
  assert.equal(await done(page).count(), 0);

  await answer(nullable, "No", /^Right/);
  await answer(rule, "∂(E ‖ F) = ∂(E) ‖ F | E ‖ ∂(F)", "Right");
  await answer(
    derivative,
    "0 | (b || a){1,} || b | eps || b",
    /^Right .* the same bags as the derivative\.$/,
  );
  await answer(
    derivative,
    "b || (a || b | a{2} || b{2})*",
    /^Right .* the derivative, checked up to size 20\.$/,
  );
  await answer(data, ':n :name "Nan" ; :age 3 .', "Right :n conforms.");
  await answer(shape, ":S { :p [1 2] {1,5} }", /^Right/);
  await page.reload();
  await ui.shows(done(page), Array(5).fill("Done"));
});

test("the exercises of a seed lead to their solutions, which are accepted", async (t) => {
  const page = await ui.visit(t, "#lesson=practice&seed=7");
  for (const item of [exercises(page).nth(3), exercises(page).nth(4)]) {
    await answer(item, ":S { :z . }", /^(Not yet|Line 1)/);
    await item.getByText("One solution").click();
    await answer(item, await item.locator("details pre").innerText(), /^Right/);
  }
  await answer(exercises(page).nth(2), "0", /^Not yet/);
  await ui.press(exercises(page).nth(2), "Work it out in the notepad");
  await ui.eventually(() => page.locator(".whole-derivation li").count(), 2);
  await answer(exercises(page).nth(2), await page.locator(".result .formula").last().innerText(), /^Right/);
  await ui.shows(ui.region(page, "Lesson").locator("footer span"), "3 of 5 done");
  await ui.press(page, "Next set");
  await ui.shows(ui.region(page, "Lesson").locator(".eyebrow"), "SET 8");
});

test("a teacher writes a lesson, and a student opens its link and sees its text as text", async (t) => {
  const text = "<img src=x onerror=alert(1)> **Derive** `a`\n\n[here](https://example.org/)";
  const page = await ui.visit(t, "#example=issues");
  await ui.press(page, "Lessons");
  await ui.press(page, /^Write a lesson/);
  await page.getByLabel("Title of the lesson").fill("<b>Week 3</b>");
  await page.getByLabel(/^Text/).fill(text);
  await ui.press(page, "What is the derivative?");
  await page.getByLabel("Expression").fill("x ‖ (y");
  await ui.shows(exercises(page).getByRole("status"), /^At character 7 of the expression/);
  await page.getByLabel("Expression").fill("x ‖ y+");
  await page.getByLabel("Derived by").fill("y");
  // An offer to undo ends with the next edit, which it would take back too.
  await ui.press(page, "Is it nullable?");
  await ui.press(page, "Remove exercise 2");
  await ui.button(page, "Undo").waitFor();
  await page.getByLabel("Derived by").fill("x");
  await ui.shows(ui.button(page, "Undo"), []);
  await page.getByLabel("Derived by").fill("y");
  await ui.saved(page);
  await page.reload();
  await ui.press(page, "Edit this lesson");
  await ui.press(page, "Share the lesson");
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();

  const student = await ui.visit(t, new URL(link).hash);
  const lesson = ui.region(student, "Lesson");
  await ui.shows(lesson.locator("h2"), "<b>Week 3</b>");
  assert.equal(await lesson.locator(".own-text").innerText(), text);
  assert.equal(await lesson.locator(".own-text *").count(), 0);
  await ui.counts(student, 2, 2);
  await answer(exercises(student).first(), "y* || x", /^Right/);
});

test("a lesson or progress from a later playground is neither misread nor overwritten", async (t) => {
  const later = '{"version":2,"solved":{}}';
  const work = { inputs: {}, place: { lesson: "own" }, ownLesson: { version: 2, pages: [] } };
  const page = await ui.visit(t, `#v=1&s=${deflateSync(JSON.stringify(work)).toString("base64url")}`);
  await page.evaluate((later) => (localStorage["dshex-progress"] = later), later);
  await ui.shows(ui.region(page, "Lesson"), /it was made by a newer playground/);
  await ui.follow(page, FROZEN);
  await answer(exercises(page).first(), "No", /^Right/);
  await ui.shows(done(page), ["Done"]);
  assert.equal(await page.evaluate(() => localStorage["dshex-progress"]), later);
});
