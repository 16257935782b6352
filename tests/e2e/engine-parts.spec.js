// The page starts on a part of the engine, and fetches the rest when some work first needs it.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { serve } from "../../bin/serve.mjs";
import { root } from "../../scripts/setup/shell.mjs";
import { App, expect, test } from "./app.js";

const REST = /engine-rest-.*\.wasm/;
const NOT_LOADED = "needs more of its code for this, which could not be loaded";
const FILES = { "mine.txt": "0 1 a OPENED 1\n1" };
const siteFolder = join(root, "dist", "site");
const wholeEngine = readFileSync(join(root, "dist", "package", "wasm", "tropiscope_bg.wasm"));

/** Opens the site, and allows the errors that a failed request logs. */
async function visit(page, site) {
  await page.goto(site);
  const app = new App(page);
  await app.ready();
  return app;
}

/** Returns a list to which each request for the rest is added. */
function watchRest(page) {
  const requests = [];
  page.on("request", (request) => REST.test(request.url()) && requests.push(request));
  return requests;
}

async function expectWalkthrough(app) {
  await expect(app.page.locator("table.matrix").first()).toBeVisible();
  await expect(app.page.getByRole("alert")).toHaveCount(0);
}

test("the first screen needs only the starter, and the rest is fetched once @quick", async ({
  page,
  site,
}) => {
  const requests = watchRest(page);
  const app = await visit(page, site);
  await expect(app.output).toHaveText("YES NO");
  await app.field("θ").fill("3");
  await app.view("Transform");
  await app.example("rescue");
  expect(requests).toHaveLength(0);

  await app.view("Step by step");
  await expectWalkthrough(app);
  await app.open(FILES);
  await expect(app.model).toContainText("OPENED");
  expect(requests).toHaveLength(1);
});

test("the parts make up the package's engine, and the site has no other copy", async ({
  app,
  page,
}) => {
  await page.evaluate(() => {
    const { compile } = WebAssembly;
    WebAssembly.compile = (bytes) => {
      window.lastCompiled = bytes;
      return compile(bytes);
    };
  });
  await app.view("Step by step");
  const digest = await page.evaluate(async () => [
    ...new Uint8Array(await crypto.subtle.digest("SHA-256", window.lastCompiled)),
  ]);
  expect(digest).toEqual([...createHash("sha256").update(wholeEngine).digest()]);
  const isCopy = (name) => readFileSync(join(siteFolder, "assets", name)).equals(wholeEngine);
  const modules = readdirSync(join(siteFolder, "assets")).filter((name) => name.endsWith(".wasm"));
  expect(modules.filter(isCopy)).toEqual([]);
});

test("edits from before and during the fetch reach the new worker", async ({ app, page }) => {
  await app.example("rescue");
  await app.type(app.model, "0 1 a BEFORE 1\n1");
  const held = new Promise((resolve) => page.route(REST, resolve));
  await app.button("Export").click();
  const dot = app.download("DOT");
  const route = await held;
  await app.button("Close").click();
  await app.replaceText(app.model, "0 1 a DURING 1\n1");
  await route.continue();
  expect(String(await dot)).toContain("BEFORE");
  await expect(app.panel("Graph")).toContainText("DURING");
});

const FAILURES = {
  "has no connection": (route) => route.abort(),
  "is not found": (route) => route.fulfill({ status: 404 }),
  "is cut short": async (route) =>
    route.fulfill({ body: (await (await route.fetch()).body()).subarray(0, 100_000) }),
};

for (const [failure, answer] of Object.entries(FAILURES)) {
  test(`a fetch that ${failure} is reported, and can be tried again`, async ({ page, site }) => {
    const app = await visit(page, site);
    await app.example("rescue");
    await app.type(app.model, "0 1 a MINE 1\n1");
    await page.route(REST, answer);
    await app.pickFiles(FILES);
    await expect(page.getByRole("alert")).toContainText(
      `Nothing was opened. The engine ${NOT_LOADED}`,
    );
    // What the starter can do still works.
    await app.type(app.model, "0 1 a STILL 1\n1");
    await expect(app.panel("Graph")).toContainText("STILL");

    await app.view("Step by step");
    await expect(app.button("Try again")).toBeVisible();
    await expect(page.getByRole("alert")).toContainText(NOT_LOADED);
    await page.unrouteAll();
    await app.button("Try again").click();
    await expectWalkthrough(app);
    await expect(app.model).toContainText("STILL");
  });
}

test("a fetch that hangs can be cancelled", async ({ app, page }) => {
  await app.example("rescue");
  await page.route(REST, () => {}, { times: 1 });
  await page.getByRole("tab", { name: "Step by step" }).click();
  await expect(page.getByRole("progressbar", { name: "Loading the rest" })).toBeVisible();
  await app.button("Cancel").click();
  await app.button("Compute again").click();
  await expectWalkthrough(app);
});

test("a sweep's worker fetches the rest, and can try again", async ({ page, site }) => {
  const app = await visit(page, site);
  await page.route(REST, (route) => route.abort());
  await app.example("cards-set");
  await expect(page.getByText(NOT_LOADED)).toBeVisible();
  await page.unrouteAll();
  await app.button("Try again").click();
  await expect(page.getByTestId("recommended")).toContainText("θ = ");
});

test.describe("with its service worker", () => {
  test.use({ serviceWorkers: "allow" });

  test("the rest is there offline, and a later visit begins with it", async ({ page }) => {
    const { server, url } = await serve(siteFolder, 0);
    const app = await visit(page, url);
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    server.close();
    server.closeAllConnections();
    await app.example("rescue");
    await app.view("Step by step");
    await expectWalkthrough(app);

    await app.view("Decode");
    await app.reload();
    const worker = app.engine();
    await app.view("Step by step");
    await expectWalkthrough(app);
    expect(page.workers()).toContain(worker);
  });
});
