import { join } from "node:path";
import { serve } from "../../bin/serve.mjs";
import { root } from "../../scripts/setup/shell.mjs";
import { CASES, orders } from "../cases.js";
import { expect, test } from "./app.js";

const warnings = (app) => app.panel("Result").locator(".warning");
const TOKENS = "<blk>\n▁go\n▁on\n";
const GO_ON = ".1,.8,.1\n.8,.1,.1\n.1,.1,.8\n";

/** Checks the page against a case's right result, once the case's files are open. */
async function expectCase(app, { verb, options = {}, right }) {
  const { page } = app;
  if (right.refusal) return expect(page.locator(".toast")).toContainText(right.refusal);
  if (options.kind) await page.getByLabel("Kind", { exact: true }).selectOption(options.kind);
  if (options.scale) await app.field("Scale").fill(String(options.scale));
  if (verb === "tune") {
    await app.view("Tune");
    await app.choose("A test set");
    const { utterances = "\\d+", words = "\\d+", wordErrors } = right;
    const totals = new RegExp(`^${utterances} utterances?, ${words} `);
    await expect(page.getByTestId("sweep")).toHaveText(totals);
    const curves = page.getByRole("list", { name: "Curves" });
    if (wordErrors !== undefined)
      await expect(curves).toContainText(new RegExp(`(?<!\\d)${wordErrors} \\w+ error`));
    return;
  }
  // A set with transcripts opens in the lab.
  await app.view("Decode");
  await app.field("θ").fill("∞");
  await app.settled();
  await expect(page.getByTestId("status")).toHaveText("complete");
  const letters = (await app.output.textContent()).replaceAll(" ", "");
  expect(letters).toBe((right.text ?? right.output.join("")).replaceAll(" ", ""));
  if (right.text) await expect(app.output).toHaveText(right.text);
  if (right.cost) expect(Number(await app.cost.textContent())).toBeCloseTo(right.cost, 2);
}

// Each case is opened over the one before, whose model and input must not get in its way.
test("each case gives its result, in several orders of its files", async ({ app }) => {
  test.slow();
  for (const testCase of CASES)
    for (const order of orders(Object.entries(testCase.files)))
      await test.step(`${testCase.name}: ${order.map(([file]) => file)}`, async () => {
        await app.open(Object.fromEntries(order));
        await expectCase(app, testCase);
        await app.button("Dismiss").click();
      });
});

test("each file of scores keeps its own kind, until a kind is chosen", async ({ app, page }) => {
  const costs = "2.303,.223,2.303\n.223,2.303,2.303\n2.303,2.303,.223\n";
  await app.open({ "tokens.txt": TOKENS, "u1.csv": GO_ON, "u2.csv": costs });
  await page.getByLabel("Utterance").selectOption("u2.csv");
  await expect(app.cost).toHaveText("0.669");
  await app.saved();
  await app.reload();
  await expect(warnings(app).filter({ hasText: "read as costs" })).toBeVisible();
  await page.getByLabel("Kind", { exact: true }).selectOption("loglike");
  await expect(app.cost).toHaveText("−6.909");
});

test("what was left out is said beside the result, until it is out of date", async ({
  app,
  page,
}) => {
  await app.open({
    "m.txt": "0 1 1 1\n1\n",
    "words.txt": "<eps> 0\nhello 1\n",
    "notes.md": "Run on Tuesday.",
    "s.csv": "-0.5,-1.5,-2.5\n",
  });
  await app.button("Dismiss").click();
  await expect(warnings(app)).toHaveText([
    /3 columns/,
    /look like log-likelihoods/,
    /notes.md was not used/,
  ]);
  await page.getByLabel("Kind", { exact: true }).selectOption("cost");
  await expect(warnings(app)).toHaveText([/3 columns/]);
});

test("files that fit in two ways are a question, and change nothing until it is answered @quick", async ({
  app,
}) => {
  await app.open({ "a.att": "0 1 x A\n1", "b.att": "0 1 x B\n1", "in.txt": "x" });
  await expect(app.output).toHaveText("YES NO");
  await app.button("b.att as the model").click();
  await expect(app.output).toHaveText("B");
});

test("scores alone wait for their model", async ({ app }) => {
  await app.open({ "out.csv": GO_ON });
  await expect(app.panel("Result")).toContainText("Open or type a model for these scores");
  await app.pickFiles({ "tokens.txt": TOKENS });
  await expect(app.output).toHaveText("go on");

  await app.pickFiles({ "next.csv": ".1,.1,.8\n.8,.1,.1\n" });
  await expect(app.output).toHaveText("on");
  await expect(warnings(app)).toHaveText([/decoded with the one that was open, tokens.txt/]);

  await app.pickFiles({ "wide.csv": ".1,.1,.1,.1,.1,.1,.1,.1,.1,.1\n" });
  await expect(app.output).toHaveCount(0);
});

test("scores of another width are not for the vocabulary that is open", async ({ app }) => {
  await app.open({ "tokens.txt": TOKENS, "out.csv": GO_ON });
  await app.pickFiles({ "other.csv": ".1,.1,.1,.7\n.1,.7,.1,.1\n" });
  await expect(app.panel("Result")).toContainText("Open or type a model for these scores");
});

test("a later table keeps the warnings, and undo closes the report", async ({ app, page }) => {
  await app.open({ "m.txt": "0 1 1 1\n1\n", "s.csv": "-0.5\t-9\n" });
  await app.pickFiles({ "words.txt": "<eps> 0\nhello 1\n" });
  await expect(app.output).toHaveText("hello");
  await expect(warnings(app).filter({ hasText: "log-likelihoods" })).toBeVisible();
  await app.button("Undo").click();
  await expect(app.output).toHaveText("1");
  await expect(page.locator(".file-use")).toHaveCount(0);
});

test("scores go to an example only when the user says so", async ({ app }) => {
  await app.open({ "s.csv": "0.5,1.5,2.5,3.5,4.5,5.5,6.5,7.5,8.5,9.5\n" });
  await expect(app.output).toHaveCount(0);
  await app.button("Decode them with the model that was open").click();
  await expect(warnings(app).filter({ hasText: "the one that was open" })).toBeVisible();
  await expect(app.panel("Result")).toContainText("1 frame");
});

test("the blank, the orientation and the counting can be set, and are kept", async ({
  app,
  page,
}) => {
  await app.open({ "tokens.txt": TOKENS, "out.csv": ".1,.8,.1,.1\n.8,.1,.1,.8\n.1,.1,.8,.1\n" });
  await expect(app.output).toHaveText("go on go");
  await expect(page.getByLabel("Transposed")).toBeChecked();
  await page.getByLabel("CTC blank").selectOption({ label: "▁go (column 1)" });
  await expect(app.output).toHaveText("<blk> on");
  await app.saved();
  await app.reload();
  await expect(app.output).toHaveText("<blk> on");

  await app.open({
    "hmm.json": "{A: [[0.5, 0.5], [0.5, 0.5]], B: [[0.9, 0.1], [0.1, 0.9]]}",
    "obs.txt": "1 1",
  });
  await expect(app.output).toHaveText("1 1");
  await page.getByLabel("Observations count from").selectOption("one");
  await expect(app.output).toHaveText("0 0");
});

test("a vocabulary and its scores can be edited to another size", async ({ app }) => {
  await app.open({ "tokens.txt": TOKENS, "out.csv": GO_ON });
  await app.type(app.model, `${TOKENS}▁up\n`);
  await app.type(app.field("Scores, a row for each frame"), ".1,.1,.1,.7");
  await expect(app.output).toHaveText("up");
});

test("the encoding of a word list can be chosen", async ({ app, page }) => {
  await app.open({ "counts.csv": Buffer.from([0xd6, 0xd0, ...Buffer.from(",9\ncat,3\n")]) });
  await expect(warnings(app)).toHaveText([/input is empty/, /not UTF-8/]);
  await page.getByLabel("Encoding").selectOption("gbk");
  await expect(app.model).toContainText("中,9");
  await expect(warnings(app)).toHaveText([/input is empty/]);
});

test("a symbol that no arc reads is the input's fault", async ({ app }) => {
  await app.open({ "m.txt": "0 0 a A\n0\n", "in.txt": "a z" });
  await expect(app.panel("Result")).toContainText(
    "The input is the cause: no arc reads its symbol 2, “z”.",
  );
});

test("files from the command line are open, and a reload keeps what was done since", async ({
  newTab,
}) => {
  const files = Object.entries({ "out.csv": GO_ON, "tokens.txt": TOKENS });
  const { server, url } = await serve(
    join(root, "dist", "site"),
    0,
    files.map(([name, data]) => ({ name, data })),
  );
  const app = await newTab(url);
  await expect(app.output).toHaveText("go on");
  await app.type(app.model, TOKENS.replace("on", "up"));
  await app.saved();
  await app.reload();
  await expect(app.output).toHaveText("go up");
  expect(await app.pieceNames()).toHaveLength(1);
  server.close();
});

test("the language of a vocabulary can be chosen", async ({ app, page }) => {
  const vocabularies = { eng: { "<pad>": 0, a: 1, b: 2 }, ell: { "<pad>": 0, α: 1, β: 2 } };
  await app.open({ "vocab.json": JSON.stringify(vocabularies), "u.csv": ".1,.8,.1\n.1,.1,.8\n" });
  await page.getByRole("button", { name: "Open anyway" }).click();
  await page.getByLabel("Language").selectOption("ell");
  await expect(app.output).toHaveText("αβ");
});
