import { SYSTEM } from "../kaldi-system.js";
import { expect, test } from "./app.js";

async function showAllPaths(app) {
  await app.example("ice-cream");
  await app.view("Decode");
  await app.page.getByRole("checkbox", { name: "All paths" }).check();
}

test("the switch shows all paths, and they follow the beam", async ({ app, page }) => {
  await showAllPaths(app);
  await expect(app.table("Alternatives")).toHaveText([
    "ice cream314",
    "I scream432",
    "sunscreen4.533",
  ]);
  await expect(page.getByTestId("total")).toContainText("all paths is 2.536");
  await expect(page.getByTestId("total")).toContainText("threw away no probability");
  await expect(app.table("The words, their frames").first()).toContainText("62.9%");

  const trellis = () =>
    app
      .panel("Trellis")
      .locator("canvas")
      .first()
      .evaluate((canvas) => canvas.toDataURL());
  const before = await trellis();
  await page.getByRole("button", { name: "sunscreen", exact: true }).click();
  await expect.poll(trellis).not.toBe(before);

  await app.field("θ").fill("1");
  await expect(app.table("Alternatives")).toHaveCount(2);
  await expect(page.getByTestId("total")).toContainText("threw away 14% of the probability");
});

test("the word lattice opens as a machine", async ({ app }) => {
  await showAllPaths(app);
  await app.button("Open as a machine").click();
  await expect
    .poll(async () => JSON.stringify(await app.workspace()))
    .toContain("sunscreen\\tsunscreen");
  await expect(app.cost).toHaveText("3");
});

test("the decode follows the point on the map, whose polynomial opens in Geometry", async ({
  app,
  page,
}) => {
  await app.example("ice-cream");
  await expect(page.getByTestId("map-summary")).toContainText(
    "3 sentences in 3 cells, and is exact",
  );
  const canvas = page.locator(".map-panel canvas");
  const { x, y, width, height } = await canvas.boundingBox();
  await canvas.hover();
  await page.mouse.down();
  await page.mouse.move(x + 0.9 * width, y + 0.8 * height, { steps: 3 });
  await page.mouse.up();
  await expect(app.output).toContainText(/I\s*scream/);
  await expect(page.getByRole("button", { name: "I scream" })).toHaveAttribute(
    "aria-current",
    "true",
  );
  await app.button("Open in Geometry").click();
  await expect(page.getByTestId("verdict")).toContainText("1 vertex");
});

test("a click on a wrong word says why it won", async ({ app, page }) => {
  await app.open(SYSTEM);
  await app.field("θ").fill("1");
  await app.settled();
  await app.output.locator("mark").click();
  await expect(page.getByTestId("verdict")).toContainText("It was pruned");
  await page.keyboard.press("ControlOrMeta+z");
  await expect(page.getByRole("dialog")).toHaveCount(0);
  await app.field("θ").fill("1");
  await app.settled();
  await page.locator("button.word-error").click();
  await expect(page.getByTestId("verdict")).toContainText("lost at frame 1");
  await app.button("Use θ = 3").click();
  await expect(page.locator("button.word-error")).toHaveCount(0);

  await app.button("Explain the errors").click();
  await expect(page.getByTestId("error-causes")).toContainText("0 pruned, 1 outscored");
  await app.field("θ").fill("1");
  await expect(page.getByTestId("error-causes")).toHaveCount(0);
  await app.button("Explain the errors").click();
  await expect(page.getByTestId("error-causes")).toContainText("1 pruned, 1 outscored");
});

test("a set's recommendation is kept with the work until the set changes", async ({
  app,
  page,
}) => {
  await app.example("ice-cream");
  await app.open(SYSTEM);
  expect((await app.workspace()).mapRanges).toBeNull();
  await app.field("θ").fill("7");
  await app.choose("Scale and penalty");
  await app.choose("The test set");
  await expect(page.getByTestId("recommended")).toContainText("θ =");
  const recommended = await page.getByTestId("recommended").textContent();
  await app.view("Decode");
  await app.button("Undo").click();
  expect((await app.workspace()).setMap.beam).not.toBeNull();
  await app.view("Tune θ");
  await app.choose("Scale and penalty");
  await app.choose("The test set");
  await app.button("Use it").click();
  await app.saved();
  await app.reload();
  // A search would first wait, and then show its progress.
  expect(await page.getByTestId("recommended").textContent()).toBe(recommended);
  await expect(app.button("Use it")).toBeDisabled();
  await expect(app.button("Stop")).toHaveCount(0);

  await app.open({ ...SYSTEM, text: "lost yes\nmisheard yes\nsafe no\n" });
  await app.choose("Scale and penalty");
  await app.choose("The test set");
  await expect(app.panel("Recommended")).toContainText("makes 0 word errors");
});

test("a sweep of θ is kept with the work, and is made again if it is damaged", async ({
  app,
  page,
}) => {
  await app.open(SYSTEM);
  const table = () => app.table("The set at each value").allTextContents();
  await expect(page.getByTestId("sweep")).toHaveText("3 utterances, 3 words");
  const before = await table();
  await expect.poll(async () => (await app.workspace()).savedSweep).not.toBeNull();
  const { savedSweep } = await app.workspace();
  await app.saved();

  await page.addInitScript(() => {
    const { postMessage } = Worker.prototype;
    window.numSweeps = 0;
    Worker.prototype.postMessage = function (message, ...rest) {
      window.numSweeps += Object.values(message ?? {}).includes("planSweep");
      postMessage.call(this, message, ...rest);
    };
  });
  await app.reload();
  await expect.poll(table).toEqual(before);
  expect(await page.evaluate(() => window.numSweeps)).toBe(0);

  await app.field("Word penalty").fill("1");
  await expect.poll(() => page.evaluate(() => window.numSweeps)).toBeGreaterThan(0);
  await app.field("Word penalty").fill("0");
  await expect.poll(table).toEqual(before);
  await expect.poll(async () => (await app.workspace()).savedSweep).toEqual(savedSweep);

  const workspace = {
    ...(await app.workspace()),
    savedSweep: { ...savedSweep, measurements: "AAAA" },
  };
  await page.evaluate(() => {
    window.numSweeps = 0;
  });
  await app.pickFiles({
    "damaged.json": JSON.stringify({ format: "tropiscope-workspace", version: 2, workspace }),
  });
  await expect.poll(() => page.evaluate(() => window.numSweeps)).toBeGreaterThan(0);
  await expect.poll(table).toEqual(before);
  await expect.poll(async () => (await app.workspace()).savedSweep).toEqual(savedSweep);
});
