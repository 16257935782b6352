// Random sequences of edits, examples, reloads and tabs. Every typed model must be there afterwards.
import { generator } from "../../benches/workloads.mjs";
import { expect, test } from "./app.js";

const MOVES = 45;
const MOST_TABS = 3;
const EXAMPLES = ["rescue", "figure-3", "dead-state", "yes-no"];

/**
 * Each typed model has a mark of its own, on a line added to what is there. Nothing is ever typed
 * over, so no mark may go missing, whichever piece of work ends up with it.
 */
for (const seed of [1, 2, 3]) {
  test(`no typed model is lost, with seed ${seed}`, async ({ app, newTab }) => {
    test.slow();
    const random = generator(seed);
    const pick = (list) => list[Math.floor(random() * list.length)];
    const [tabs, marks, story] = [[app], [], []];
    const moves = {
      async type(tab) {
        marks.push(`mark${marks.length}end`);
        await tab.model.click();
        await tab.page.keyboard.press("ControlOrMeta+Home");
        await tab.page.keyboard.insertText(`# ${marks.at(-1)}\n`);
      },
      moveTheta: (tab) => tab.field("θ").fill(String(1 + story.length)),
      example: (tab) => tab.example(pick(EXAMPLES)),
      reload: (tab) => tab.reload(),
      async openTab() {
        if (tabs.length < MOST_TABS) tabs.push(await newTab());
      },
      async closeTab(tab) {
        await tab.page.close();
        tabs.splice(tabs.indexOf(tab), 1);
        if (tabs.length === 0) tabs.push(await newTab());
      },
      async openPiece(tab) {
        const pieces = await (await tab.myWork()).locator(".piece").all();
        await (pick(pieces) ?? tab.button("Close")).click();
        await expect(tab.page.getByRole("dialog")).toHaveCount(0);
      },
    };
    let tab = app;
    for (let count = 0; count < MOVES; count++) {
      // Mostly the same tab again, so that a reload or a close often follows an edit at once.
      if (!tabs.includes(tab) || random() < 0.35) tab = pick(tabs);
      const move = pick(["type", "type", "type", ...Object.keys(moves)]);
      story.push(`${move} in tab ${tabs.indexOf(tab)}`);
      await moves[move](tab);
    }
    for (const open of tabs) await open.page.close();

    const last = await newTab();
    let everything = "";
    for (const row of await (await last.myWork()).all()) {
      const [download] = await Promise.all([
        last.page.waitForEvent("download"),
        row.getByRole("button", { name: /^Download/ }).click(),
      ]);
      for await (const chunk of await download.createReadStream()) everything += chunk;
      // Chromium drops downloads that come faster than ten a second.
      await last.page.waitForTimeout(110);
    }
    expect(marks.length).toBeGreaterThan(10);
    expect(
      marks.filter((mark) => !everything.includes(mark)),
      story.join("\n"),
    ).toEqual([]);
  });
}
