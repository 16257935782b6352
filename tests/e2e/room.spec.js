import { box, expect, test } from "./app.js";

test("any panel takes the whole view, and gives it back", async ({ app, page }) => {
  for (const view of ["Decode", "Transform", "Tune", "Step by step", "Algebra"]) {
    await app.view(view);
    const panels = page.locator("#view section.panel");
    await expect(panels.nth(1)).toBeVisible();
    for (const panel of await panels.all()) {
      await panel.getByRole("button", { name: "Enlarge" }).click();
      await expect(panels.filter({ visible: true })).toHaveCount(1);
      const { width, height } = await box(panel);
      expect([width > 1050, height > 600]).toEqual([true, true]);
      await page.keyboard.press("Escape");
      await expect(panels.filter({ visible: false })).toHaveCount(0);
    }
  }
});

test("dividers can be dragged, moved by key and put back, and the sidebar folded", async ({
  app,
  page,
}) => {
  const graph = app.panel("Graph");
  const first = await box(graph);
  const pull = async (name, right, down) => {
    const { x, y, width, height } = await box(page.getByRole("separator", { name }));
    const from = [x + Math.min(width / 2, 50), y + Math.min(height / 2, 50)];
    await page.mouse.move(...from);
    await page.mouse.down();
    await page.mouse.move(from[0] + right, from[1] + down, { steps: 2 });
    await page.mouse.up();
  };
  await pull("Panel widths", -150, 0);
  await pull("Panel heights", 0, 100);
  await app.view("Transform");
  await app.view("Decode");
  expect(await box(graph)).toMatchObject({
    width: expect.closeTo(first.width - 150, 0),
    height: expect.closeTo(first.height + 100, 0),
  });
  const widths = page.getByRole("separator", { name: "Panel widths" });
  await widths.dblclick({ position: { x: 4, y: 50 } });
  expect((await box(graph)).width).toBeCloseTo(first.width, 0);
  await widths.press("ArrowRight");
  expect((await box(graph)).width).toBeGreaterThan(first.width + 20);

  await pull("Sidebar width", 80, 0);
  expect((await box(graph)).x).toBeCloseTo(first.x + 80, -1);
  await app.button("Fold the sidebar").click();
  expect((await box(graph)).x).toBeLessThan(20);
  await app.button("Show the sidebar").click();
  await expect(app.field("θ")).toBeVisible();
});

test("no control moves while θ or the frame is dragged", async ({ app, page }) => {
  const controls = [
    app.slider("θ slider"),
    app.slider("Frame"),
    page.getByRole("checkbox", { name: "Push weights" }),
  ];
  const [places, results] = [new Set(), new Set()];
  for (const stop of [40, 25, 12, 0]) {
    for (const frame of [0, 5, 12]) {
      await app.slider("θ slider").fill(String(stop));
      await app.slider("Frame").fill(String(frame));
      await app.settled();
      places.add(JSON.stringify(await Promise.all(controls.map(box))));
      results.add((await box(app.panel("Result"))).height);
    }
  }
  expect([places.size, results.size > 1]).toEqual([1, true]);
});

test("a hovered tab does not look selected", async ({ app, page }) => {
  await app.settled();
  const underline = (name) =>
    page.getByRole("tab", { name }).evaluate((tab) => getComputedStyle(tab).borderBottomColor);
  await page.getByRole("tab", { name: "Algebra" }).hover();
  expect(await underline("Algebra")).toBe(await underline("Transform"));
  expect(await underline("Algebra")).not.toBe(await underline("Decode"));
});

test("on a phone, θ and the result stay in reach", async ({ app, page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  for (const panel of ["Graph", "Metrics", "Input"]) {
    await app.panel(panel).scrollIntoViewIfNeeded();
    for (const part of [app.slider("θ slider"), app.output]) await expect(part).toBeInViewport();
  }
});
