// A language model that is applied during the search.
import { expect, test } from "./app.js";

const TOKENS = "<blank>\n|\na\nb";
/** A frame for each letter. */
const said = (frames) =>
  [...frames].map((letter) => [..."_|ab"].map((own) => (own === letter ? 0.91 : 0.03))).join("\n");

/** Returns a bigram model of 800 words, which has enough n-grams to count as large. */
function largeModel() {
  const spell = (index) =>
    (index + 2).toString(2).slice(1).replaceAll("0", "a").replaceAll("1", "b");
  const words = Array.from({ length: 800 }, (_, index) => spell(index));
  const bigrams = words.flatMap((first) => words.map((word) => `-${word.length} ${first} ${word}`));
  return [
    `\\data\\\nngram 1=801\nngram 2=${bigrams.length}\n\\1-grams:\n-1 </s>`,
    ...words.map((word) => `-${word.length} ${word} -0.5`),
    "\\2-grams:",
    bigrams.join("\n"),
    "\\end\\\n",
  ].join("\n");
}

const files = () => ({
  "tokens.txt": TOKENS,
  "u.csv": said("ab|ba|a_"),
  "lm.arpa": largeModel(),
});
const survivors = async (app) =>
  Number(/([\d,]+) survivors/.exec(await app.panel("Result").innerText())[1].replaceAll(",", ""));

test("a large model is searched in pairs, and pushing narrows the search", async ({
  app,
  page,
}) => {
  await app.open(files());
  await app.field("Scale").fill("3");
  await expect(app.output).toHaveText("ab ba a");
  await expect(app.field("κ")).toHaveValue("2000");
  await expect(app.page.locator("#view")).toContainText(/Frame \d+: \[/);
  await app.settled();
  const pushed = await survivors(app);
  await page.getByRole("checkbox", { name: /Apply .*\. push/ }).uncheck();
  await expect.poll(() => survivors(app)).toBeGreaterThan(pushed);

  await app.saved();
  await app.reload();
  await expect(app.output).toHaveText("ab ba a");
  await app.open({ "v.csv": said("ababababababab") });
  await app.field("Scale").fill("9");
  await page.getByRole("checkbox", { name: /Apply .*\. push/ }).check();
  await page.getByRole("checkbox", { name: /Apply .*Other words/ }).check();
  await expect(app.output).toHaveText("ababababababab");
});

test("a small model that replaces a large one is still applied during the search", async ({
  app,
  page,
}) => {
  await app.open(files());
  await expect(app.panel("Result")).toContainText("push(rmeps(det(L)) ∘ G)");
  await app.open({
    "small.arpa": "\\data\\\nngram 1=3\n\\1-grams:\n-1 ab\n-1 a\n-1 </s>\n\\end\\",
  });
  await app.open({ "lexicon.txt": "ab a b |\na a |" });
  await expect(page.getByRole("radio", { name: "Lexicon (lexicon.txt)" })).toBeVisible();
  await expect(app.panel("Result")).toContainText("push(rmeps(det(L)) ∘ G)");
});

test("the earlier example's result is not shown while a new model is built", async ({ app }) => {
  await app.loadWholeEngine();
  await app.holdReplies(app.engine(), "evaluated");
  await app.page.getByLabel("Example").selectOption("fever");
  await expect(app.panel("Result")).toContainText("None yet for this machine.");
  await expect(app.output).toHaveCount(0);
});
