// A recogniser from its parts, and the real speech.
import { corpus, expect, sets, test } from "./app.js";

const chain = (app) => app.panel("Machines and steps").getByRole("radio");
const names = (app) => chain(app).evaluateAll((all) => all.map((radio) => radio.ariaLabel));

const TOKENS = "<blank>\n|\ng\no\nt\nw";
const MODEL = "\\data\\\nngram 1=4\n\\1-grams:\n-1 go\n-1 two\n-1 gotwo\n-1 </s>\n\\end\\";
/** A frame for each letter. */
const said = (frames) =>
  [...frames].map((letter) => [..."_|gotw"].map((own) => (own === letter ? 0.9 : 0.02))).join("\n");

test("parts may come one at a time, and nothing that was there is lost @quick", async ({
  app,
  page,
}) => {
  await app.open({ "tokens.txt": TOKENS, "first.csv": said("gw|two") });
  await app.field("Scale").fill("2");
  await expect(app.output).toHaveText("gw two");
  await app.open({ "lexicon.txt": "go g o |\ntwo t w o |\ngotwo g o t w o |\nzoo z o o |" });
  await expect(app.output).toHaveText("go two");
  await expect(app.field("Scale")).toHaveValue("2");
  await expect(app.field("θ")).toHaveValue("20");
  await expect(app.panel("Result")).toContainText("1 word that cannot be spelled");

  await app.open({ "lm.arpa": MODEL });
  await expect
    .poll(() => names(app))
    .toEqual([
      "T (tokens.txt)",
      "Lexicon (lexicon.txt)",
      "G (lm.arpa)",
      "1. L, fitted",
      "2. L ∘ G",
      "3. det(L ∘ G)",
      "4. min(det(L ∘ G))",
      "5. T ∘ min(det(L ∘ G))",
    ]);
  await app.choose("3. det(L ∘ G)");
  await expect(app.panel("Result")).toContainText("not frames of scores");
  await app.open({ "second.csv": said("go|two") });
  await expect(app.output).toHaveText("go two");
  await expect(chain(app)).toHaveCount(8);

  await app.field("Word penalty").fill("6");
  await expect(app.output).toHaveText("gotwo");
  await app.saved();
  await app.reload();
  await expect(app.output).toHaveText("gotwo");
  await page.getByRole("checkbox", { name: "Apply 3. det(L ∘ G)" }).uncheck();
  await page.getByRole("checkbox", { name: "Apply 4. min(det(L ∘ G))" }).uncheck();
  await app.settled();
  await expect(app.output).toHaveText("gotwo");
  await expect(page.getByTestId("status")).toHaveText("complete");
  expect((await app.pieceNames()).length).toBeGreaterThanOrEqual(3);
});

test("a word list turns aircrapt into aircraft", async ({ app }) => {
  await app.open(corpus("ctc-iam/excerpt.chars.txt", "ctc-iam/word.rnnOutput.csv"));
  await expect(app.output).toHaveText("aircrapt");
  await app.open(
    corpus(
      ...["excerpt.chars.txt", "word.rnnOutput.csv", "word.corpus.txt"].map(
        (name) => `ctc-iam/${name}`,
      ),
    ),
  );
  await expect(app.output).toHaveText("aircraft");
});

test("the LibriSpeech files give the reference words and costs", async ({ app }) => {
  test.slow();
  const patiently = expect.configure({ timeout: 120_000 });
  const decode = async (files, words, cost) => {
    await app.pickFiles(sets(...files.map((name) => `ctc-librispeech/${name}`)));
    await patiently(app.panel("Input")).toContainText(files[0]);
    await app.field("θ").fill("25");
    await app.field("Scale").fill("2");
    await patiently(app.cost).toHaveText(cost);
    await expect(app.output).toHaveText(words);
  };
  await decode(
    ["derived.2002.npy", "tokens.txt", "words.lst", "lm.arpa"],
    "aloud laugh followed at chunky expense",
    "109.96",
  );
  await decode(
    ["derived.1518.npy", "tokens.txt", "lm.arpa"],
    "mister quilter as the apostle of the middle classes and were glad welcomed his gospel",
    "164.74",
  );
  await expect(app.panel("Result")).toContainText("24109 words that cannot be spelled");
});

test("all five card recordings come out right, and are heard with the cursor", async ({
  app,
  page,
}) => {
  await page.evaluate(() => {
    window.played = [];
    const { start } = AudioBufferSourceNode.prototype;
    AudioBufferSourceNode.prototype.start = function (when, offset, seconds) {
      window.played.push([offset, seconds].map((value) => value.toFixed(2)).join(" "));
      start.call(this, when, offset, seconds);
    };
  });
  const played = () => page.evaluate(() => window.played);
  await app.example("cards");
  await expect(app.table("The words and their frames")).toHaveText([
    "ten1634",
    "of3546",
    "clubs4795",
  ]);
  // A move is heard once the sound has come.
  await expect(async () => {
    await app.slider("Frame").fill("30");
    await app.slider("Frame").fill("20");
    expect((await played()).at(-1)).toBe("0.16 0.08");
  }).toPass();
  await app.button("Play").click();
  await expect(app.slider("Frame")).toHaveValue("108");
  expect(await played()).toContain("0.20 0.90");
  await page.getByRole("checkbox", { name: "Sound" }).uncheck();
  const before = await played();
  await app.button("First frame").click();
  await expect(app.sentence).toContainText("Frame 0");
  expect(await played()).toEqual(before);

  const others = [
    "four queen of clubs",
    "seven of clubs",
    "five five",
    "eight of spades four of clubs seven of hearts",
  ];
  for (const [index, words] of others.entries()) {
    await page.getByLabel("Recording", { exact: true }).selectOption(`00${index + 2}`);
    await expect(app.output).toHaveText(words);
  }
});

test("the table shows what determinizing and pushing save, and follows the input", async ({
  app,
  page,
}) => {
  await app.example("cards-3000");
  const row = (name) =>
    app.table("Each step on this input").filter({ hasText: name }).locator("td");
  await expect(row("as listed")).toHaveText([
    "1. L, as listed",
    "14,565",
    "18,086",
    "58,350",
    "11.466",
    "12,935",
  ]);
  await expect(row("Determinize").last()).toHaveText("1,182");
  await expect(row("Push").last()).toHaveText("90.5");
  await page.getByLabel("Utterance").selectOption("001");
  await expect(row("as listed").last()).toHaveText("7,193");
});

test.describe("with the service worker", () => {
  test.use({ serviceWorkers: "allow" });

  test("speech is fetched only when it is chosen, and is then kept", async ({ app, page }) => {
    const kept = () =>
      page.evaluate(async () => {
        const requests = await (await caches.open((await caches.keys())[0])).keys();
        return requests.map(({ url }) => url).filter((url) => /\.(wav|npz|txt)$/.test(url));
      });
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    expect(await kept()).toEqual([]);
    await app.example("cards");
    await expect.poll(async () => (await kept()).length).toBe(6);
  });
});

const unigrams = (...words) =>
  `\\data\\\nngram 1=${words.length + 1}\n\\1-grams:\n0 </s>\n${words.map((word) => `-1 ${word}\n`).join("")}\\end\\`;

test("a step added to an inner part goes into the recogniser, or is not decoded", async ({
  app,
  page,
}) => {
  await app.example("cards");
  await page.getByRole("radio", { name: /^3\. det/ }).check();
  await app.addStep("Push weights");
  await page.getByRole("radio", { name: /^6\. T/ }).check();
  await expect(app.output).toHaveText("ten of clubs");
  const { steps } = await app.workspace();
  expect(steps.find(({ id }) => id === "min").operands).toEqual(["push"]);

  await page.getByRole("radio", { name: /^3\. det/ }).check();
  await app.addStep("Closure");
  await expect(app.panel("Result")).toContainText("reads tokens or words");
});

test("a new part takes the place of its kind, and the steps and settings stay", async ({
  app,
  page,
}) => {
  const frames = [2, 3, 1, 4, 5, 3].map((winner) =>
    Array.from({ length: 6 }, (_, column) => (column === winner ? 0.9 : 0.02)).join(),
  );
  const tokens = "<blank>\n|\ng\no\nt\nw";
  const lexicon = "go g o\ntwo t w o";
  await app.open({ "tokens.txt": tokens, "s.csv": frames.join("\n"), "lexicon.txt": lexicon });
  await app.field("Word penalty").fill("0.5");
  await app.open({ "first.arpa": unigrams("go", "two") });
  await expect(page.locator(".toast")).toContainText("The steps were set up anew");
  await app.addStep("Trim");
  await expect(app.output).toHaveText("go two");

  await app.open({ "words.txt": "go\ntwo" });
  await expect(app.panel("Result")).toContainText("words.txt was not used");
  await app.open({ "second.arpa": unigrams("go") });
  await expect(page.locator(".toast")).toContainText("second.arpa took the place of first.arpa");
  await app.open({ "tokens2.txt": tokens });
  await expect(page.locator(".toast")).toContainText("tokens2.txt took the place of tokens.txt");
  const { machines, steps, wordPenalty } = await app.workspace();
  expect(machines.map(({ source }) => source.name)).toEqual([
    "tokens2.txt",
    "lexicon.txt",
    "second.arpa",
  ]);
  expect([steps.at(-1).operation, wordPenalty]).toEqual(["trim", 0.5]);
  await expect(app.output).not.toContainText("two");
});

test("an example's recogniser takes a part when it is asked to", async ({ app }) => {
  await app.example("cards");
  await app.open({ "lm.arpa": unigrams("ten", "of", "spades") });
  await app.button("Put it into the recogniser that was open").click();
  await app.field("θ").fill("∞");
  await expect(app.output).toContainText("ten of");
  await expect(app.output).not.toContainText("clubs");
});
