// What the page leaves out for speed must come back, and must lose nothing.
import { box, expect, test } from "./app.js";

/** Keeps θ moving until the function returned is called. */
async function dragTheta(page) {
  await page.getByRole("slider", { name: "θ slider" }).evaluate((slider) => {
    let move = 0;
    window.drag = setInterval(() => {
      slider.value = 40 + (move++ % 20);
      slider.dispatchEvent(new Event("input"));
    }, 20);
  });
  return () => page.evaluate(() => clearInterval(window.drag));
}

const tables = (page) => page.locator("#view .visually-hidden table").allTextContents();

test("the opening example needs no Graphviz, until its labels outgrow their places", async ({
  app,
  page,
}) => {
  await expect(page.locator(".state")).toHaveCount(6);
  await app.choose("probabilities");
  await expect(page.locator('[data-arc="0>1"]')).toContainText("0.333");
  expect(app.layoutWorker()).toBeUndefined();

  const { source } = (await app.workspace()).machines[0];
  await app.type(app.model, source.content.replace("YES", "A_VERY_LONG_AFFIRMATIVE"));
  await expect(page.locator('[data-arc="0>1"]')).toContainText("A_VERY_LONG");
  expect(app.layoutWorker()).toBeDefined();
});

test("the figures' tables rest during a drag, and then give the last θ", async ({ app, page }) => {
  await app.field("θ").fill("7");
  await app.settled();
  const expected = await tables(page);
  expect(expected.length).toBeGreaterThan(2);

  const stop = await dragTheta(page);
  await expect.poll(() => tables(page)).toEqual([]);
  await stop();
  await app.field("θ").fill("7");
  await expect.poll(() => tables(page)).toEqual(expected);
});

test("typing is saved during a drag that never ends, and the drag when its tab closes", async ({
  app,
  page,
  newTab,
}) => {
  await app.example("rescue");
  await app.type(app.model, "0 1 a FIRST 7\n1 2 b b 0\n2");
  await app.saved();
  const stop = await dragTheta(page);
  await app.replaceText(app.model, "0 1 a SECOND 7\n1 2 b b 0\n2");
  const other = await newTab();
  await expect(await other.myWork()).toContainText(["SECOND"]);
  await other.button("Close").click();

  await stop();
  await app.slider("θ slider").fill("3");
  await page.close({ runBeforeUnload: true });
  await expect(async () => {
    await other.reload();
    await other.openPiece("SECOND");
    await expect(other.field("θ")).toHaveValue("0.15", { timeout: 1000 });
  }).toPass();
});

test("Enter in a field beside a slider does not reload the page", async ({ app, page }) => {
  await page.evaluate(() => {
    window.isSamePage = true;
  });
  await app.field("θ").fill("7");
  await app.field("θ").press("Enter");
  await app.slider("Frame").press("Enter");
  await app.settled();
  expect(await page.evaluate(() => window.isSamePage)).toBe(true);
  await expect(app.field("θ")).toHaveValue("7");
});

test("in a slow drag the choosers stay, and nothing that has grown shrinks", async ({
  app,
  page,
}) => {
  await page.setViewportSize({ width: 1100, height: 800 });
  const slider = await box(app.slider("θ slider"));
  const moveTo = async (share) => {
    await page.mouse.move(slider.x + share * slider.width, slider.y + slider.height / 2);
    await app.settled();
    const [result, bars] = [app.panel("Result"), app.panel("Polytope").locator("canvas").first()];
    return { result: (await box(result)).height, bars: (await box(bars)).y };
  };
  const choices = page.getByLabel("State for side 1").locator("option");
  const atRest = await moveTo(0.6);
  await page.mouse.down();
  await expect(choices).toHaveCount(1);
  expect(await moveTo(0.62)).toEqual(atRest);
  await moveTo(0.05);
  await expect(app.panel("Result")).toContainText("not the best path");
  const grown = await moveTo(0.05);
  expect(grown.result).toBeGreaterThan(atRest.result);
  await moveTo(0.6);
  await expect(app.panel("Result")).not.toContainText("not the best path");
  expect(await moveTo(0.6)).toEqual(grown);

  await page.mouse.up();
  await expect.poll(() => choices.count()).toBeGreaterThan(1);
  expect(await moveTo(0.6)).toEqual(atRest);
});

test("the lost path is in the legend wherever it is drawn", async ({ app }) => {
  await app.openYesNo();
  await app.field("θ").fill("1.7");
  await app.slider("Frame").fill("279");
  await expect(app.sentence).toContainText("Frame 279");
  await expect(app.panel("Trellis").locator(".legend")).toContainText("lost best path");
});

test("the focus stays on a button or a figure that has no more to do", async ({ app, page }) => {
  const polytope = page.getByRole("img", { name: "The polytope" });
  await polytope.focus();
  await page.keyboard.press("Home");
  await expect(polytope).not.toHaveAccessibleName(/a box/);
  await expect(polytope).toBeFocused();

  await app.button("Last frame").press("Enter");
  await expect(app.button("Last frame")).toBeDisabled();
  await expect(app.button("Last frame")).toBeFocused();
  await page.keyboard.press(" ");
  await expect(app.button("Pause")).toBeVisible();
});

test("playback is in sight on a small projector", async ({ app, page }) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  await expect(app.button("Play")).toBeInViewport({ ratio: 1 });
  await app.button("Present").click();
  await expect(app.button("Play")).toBeInViewport({ ratio: 1 });
});
