import { readFileSync } from "node:fs";
import { expect, test } from "./app.js";

const answer = (value) => (app) => app.field("Your answer").fill(value);
const set = (name, value) => (app) => app.field(name).fill(value);
const type = (name, text) => (app) => app.type(app.field(`Polynomial ${name}`), text);
const observe = (text) => (app) => app.type(app.field("Input symbols"), text);
const slide = (name, value) => (app) => app.slider(name).fill(value);
const press = (figure, key, times) => async (app) => {
  await app.page.getByRole("img", { name: figure }).focus();
  for (let count = 0; count < times; count++) await app.page.keyboard.press(key);
};
const push = (app) => app.page.getByRole("checkbox", { name: "Push weights" }).check();

/** For each task in turn: a near miss, and the solution. */
const ATTEMPTS = {
  "Costs, and why they are tropical": [
    [answer("2.302"), answer("1.609")],
    [set("τ", "0.5"), set("τ", "0")],
  ],
  "Min-plus arithmetic": [[answer("8"), answer("6")]],
  "Weight pushing": [
    [answer("9"), answer("4")],
    [() => {}, push],
  ],
  "ε-removal": [[answer("7"), answer("5")]],
  "Viterbi as a matrix product": [[answer("2.408"), answer("3.61")]],
  "Pruning and its polytope": [[set("θ", "0.3"), set("θ", "0.29")]],
  "What ν and ε tell you": [[set("θ", "1"), set("θ", "0.15")]],
  "Tuning θ": [
    [set("θ", "8.5"), set("θ", "1")],
    [() => {}, push],
    [set("θ", "4"), (app) => app.button("Use it").click()],
  ],
  "Lines, halfspaces and eigenvectors": [
    [set("a₃ of halfspace 3", "-5"), set("a₃ of halfspace 3", "2")],
    [answer("4"), answer("2")],
  ],
  Composition: [[answer("3"), answer("4")]],
  "Determinization and minimization": [
    [answer("4"), answer("3")],
    [set("Drop entries above θ", "2.5"), set("Drop entries above θ", "3")],
  ],
  "Building a recogniser": [[set("θ", "4"), set("θ", "7")]],
  "Tropical polynomials and their roots": [
    [answer("7"), answer("-7")],
    [slide("Constant term of p", "8"), slide("Constant term of p", "9")],
    [slide("Coefficient of x in p", "2.9"), slide("Coefficient of x in p", "3")],
    [type("p", "(x + 1)(x + 0)(x + 3)"), type("p", "(x + -1)(x + 0)(x + 3)")],
  ],
  "Tropical curves": [
    [type("p", "min(x + 2, y + 1, 0)"), type("p", "min(x - 2, y - 1, 0)")],
    [slide("Coefficient of x² in p", "0.5"), slide("Coefficient of x² in p", "0")],
    [type("p", "min(3x, 0, 0y)"), type("p", "min(3x, y, 0)")],
    [slide("Coefficient of xy in p", "1"), slide("Coefficient of xy in p", "0")],
  ],
  "Where curves meet": [
    [type("q", "min(x - 2, y - 2, 0)"), type("q", "min(x + 1, y - 2, 0)")],
    [type("q", "min(3x, y)"), type("q", "min(2x, y)")],
    [type("q", "min(3x, 3y, 0)"), type("q", "min(4x, 4y, 0)")],
  ],
  "Tropical convexity and decoding": [
    [set("y of the test point", "0"), set("y of the test point", "1")],
    [set("x of point 3", "2"), set("x of point 3", "0")],
    [press("The polytrope", "ArrowRight", 3), press("The polytrope", "ArrowUp", 5)],
    [(app) => app.button("Push to 2").click(), press("The polytrope", "ArrowLeft", 8)],
    [set("θ", "1.5"), set("θ", "1.3")],
  ],
  "All the paths": [
    [set("θ", "0.6"), set("θ", "0.4")],
    [observe("normal dizzy dizzy"), observe("normal normal normal")],
  ],
  "The weight map": [
    [set("Scale", "0.9"), set("Scale", "1.5")],
    [set("Word penalty", "1"), set("Word penalty", "1.5")],
    [set("Word penalty", "1"), set("Scale", "0.3")],
  ],
};

for (const [title, attempts] of Object.entries(ATTEMPTS)) {
  test(`the lesson “${title}” can be walked and solved`, async ({ app, page }) => {
    await app.button("Lessons").click();
    await expect(page.getByRole("dialog").getByRole("listitem")).toHaveCount(
      Object.keys(ATTEMPTS).length,
    );
    await page.getByRole("dialog").getByRole("button", { name: title }).click();
    const [card, left] = [app.panel("Lesson"), [...attempts]];
    const count = Number((await card.getByText(/^1 of \d+$/).textContent()).split(" ")[2]);
    for (let step = 1; step <= count; step++) {
      await expect(card).toContainText(`${step} of ${count}`);
      await expect(page.locator("[data-spotlight]")).toBeVisible();
      await expect(card.locator(".fact", { hasText: "…" })).toHaveCount(0);
      const isAboutUndefined = title.includes("ν") && step === 5;
      await expect(card.locator(".fact", { hasText: "undefined" })).toHaveCount(
        Number(isAboutUndefined),
      );
      await expect(page.getByRole("alert")).toHaveCount(0);
      if (await card.locator(".task").count()) {
        const [wrong, right] = left.shift();
        for (const [attempt, verdict] of [
          [wrong, "Not yet"],
          [right, "That is right"],
        ]) {
          await attempt(app);
          await app.button("Check").click();
          await expect(card.getByRole("status")).toContainText(verdict);
        }
      }
      if (step < count) await app.button("Next").click();
    }
    expect(left).toEqual([]);
  });
}

test("the safe θ that the lesson on pushing quotes is the table's", async ({ app, page }) => {
  await app.button("Lessons").click();
  await page.getByRole("dialog").getByRole("button", { name: "Weight pushing" }).click();
  for (let turn = 1; turn < 7; turn++) {
    await expect(app.panel("Lesson")).toContainText(`${turn} of 8`);
    await app.button("Next").click();
  }
  await expect(app.panel("Lesson")).toContainText("rises from 0.8 to 1.7");
  await expect(app.panel("Each step on this input").locator("tbody tr")).toContainText([
    "0.8",
    "1.7",
  ]);
});

test("a version-1 lesson file opens, with live numbers and definitions @quick", async ({
  app,
  page,
}) => {
  const text = readFileSync(new URL("../fixtures/v1/lesson.json", import.meta.url), "utf8");
  const open = (text) =>
    page
      .locator("input[type=file]")
      .setInputFiles({ name: "l.json", mimeType: "", buffer: Buffer.from(text) });
  await open(text.replace("{cost}", "{price}"));
  await expect(page.getByRole("alert")).toContainText(/steps\.0\.text.*price/);
  await open(text);
  const card = app.panel("Lesson");
  await expect(card.getByRole("heading")).toHaveText("My <b>own</b> lesson");
  await expect(card.locator(".fact")).toHaveText(["0.5", "6", "2"]);
  await card.getByRole("button", { name: "θ" }).focus();
  await expect(page.getByRole("tooltip")).toContainText("How much more than the frame's best");
  await app.field("θ").fill("1");
  await expect(card.locator(".fact")).toHaveText(["1", "2", "2"]);
  await app.field("Your answer").fill("2");
  await app.button("Check").click();
  await expect(card).toContainText("That is right");
  await app.button("Next").click();
  await expect(card.locator(".fact")).toHaveText(["5"]);
});

test("a lesson has an address, which survives a reload", async ({ app, page, site }) => {
  await page.goto(`${site}?lesson=2-pushing`);
  await app.button("Next").click();
  await expect(app.panel("Lesson")).toContainText("2 of 8");
  await page.reload();
  await expect(app.panel("Lesson")).toContainText("2 of 8");
});
