import AxeBuilder from "@axe-core/playwright";
import { expect, test } from "./app.js";

const VIEWS = {
  Decode: [],
  Transform: ["Remove ε, then push"],
  "Tune θ": ["Frame by frame", "Every beam at once", "Compare"],
  "Step by step": ["Pushing", "ε-removal", "One Viterbi frame", "Determinization"],
  Algebra: ["Powers", "Eigenvectors", "Lines and halfspaces"],
};

async function everywhere(app, check) {
  const look = async (name) => {
    await expect(app.page.locator("#view section").first()).toBeVisible();
    await app.settled();
    await expect(app.page.getByText("Laying out")).toHaveCount(0);
    await check(name);
  };
  for (const [view, choices] of Object.entries(VIEWS)) {
    await app.view(view);
    if (choices.length === 0) await look(view);
    for (const choice of choices) {
      await app.choose(choice);
      await look(choice);
    }
  }
  for (const example of ["weather", "negative-cycle", "composition", "runaway", "cards"]) {
    await app.example(example);
    await look(example);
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

for (const colorScheme of ["light", "dark"]) {
  test(`axe finds nothing serious in any view, ${colorScheme}`, async ({ app, page }) => {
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
