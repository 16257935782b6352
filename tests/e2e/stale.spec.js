// Nothing that is out of date is exported or edited, and a failure is reported as what it is.
import { expect, test } from "./app.js";

const FIRST = "0 1 a A 1\n0 2 a B 2\n1 3 b X 42\n2 3 b Y 3\n3";

test("an export after Cancel is the machine on the page", async ({ app, page }) => {
  await app.beginLongDecode();
  await expect(page.getByRole("progressbar", { name: "Decoding" })).toBeVisible();
  await app.button("Cancel").click();
  await app.button("Export").click();
  expect(String(await app.download("AT&T text")).split("\n").length).toBeGreaterThan(200_000);
  // The figures are those of an earlier run.
  await expect(app.button("The trellis as SVG")).toBeDisabled();
});

test("an export does not overtake an edit that is waiting for the engine @quick", async ({
  app,
}) => {
  await app.example("rescue");
  const release = await app.holdReplies(app.engine(), "evaluated");
  await app.field("θ").fill("3");
  await app.replaceText(app.model, "0 1 a NEWEST 1\n1");
  await app.button("Export").click();
  expect(String(await app.download("AT&T text"))).toContain("NEWEST");
  await expect(app.button("The machine as SVG")).toBeDisabled();
  await release();
  await expect(app.button("The machine as SVG")).toBeEnabled();
  expect(String(await app.download("The machine as SVG"))).toContain("NEWEST");
});

for (const [waitingFor, worker] of [
  ["its layout", (app) => app.layoutWorker()],
  ["the engine", (app) => app.engine()],
]) {
  test(`a graph that waits for ${waitingFor} cannot be edited`, async ({ app }) => {
    await app.example("rescue");
    const arc = app.panel("Graph").locator('[data-arc="0>1"]');
    await expect(arc).toHaveText("a:A/1");
    const release = await app.holdReplies(worker(app));
    await app.replaceText(app.model, `0 4 a NEW 9\n${FIRST}`);
    await arc.dispatchEvent("click");
    await expect(app.field("Weight")).toHaveCount(0, { timeout: 1000 });

    await release();
    await expect(app.panel("Graph").locator('[data-arc="0>4"]')).toBeAttached();
    await arc.dispatchEvent("click");
    await app.field("Weight").fill("7");
    await app.button("Set").click();
    await expect(app.model).toContainText("0 4 a NEW 90 1 a A 7");
  });
}

test("a weight edit does not overwrite newer typing @quick", async ({ app }) => {
  await app.example("rescue");
  const arc = app.panel("Graph").locator('[data-arc="0>1"]');
  await expect(arc).toHaveText("a:A/1");
  await arc.dispatchEvent("click");
  await app.field("Weight").fill("7");
  const release = await app.holdReplies(app.engine(), "done");
  await app.button("Set").click();
  await app.replaceText(app.model, FIRST.replace("A", "NEWER"));
  await release();
  await app.settled();
  await expect(app.model).toContainText("0 1 a NEWER 1");
});

test("files that are slow to open do not overwrite newer typing", async ({ app }) => {
  await app.loadWholeEngine();
  await app.example("rescue");
  const release = await app.holdReplies(app.engine(), "done");
  await app.pickFiles({ "input.txt": "a b" });
  await app.replaceText(app.model, FIRST.replace("A", "NEWER"));
  await release();
  await expect(app.page.getByLabel("input.txt")).toHaveValue("symbols");
  await expect(app.output).toHaveText("NEWER X");
});

test("the cause of an incomplete decode is sought once, with progress", async ({ app }) => {
  await app.example("rescue");
  await app.type(app.field("Input symbols"), "a");
  await expect(app.panel("Result")).toContainText("The model is the cause");
  await app.engine().evaluate(() => {
    self.shares = [];
    // Progress is told only every so often, so the clock is made to race.
    let now = performance.now();
    performance.now = () => {
      now += 100;
      return now;
    };
    self.postMessage = new Proxy(self.postMessage, {
      apply(post, scope, [reply]) {
        if (reply.progress?.activity.includes("cause")) self.shares.push(reply.progress.share);
        return post.call(scope, reply);
      },
    });
  });
  await app.type(app.field("Input symbols"), "a b b");
  for (const theta of ["1", "2", "3"]) {
    await app.field("θ").fill(theta);
    await app.settled();
    await expect(app.panel("Result")).toContainText("The model is the cause");
  }
  const shares = await app.engine().evaluate(() => self.shares);
  expect(shares.filter((share) => share === undefined)).toHaveLength(1);
  expect(shares.at(-1)).toBeCloseTo(2 / 3);
});

test("Tune θ keeps to one memory budget", async ({ app, page }) => {
  test.slow();
  // Unpruned, 4,000 states by 16,700 frames leave a trace of very nearly 1 GB.
  const fan = Array.from(
    { length: 4000 },
    (_, s) => `0 ${s + 1} a a ${s}\n${s + 1} ${s + 1} a a 0\n${s + 1}`,
  );
  const heapGigabytes = await app.watchHeap();
  const patiently = expect.configure({ timeout: 120_000 });
  const settled = () => patiently(page.locator("#view")).toHaveAttribute("aria-busy", "false");
  await app.open({ "fan.txt": fan.join("\n"), "input.txt": "a ".repeat(16_700) });
  await app.field("θ").fill("∞");
  await patiently(app.panel("Result")).toContainText("66,800,000 survivors");
  await page.getByRole("tab", { name: "Tune θ" }).click();
  await app.choose("Every beam at once");
  await patiently(app.sentence).toContainText("Pushing leaves the safe θ at 0");
  await app.choose("Frame by frame");
  await settled();
  expect(await heapGigabytes()).toBeLessThan(2.2);

  await page.getByRole("checkbox", { name: "Hindsight" }).check();
  await patiently(page.getByRole("alert")).toContainText("memory budget of 2.5 GB");
  await app.field("θ").fill("3");
  await patiently(page.getByTestId("tally")).toBeVisible();
  await expect(page.getByRole("alert")).toHaveCount(0);
  expect(await heapGigabytes()).toBeLessThan(2.7);
});

test("a trap is reported as it happened, and the work is kept", async ({ app, page }) => {
  await app.example("rescue");
  await app.type(app.model, FIRST.replace("A", "MINE"));
  await app.engine().evaluate(() => {
    self.postMessage = new Proxy(self.postMessage, {
      apply(post, scope, [reply]) {
        if (reply.type === "evaluated") throw new WebAssembly.RuntimeError("divide by zero");
        return post.call(scope, reply);
      },
    });
  });
  await app.field("θ").fill("3");
  await expect(page.getByRole("alert")).toContainText("RuntimeError: divide by zero");
  await expect(page.getByRole("alert")).toContainText("It has been restarted");
  await expect(page.getByRole("alert")).not.toContainText(/memory|beam/);
  await expect(app.sentence).toContainText("η = 1 + 3 = 4");
  await expect(app.model).toContainText("MINE");
});

test("running out of memory is reported as that", async ({ playwright, launchOptions, site }) => {
  const args = [...launchOptions.args, "--js-flags=--wasm-max-mem-pages=2048"];
  const browser = await playwright.chromium.launch({ ...launchOptions, args });
  try {
    const page = await browser.newPage();
    await page.goto(site);
    await page.getByLabel("Example").selectOption("convolutional");
    await page.getByRole("textbox", { name: "Frames", exact: true }).fill("200000");
    await expect(page.getByRole("alert")).toContainText("ran out of memory");
  } finally {
    await browser.close();
  }
});

test("a worker whose script is missing is reported as that", async ({ page, site }) => {
  await page.route(/assets\/(engine\.)?worker-.*\.js/, (route) => route.fulfill({ status: 404 }));
  await page.goto(site);
  await expect(page.getByRole("alert")).toContainText("script could not be loaded");
  await expect(page.getByRole("alert")).not.toContainText(/memory|beam/);

  await page.unrouteAll();
  await page.route(/layout\.worker-.*\.js/, (route) => route.fulfill({ status: 404 }));
  await page.getByRole("button", { name: "Try again" }).click();
  await expect(page.getByTestId("output")).toHaveText("YES NO");
  // The opening example needs no layout.
  await expect(page.locator(".state")).toHaveCount(6);
  await page.getByLabel("Example").selectOption("rescue");
  await expect(page.getByRole("region", { name: "Graph" })).toContainText("could not be loaded");
});
