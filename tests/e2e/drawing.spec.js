import { expect, test } from "./app.js";

const state = (page, id) => page.locator(`[data-state="${id}"] > .body`);
const knob = (page, id) => page.locator(`[data-knob="${id}"]`);
const arc = (page, ends) => page.locator(`[data-arc="${ends}"]`);
const lines = (app) => app.model.locator(".cm-line");
const expectText = (app, text) =>
  expect.poll(async () => (await lines(app).allTextContents()).join("\n")).toBe(text);

async function centre(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(from[0] + 20, from[1] + 20);
  await page.mouse.move(...to, { steps: 3 });
  await page.mouse.up();
}

async function blankPaper(app) {
  await app.button("New").click();
  await app.button("Draw a machine on blank paper").click();
  await expect(app.page.locator(".paper svg.graph")).toBeVisible();
  await app.settled();
}

/** The fields of a new arc take the keyboard by themselves. */
async function typeArc(app, ...values) {
  await expect(app.field("Reads")).toBeFocused();
  for (const [place, value] of values.entries()) {
    await app.page.keyboard.type(value);
    await app.page.keyboard.press(place < values.length - 1 ? "Tab" : "Enter");
  }
  await app.settled();
}

async function expectDecode(app, input, output, cost) {
  await app.type(app.field("Input symbols"), input);
  await expect(app.output).toHaveText(output);
  await expect(app.cost).toHaveText(cost);
}

test("a machine is drawn from nothing by mouse, and decodes @quick", async ({ app, page }) => {
  await blankPaper(app);
  await page.mouse.dblclick(560, 330);
  await expect(state(page, 0)).toBeVisible();
  await page.mouse.dblclick(820, 330);
  await expect(state(page, 1)).toBeVisible();
  // Nothing has moved under the pointer.
  for (const [id, x] of [
    [0, 560],
    [1, 820],
  ])
    expect(await centre(state(page, id))).toEqual([
      expect.closeTo(x, -0.5),
      expect.closeTo(330, -0.5),
    ]);

  await drag(page, await centre(knob(page, 0)), [820, 330]);
  await typeArc(app, "a", "A", "1.5");
  await drag(page, await centre(knob(page, 1)), [820, 330]);
  await typeArc(app, "b", "", "2");
  await drag(page, await centre(knob(page, 1)), [1100, 260]);
  await expect(app.field("Reads")).toBeFocused();
  await app.field("Reads").fill("c");
  await app.field("Writes").fill("C");
  // Leaving the fields applies them.
  await state(page, 2).click({ force: true });
  await page.getByRole("checkbox", { name: "Final" }).click();
  await app.field("Final cost").fill("0.25");
  await app.button("Set").click();
  await expectText(app, "0 1 a A 1.5\n1 1 b ε 2\n1 2 c C 0\n2 0.25\n");
  await expectDecode(app, "a b b c", "A C", "5.75");

  await arc(page, "1>1").locator("text").click();
  await app.button("Delete").click();
  await state(page, 1).click({ force: true });
  await app.button("Start here").click();
  await expectDecode(app, "c", "C", "0.25");
});

test("a machine is drawn from nothing by keyboard, and decodes", async ({ app, page }) => {
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
    await app.settled();
  };
  const expectAt = (id) => expect(page.locator(`[data-state="${id}"]`)).toBeFocused();
  await blankPaper(app);
  await press("n", "n", "n");
  await expectAt(2);
  await press("Delete");
  await expect(state(page, 2)).toHaveCount(0);
  await press("ArrowRight", "f", "ArrowLeft");
  await expectAt(0);
  await press("a", "ArrowRight", "Enter");
  await typeArc(app, "hi", "HELLO", "1/2");
  await expect(arc(page, "0>1")).toBeFocused();
  await press("ArrowLeft");
  await expectAt(1);
  const [x, y] = await centre(state(page, 1));
  await press("Shift+ArrowDown", "Shift+ArrowDown");
  expect(await centre(state(page, 1))).toEqual([
    expect.closeTo(x, -0.5),
    expect.closeTo(y + 34.5, -0.5),
  ]);
  await expectText(app, "0 1 hi HELLO 0.5\n1\n");
  await expectDecode(app, "hi", "HELLO", "0.5");
});

test("keys that come before the engine's reply go to the new arc's fields", async ({
  app,
  page,
}) => {
  await blankPaper(app);
  await app.type(app.model, "0 1 a A 1\n1\n");
  // Hovering waits until the handle has stopped moving and can be pressed.
  await knob(page, 1).hover();
  await app.settled();
  const release = await app.holdReplies(app.engine());
  await drag(page, await centre(knob(page, 1)), [1200, 260]);
  await page.keyboard.type("fans\n");
  await expect(page.locator(".inspector")).toContainText("Arc 1 → …");
  await release();
  await expectText(app, "0 1 a A 1\n1 2 fans ε 0\n1\n");
});

test("a label too long to go between two placed states stands beside them", async ({
  app,
  page,
}) => {
  await blankPaper(app);
  await app.type(app.model, "0 1 a A 1\n1 2 b B 1\n2\n");
  await state(page, 2).click({ force: true });
  await page.keyboard.press("Shift+ArrowDown");
  await app.type(app.model, "0 1 yesterday YESTERDAY 0.5\n1 2 b B 1\n2\n");
  await expect(arc(page, "0>1")).toHaveText("yesterday:YESTERDAY/0.5");
  await expect(page.locator(".paper .crowded")).toHaveCount(0);

  const chain = Array.from({ length: 9 }, (_, at) => `${at} ${at + 1} a A\n`).join("");
  await app.type(app.model, `${chain}9\n`);
  await expect(state(page, 9)).toBeInViewport({ ratio: 1 });
});

test("Done drops a half-made arc, and a wrong weight does not take its label along", async ({
  app,
  page,
}) => {
  await blankPaper(app);
  await app.type(app.model, "0 1 a A 1\n1\n");
  await knob(page, 0).click();
  await app.button("Done").click();
  await app.button("Draw").click();
  await state(page, 1).click({ force: true });
  await expect(app.panel("Drawing")).toContainText("State 1");

  await arc(page, "0>1").locator("text").click();
  await app.field("Reads").fill("zz");
  await app.field("Cost").fill("");
  await state(page, 1).click({ force: true });
  await expectText(app, "0 1 zz A 1\n1\n");
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true });

  test("taps and a finger draw", async ({ app, page, context }) => {
    await blankPaper(app);
    for (const id of [0, 1]) {
      await app.button("Add a state").tap();
      await expect(state(page, id)).toBeAttached();
    }
    await expect(page.getByRole("checkbox", { name: "Final" })).toBeInViewport();
    await page.getByRole("checkbox", { name: "Final" }).tap();
    await page.locator(".paper").evaluate((paper) => paper.scrollIntoView({ block: "center" }));
    await app.settled();
    const touch = await context.newCDPSession(page);
    const [from, to] = [await centre(knob(page, 0)), await centre(state(page, 1))];
    for (const [type, ...points] of [
      ["touchStart", from],
      ["touchMove", [from[0] + 30, from[1]]],
      ["touchMove", to],
      ["touchEnd"],
    ])
      await touch.send("Input.dispatchTouchEvent", {
        type,
        touchPoints: points.map(([x, y]) => ({ x, y })),
      });
    await typeArc(app, "a", "A", "3");
    await knob(page, 1).tap();
    await state(page, 0).tap({ force: true });
    await typeArc(app, "b", "B", "1");
    await expectDecode(app, "a b a", "A B A", "7");
  });
});

test("text and drawing follow each other, comments stay, and undo covers both", async ({
  app,
  page,
}) => {
  const text = "# greetings\n0 1 hi   HI  1\n\n# the end\n1\n";
  await blankPaper(app);
  await app.type(app.model, text);
  await arc(page, "0>1").locator("text").click();
  await app.field("Reads").fill("hey");
  await app.field("Cost").fill("much");
  await app.button("Set").click();
  await expect(app.panel("Drawing").getByRole("status")).toHaveText(
    "A weight must be a number or ∞.",
  );
  await app.field("Cost").fill("2");
  await app.button("Set").click();
  const changed = text.replace("hi   HI  1", "hey  HI  2");
  await expectText(app, changed);

  const [first, second] = [await centre(state(page, 0)), await centre(state(page, 1))];
  await drag(page, second, [1000, 420]);
  await app.type(app.model, `${changed}1 7 x X\n`);
  await expect(arc(page, "1>7")).toHaveText("x:X/0");
  expect(await centre(state(page, 0))).toEqual(first.map((value) => expect.closeTo(value, -0.5)));

  for (const _ of ["typing", "drag"]) await app.button("Undo").click();
  await expectText(app, changed);
  await expect
    .poll(() => centre(state(page, 1)))
    .toEqual(second.map((value) => expect.closeTo(value, -0.5)));
  await app.button("Undo").click();
  await expectText(app, text);
  await expect(arc(page, "0>1")).toHaveText("hi:HI/1");
});

test("a stroke does not overwrite newer typing, nor go to an arc of another text", async ({
  app,
  page,
}) => {
  await app.button("Draw").click();
  await arc(page, "0>1").locator("text").click();
  await app.settled();
  const release = await app.holdReplies(app.engine());
  await app.button("Delete").click();
  await app.replaceText(app.model, "0 1 mine MINE\n1\n");
  await arc(page, "0>1").locator("text").click();
  await app.button("Delete").click();
  await release();
  await expect(arc(page, "0>1")).toHaveText("mine:MINE/0");
  await app.settled();
  await expectText(app, "0 1 mine MINE\n1\n");
});

test("positions go into links, SVG and TikZ", async ({ app, page, newTab }) => {
  await app.example("rescue");
  await app.button("Draw").click();
  await expect(state(page, 3)).toBeVisible();
  const [x, y] = await centre(state(page, 0));
  await drag(page, await centre(state(page, 3)), [x, y + 120]);
  await app.button("Done").click();
  await app.button("Share").click();
  const other = await newTab(
    await page.getByRole("dialog").getByRole("textbox").first().inputValue(),
  );
  const [top, bottom] = [await centre(state(other.page, 0)), await centre(state(other.page, 3))];
  expect([Math.abs(top[0] - bottom[0]) < 3, bottom[1] > top[1]]).toEqual([true, true]);

  await other.button("Export").click();
  const svg = String(await other.download("The machine as SVG"));
  const across = Array.from(svg.matchAll(/<ellipse cx="([-\d.]+)"/g), ([, at]) => Number(at));
  expect(across.at(-1)).toBeCloseTo(across[0], -0.5);
  await other.button("Close").click();
  // No graph is on show here.
  await other.view("Tune");
  await other.button("Export").click();
  const tikz = String(await other.download("TikZ"));
  const placeOf = (id) =>
    new RegExp(`\\(s${id}\\) at \\(([-\\d.]+), ?([-\\d.]+)\\)`).exec(tikz).slice(1).map(Number);
  expect(placeOf(3)[0]).toBeCloseTo(placeOf(0)[0], 0);
  expect(placeOf(3)[1]).toBeLessThan(placeOf(0)[1] - 2);
});

test("an HMM's states can be moved, and it says where its arcs are changed", async ({
  app,
  page,
}) => {
  await app.example("fever");
  await app.button("Draw").click();
  await expect(app.panel("Drawing").getByRole("status")).toContainText("change those in the text");
  await expect(app.button("Add a state")).toBeDisabled();
  await drag(page, await centre(state(page, 1)), [1150, 300]);
  expect((await app.workspace()).machines[0].positions).toHaveLength(3);
});
