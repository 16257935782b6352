// The operations that make new states: in Transform, in Step by step, and when they fail.
import { expect, test } from "./app.js";

const state = (app, panel, id) => app.panel(panel).locator(`[data-state="${id}"]`);
const lit = (app, panel) =>
  app
    .panel(panel)
    .locator(".state.live, .state.focused")
    .evaluateAll((all) => all.map((one) => one.dataset.state));
const drawnArcs = (app) => app.panel("After").locator("[data-arc]:not(.unbuilt)");

test("pointing at a new state lights its origins, and the other way round @quick", async ({
  app,
  page,
}) => {
  await app.example("composition");
  await expect(app.panel("Operand 2")).toContainText("3 states · 5 arcs");
  await expect(app.panel("After")).toContainText("5 states · 7 arcs");
  await state(app, "After", 3).hover();
  await expect(page.locator(".sentence")).toHaveText(
    "State 3 came from state 1 of “A” and state 2 of “B”.",
  );
  expect([await lit(app, "Operand 1"), await lit(app, "Operand 2")]).toEqual([["1"], ["2"]]);
  await state(app, "Operand 1", 1).hover();
  await expect.poll(() => lit(app, "After")).toEqual(["1", "3"]);
  expect(await lit(app, "Operand 2")).toEqual([]);

  await app.example("merging");
  await app.view("Transform");
  await state(app, "After", 1).focus();
  await expect.poll(() => lit(app, "Before")).toEqual(["1", "2"]);
  await expect(app.table("Best paths").first()).toContainText("✓ the same");
});

test("several machines are opened together and chained", async ({ app, page }) => {
  await app.open({
    "1-spell.att": "0 0 1 one 1\n0 0 x two 1\n0",
    "2-french.att": "0 0 one un 2\n0 0 two deux 2\n0",
    "3-shout.att": "0 0 un UN 4\n0 0 deux DEUX 4\n0",
  });
  await app.button("Open all the machines, to combine them").click();
  await expect(page.getByText("Each is now a machine")).toBeVisible();
  await app.type(app.field("Input symbols"), "x 1");
  await app.addStep("Compose");
  await expect(app.output).toHaveText("deux un");
  await app.addStep("Compose");
  await expect(app.output).toHaveText("DEUX UN");
  await expect(app.cost).toHaveText("14");

  await app.addStep("Invert");
  await expect(app.panel("Input")).toContainText("The model reads UN DEUX");
  await app.type(app.field("Input symbols"), "UN");
  await expect(app.output).toHaveText("1");
  await app.addStep("Best paths");
  await app.field("How many paths").fill("3");
  await app.reload();
  await app.view("Transform");
  await expect(app.panel("After")).toContainText("3 states · 2 arcs");
});

test("each failure explains itself", async ({ app, page }) => {
  await app.example("runaway");
  await app.view("Decode");
  await expect(page.locator(".arc.cycle")).toHaveText(["b:b/1", "b:b/2"]);
  await expect(page.locator(".sentence")).toContainText("(0, 1), (0, 2), (0, 3)");

  await app.view("Transform");
  await app.type(app.model, "0 1 a X\n0 2 a Y\n1\n2");
  await expect(app.panel("After")).toContainText("The input “a” has two outputs, “X” and “Y”");
  await expect(app.panel("Before").locator(".state")).toHaveCount(3);

  await app.example("composition");
  await app.type(app.model, "0 1 a B\n1");
  await expect(page.getByRole("alert")).toContainText(
    "1. A ∘ B: No label meets: the first machine writes “B”, and the second reads “b”, “c”",
  );
});

test("a fault in one machine is not marked in another's text", async ({ app, page }) => {
  await app.example("composition");
  await app.choose("B");
  await app.type(app.model, "0 1 b X 3\n0 1 c X oops\n1");
  await app.choose("1. A ∘ B");
  await expect(app.panel("Result").getByRole("alert")).toContainText("B: Line 2");
  await expect(page.getByRole("alert")).toHaveCount(1);
});

test("composition goes forward and back, through the filter and the Kronecker product @quick", async ({
  app,
  page,
}) => {
  await app.example("composition");
  await expect(drawnArcs(app)).toHaveCount(7);
  const sparse = await drawnArcs(app).allTextContents();
  await app.button("See it step by step").click();
  await app.slider("Step").fill("4");
  await expect(app.table("The arithmetic of this step")).toHaveText([
    /d:ε\/1stays✗ filtered/,
    /3\+1 = 4e:W to \(2, 2\)/,
  ]);
  await expect(app.panel("Operand 1").locator(".arc.cut")).toHaveText("d:ε/1");
  await app.slider("Step").fill("1");
  await expect(drawnArcs(app)).toHaveCount(3);
  await app.slider("Step").fill("6");
  await page.locator("table.matrix").last().getByRole("button", { name: "3" }).hover();
  await expect(page.getByTestId("arithmetic")).toHaveText("min(1+3, 2+1) = 3");
  await app.button("Last step").click();
  await expect(drawnArcs(app)).toHaveText(sparse);
});

test("determinization runs away in the plane, and θ ends it", async ({ app }) => {
  await app.example("runaway");
  await app.button("Last step").click();
  await expect(app.sentence).toContainText("would never end");
  await expect(app.table("The new states' vectors").last()).toHaveText("7073");
  await app.field("Drop entries above θ").fill("3");
  await expect(app.cost).toHaveText("5");
  await app.slider("Step").fill("6");
  await expect(app.sentence).toContainText("θ = 3 drops old state 2");
  await app.button("Last step").click();
  await expect(app.sentence).toContainText("9 states and 9 arcs");
});

test("minimization asks for a deterministic machine, and splits its classes", async ({
  app,
  page,
}) => {
  await app.example("rescue");
  await app.view("Step by step");
  await app.choose("Composition");
  await expect(page.getByRole("alert")).toContainText("two machines");
  await app.choose("Minimization");
  await app.type(app.model, "0 1 a a 1\n0 2 a a 2\n0 3 b b 2\n1 4 c c 3\n2 4 c c 3\n3 4 c c 5\n4");
  await expect(page.getByRole("alert")).toContainText("Determinize it first");
  await app.button("Add a step that determinizes it").click();
  await app.slider("Step").fill("3");
  await expect(app.sentence).toContainText("class A splits");
  await app.button("Last step").click();
  await expect(drawnArcs(app)).toHaveText(["a:a/4", "b:b/7", "c:c/0"]);
});
