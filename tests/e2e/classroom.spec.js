import { once } from "node:events";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import puppeteer from "puppeteer-core";
import sirv from "sirv";
import { serve } from "../../bin/serve.mjs";
import { root } from "../../scripts/setup/shell.mjs";
import { expect, test } from "./app.js";

test("the examples do what their lines say", async ({ app, page }) => {
  const survivors = async () =>
    Number((await app.panel("Result").innerText()).match(/([\d,]+) survivors/)[1].replace(",", ""));
  const push = page.getByRole("checkbox", { name: "Push weights" });
  await app.example("lexicon");
  await expect(app.panel("Model")).toContainText(/\d,\d{3} states/);
  const [unpushed, words] = [await survivors(), await app.output.textContent()];
  await push.check();
  await expect.poll(survivors).toBeLessThan(unpushed / 2);
  await expect(app.output).toHaveText(words);

  await app.example("gc-rich");
  await expect(app.output).toHaveText("GC×2146 AT×854");
  await app.example("casino");
  await expect(app.output).toContainText(/Fair×\d+ Loaded×\d+/);
  await app.example("back-off");
  await expect(app.panel("Before").locator(".state.removed")).toHaveAttribute("data-state", "1");
  await app.example("negative-cycle");
  await expect(page.locator(".arc.cycle")).toHaveCount(3);
  await app.example("dead-state");
  await expect(app.panel("After").locator(".arc.dead")).toHaveCount(2);
  await push.uncheck();
  await expect(page.getByTestId("status")).toHaveText("partial");

  await app.open({ "mine.txt": "cat 30\ncar 10", "text.txt": "car cat" });
  await app.field("θ").fill("5");
  await expect(app.output).toHaveText("car cat");
});

test("an embed shows only the chosen parts, and leaves the visitor's work alone", async ({
  app,
  page,
  site,
}) => {
  await app.button("Share").click();
  for (const name of ["Graph", "Metrics", "Transform switches"])
    await page.getByRole("checkbox", { name }).uncheck();
  const code = await app.field("Embed code").inputValue();
  const host = mkdtempSync(join(tmpdir(), "tropiscope-host-"));
  writeFileSync(join(host, "index.html"), `<link rel="icon" href="data:,">${code}`);
  const { server, url } = await serve(host, 0);
  await page.goto(url);
  const frame = page.frameLocator("iframe");
  await expect(frame.getByTestId("output")).toHaveText("YES NO");
  const shown = await frame
    .locator("[data-panel]:visible")
    .evaluateAll((all) => all.map((panel) => panel.dataset.panel));
  expect(shown).toEqual(["polytope", "trellis", "playback", "beam", "result"]);
  await frame.getByRole("textbox", { name: "θ" }).fill("0.3");
  await expect(frame.getByTestId("output")).toHaveText(/^NO/);
  await page.reload();
  await expect(frame.getByTestId("output")).toHaveText("YES NO");
  await page.goto(site);
  expect(await app.pieceNames()).toEqual([]);
  server.close();
  rmSync(host, { recursive: true });
});

test("the keyboard drives it, and presentation mode has large type", async ({ app, page }) => {
  await page.keyboard.press("ArrowRight");
  await expect(app.sentence).toContainText("Frame 6");
  await expect(app.sentence).toHaveAttribute("aria-live", "polite");
  await page.keyboard.press("2");
  await expect(app.panel("Before")).toBeVisible();
  const typeSize = () =>
    app.cost.evaluate((element) => Number.parseFloat(getComputedStyle(element).fontSize));
  const usual = await typeSize();
  await page.keyboard.press("p");
  expect(await typeSize()).toBeGreaterThan(1.3 * usual);
  await page.keyboard.press("?");
  await expect(app.table("Shortcuts").first()).toContainText("Play or pause");
});

test("without SIMD it names the browsers that will do @quick", async ({ page, site }) => {
  await page.addInitScript(() => {
    WebAssembly.validate = () => false;
  });
  await page.goto(site);
  await expect(page.locator("#app")).toContainText(/SIMD.*Firefox \d+/);
});

test.describe("with its service worker", () => {
  test.use({ serviceWorkers: "allow" });

  test("it works from a sub-path, then offline, and picks up a new release", async ({ page }) => {
    const host = mkdtempSync(join(tmpdir(), "tropiscope-host-"));
    const copy = join(host, "course", "week 3");
    cpSync(join(root, "dist", "site"), copy, { recursive: true });
    let { server, url } = await serve(host, 0);
    const port = Number(new URL(url).port);
    const goOffline = () => {
      server.close();
      server.closeAllConnections();
    };
    await page.goto(`${url}course/week%203/`);
    await page.waitForFunction(() => navigator.serviceWorker.controller);

    goOffline();
    await page.goto(`${url}course/week%203/?lesson=1-min-plus`);
    await expect(page.locator("table.matrix").first()).toBeVisible();
    await expect(page.locator(".state")).toHaveCount(4);

    const change = (name, old, text) =>
      writeFileSync(join(copy, name), readFileSync(join(copy, name), "utf8").replace(old, text));
    change("index.html", "<title>Tropiscope", "<title>Next release");
    change("offline.js", '"release":"', '"release":"next');
    ({ server } = await serve(host, port));
    await page.reload();
    await expect(page).toHaveTitle("Next release");
    await page.evaluate(async () => {
      const registration = await (await navigator.serviceWorker.ready).update();
      while (registration.installing || registration.waiting)
        await new Promise((resume) => setTimeout(resume, 50));
    });
    goOffline();
    await page.reload();
    await expect(page).toHaveTitle("Next release");
    rmSync(host, { recursive: true });
  });
});

test.describe("on a host with no directory index", () => {
  test.use({ serviceWorkers: "allow" });

  test("it works offline", async ({ page }) => {
    const files = sirv(join(root, "dist", "site"), { dev: true });
    const server = createServer((request, response) =>
      request.url === "/" ? response.writeHead(403).end() : files(request, response),
    );
    await once(server.listen(0, "127.0.0.1"), "listening");
    await page.goto(`http://127.0.0.1:${server.address().port}/index.html`);
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    server.close();
    server.closeAllConnections();
    await page.reload();
    await expect(page.getByTestId("output")).toHaveText("YES NO");
  });
});

test("it works in Firefox", async ({ site }) => {
  test.skip(!process.env.FIREFOX, "There is no Firefox.");
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: process.env.FIREFOX,
    defaultViewport: { width: 1440, height: 900 },
  });
  try {
    const [page, faults] = [await browser.newPage(), []];
    page.on("pageerror", (error) => faults.push(error.message));
    const text = (selector) =>
      expect.poll(() =>
        page.evaluate((selector) => document.querySelector(selector)?.textContent, selector),
      );
    await page.goto(site);
    await text("[data-testid=output]").toBe("YES NO");
    await text(".state.live").toBe("0");
    await page.locator('input[aria-label="θ"]').fill("0.3");
    await text("[data-testid=output]").toMatch(/^NO/);
    for (const [view, shows] of [
      ["transform", ".paths-panel td"],
      ["tune", "[data-testid=death]"],
      ["walkthrough", "table.matrix"],
      ["algebra", ".katex"],
    ]) {
      await page.click(`#tab-${view}`);
      await page.waitForSelector(shows);
    }
    await page.click("#tab-decode");
    const colours = () =>
      page.$eval(
        ".trellis-panel canvas",
        (canvas) =>
          new Set(
            new Uint32Array(
              canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer,
            ),
          ).size,
      );
    await expect.poll(colours).toBeGreaterThan(50);
    await page.click(">>> .cm-content");
    await page.keyboard.type("oops");
    await text("[role=alert]").toContain("Line");
    expect(faults).toEqual([]);
  } finally {
    await browser.close();
  }
});
