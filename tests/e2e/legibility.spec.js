import { expect, test } from "./app.js";
import { inspectLabels, recordCanvases } from "./legibility.js";

const VIEWS = {
  Decode: [],
  Transform: [],
  "Tune θ": ["Frame by frame", "Every beam at once", /^Compare/],
  "Step by step": [
    "Pushing",
    "ε-removal",
    "One Viterbi frame",
    "The forward algorithm",
    "Determinization",
    "Minimization",
  ],
  Algebra: ["Why tropical", "Powers", "Γ and Δ", "Eigenvectors"],
  Geometry: [
    "Roots and curves",
    "Two curves",
    "Amoeba",
    "Convex hull",
    "Lines and halfspaces",
    "Polytrope",
    "Pruning box",
  ],
};
/** These are seen under every choice of every view; the others under the choice that they open with. */
const THOROUGH = ["yes-no", "fever", "back-off"];
/** In their own view, these have room for every label of their graphs. The rest may ask for a zoom. */
const CROWDED = ["small-recogniser", "cards-3000"];
const PARTS = 4;

test.describe.configure({ mode: "parallel" });
test.use({ reducedMotion: "reduce" });
test.beforeEach(({ context }) => context.addInitScript(recordCanvases));

async function inspect(app) {
  await expect(app.page.locator("#view > *").first()).toBeVisible();
  await app.settled();
  await expect(
    app.page.locator(".graph-holder.waiting, .graph-room > .empty:text('Laying out')"),
  ).toHaveCount(0);
  // A canvas is drawn a frame after it gets its size, and that may ask the engine for more.
  await app.page.evaluate(
    () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
  );
  await app.settled();
  return app.page.evaluate(inspectLabels);
}

/** Looks at the page as it is, and when presenting. */
async function look(app, name, found) {
  const usual = await inspect(app);
  await app.button("Present").dispatchEvent("click");
  const presented = await inspect(app);
  await app.button("Present").dispatchEvent("click");
  found.push(...usual.faults.map((fault) => `${name}: ${fault}`));
  found.push(...presented.faults.map((fault) => `${name}, presenting: ${fault}`));
  return usual.counts;
}

for (let part = 0; part < PARTS; part++) {
  test(`every label of every example is legible in every view, part ${part + 1}`, async ({
    app,
    page,
  }) => {
    test.slow();
    const all = await page
      .getByLabel("Example")
      .locator("option")
      .evaluateAll((options) => options.map(({ value }) => value));
    const [found, seen] = [[], { canvas: 0, graph: 0 }];
    for (const example of all.filter((_, place) => place % PARTS === part)) {
      await app.example(example);
      const { leftOut } = await look(app, example, found);
      if (leftOut > 0 && !CROWDED.includes(example))
        found.push(`${example}: ${leftOut} labels are left out`);
      for (const [view, choices] of Object.entries(VIEWS)) {
        await app.view(view);
        const { canvas, graph } = await look(app, `${example}, ${view}`, found);
        seen.canvas += canvas;
        seen.graph += graph;
        for (const choice of THOROUGH.includes(example) ? choices : []) {
          await app.choose(choice);
          await look(app, `${example}, ${choice}`, found);
        }
      }
    }
    expect(found).toEqual([]);
    expect(Math.min(seen.canvas, seen.graph)).toBeGreaterThan(100);
  });
}

test("so are a lost path, a thin polytope and a rectangle, in every frame", async ({ app }) => {
  const found = [];
  for (const theta of ["0.5", "1.3"]) {
    await app.field("θ").fill(theta);
    for (let frame = 1; frame <= 12; frame++) {
      await app.slider("Frame").fill(String(frame));
      await look(app, `θ = ${theta}, frame ${frame}`, found);
    }
  }
  expect(found).toEqual([]);
});

test("so is the diagnosis of the yes/no recording", async ({ app, page }) => {
  await app.openYesNo();
  await app.field("θ").fill("2");
  await page.getByRole("button", { name: /See it lost/ }).click();
  const found = [];
  await look(app, "the diagnosis", found);
  await app.view("Decode");
  await look(app, "the decode", found);
  expect(found).toEqual([]);
});

test("the inspection sees a label that is small, or on another", async ({ app, page }) => {
  expect((await inspect(app)).faults).toEqual([]);
  await page.getByRole("img", { name: "The trellis" }).evaluate((canvas) => {
    const context = canvas.getContext("2d");
    context.font = "9px sans-serif";
    for (const word of ["one", "two"]) context.fillText(word, 300, 12);
  });
  await page.locator("svg.graph").evaluate(({ style }) => style.setProperty("--small", "60px"));
  const faults = (await page.evaluate(inspectLabels)).faults.join("\n");
  for (const fault of ["“one” is 9.0 px", "“two” is on “one”", "is on a state"])
    expect(faults).toContain(fault);
});

test("“lost here” goes off the trellis with its frame", async ({ app, page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await app.field("θ").fill("0.25");
  const isLabelled = async (frame) => {
    await app.slider("Frame").fill(String(frame));
    await expect(app.sentence).toContainText(`Frame ${frame}:`);
    await app.button("Export").click();
    const figure = String(await app.download("The trellis as SVG"));
    await app.button("Close").click();
    return figure.includes("lost here");
  };
  expect([await isLabelled(2), await isLabelled(12)]).toEqual([true, false]);
});
