import { expect, test } from "./app.js";

test("a first visit has a welcome and a tour, which changes no work and does not come back", async ({
  app,
  page,
}) => {
  const tour = app.panel("Tour");
  await expect(tour).toContainText("−log p");
  await app.field("θ").fill("3");
  await app.view("Algebra");
  await app.button("Take the tour").click();
  const places = new Set();
  for (const panel of ["graph", "trellis", "beam", "polytope"]) {
    await expect(page.locator("[data-spotlight]")).toHaveAttribute("data-panel", panel);
    places.add((await app.button("Next").boundingBox()).y);
    await app.button("Next").click();
  }
  expect(places.size).toBe(1);
  await app.button("End the tour").click();
  await expect(app.field("θ")).toHaveValue("3");
  await app.reload();
  await expect(tour).toHaveCount(0);
  await app.button("Help").click();
  await app.button("Show me round").click();
  await expect(tour).toContainText("1 of 5");
});

test("an HMM shows its emissions, as costs or as the probabilities of its text", async ({
  app,
  page,
}) => {
  await app.example("fever");
  const [stay, healthy] = [page.locator('[data-arc="0>0"] text'), page.locator('[data-state="0"]')];
  await expect(stay).toHaveText("0.357");
  await expect(healthy.locator(".emitted")).toHaveText("dizzy: 2.303");
  await app.choose("probabilities");
  await expect(stay).toHaveText("0.7");
  await expect(healthy.locator(".emission")).toHaveText(["normal: 0.5", "cold: 0.4", "dizzy: 0.1"]);
  await expect(app.panel("Result")).toContainText("cost 4.192, probability 0.0151");
  await stay.click();
  await expect(app.field("Probability")).toHaveValue("0.7");
  await app.field("Probability").fill("0.65");
  await app.button("Set").click();
  await expect(app.model).toContainText("[0.65, 0.3]");
});

test("with many symbols, a state shows the one that is being read", async ({ app, page }) => {
  const row = [0.3, 0.1, 0.1, 0.1, 0.1, 0.1, 0.2];
  await app.example("fever");
  await app.type(app.model, JSON.stringify({ start: [1], transitions: [[1]], emissions: [row] }));
  await app.type(app.field("Input symbols"), "0 1 6");
  await app.choose("probabilities");
  await expect(page.locator(".emission")).toHaveText(["6: 0.2"]);
  await app.slider("Frame").fill("1");
  await expect(page.locator(".emission")).toHaveText(["0: 0.3"]);
});

test("pointing at ν or ε works it out for this frame", async ({ app, page }) => {
  await app.example("figure-3");
  await page
    .getByRole("img", { name: "The metrics over time" })
    .hover({ position: { x: 30, y: 10 } });
  await expect(page.locator(".tip")).toContainText(
    "−(log 2 + log 1.85 + log 1.71) / (3 × log 2) = −0.887",
  );
  await expect(page.locator(".tip")).toContainText("θ^(−ν) = 1.85");
  await app.field("θ").fill("0.1");
  await expect(page.locator(".tip")).toContainText("a lone survivor gives −1");
  await app.button("Work out ε").focus();
  await expect(page.getByRole("tooltip")).toContainText("ε = (0.57·e^(−0.57)) / 1 = 0.322");
});

test("τ takes the sum over all paths to the best path", async ({ app, page }) => {
  await app.example("fever");
  await app.view("Algebra");
  await app.choose("Why tropical");
  await expect(page.getByTestId("sum")).toContainText("together cost 3.316");
  const before = await app.pictures();
  await app.slider("τ slider").fill("0");
  await expect(page.getByTestId("sum")).toContainText("together cost 4.192");
  await expect(app.table("The cheapest paths").first()).toContainText("100%");
  await app.expectAllRedrawn(before);
  await app.example("lexicon");
  await app.view("Algebra");
  await app.choose("Why tropical");
  await expect(app.panel("Every path through this input")).toContainText("too many paths");
});

test("a result says whether it is the best path, and marks the words that differ @quick", async ({
  app,
  page,
}) => {
  const [verdict, marks] = [page.getByTestId("best-path"), app.output.locator("mark")];
  const colour = () => app.output.evaluate((output) => getComputedStyle(output).color);
  await app.example("rescue");
  await expect(verdict).toHaveText("✗ not the best path");
  await expect(marks).toHaveText(["A", "X"]);
  await expect(page.getByTestId("against")).toHaveText("The best path writes “B Y”.");
  const wrong = await colour();
  await app.field("θ").fill("1");
  await expect(verdict).toHaveText("✓ best path");
  await expect(marks).toHaveCount(0);
  expect(await colour()).not.toBe(wrong);

  await app.example("lexicon");
  await expect(verdict).toHaveText("✓ best path");
  await expect(marks).toHaveText(["meant"]);
  expect(await colour()).toBe(wrong);
});

test("Transform opens on a preview that changes nothing, and turns Before into After @quick", async ({
  app,
  page,
}) => {
  await page.getByRole("tab", { name: "Transform" }).click();
  const morph = page.locator(".morph");
  await expect(morph).toBeVisible();
  await expect(morph).toHaveCount(0);
  await expect(app.panel("After").locator('[data-arc="0>1"]')).toHaveText("y:YES/2.8");
  await expect(app.button("Undo")).toBeDisabled();

  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 1000);
  await app.button("Replay the change").click();
  await page.clock.runFor(200);
  await expect(morph).toContainText("y:YES/1.1");
  await page.clock.runFor(900);
  await expect(morph).toContainText("y:YES/2.8");
  await page.clock.resume();

  await app.button("Apply it").click();
  await expect(page.getByRole("checkbox", { name: "Push weights" })).toBeChecked();
});

test("an exported graph can leave out the frame's highlights", async ({ app, page }) => {
  const SURVIVOR = "rgb(10, 102, 173)";
  await expect(page.locator(".state.live").first()).toBeVisible();
  await app.button("Export").click();
  expect(String(await app.download("The machine as SVG"))).toContain(SURVIVOR);
  await page.getByRole("checkbox", { name: "highlights" }).uncheck();
  const plain = String(await app.download("The machine as SVG"));
  expect([plain.includes(SURVIVOR), plain.includes("y:YES/")]).toEqual([false, true]);
  await expect(page.locator(".state.live")).toHaveCount(4);
});

test("a state that goes from under the pointer does not leave its light on", async ({
  app,
  page,
}) => {
  await page.locator('[data-state="2"] .body').hover({ force: true });
  await expect(page.locator(".state.focused")).toHaveCount(1);
  await page.getByRole("tab", { name: "Transform" }).dispatchEvent("click");
  await app.button("Help").hover();
  await expect(app.panel("Before").locator(".state")).toHaveCount(6);
  await expect(page.locator(".state.focused")).toHaveCount(0);
});
