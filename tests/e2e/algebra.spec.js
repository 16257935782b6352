import { expect, test } from "./app.js";

/** A cell of the step's nth matrix, counted from the right if negative. */
const cell = (page, matrix, row, column = 0) =>
  page
    .locator("table.matrix")
    .nth(matrix)
    .locator("tbody tr")
    .nth(row)
    .locator("button")
    .nth(column);

/** Steps to the end and back, and checks that going back shows the same again. */
async function walk(app, page) {
  const seen = [];
  const shown = async (move) => {
    await app.button(move).click();
    await page.evaluate(() => new Promise(requestAnimationFrame));
    await app.settled();
    return `${await app.sentence.innerText()}${await page.locator(".matrices").innerText()}`;
  };
  await expect(page.locator("table.matrix").first()).toBeVisible();
  while (await app.button("Next step").isEnabled()) seen.push(await shown("Next step"));
  expect(new Set(seen).size).toBe(seen.length);
  for (const earlier of seen.slice(0, -1).reverse())
    expect(await shown("Previous step")).toBe(earlier);
  await expect(page.locator(".katex-error")).toHaveCount(0);
  return seen.join("\n");
}

test("pushing, step by step, with linked panels @quick", async ({ app, page }) => {
  await app.example("figure-1");
  await app.view("Step by step");
  expect(await walk(app, page)).toContain("The total, 5, moves from λ′");

  await app.slider("Step").fill("2");
  await expect(page.locator(".flow")).toHaveText(["+3"]);
  await cell(page, -1, 0).hover();
  await expect(page.getByTestId("arithmetic")).toHaveText("min(1+42, 2+3) = 5");
  await expect(page.locator(".working mark")).toHaveText("2+3");
  await expect(page.locator(".arc.focused")).toHaveText(["α:A/2", "χ:X/3"]);
  await expect(page.locator(".cm-line.lit")).toHaveText(["0 2 α A 2", "2 4 χ X 3"]);

  await page.locator(".cm-line", { hasText: "1 3 ζ" }).hover();
  await expect(page.locator(".arc.focused")).toHaveText("ζ:Z/42");
  await expect(page.locator("table.matrix").nth(1).locator("td.lit")).toHaveText("42");

  await app.button("Last step").click();
  await expect(page.locator("[data-arc]")).toHaveText(["α:A/43", "α:A/5", "ζ:Z/0", "χ:X/0"]);
  await app.choose("into λ");
  await expect(page.locator("[data-arc]")).toHaveText(["α:A/38", "α:A/0", "ζ:Z/0", "χ:X/0"]);
});

test("a weight is changed in the matrix or on the graph, and undone", async ({ app, page }) => {
  await app.example("figure-1");
  await app.view("Step by step");
  await cell(page, 1, 2, 4).click();
  await app.field("Weight").fill("7");
  await page.keyboard.press("Enter");
  await expect(app.model).toContainText("2 4 χ X 7");
  await expect(app.cost).toHaveText("9");

  await page.locator('[data-arc="0>2"] text').click();
  await app.field("Weight").fill("heavy");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("alert")).toContainText("must be a number or ∞");
  await app.field("Weight").fill("0.5");
  await page.keyboard.press("Enter");
  await expect(app.cost).toHaveText("7.5");
  await app.button("Undo").click();
  await app.button("Undo").click();
  await expect(app.model).toContainText("2 4 χ X 3");
});

test("ε-removal, step by step", async ({ app, page }) => {
  await app.type(
    app.model,
    "0 1 ε ε 1\n1 0 ε ε 2\n1 2 a y 3\n1 2 b y 4\n0 2 a y 5\n2 3 ε z 1\n1 0.5\n3",
  );
  await app.view("Step by step");
  await app.choose("ε-removal");
  expect(await walk(app, page)).toContain("The trim takes state 1");
  await app.slider("Step").fill("6");
  await expect(app.sentence).toContainText("a:y");
  await cell(page, -1, 0, 2).focus();
  await expect(page.getByTestId("arithmetic")).toHaveText("min(0+5, 1+3) = 4");
  await page.locator('[data-state="1"]').click();
  await expect(page.getByTestId("closure")).toHaveText("0 at 2, 1 at 0");

  await app.type(app.model, "0 1 ε ε 1\n1 0 ε ε -3\n1");
  await expect(page.locator(".arc.cycle")).toHaveCount(2);
  await expect(page.locator(".cycle-view")).toContainText("adds −2, −4, −6");
});

test("one Viterbi frame, step by step @quick", async ({ app, page }) => {
  await app.example("figure-3");
  await app.field("θ").fill("0.2");
  await app.view("Step by step");
  await app.choose("One Viterbi frame");
  const told = await walk(app, page);
  for (const fact of [
    "η = 0.2 + ½·1.14 = 0.77",
    "θ prunes state 2",
    "ν = −(1 + 1.861) / 2 = −1.431",
    "/ 2 = 0.336",
  ]) {
    expect(told).toContain(fact);
  }
  await app.slider("Step").fill("4");
  await expect(app.sentence).toContainText("Cuninghame-Green");
  await cell(page, -1, 2).hover();
  await expect(page.getByTestId("arithmetic")).toHaveText("−0.86+0.77 = −0.09");
});

test("powers and eigenvectors of a typed matrix @quick", async ({ app, page }) => {
  await app.view("Algebra");
  await app.choose("A typed matrix");
  await cell(page, -1, 0, 0).hover();
  await expect(page.getByTestId("arithmetic")).toHaveText("min(4+4, 1+2) = 3");
  await app.slider("Power k").fill("4");
  await expect(cell(page, -1, 0, 0)).toHaveText("6");
  await app.choose("Eigenvectors");
  await expect(app.sentence).toContainText(
    "0 → 1 → 0 has the mean weight μ = 3 / 2 = 1.5; the two sides agree",
  );
  await expect(page.locator(".arc.leader")).toHaveText(["1", "2"]);
  await cell(page, 0, 0, 2).click();
  await app.field("Weight").fill("-5");
  await page.keyboard.press("Enter");
  await expect(app.field("Matrix text")).toContainText("4 1 -5");
  await expect(app.sentence).toContainText("μ = −4 / 2 = −2");
  await app.choose("Γ and Δ");
  await expect(page.locator(".cycle-view")).toContainText("0 → 2 → 0 weighs −4");
});

test("large matrices become heat maps, and past the limit the page says so", async ({
  app,
  page,
}) => {
  const chain = (states) =>
    Array.from({ length: states - 1 }, (_, s) => `${s} ${s + 1} a a 2`).join("\n");
  await app.open({ "chain.txt": chain(100) });
  await app.view("Algebra");
  await app.choose("Γ and Δ");
  await app.settled();
  await page.getByRole("img", { name: "heat map" }).last().focus();
  for (let press = 0; press < 4; press++) await page.keyboard.press("ArrowRight");
  await expect(page.getByTestId("arithmetic")).toHaveText("2+4 = 6");
  await app.open({ "chain.txt": chain(1025) });
  await expect(page.locator(".obstacle")).toContainText("limited to 1,024 states");
});

test("halfspaces: from a frame, by key and by drag @quick", async ({ app, page }) => {
  await app.example("fever");
  await app.button("see its halfspaces").click();
  const verdict = page.getByTestId("verdict");
  await expect(verdict).toContainText("is bounded");
  await expect(app.field("a₃ of halfspace 2")).toHaveValue("6.191736908");
  await page.getByRole("img", { name: "The halfspaces" }).focus();
  for (let press = 0; press < 5; press++) await page.keyboard.press("ArrowUp");
  await expect(verdict).toContainText("is empty");
  await app.button("Remove halfspace 3").click();
  await expect(verdict).toContainText("is unbounded");

  const line = page.getByRole("img", { name: "The graph of y = min" });
  await line.dragTo(line, {
    sourcePosition: { x: 200, y: 200 },
    targetPosition: { x: 200, y: 400 },
  });
  await expect(app.field("β")).toHaveValue(/^-/);
});

test("the three-state plane follows the decode", async ({ app }) => {
  await app.example("weather");
  await expect(app.sentence).toContainText("Frame 4: Aᵀ ⊞ x lands in the hull");
  const before = await app.pictures();
  await app.field("θ").fill("0.5");
  await expect(app.sentence).toContainText("the beam prunes");
  await app.expectAllRedrawn(before);
});
