import { readdirSync } from "node:fs";
import { Fst, init } from "tropiscope";
import { corpus, expect, test } from "./app.js";

test("it says which file is which, and that can be changed @quick", async ({ app, page }) => {
  await app.open({
    "a.txt": "0 1 1 2 0.5\n1",
    "b.txt": "<eps> 0\nyes 1\nno 2",
    "c.txt": "-1.5 -3\n",
  });
  await expect(page.locator(".file-use select")).toHaveCount(3);
  await expect(page.getByLabel("b.txt")).toHaveValue("outputSymbols");
  await expect(app.output).toHaveText("no");
  await expect(app.cost).toHaveText("2");
  await page.getByLabel("b.txt").selectOption("inputSymbols");
  await expect(app.panel("Graph").locator("[data-arc]")).toHaveText(["yes:2/0.5"]);
});

test("pasted text is opened, and an utterance can be picked", async ({ app, page }) => {
  await app.open({ "machine.txt": "0 1 1 1 0\n1" });
  await page.evaluate(() => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", "one [ -1 ]\ntwo [ -7 ]");
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  });
  await expect(app.cost).toHaveText("1");
  await page.getByLabel("Utterance").selectOption("two");
  await expect(app.cost).toHaveText("7");
});

test("an HMM from a spreadsheet's tables", async ({ app }) => {
  await app.open({
    "x.csv": ",H,F\nH,.7,.3\nF,.4,.6",
    "y.csv": ",a,b,c\nH,.5,.4,.1\nF,.1,.3,.6",
    "z.csv": "H,F\n.6,.4",
    "seen.txt": "a b c",
  });
  await expect(app.output).toHaveText("H H F");
  await expect(app.cost).toHaveText("4.192");
});

test("the binary yes/no graph decodes, and can be edited as text", async ({ app }) => {
  await app.openYesNo("HCLG.fst");
  await app.button("Edit it as text").click();
  await expect(app.model).toContainText("YES");
  await expect(app.output).toHaveText("YES NO NO NO YES NO NO YES");
});

test("both handwriting matrices", async ({ app }) => {
  await app.open(corpus("ctc-iam/line.rnnOutput.csv", "ctc-iam/excerpt.chars.txt"));
  await expect(app.output).toHaveText("the fak friend of the fomly hae tC");
  await app.open(corpus("ctc-iam/word.rnnOutput.csv"));
  await expect(app.output).toHaveText("aircrapt");
});

test("the corpus's HMMs and tables", async ({ app, page }) => {
  await app.open(corpus("hmm-cpg/translation.csv", "hmm-cpg/emission.csv"));
  await app.type(app.field("Input symbols"), "1 2 1 2");
  await expect(app.output).toHaveText("1 2 1 2");
  await app.open(corpus("hmm-casino/casino.json"));
  await app.type(app.field("Input symbols"), "666666");
  await expect(app.output).toHaveText("LOADED ".repeat(6));
  await app.open(
    corpus(...["eg1", "osyms", "isyms"].map((name) => `cambridge-practical/${name}.txt`)),
  );
  await expect(page.getByLabel("isyms.txt")).toHaveValue("inputSymbols");
  await app.open(corpus("kaldi-yesno/L.fst", "kaldi-yesno/phones.txt", "kaldi-yesno/words.txt"));
  await expect(page.getByLabel("words.txt")).toHaveValue("outputSymbols");
  await expect(page.getByLabel("phones.txt")).toHaveValue("inputSymbols");
});

test("every file of the corpus opens by itself, but for the compact one", async ({ app, page }) => {
  const [folder] = corpus("");
  for (const name of readdirSync(folder, { recursive: true }).filter((name) =>
    name.includes("/"),
  )) {
    await app.open(corpus(name));
    const report = page.locator(".toast", { hasText: name.split("/")[1] });
    await expect(report, name).toContainText(
      // By itself, a table or a list may suit the machine that is open in no way, or in two.
      name.endsWith("compact2.fst")
        ? "fstconvert"
        : /^Opened|^Which is meant|was not used: it has no entry/,
    );
  }
});

test("exports are the machine and the figures on show", async ({ app, page }) => {
  await init();
  await app.open({
    "m.txt": '0 1 a <s>&"x 1\n0 2 a B 2\n1 3 <b> X 42\n2 3 <b> Y 3\n3',
    "in.txt": "a <b>",
  });
  await page.getByRole("checkbox", { name: "Push weights" }).check();
  await expect(app.panel("Graph").locator("[data-arc]").first()).toContainText("/43");
  await app.button("Export").click();
  const saved = (name) => app.download(name);
  const text = String(await saved("AT&T text"));
  expect(text).toContain('0\t1\ta\t<s>&"x\t43');
  expect(Fst.read(await saved("OpenFst binary")).toText()).toBe(text);
  expect(String(await saved("Output symbols"))).toContain("Y\t4");
  expect(String(await saved("DOT"))).toContain('2 -> 3 [label="<b>:Y/0"]');
  expect(String(await saved("TikZ"))).toContain("\\node[state, accepting] (s3)");
  expect(String(await saved("A, λ and ρ as LaTeX"))).toContain("\\infty & 43 & 5");
  expect(String(await saved("Frame metrics as CSV"))).toContain('\n2,"<b>",2.3,5,7.3,1,');

  const texts = [];
  for (const button of await page.getByRole("button", { name: "as SVG" }).all()) {
    const name = await button.getAttribute("aria-label");
    const parsed = await page.evaluate(
      (svg) => {
        const document = new DOMParser().parseFromString(svg, "image/svg+xml");
        return {
          faults: document.querySelectorAll("parsererror, image, b, s").length,
          text: document.documentElement.textContent,
        };
      },
      String(await saved(name)),
    );
    expect(parsed.faults, name).toBe(0);
    texts.push(parsed.text);
    expect(String((await saved(name.replace("SVG", "PNG"))).subarray(1, 4))).toBe("PNG");
  }
  expect(texts).toEqual(
    ['<s>&"x', "η = 7.3", "b = 5", "<b>", "survivors"].map((text) => expect.stringContaining(text)),
  );
});
