import { expect, test } from "./app.js";

test("it opens on a decoded example that fits the screen and does what it says @quick", async ({
  app,
  page,
}) => {
  await expect(app.output).toHaveText("YES NO");
  await expect(app.panel("Graph").locator(".state.live").first()).toBeVisible();
  expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBe(900);
  await app.field("θ").fill("0.3");
  await expect(app.output).toHaveText(/^NO/);
});

test("an edit, both transforms, playback and a change of θ @quick", async ({ app, page }) => {
  await app.example("rescue");
  await expect(app.cost).toHaveText("43");
  await app.type(app.model, "0 1 a A 1\n0 4 ε ε 0.5\n4 2 a B 1.5\n1 3 b X 40\n2 3 b Y 3\n3");
  await expect(app.cost).toHaveText("41");

  await app.view("Transform");
  const [before, after] = [app.panel("Before"), app.panel("After")];
  await app.choose("Remove ε");
  await expect(before.locator(".arc.removed")).toHaveText(["ε:ε/0.5", "a:B/1.5"]);
  await expect(before.locator(".state.removed")).toHaveAttribute("data-state", "4");
  await expect(after.locator(".arc.added")).toHaveText(["+ a:B/2"]);
  await app.choose("Remove ε, then push");
  await expect(after.locator("[data-arc]")).toHaveText(["a:A/41", "+ a:B/5", "b:X/0", "b:Y/0"]);
  await expect(before.locator(".potential")).toHaveText(["v=5", "v=40", "v=3", "v=0", "v=4.5"]);
  await expect(app.table("Best paths")).toHaveText(["a bB Y55✓ the same", "a bA X4141✓ the same"]);
  await expect(app.cost).toHaveText("5");

  const placeOfState2 = async (panel) => {
    const [state, frame] = [
      await panel.locator('[data-state="2"] .body').boundingBox(),
      await panel.boundingBox(),
    ];
    return [state.x - frame.x, state.y - frame.y, state.width].map(Math.round);
  };
  const fitted = await placeOfState2(before);
  expect(await placeOfState2(after)).toEqual(fitted);
  await before.getByRole("button", { name: "Zoom in" }).click();
  expect(await placeOfState2(after)).not.toEqual(fitted);
  expect(await placeOfState2(after)).toEqual(await placeOfState2(before));

  await app.view("Decode");
  await app.button("First frame").click();
  await expect(app.sentence).toContainText("Frame 0");
  await expect(app.button("Previous frame")).toBeDisabled();
  const atStart = await app.pictures();
  await app.button("Play").click();
  await expect(app.sentence).toContainText("Frame 2 reads “b”: state 3 leads at 5");
  await expect(app.button("Play")).toBeVisible();
  await app.expectAllRedrawn(atStart);

  await app.button("Previous frame").click();
  await expect(app.sentence).toHaveText(
    "Frame 1 reads “a”: state 2 leads at 5, so η = 5 + 0.5 = 5.5; θ prunes state 1 (41 > 5.5); 1 survives.",
  );
  const narrow = await app.pictures();
  await app.slider("θ slider").focus();
  await page.keyboard.press("End");
  await page.keyboard.press("ArrowLeft");
  await expect(app.field("θ")).toHaveValue("50");
  await expect(app.table("States reached")).toHaveText(["2550survives", "14114survives"]);
  await expect(app.panel("Graph").locator(".state.live")).toHaveCount(2);
  await app.expectAllRedrawn(narrow);
  await app.field("κ").fill("1");
  await expect(app.sentence).toContainText("κ = 1 cuts 1 state");
});

test("Figure 3: the box turns, loses dimensions, and shows its metrics", async ({ app, page }) => {
  await app.example("figure-3");
  const metrics = app.table("Metrics of frame 1").locator("td");
  await expect(metrics).toHaveText(["−0.887", "0.346", "0.364", "1.845", "3"]);
  const box = page.getByRole("img", { name: "a box" });
  const unturned = await box.evaluate((canvas) => canvas.toDataURL());
  await box.dragTo(box, { sourcePosition: { x: 40, y: 40 }, targetPosition: { x: 90, y: 60 } });
  await expect.poll(() => box.evaluate((canvas) => canvas.toDataURL())).not.toBe(unturned);
  await app.field("θ").fill("1");
  await expect(metrics.first()).toContainText("undefined: θ = 1");
  await app.field("θ").fill("0.2");
  await expect(page.getByRole("img", { name: "a rectangle" })).toBeVisible();
  await app.field("θ").fill("0");
  await expect(page.getByRole("img", { name: "an interval" })).toBeVisible();
});

test("bad input is marked at its line, and nothing is lost @quick", async ({ app, page }) => {
  await app.example("rescue");
  await app.type(app.model, "0 1 a A 1\n1 2 b B heavy\n2");
  await expect(page.getByRole("alert")).toHaveText("Line 2: The weight “heavy” is not a number.");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("1 2 b B heavy");
  await expect(app.panel("Graph").locator(".stale .state")).toHaveCount(4);
  await app.button("Undo").click();
  await expect(page.getByRole("alert")).toHaveCount(0);

  await app.field("θ").fill("-1");
  await expect(page.getByRole("alert")).toHaveText("θ must be a number from 0 to ∞.");
  await app.field("θ").fill("1");
  await app.open({ "broken.txt": "0 1 a b 1\n1 2 a b 1\n2 3 a b x\n3" });
  await expect(page.getByRole("alert")).toContainText("broken.txt: Line 3");
  await expect(app.cost).toHaveText("5");

  await app.type(app.model, "0 1 ε ε 1\n1 0 ε ε -2\n1");
  await expect(app.panel("A negative cycle").locator(".arc.cycle")).toHaveCount(2);
  await expect(app.panel("Model").getByRole("alert")).toContainText("0 → 1 → 0 weighs −1");
});

test("it says whether pruning or the model left no path", async ({ app }) => {
  await app.example("rescue");
  await app.type(app.model, "0 1 a A 0\n0 2 a B 5\n2 3 b Y 0\n3");
  await expect(app.panel("Result")).toContainText(
    "No state is left at frame 2. Pruning is the cause",
  );
  await app.type(app.field("Input symbols"), "b");
  await expect(app.panel("Result")).toContainText(
    "No state is left at frame 1. The model is the cause",
  );
});

test("files can be dropped, and labels stay text @quick", async ({ app, page }) => {
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["0 1 a <img/src=x> 2\n1\n"], "machine.txt"));
    transfer.items.add(new File(["a"], "input.txt"));
    return transfer;
  });
  await page.dispatchEvent("body", "drop", { dataTransfer });
  await expect(app.output).toHaveText("<img/src=x>");
  await expect(app.panel("Graph").locator("[data-arc]")).toHaveText(["a:<img/src=x>/2"]);
});

test("the yes/no recording, through all 621 frames", async ({ app, page }) => {
  await app.openYesNo();
  await expect(app.output).toHaveText("YES NO NO NO YES NO NO YES");
  await app.slider("Frame").fill("10");
  await expect(app.table("Metrics of frame 10").locator("td")).toContainText([
    "−0.431",
    "0.0753",
    "16",
  ]);

  const survivors = await page.evaluate(async () => {
    const scrubber = document.querySelector('[aria-label="Frame"]');
    let total = 0;
    for (let frame = 1; frame <= 621; frame++) {
      scrubber.value = frame;
      scrubber.dispatchEvent(new Event("input"));
      const find = () =>
        document.querySelector(`[aria-label="Metrics of frame ${frame}"] td:last-child`);
      while (!find()) await new Promise((resume) => setTimeout(resume, 1));
      total += Number(find().textContent);
    }
    return total;
  });
  expect(survivors).toBe(6613);
});
