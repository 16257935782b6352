import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { expect, test } from "./app.js";

const fixture = (name) => readFileSync(new URL(`../fixtures/v1/${name}`, import.meta.url), "utf8");
const fragmentOf = (text) => `#v1.${deflateSync(text).toString("base64url")}`;
const MINE = "0 1 a MINE 7\n1 2 b b 0\n2";

async function workspaceOf(app) {
  await app.button("Share").click();
  const [download] = await Promise.all([
    app.page.waitForEvent("download"),
    app.button("Save a workspace file").click(),
  ]);
  await app.button("Close").click();
  return JSON.parse(readFileSync(await download.path(), "utf8")).workspace;
}

async function makeOwnWork(app) {
  await app.example("rescue");
  await app.type(app.model, MINE);
  await expect(app.output).toHaveText("MINE b");
}

test("a link holds everything, and undo brings back what it replaced, even after a reload", async ({
  app,
  page,
}) => {
  await app.example("convolutional");
  await app.field("θ in this frame").fill("∞");
  const shared = await workspaceOf(app);
  await app.button("Share").click();
  const link = await app.field("Link").inputValue();
  await app.button("Close").click();

  await makeOwnWork(app);
  await page.goto("about:blank");
  await page.goto(link);
  await expect(app.sentence).toContainText("Frame 100");
  expect(await workspaceOf(app)).toEqual(shared);
  await page.reload();
  await app.button("Undo").click();
  await expect(app.output).toHaveText("MINE b");
});

test("work survives a reload at once, and so does a large file", async ({ app, page }) => {
  await makeOwnWork(app);
  await app.field("θ").fill("1.25");
  await page.reload();
  await expect(app.field("θ")).toHaveValue("1.25");
  await expect(app.output).toHaveText("MINE b");

  const arcs = Array.from(
    { length: 300_000 },
    (_, index) => `${index + 5} ${(index * 7919) % 300_000} a a ${index}`,
  );
  await app.open({
    "input.txt": "a b",
    "large.txt": `0 1 a LARGE 1\n1 2 b b 0\n2\n${arcs.join("\n")}`,
  });
  await expect
    .poll(() => page.evaluate(() => localStorage["tropiscope.autosave"]))
    .toContain("large.txt");
  await page.reload();
  await expect(app.output).toHaveText("LARGE b");
  await app.button("Share").click();
  await expect(page.getByRole("dialog")).toContainText("too large for a link");
});

for (const kind of ["link", "workspace file", "autosave"]) {
  test(`a version-1 ${kind} opens whole`, async ({ app, page, site }) => {
    if (kind === "link") await page.goto(site + fixture("link.txt").trim());
    if (kind === "workspace file") await app.open({ "saved.json": fixture("workspace.json") });
    if (kind === "autosave") {
      await page.evaluate(
        (text) => localStorage.setItem("tropiscope.autosave", text),
        fixture("autosave.json"),
      );
      await page.reload();
    }
    await expect(app.output).toHaveText("<b>é</b> Y");
    await expect(app.cost).toHaveText("5.75");
    expect(await workspaceOf(app)).toMatchObject(JSON.parse(fixture("workspace.json")).workspace);
  });
}

test("a bad link gets a message and changes nothing", async ({ app, page, site }) => {
  await makeOwnWork(app);
  const stored = (workspace) =>
    JSON.stringify({ format: "tropiscope-workspace", version: 1, workspace });
  for (const [fragment, message] of [
    [fixture("link.txt").trim().slice(0, -9), "damaged or cut short"],
    ["#v2.abc", "newer Tropiscope (format 2"],
    ["#nonsense", "no format version"],
    [fragmentOf(" ".repeat(9 * 2 ** 20)), "limit of 8 MB"],
    [fragmentOf("[".repeat(65)), "limit of 64 levels"],
    [fragmentOf(stored({ theta: -1 })), "“theta” is -1"],
    [fragmentOf(stored({ sparkle: true })), "“sparkle”, which this version does not know"],
  ]) {
    await page.goto(site + fragment);
    await expect(page.getByRole("alert")).toContainText(message);
    await expect(app.output).toHaveText("MINE b");
  }
});

test("an autosave from a newer version is set aside, not erased", async ({ app, page }) => {
  const newer = '{"format":"tropiscope-autosave","version":2}';
  await page.evaluate((text) => localStorage.setItem("tropiscope.autosave", text), newer);
  await page.reload();
  await expect(page.getByRole("alert")).toContainText("newer Tropiscope");
  await makeOwnWork(app);
  expect(await page.evaluate(() => localStorage["tropiscope.autosave.unreadable"])).toBe(newer);
});

for (const [state, error] of [
  ["is full", "QuotaExceededError"],
  ["is turned off", "SecurityError"],
]) {
  test(`storage that ${state} gives a notice, not a failure`, async ({ app, page }) => {
    await page.addInitScript((name) => {
      const refuse = () => {
        throw new DOMException("no", name);
      };
      Storage.prototype.setItem = refuse;
      if (name === "SecurityError") Object.defineProperty(window, "localStorage", { get: refuse });
    }, error);
    await page.reload();
    await makeOwnWork(app);
    await expect(page.locator(".toast")).toContainText(`storage ${state}`);
  });
}

test("a worker that dies is replaced, and the work is kept", async ({ app, page }) => {
  await makeOwnWork(app);
  const engine = page.workers().find((worker) => !worker.url().includes("layout"));
  await engine.evaluate(() => {
    self.postMessage = new Proxy(self.postMessage, {
      apply(post, scope, [reply]) {
        if (reply.type === "evaluated") throw new WebAssembly.RuntimeError("unreachable");
        return post.call(scope, reply);
      },
    });
  });
  await app.field("θ").fill("3");
  await expect(page.getByRole("alert")).toContainText("out of memory). It has been restarted");
  await expect(app.sentence).toContainText("η = 7 + 3 = 10");
  await expect(app.model).toContainText("MINE");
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
