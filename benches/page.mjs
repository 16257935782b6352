// The built page in Chromium: what it loads, how fast it follows, and whether it ever blocks.
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { chromium, expect } from "@playwright/test";
import { serve } from "../bin/serve.mjs";
import { browserFlags } from "../scripts/setup/browser.mjs";
import { corpus, root } from "../scripts/setup/shell.mjs";
import { against, percentile, rounded, runJobs, table } from "./measure.mjs";
import { noiseScores, PHONES, randomGraph } from "./workloads.mjs";

const site = join(root, "dist", "site");
const { server, url } = await serve(site, 0);
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args: browserFlags });
const row = table(`The page, in Chromium ${browser.version()}`, ["what", "measured", "floor"]);
const patiently = expect.configure({ timeout: 120_000 });

/** @param {RegExp} [withheld] */
async function visit(withheld) {
  const page = await browser.newPage({
    viewport: { width: 1440, height: 900 },
    serviceWorkers: "block",
  });
  if (withheld) await page.route(withheld, () => {});
  await page.goto(url);
  await page.locator(".state.live").first().waitFor();
  return page;
}

/** @param {import("@playwright/test").Page} page @param {string} name */
const field = (page, name) => page.getByRole("textbox", { name, exact: true });

async function download() {
  /** @type {Set<string>} */
  const asked = new Set();
  server.on("request", (request) =>
    asked.add(request.url === "/" ? "/index.html" : String(request.url)),
  );
  // The editor takes the place of plain text when it arrives; the example does not wait for it.
  await (await visit(/Editor-/)).close();
  const size = (/** @type {string} */ path) =>
    gzipSync(readFileSync(path), { level: 9 }).length / 1000;
  const engine = size(join(root, "dist", "package", "wasm", "tropiscope_bg.wasm"));
  const total = [...asked].reduce((sum, path) => sum + size(join(site, path)), 0);
  row("the engine's wasm, gzipped", `${Math.round(engine)} KB`, "");
  row(
    "all that the first decoded example needs, gzipped",
    `${Math.round(total).toLocaleString("en")} KB`,
    against(total <= 1153, "1,153 KB"),
  );
}

/** In the page: from each input event until the frame that shows its result has been drawn. */
async function moveTheta() {
  const slider = /** @type {HTMLInputElement} */ (
    document.querySelector('[aria-label="θ slider"]')
  );
  const sentence = /** @type {Element} */ (document.querySelector(".sentence"));
  const times = [];
  for (let move = 0; move < 220; move++) {
    await new Promise(requestAnimationFrame);
    const changed = new Promise((resolve) => {
      const observer = new MutationObserver(() => resolve(observer.disconnect()));
      observer.observe(sentence, { characterData: true, childList: true, subtree: true });
    });
    const began = performance.now();
    slider.value = String(46 + Math.abs((move % 80) - 40));
    slider.dispatchEvent(new Event("input"));
    await changed;
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    times.push(performance.now() - began);
  }
  return times.slice(20);
}

/** In the page: how many different frames of the decode are shown in a second. */
async function watchPlayback() {
  const sentence = /** @type {Element} */ (document.querySelector(".sentence"));
  const [shown, began] = [new Set(), performance.now()];
  while (performance.now() - began < 8000) {
    await new Promise(requestAnimationFrame);
    shown.add(sentence.textContent);
  }
  return (1000 * shown.size) / (performance.now() - began);
}

async function recording() {
  if (!existsSync(corpus)) return row("the yes/no recording", "skipped: there is no corpus", "");
  const page = await visit();
  await page
    .locator("input[type=file]")
    .setInputFiles(
      ["HCLG.fst", "words.txt", "derived.loglikes-by-tid.txt"].map((name) =>
        join(corpus, "kaldi-yesno", name),
      ),
    );
  await patiently(page.getByText("621 frames")).toBeVisible();
  await field(page, "Scale").fill("0.083333");
  await page.getByRole("slider", { name: "Frame" }).fill("130");
  await page.locator('[data-state="23"]').waitFor();
  const slowest = percentile(await page.evaluate(moveTheta), 0.95);
  row(
    "a move of θ redrawn, 95th percentile",
    `${rounded(slowest)} ms`,
    against(slowest <= 25, "25 ms"),
  );

  await field(page, "θ").fill("8");
  await page.getByRole("button", { name: "First frame" }).click();
  await page.getByLabel("Speed").selectOption("60");
  await page.getByRole("button", { name: "Play" }).click();
  const rate = await page.evaluate(watchPlayback);
  row(
    "playback at θ = 8",
    `${rate.toFixed(1)} frames a second`,
    against(Math.round(rate) >= 59, "60"),
  );
  await page.close();
}

/**
 * In the page: moves the held pointer once in every animation frame, and returns how many times a
 * second the curve moved and was drawn.
 */
async function swingPointer() {
  const canvas = /** @type {Element} */ (document.querySelector("[data-panel=curve] canvas"));
  const sentence = /** @type {Element} */ (document.querySelector("[data-testid=verdict]"));
  const { x, y, width, height } = canvas.getBoundingClientRect();
  const began = performance.now();
  let [numChanges, last] = [0, sentence.textContent];
  for (let move = 0; performance.now() - began < 8000; move++) {
    const offset = 4 * Math.abs((move % 40) - 20) - 40;
    const place = { clientX: x + width / 2 + offset, clientY: y + height / 2 + offset };
    canvas.dispatchEvent(new PointerEvent("pointermove", place));
    await new Promise(requestAnimationFrame);
    if (sentence.textContent !== last) numChanges++;
    last = sentence.textContent;
  }
  return (1000 * numChanges) / (performance.now() - began);
}

async function curve() {
  const page = await visit();
  await page.getByRole("tab", { name: "Geometry" }).click();
  await page.getByLabel("Ready-made polynomials").selectOption("A curve of degree 10");
  const canvas = page.locator("[data-panel=curve] canvas");
  const { x = 0, y = 0, width = 0, height = 0 } = (await canvas.boundingBox()) ?? {};
  // A vertex moves the whole curve, which changes the most coefficients. This looks for one.
  for (let step = 0; step < 200; step += 2) {
    await page.mouse.move(x + width / 2 + step, y + height / 2);
    if ((await page.getByTestId("verdict").textContent())?.includes("balance")) break;
  }
  await expect(page.getByTestId("verdict")).toContainText("balance");
  await page.mouse.down();
  const rate = await page.evaluate(swingPointer);
  row(
    "dragging a curve of degree 10",
    `${rate.toFixed(1)} frames a second`,
    against(Math.round(rate) >= 59, "60"),
  );
  await page.mouse.up();

  await field(page, "Polynomial p").click();
  await page.keyboard.press("ControlOrMeta+a");
  const exponents = Array.from({ length: 2500 }, (_, term) => [term % 50, Math.floor(term / 50)]);
  const terms = exponents.map(([i = 0, j = 0]) => `${i * i + i * j + j * j} + ${i}x + ${j}y`);
  const began = performance.now();
  await page.keyboard.insertText(`min(${terms.join(", ")})`);
  await patiently(page.getByTestId("verdict")).toContainText("4802 vertices");
  row(
    "a curve of 2,500 terms, pasted and drawn",
    `${((performance.now() - began) / 1000).toFixed(1)} s`,
    "",
  );
  await page.close();
}

/** In the page: from each move of the pointer until the frame that shows the map has been drawn. */
async function movePoint() {
  const canvas = /** @type {Element} */ (document.querySelector(".map-panel canvas"));
  const { x, y, width, height } = canvas.getBoundingClientRect();
  const times = [];
  for (let move = 0; move < 140; move++) {
    await new Promise(requestAnimationFrame);
    const began = performance.now();
    const [clientX, clientY] = [
      x + width * (0.5 + 0.3 * Math.cos(move / 9)),
      y + height * (0.5 + 0.3 * Math.sin(move / 9)),
    ];
    const pointer = { clientX, clientY, buttons: 1, pointerId: 1, bubbles: true };
    canvas.dispatchEvent(new PointerEvent("pointermove", pointer));
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    times.push(performance.now() - began);
  }
  return times.slice(20);
}

async function weightMaps() {
  for (const example of ["cards-map", "cards-set-map"]) {
    const page = await visit();
    await page.getByLabel("Example", { exact: true }).selectOption(example);
    await patiently(page.getByTestId(/map-summary|recommended/)).toContainText("θ");
    await page.locator(".map-panel canvas").hover();
    await page.mouse.down();
    const before = await field(page, "Scale").inputValue();
    const times = await page.evaluate(movePoint);
    await expect(field(page, "Scale")).not.toHaveValue(before);
    const slow = percentile(times, 0.95);
    row(
      `dragging the point of ${example}`,
      `median ${rounded(percentile(times, 0.5))} ms, 95th percentile ${rounded(slow)} ms`,
      against(slow <= 25, "25 ms"),
    );
    await page.close();
  }
}

async function millionArcs() {
  const folder = mkdtempSync(join(tmpdir(), "tropiscope-bench-"));
  const costs = noiseScores(1000);
  const rows = Array.from({ length: 1000 }, (_, frame) =>
    costs.subarray(frame * PHONES, (frame + 1) * PHONES).join(","),
  );
  const files = Object.entries({
    "graph.txt": randomGraph(200_000, 0.08),
    "scores.csv": rows.join("\n"),
  }).map(([name, text]) => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  });
  const page = await visit();
  await field(page, "θ").fill("12");
  const longTasks = await page.evaluateHandle(() => {
    /** @type {number[]} */
    const durations = [];
    new PerformanceObserver((list) =>
      durations.push(...list.getEntries().map((entry) => entry.duration)),
    ).observe({ type: "longtask" });
    return durations;
  });
  /** @param {string} what @param {() => Promise<unknown>} start */
  const stage = async (what, start) => {
    const began = performance.now();
    await start();
    await page.locator(".progress progress").waitFor();
    await patiently(page.getByText("1,000 frames")).toBeVisible();
    await patiently(page.locator("#view")).toHaveAttribute("aria-busy", "false");
    row(
      `a million arcs, 1,000 frames, θ = 12: ${what}`,
      `${((performance.now() - began) / 1000).toFixed(1)} s`,
      "",
    );
  };
  await stage("open and decode", () => page.locator("input[type=file]").setInputFiles(files));
  await stage("remove ε, push and decode", async () => {
    for (const name of ["Remove ε arcs", "Push weights"])
      await page.getByRole("checkbox", { name }).check();
  });
  await field(page, "θ").fill("∞");
  await page.getByRole("button", { name: "Cancel" }).click();
  await page.getByText("Stopped.").waitFor();
  const longest = Math.max(0, ...(await longTasks.jsonValue()));
  row(
    "the longest main-thread task in all that, with a cancel",
    longest ? `${longest} ms` : "under 50 ms",
    against(longest <= 100, "100 ms"),
  );
  rmSync(folder, { recursive: true });
}

await runJobs({ download, recording, curve, weightMaps, millionArcs });
await browser.close();
server.close();
