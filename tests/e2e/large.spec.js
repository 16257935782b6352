import { randomGraph } from "../../benches/workloads.mjs";
import { expect, test } from "./app.js";

test("a large machine is shown in part, and says what is left out", async ({ app, page }) => {
  await app.open({ "graph.txt": `${randomGraph(5000, 0)}4321 7 3 9999 1\n` });
  await app.choose("Sampled");
  await app.field("θ").fill("25");
  const graph = app.panel("Graph");
  await expect(graph).toContainText(/\d+ of 5,000 states and \d+ of 25,001 arcs, at the best path/);
  await expect(graph.locator(".state.live").first()).toBeVisible();

  await app.field("Find a state or a label").fill("9999");
  await page.keyboard.press("Enter");
  await expect(graph.locator('[data-arc="4321>7"]')).toBeVisible();
  await expect(graph.locator('[data-arc="7>8"]')).toHaveCount(0);
  await graph.locator('[data-state="7"]').press("Enter");
  await expect(graph.locator(".arc[data-arc^='7>']").first()).toBeAttached();
  await app.field("Find a state or a label").fill("nowhere");
  await page.keyboard.press("Enter");
  await expect(graph).toContainText("No state or label has that name");

  const overview = page.getByRole("img", { name: "whole run" });
  await overview.click({ position: { x: 0.95 * (await overview.boundingBox()).width, y: 8 } });
  await expect(app.sentence).toContainText(/Frame [56]\d/);
});

test("long work shows its progress, and can be cancelled and taken up again", async ({
  app,
  page,
}) => {
  await app.beginLongDecode();
  await expect(page.getByRole("progressbar", { name: "Decoding" })).toHaveAttribute(
    "value",
    /0\.\d+/,
  );
  await app.button("Cancel").click();
  await expect(page.getByText("Stopped.")).toBeVisible();
  await app.field("Frames").fill("5");
  await expect(app.panel("Trellis").locator(".stale")).toHaveCount(0);
  await app.settled();
});

test("a thousand moves of θ with the trellis on show do not grow the worker's heap", async ({
  app,
  page,
}) => {
  test.slow();
  await app.example("convolutional");
  await app.view("Decode");
  await expect(app.panel("Trellis")).toBeVisible();
  const heapSize = await app.watchHeap();
  const move = (count) =>
    page.evaluate(async (count) => {
      const slider = document.querySelector('[aria-label="θ slider"]');
      for (let move = 0; move < count; move++) {
        slider.value = 40 + (move % 50);
        slider.dispatchEvent(new Event("input"));
        do await new Promise((resume) => setTimeout(resume));
        while (document.querySelector("#view").ariaBusy === "true");
      }
    }, count);
  const before = await app.pictures();
  await move(100);
  await expect.poll(app.pictures).not.toEqual(before);
  const settled = await heapSize();
  await move(1000);
  expect(await heapSize()).toBe(settled);
  await app.field("Frames").fill("20000");
  await expect.poll(heapSize).toBeGreaterThan(settled);
});
