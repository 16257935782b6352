import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { expect, test } from "./app.js";

const fixture = (name) => readFileSync(new URL(`../fixtures/v1/${name}`, import.meta.url), "utf8");
const fragmentOf = (text) => `#v1.${deflateSync(text).toString("base64url")}`;
const MINE = "0 1 a MINE 7\n1 2 b b 0\n2";

async function makeOwnWork(app) {
  await app.example("rescue");
  await app.type(app.model, MINE);
  await expect(app.output).toHaveText("MINE b");
}

test("a link holds everything, and leaves the work that was there in My work @quick", async ({
  app,
  page,
}) => {
  await app.example("convolutional");
  await app.field("θ in this frame").fill("∞");
  const shared = await app.workspace();
  await app.button("Share").click();
  const link = await app.field("Link").inputValue();
  await app.button("Close").click();

  await makeOwnWork(app);
  await page.goto("about:blank");
  await page.goto(link);
  await expect(app.sentence).toContainText("Frame 100");
  expect(await app.workspace()).toEqual(shared);
  await app.reload();
  await expect(app.sentence).toContainText("Frame 100");
  await app.openPiece("MINE");
  await expect(app.output).toHaveText("MINE b");
});

test("a bad link gets a message and changes nothing", async ({ app, page, site }) => {
  await makeOwnWork(app);
  const stored = (workspace, version = 1) =>
    JSON.stringify({ format: "tropiscope-workspace", version, workspace });
  const withSteps = (fault) =>
    fragmentOf(
      stored({ steps: [{ id: "s", operation: "push", operands: ["model"], ...fault }] }, 2),
    );
  for (const [fragment, message] of [
    [fixture("link.txt").trim().slice(0, -9), "damaged or cut short"],
    ["#v3.abc", "newer Tropiscope (format 3"],
    ["#nonsense", "no format version"],
    [fragmentOf(" ".repeat(9 * 2 ** 20)), "limit of 8 MB"],
    [fragmentOf("[".repeat(65)), "limit of 64 levels"],
    [fragmentOf(stored({ theta: -1 })), "“theta” is -1"],
    [fragmentOf(stored({ sparkle: true })), "“sparkle”, which this version does not know"],
    [withSteps({ operation: "shuffle" }), 'operation "shuffle", which this version does not know'],
    [withSteps({ operands: ["s"] }), "“s”, which is no machine or earlier step"],
    [withSteps({ id: "model" }), "“model” is used twice"],
    [withSteps({ settings: { total: "nowhere" } }), "“steps.0.settings.total”"],
    [fragmentOf(stored({ shown: "nothing" }, 2)), "“nothing”, which is no machine or step"],
  ]) {
    await page.goto(site + fragment);
    await expect(page.getByRole("alert")).toContainText(message);
    await expect(app.output).toHaveText("MINE b");
  }
});

test("the Content-Security-Policy stops inline script", async ({ page, site }) => {
  await page.goto(site);
  const ran = await page.evaluate(() => {
    document.head.append(
      Object.assign(document.createElement("script"), { text: "window.ran = true" }),
    );
    return window.ran;
  });
  expect(ran).toBeUndefined();
});
