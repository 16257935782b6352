import AxeBuilder from "@axe-core/playwright";
import { expect, test } from "./app.js";

const VIEWS = {
  Decode: [],
  Transform: ["Remove ε, then push"],
  "Tune θ": ["Frame by frame", "Every beam at once", "Compare", "A test set", "Scale and penalty"],
  "Step by step": [
    "Pushing",
    "ε-removal",
    "One Viterbi frame",
    "The forward algorithm",
    "Composition",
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
    "Three-state plane",
  ],
};

async function everywhere(app, check) {
  const look = async (name) => {
    await expect(
      app.page.locator("#view :is(section, .obstacle, .set-invitation)").first(),
    ).toBeVisible();
    await app.settled();
    await expect(app.page.getByText("Laying out")).toHaveCount(0);
    await check(name);
  };
  for (const [view, choices] of Object.entries(VIEWS)) {
    await app.view(view);
    await look(view);
    // Each new view or topic has to be listed above.
    const offered = app.page.locator("#view .toolbar [role=radiogroup]").first().getByRole("radio");
    if (choices.length > 1) await expect(offered).toHaveCount(choices.length);
    for (const choice of choices) {
      await app.choose(choice);
      await look(choice);
    }
  }
  for (const example of ["weather", "negative-cycle", "composition", "runaway", "cards"]) {
    await app.example(example);
    await look(example);
  }
  await app.example("ice-cream");
  await app.view("Decode");
  await app.page.getByRole("checkbox", { name: "All paths" }).check();
  await look("all paths");
  await app.example("rescue");
  await app.button("Take the tour").click();
  await look("the tour");
  await app.button("End the tour").click();
  await app.button("Draw").click();
  for (const part of ['[data-state="3"]', '[data-arc="0>1"]']) {
    await app.page.locator(`.paper ${part}`).focus();
    await look(`drawing ${part}`);
  }
  await app.example("cards-set");
  await app.page.getByLabel("Add a curve").selectOption("Hold ν");
  await expect(app.page.getByRole("list", { name: "Curves" })).toContainText(/Hold ν.*word error/);
  await look("a test set");
  await app.example("rescue");
  await app.button("More machines and steps").click();
  for (const name of ["Add a step", "Reweight", "Add a machine"]) await app.button(name).click();
  await look("machines and steps");
  for (const dialog of ["New", "My work", "Share", "Export", "Help", "Lessons"]) {
    await app.button(dialog).click();
    await expect(app.page.locator("dialog > :nth-child(3)")).toBeVisible();
    await check(dialog);
    if (dialog !== "Lessons") await app.button("Close").click();
  }
  await app.page.getByRole("button", { name: "Tuning θ" }).click();
  await app.button("Next").click();
  await look("a lesson");
}

// The light theme's test also makes sure that `npm test` opens every view and dialog.
for (const [colorScheme, tag] of [
  ["light", " @quick"],
  ["dark", ""],
]) {
  test(`axe finds nothing serious in any view, ${colorScheme}${tag}`, async ({ app, page }) => {
    test.slow();
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    const found = [];
    await everywhere(app, async (name) => {
      const { violations } = await new AxeBuilder({ page })
        .setLegacyMode()
        .options({ resultTypes: ["violations"], preload: false })
        .analyze();
      const grave = violations.filter(
        ({ impact }) => impact === "serious" || impact === "critical",
      );
      found.push(...grave.map(({ id, nodes }) => `${name}: ${id} at ${nodes[0].target}`));
    });
    expect(found).toEqual([]);
  });
}

test("no view is wider than a phone", async ({ app, page }) => {
  await page.setViewportSize({ width: 390, height: 800 });
  const tooWide = [];
  await everywhere(app, async (name) => {
    if (await page.evaluate(() => document.documentElement.scrollWidth > 390)) tooWide.push(name);
  });
  expect(tooWide).toEqual([]);
});

test("with reduced motion, weights do not travel", async ({ app, page }) => {
  await app.view("Step by step");
  await app.button("Next step").click();
  await expect(page.locator(".flow").first()).toBeVisible();
  await page.emulateMedia({ reducedMotion: "reduce" });
  await expect(page.locator(".flow").first()).toBeHidden();
});
