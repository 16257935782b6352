import { expect, test } from "./app.js";

test("the best path is lost, found, and rescued by θₜ and by pushing @quick", async ({
  app,
  page,
}) => {
  await app.example("rescue");
  await app.button("Last frame").click();
  await app.button("See it lost at frame 1").click();
  const death = page.getByTestId("death");
  await expect(death).toHaveText(
    "It died at frame 1, in state 2: θ pruned it, 0.5 beyond η. The result costs 38 more.",
  );
  await expect(app.table("The two outputs")).toHaveText(["Unpruned5B Y", "This run43A X"]);
  await app.button("Last frame").click();
  await app.button("Go to frame 1").click();
  await expect(app.sentence).toContainText("θ prunes state 2");
  await page.getByRole("checkbox", { name: "Hindsight" }).check();
  await expect(page.getByTestId("tally")).toContainText("1 kept in vain (no ring), 1 missed");

  await app.field("θ in this frame").fill("1");
  await expect(app.cost).toHaveText("5");
  await expect(app.table("The schedule")).toHaveText(["111", "20.50"]);
  await app.button("Reset the schedule").click();
  await expect(app.cost).toHaveText("43");

  const bars = page.getByRole("img", { name: "drag η" });
  await bars.dragTo(bars, { sourcePosition: { x: 200, y: 80 }, targetPosition: { x: 480, y: 80 } });
  await expect(app.cost).toHaveText("5");
  await app.button("Undo").click();
  await expect(app.cost).toHaveText("43");

  await page.getByRole("checkbox", { name: "Push weights" }).check();
  await expect(death).toContainText("It survives");
  await expect(app.cost).toHaveText("5");
  await expect(app.field("θ")).toHaveValue("0.5");
});

test("the landscape shows every step, and a click sets θ @quick", async ({ app, page }) => {
  await app.example("wider-is-worse");
  await expect(app.table("Steps of the cost")).toHaveText([
    "original015",
    "original110.5",
    "original222",
    "original815",
    "original8.510.5",
    "pushed010.5",
  ]);
  await expect(app.sentence).toContainText("Pushing lowers the safe θ from 8.5 to 0.");
  await expect(app.sentence).toContainText("nothing here is sampled");
  await page.getByRole("img", { name: "Cost and work" }).click({ position: { x: 950, y: 200 } });
  await expect(app.cost).toHaveText("10.5");
  await app.choose("κ");
  await expect(app.table("Steps of the cost").first()).toHaveText("original115");
});

test("controllers explain themselves, and are compared over many inputs @quick", async ({
  app,
  page,
}) => {
  await app.example("convolutional");
  await page.getByLabel("from", { exact: true }).selectOption("keep-mass");
  await expect(app.sentence).toContainText(/θ (widens|narrows) from .*% of the mass/);
  await app.field("Share").fill("2");
  await expect(page.getByRole("alert")).toHaveText(
    "The share must be above 0 and at most 1, not 2.",
  );
  await app.field("Share").fill("0.9");
  await app.button("Pin this run").click();
  await app.choose("Compare (4)");
  await expect(app.table("Runs compared").last()).toContainText(
    /D Keep mass \(share 0.9\)\d+ of 30/,
  );
  await app.button("Use run A").click();
  await expect(app.table("Runs compared").first()).toContainText("Now: Hold ν");
});

test("a long landscape can be stopped, and then says what is sampled", async ({ app }) => {
  await app.example("convolutional");
  await app.field("Frames").fill("20000");
  await app.choose("Every beam at once");
  await app.button("Stop").click();
  await expect(app.button("Fill in more")).toBeVisible();
  await expect(app.sentence).toContainText("Hatched parts are only sampled");
});
