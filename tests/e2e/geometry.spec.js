import { deflateSync } from "node:zlib";
import { box, expect, test } from "./app.js";

const verdict = (app) => app.page.getByTestId("verdict");
const canvasOf = (app, panel) => app.page.locator(`[data-panel=${panel}] canvas`).first();
const link = (workspace) =>
  `#v2.${deflateSync(JSON.stringify({ format: "tropiscope-workspace", version: 2, workspace })).toString("base64url")}`;
const AREA = { centre: [0, 0], reach: 4 };
const geometry = (fields) => link({ view: "geometry", planeArea: AREA, ...fields });

/** Returns the place on the screen of a point of a main figure that shows `AREA`. */
async function placeOf(app, panel, [x, y]) {
  const canvas = await box(canvasOf(app, panel));
  const [width, height] = [canvas.width - 56, canvas.height - 56];
  const unit = Math.min(width, height) / (2 * AREA.reach);
  return [canvas.x + 46 + width / 2 + x * unit, canvas.y + 22 + height / 2 - y * unit];
}

async function drag(app, panel, from, to) {
  await app.page.mouse.move(...(await placeOf(app, panel, from)));
  await app.page.mouse.down();
  await app.page.mouse.move(...(await placeOf(app, panel, to)), { steps: 4 });
  await app.page.mouse.up();
}

async function swipe(app, panel, points) {
  const session = await app.page.context().newCDPSession(app.page);
  for (const [index, point] of points.entries()) {
    const [x, y] = await placeOf(app, panel, point);
    const type = index === 0 ? "touchStart" : "touchMove";
    await session.send("Input.dispatchTouchEvent", { type, touchPoints: [{ x, y }] });
  }
  await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
}

test("a typed polynomial is drawn, and a mistake keeps the last picture @quick", async ({
  app,
  page,
}) => {
  await app.view("Geometry");
  await expect(page.locator("aside")).toHaveCount(0);
  const text = app.field("Polynomial p");
  await app.type(text, "6 + 5*x + x^2");
  await expect(page.getByTestId("reading-p")).toContainText("min(6, 5 + x, 2x)");
  await expect(verdict(app)).toContainText(
    "root is 3 (multiplicity 2). As a function, p = (x ⊕ 3)²",
  );
  await app.slider("Coefficient of x in p").fill("2");
  await expect(text).toHaveText("6 + 2*x + x^2");
  await app.choose("max");
  await expect(verdict(app)).toContainText("root is 3 (multiplicity 2)");

  const pictures = await app.pictures();
  await text.click();
  await page.keyboard.press("End");
  await page.keyboard.insertText(" + z");
  await expect(page.getByRole("alert")).toContainText("The variables are x and y");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("z");
  expect(await app.pictures()).toEqual(pictures);
  await expect(app.slider("Coefficient of x in p")).toBeDisabled();
  await app.button("Export").click();
  await expect(app.button("The graph of p as SVG")).toBeDisabled();
});

test("a curve's parts are explained and dragged, and undo covers the drag @quick", async ({
  newTab,
  site,
}) => {
  const app = await newTab(site + geometry({ polynomial: "min(x, y, 0, 1 + x + y)" }));
  const before = await app.pictures();
  await app.page.mouse.move(...(await placeOf(app, "curve", [0, 0])));
  await expect(verdict(app)).toContainText("x, y and 0 tie at the vertex (0, 0)");
  await expect(verdict(app)).toContainText("= (0, 0)");
  await app.expectAllRedrawn(before);

  // The region of x + y is dragged through the square cell, which flips the diagonal.
  await drag(app, "curve", [-3, -1.5], [-3, 0.5]);
  await expect(app.field("Polynomial p")).toHaveText("min(x, y, 0, -1 + x + y)");
  await app.page.mouse.move(...(await placeOf(app, "curve", [0.5, 0.5])));
  await expect(verdict(app)).toContainText(/from \((0,\s0|1,\s1)\) to \((0,\s0|1,\s1)\)/);
  await app.button("Undo").click();
  await expect(app.field("Polynomial p")).toHaveText("min(x, y, 0, 1 + x + y)");
});

test("a highlight or a picture never passes to another polynomial", async ({ newTab, site }) => {
  const app = await newTab(site + geometry({ polynomial: "x + y + 0" }));
  await app.field("Polynomial p").press("End");
  await app.page.mouse.move(...(await placeOf(app, "curve", [2, 1])));
  await expect(verdict(app)).toContainText("in this region");
  await app.page.keyboard.insertText("+");
  await app.page.mouse.move(0, 0);
  await app.page.getByLabel("Ready-made polynomials").selectOption("A cubic with its cycle");
  await expect(verdict(app)).toContainText("1 cycle. Point at");
  await app.button("Undo").click();
  await expect(app.page.getByText("The picture appears when")).toBeVisible();

  await app.choose("Two curves");
  await app.choose("max");
  await app.choose("Roots and curves");
  await expect(app.page.getByRole("radio", { name: "min", exact: true })).toBeChecked();
});

test("the wheel zooms about the pointer", async ({ newTab, site }) => {
  const app = await newTab(site + geometry({}));
  await app.page.mouse.move(...(await placeOf(app, "curve", [2, 0])));
  await app.page.mouse.wheel(0, 200);
  const { centre, reach } = (await app.workspace()).planeArea;
  expect([centre[0], reach]).toEqual([expect.closeTo(-0.8, 1), expect.closeTo(5.6)]);
});

test("the keys select and move a part, and a link keeps all of it", async ({
  app,
  page,
  newTab,
}) => {
  await app.view("Geometry");
  await page.getByLabel("Ready-made polynomials").selectOption("A line");
  await canvasOf(app, "curve").focus();
  for (const key of ["ArrowRight", "ArrowRight", "ArrowUp"]) await page.keyboard.press(key);
  await expect(app.field("Polynomial p")).toHaveText("min(x, 0.5 + y, 0)");
  await canvasOf(app, "surface").press("ArrowLeft");
  await app.button("Zoom in").click();
  await app.button("Share").click();
  const other = await newTab(await app.field("Link").inputValue());
  await expect(verdict(other)).toContainText("The term 0.5 + y is the least");
  await expect.poll(other.pictures).toEqual(await app.pictures());
});

test("either curve is dragged across the other, and the count stays", async ({ newTab, site }) => {
  const curvePair = ["min(x, y, 0)", "min(x - 2, y - 1, 0)"];
  const app = await newTab(site + geometry({ topic: "intersection", curvePair }));
  await expect(app.table("The intersection points")).toHaveText(["(1, 0)1"]);
  await drag(app, "intersection", [2, 3], [0, 2]);
  await expect(app.field("Polynomial q")).toHaveText("min(x, y, 0)");
  await expect(verdict(app)).toContainText(
    "1 point, of multiplicity 1. Bézout's number is 1 × 1 = 1",
  );
  await canvasOf(app, "intersection").press("ArrowRight");
  await drag(app, "intersection", [0, 3], [-1, 3]);
  await expect(app.field("Polynomial p")).toHaveText("min(1 + x, y, 0)");

  await app.type(app.field("Polynomial q"), "max(x, y)");
  await app.button("Use max for both").click();
  await expect(app.field("Polynomial p")).toHaveText("max(1 + x, y, 0)");
});

test.describe("on a touch screen", () => {
  test.use({ hasTouch: true });
  test("a swipe over a region changes nothing until a tap has selected it", async ({
    newTab,
    site,
  }) => {
    const app = await newTab(site + geometry({ polynomial: "min(x, y, 0)" }));
    await swipe(app, "curve", [
      [1, 3],
      [1.5, 3],
      [2, 3],
    ]);
    await expect(app.field("Polynomial p")).toHaveText("min(x, y, 0)");
    await app.page.touchscreen.tap(...(await placeOf(app, "curve", [1, 3])));
    await swipe(app, "curve", [
      [1, 3],
      [1.5, 3],
      [2, 3],
    ]);
    await expect(app.field("Polynomial p")).toHaveText("min(x, y, 1)");
  });

  test("a tap adds a point, and a finger drags the test point", async ({ newTab, site }) => {
    const fields = {
      topic: "hull",
      hullPoints: [
        [0, 2],
        [2, 0],
      ],
      testPoint: [3, 3],
    };
    const app = await newTab(site + geometry(fields));
    await app.page.touchscreen.tap(...(await placeOf(app, "convex-hull", [2, 2])));
    await expect(verdict(app)).toContainText(
      "3 points has 3 extreme points. The test point (3, 3) is outside",
    );
    await swipe(app, "convex-hull", [
      [3, 3],
      [2, 1],
      [1, 0.5],
    ]);
    await expect(verdict(app)).toContainText("(1, 0.5) is inside. It is 1⊙g₁ ⊕ 0.5⊙g₂ ⊕ 0⊙g₃");
  });
});

test("the amoeba leaves a point behind as τ falls", async ({ newTab, site }) => {
  const app = await newTab(site + geometry({ topic: "amoeba", amoebaPoint: [0.5, 0.5] }));
  await expect(verdict(app)).toContainText("is inside");
  await app.slider("τ slider").fill("0.7");
  await expect(verdict(app)).toContainText("is outside");
});

test("an arc goes negative as the point leaves the polytrope", async ({ newTab, site }) => {
  const app = await newTab(site + geometry({ topic: "polytrope" }));
  await drag(app, "polytrope", [0, 0], [1.5, 0]);
  await expect(verdict(app)).toContainText("the arc 1 → 0 is negative");
  await expect(app.table("The reweighted arcs").nth(2)).toHaveText("1 → 0−0.5");
  await drag(app, "polytrope", [1.5, 0], [0, -3]);
  await expect(verdict(app)).toContainText("weight pushing towards state 2");
  await app.field("Weight from 0 to 1").fill("-2");
  await expect(verdict(app)).toContainText("0 → 1 → 0 weighs −1");
});

test("a frame opens with its generators, and pruning removes one", async ({ app }) => {
  await app.button("tropical generators").click();
  await expect(app.table("The generators")).toHaveCount(5);
  await expect(app.table("The generators").nth(2)).toContainText("(8, 5.7, 8, 8)");
  await expect(verdict(app)).toContainText("is inside");
  await app.field("θ").fill("1.5");
  await expect(app.table("The generators")).toHaveCount(4);
  await app.field("θ").fill("∞");
  await expect(app.panel("The box as a tropical hull")).toContainText("Set a finite θ");
});

test("figures are embedded, and exported as SVG and TikZ", async ({ app, page, site }) => {
  await app.view("Geometry");
  await app.button("Export").click();
  expect(String(await app.download("The tropical curve as SVG"))).toContain("1 + 2x");
  expect(String(await app.download("The dual subdivision as TikZ"))).toMatch(
    /tikzpicture.*\{x\$\^2\$\}/s,
  );
  await page.goto(`${site}?embed=curve,subdivision${geometry({})}`);
  await expect(page.locator("[data-panel]:visible")).toHaveCount(2);
  expect((await box(canvasOf(app, "curve"))).height).toBeGreaterThan(400);
});

test("links, embeds and lessons that name the moved topics under Algebra still open them @quick", async ({
  app,
  page,
  site,
}) => {
  const selectedTab = page.getByRole("tab", { selected: true });
  await page.goto(
    site + link({ view: "algebra", topic: "halfspaces", line: { alpha: 3, beta: 4 } }),
  );
  await expect(selectedTab).toHaveText("Geometry");
  await expect(app.field("α")).toHaveValue("3");
  await app.view("Algebra");
  await expect(page.getByRole("radio", { name: "Powers" })).toBeChecked();

  const pages = [
    { view: "algebra", topic: "halfspaces" },
    { topic: "eigen" },
    { topic: "plane", useMatrix: true },
  ];
  const lesson = {
    format: "tropiscope-lesson",
    version: 2,
    title: "Mine",
    pages: pages.map((set) => ({ set, text: "" })),
  };
  await app.pickFiles({ "mine.json": JSON.stringify(lesson) });
  for (const [tab, button] of [
    ["Geometry", "Next"],
    ["Algebra", "Next"],
    ["Geometry", "Finish"],
  ]) {
    await expect(selectedTab).toHaveText(tab);
    await expect(app.model).toBeVisible();
    await app.button(button).click();
  }

  await page.goto(
    `${site}?embed=plane,beam${link({ view: "algebra", topic: "plane", useMatrix: true })}`,
  );
  await expect(canvasOf(app, "plane")).toBeVisible();
  await expect(app.field("θ")).toBeVisible();
});

test("files that are opened from Geometry are reported, and the polynomial is kept", async ({
  app,
}) => {
  await app.view("Geometry");
  await app.type(app.field("Polynomial p"), "min(x, 17)");
  await app.open({ "mine.txt": "0 1 a b 2\n1" });
  await expect(app.model).toContainText("0 1 a b 2");
  await app.view("Geometry");
  await expect(verdict(app)).toContainText("root is 17");
});
