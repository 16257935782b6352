import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test as base, expect } from "@playwright/test";
import { randomGraph } from "../../benches/workloads.mjs";
import { serve } from "../../bin/serve.mjs";
import { corpus as corpusFolder, root } from "../../scripts/setup/shell.mjs";

/** The paths of real files. It skips the test if they are not there. */
export function corpus(...names) {
  test.skip(!existsSync(corpusFolder), "There is no corpus.");
  return names.map((name) => join(corpusFolder, name));
}

/** As `corpus`, for the whole systems beside it. */
export function sets(...names) {
  test.skip(!existsSync(join(corpusFolder, "../sets")), "There are no sets.");
  return names.map((name) => join(corpusFolder, "../sets", name));
}

export const box = (locator) => locator.boundingBox();

/** The page as a user works it. */
export class App {
  constructor(page) {
    this.page = page;
    this.cost = page.getByTestId("cost");
    this.output = page.getByTestId("output");
    this.sentence = page.locator(".transport .sentence");
    this.model = page.getByRole("textbox", { name: "Model text" });
  }

  panel = (name) => this.page.getByRole("region", { name, exact: true });
  field = (name) => this.page.getByRole("textbox", { name, exact: true });
  slider = (name) => this.page.getByRole("slider", { name, exact: true });
  button = (name) => this.page.getByRole("button", { name, exact: true });
  table = (name) => this.page.getByRole("table", { name }).locator("tbody tr");

  async settled() {
    await expect(this.page.locator("#view")).toHaveAttribute("aria-busy", "false");
  }

  async ready() {
    // The Geometry view has no sidebar, and so no text of the model.
    const others = this.page.locator(".file-card, .app.folded:not(:has(aside)) #view .panel");
    await expect(this.model.or(others).first()).toBeAttached();
    await this.settled();
  }

  async reload() {
    await this.page.reload();
    await this.ready();
  }

  async saved() {
    await expect(this.page.getByTestId("saving")).toHaveText("Saved");
  }

  /** Opens the My work dialog, and gives its rows. */
  async myWork() {
    await this.button("My work").click();
    await expect(this.page.getByRole("dialog").locator(".pieces, .empty")).toBeVisible();
    return this.page.getByRole("dialog").getByRole("listitem");
  }

  async pieceNames() {
    const names = await (await this.myWork()).locator("b").allTextContents();
    await this.button("Close").click();
    return names;
  }

  /** Opens the piece of work whose row has this text. */
  async openPiece(text) {
    await (await this.myWork()).filter({ hasText: text }).locator(".piece").click();
    await expect(this.page.getByRole("dialog")).toHaveCount(0);
    await this.settled();
  }

  /** The workspace, as the page writes it to a file. */
  async workspace() {
    await this.button("Share").click();
    const { workspace } = JSON.parse(await this.download("Save a workspace file"));
    await this.button("Close").click();
    return workspace;
  }

  async example(id) {
    // The last, because a piece of work that began as this example is listed first.
    const option = this.page.getByLabel("Example").locator(`option[value="${id}"]`).last();
    const [index, title] = await option.evaluate(({ index, text }) => [index, text]);
    await this.page.getByLabel("Example").selectOption({ index });
    await expect(this.page.getByTestId("saving")).toBeEmpty();
    await expect(this.page.getByLabel("Example").locator(":checked")).toHaveText(title);
    await expect(this.page.locator(".look-for")).toBeVisible();
    await this.settled();
  }

  async view(name) {
    await this.page.getByRole("tab", { name }).click();
    await this.settled();
  }

  async choose(name) {
    await this.page.getByRole("radio", { name, exact: true }).check();
  }

  async addStep(title) {
    await this.button("Add a step").click();
    await this.panel("Machines and steps")
      .getByRole("button", { name: title, exact: true })
      .click();
  }

  async replaceText(editor, text) {
    await editor.click();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  async type(editor, text) {
    await this.replaceText(editor, text);
    await this.settled();
  }

  /** Paths, or { name: content }. */
  async pickFiles(files) {
    const made = () =>
      Object.entries(files).map(([name, content]) => ({
        name,
        mimeType: "",
        buffer: Buffer.from(content),
      }));
    await this.page
      .locator("header input[type=file]")
      .setInputFiles(Array.isArray(files) ? files : made());
  }

  async open(files) {
    // Neither an earlier report nor a progress bar says that these files are open.
    const report = this.page.locator(".toast:not(:has(progress))");
    await report.locator("> .icon").evaluateAll((all) => all.map((button) => button.click()));
    await this.pickFiles(files);
    await expect(report.first()).toBeVisible();
    await this.settled();
  }

  async openYesNo(machine = "derived.HCLG.txt") {
    const names = [machine, "words.txt", "derived.loglikes-by-tid.txt"];
    await this.open(corpus(...names.map((name) => `kaldi-yesno/${name}`)));
    await this.field("Scale").fill("0.083333");
    await this.field("θ").fill("8");
    await expect(this.cost).toHaveText("4402.08");
  }

  /** One edit makes the work long. If an earlier one did, the engine could be busy with that. */
  async beginLongDecode() {
    await this.open({ "graph.txt": randomGraph(40_000, 0) });
    await this.choose("Sampled");
    await this.field("κ").fill("2000");
    await this.field("θ").fill("∞");
    await this.settled();
    await this.field("Frames").fill("20000");
  }

  /** The bytes of the file that a button gives. */
  async download(button) {
    // Chromium drops the eleventh download of any one second.
    await this.page.waitForTimeout(120);
    const [download] = await Promise.all([
      this.page.waitForEvent("download"),
      this.button(button).click(),
    ]);
    return readFileSync(await download.path());
  }

  /** Has the first worker replaced now, for a test that watches one worker throughout. */
  async loadWholeEngine() {
    await this.view("Step by step");
    await this.view("Decode");
  }

  engine = () => this.page.workers().find((worker) => !worker.url().includes("layout"));
  layoutWorker = () => this.page.workers().find((worker) => worker.url().includes("layout"));

  /** Keeps back a worker's replies, or those of one type, until the function returned is called. */
  async holdReplies(worker, type) {
    await worker.evaluate((type) => {
      const [post, held] = [self.postMessage.bind(self), []];
      self.postMessage = (reply) => (!type || reply.type === type ? held.push(reply) : post(reply));
      self.release = () => {
        self.postMessage = post;
        for (const reply of held) post(reply);
      };
    }, type);
    return () => worker.evaluate(() => self.release());
  }

  /** A function that gives the size in GB that the engine's heap has grown to since, or 0. */
  async watchHeap() {
    await this.loadWholeEngine();
    // The bindings make a new view of the heap each time that it grows.
    await this.engine().evaluate(() => {
      self.heapBytes = 0;
      self.DataView = new Proxy(DataView, {
        construct(View, [buffer]) {
          self.heapBytes = buffer.byteLength;
          return new View(buffer);
        },
      });
    });
    return () => this.engine().evaluate(() => self.heapBytes / 2 ** 30);
  }

  /** The pixels of every canvas. */
  pictures = () =>
    this.page.locator("canvas").evaluateAll((all) => all.map((canvas) => canvas.toDataURL()));

  async expectAllRedrawn(before) {
    const unchanged = async () =>
      (await this.pictures()).filter((picture) => before.includes(picture)).length;
    await expect.poll(unchanged).toBe(0);
  }
}

/** Opens the site in a page, which from then on may log no error and ask no other origin. */
async function start(page, address, faults) {
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on(
    "request",
    (request) =>
      /^(http:\/\/127\.0\.0\.1:|blob:|data:)/.test(request.url()) || faults.push(request.url()),
  );
  await page.goto(address);
  const app = new App(page);
  await app.ready();
  return app;
}

export const test = base.extend({
  site: [
    async ({ browserName: _ }, use) => {
      const { server, url } = await serve(join(root, "dist", "site"), 0);
      await use(url);
      server.close();
    },
    { scope: "worker" },
  ],
  faults: async ({ browserName: _ }, use) => {
    const faults = [];
    await use(faults);
    expect(faults).toEqual([]);
  },
  app: async ({ page, site, faults }, use) => use(await start(page, site, faults)),
  /** Opens another tab of the same browser. */
  newTab: async ({ context, site, faults }, use) =>
    use(async (address = site) => start(await context.newPage(), address, faults)),
});

export { expect };
