import { existsSync } from "node:fs";
import { join } from "node:path";
import { test as base, expect } from "@playwright/test";
import { serve } from "../../bin/serve.mjs";
import { corpus as corpusFolder, root } from "../../scripts/setup/shell.mjs";

/** The paths of real files. It skips the test if they are not there. */
export function corpus(...names) {
  test.skip(!existsSync(corpusFolder), "There is no corpus.");
  return names.map((name) => join(corpusFolder, name));
}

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

  async example(id) {
    await this.page.getByLabel("Example").selectOption(id);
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

  async type(editor, text) {
    await editor.click();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
    await this.settled();
  }

  /** Paths, or { name: content }. */
  async open(files) {
    const made = () =>
      Object.entries(files).map(([name, content]) => ({
        name,
        mimeType: "",
        buffer: Buffer.from(content),
      }));
    await this.page
      .locator("input[type=file]")
      .setInputFiles(Array.isArray(files) ? files : made());
    await expect(this.page.locator(".toast").first()).toBeVisible();
    await this.settled();
  }

  async openYesNo(machine = "derived.HCLG.txt") {
    const names = [machine, "words.txt", "derived.loglikes-by-tid.txt"];
    await this.open(corpus(...names.map((name) => `kaldi-yesno/${name}`)));
    await this.field("Scale").fill("0.083333");
    await this.field("θ").fill("8");
    await expect(this.cost).toHaveText("4402.08");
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

export const test = base.extend({
  site: [
    async ({ browserName: _ }, use) => {
      const { server, url } = await serve(join(root, "dist", "site"), 0);
      await use(url);
      server.close();
    },
    { scope: "worker" },
  ],
  /** Every test also checks that the page logs no error and asks no other origin for anything. */
  app: async ({ page, site }, use) => {
    const faults = [];
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.message));
    page.on(
      "request",
      (request) =>
        /^(http:\/\/127\.0\.0\.1:|blob:|data:)/.test(request.url()) || faults.push(request.url()),
    );
    await page.goto(site);
    const app = new App(page);
    await expect(app.cost).toBeVisible();
    await use(app);
    expect(faults).toEqual([]);
  },
});

export { expect };
