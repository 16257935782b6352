import {
  closeSync,
  ftruncateSync,
  mkdirSync,
  openSync,
  readdirSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { join } from "node:path";
import { DIGITS, longArchive, SYSTEM } from "../kaldi-system.js";
import { expect, sets, test } from "./app.js";

const cellsAt = (app, value) =>
  app
    .table("The set at each value")
    .filter({ has: app.page.getByRole("button", { name: new RegExp(` to ${value}$`) }) })
    .locator("td");
const inFolder = (set) => readdirSync(sets(set)[0]).map((name) => sets(`${set}/${name}`)[0]);

test("the digits and yes/no sets give their known figures", async ({ app, page }) => {
  await app.open(inFolder("kaldi-digits"));
  await app.field("Scale").fill("0.083333");
  await expect(page.getByTestId("recommended")).toHaveText("θ = 12");
  await expect(page.getByTestId("sweep")).toHaveText("154 utterances, 506 words");
  for (const [theta, ...expected] of DIGITS) {
    const cells = await cellsAt(app, theta === Infinity ? "∞" : theta).allTextContents();
    const [words, search, survivors] = [1, 4, 5].map((at) => Number(cells[at].replaceAll(",", "")));
    expect([words, search]).toEqual(expected.slice(0, 2));
    expect(Math.abs(survivors / expected[2] - 1)).toBeLessThan(0.001);
  }
  await expect(cellsAt(app, "∞").nth(2)).toHaveText("1 / 0 / 3");
  await app.open(inFolder("kaldi-yesno"));
  await app.field("Scale").fill("0.083333");
  await app.field("θ").fill("∞");
  await expect(app.cost).toHaveText("4677.87");
  await expect(page.getByTestId("sweep")).toHaveText("29 utterances, 232 words");
  await expect(cellsAt(app, "∞").nth(1)).toHaveText("0");
});

test("one click shows a search error at its frame, and a model error with the transcript's path", async ({
  app,
  page,
}) => {
  await app.open(SYSTEM);
  await expect(page.getByTestId("sweep")).toHaveText("3 utterances, 3 words");
  await app.button("Set θ to 1").click();
  await expect(app.table("Utterances")).toHaveText([
    "lostnoyes11 subsearch, frame 13",
    "misheardyesno11 submodel0",
    "safeno00",
  ]);
  await app.button("Utterance").click();
  await app.button("Utterance").click();
  await expect(app.table("Utterances").first()).toContainText("safe");

  await app.button("lost").click();
  await expect(page.getByTestId("death")).toContainText("It died at frame 1, in 1 Y.0");
  await expect(page.getByTestId("transcript")).toContainText("1 word error");
  await app.choose("A test set");
  await app.button("misheard").click();
  await expect(page.getByTestId("model-error")).toContainText("own path costs 2, and loses by 2");
  await expect(app.panel("Trellis")).toContainText("the transcript's path");
  await expect(app.table("The words and their frames")).toHaveText(["yes12"]);
  await app.view("Decode");
  await expect(app.panel("Graph")).toContainText("Y.0:yes");
});

test("the sweep follows the settings and the curves, exports, and survives a reload", async ({
  app,
  page,
}) => {
  await app.open(SYSTEM);
  await expect(page.getByTestId("recommended")).toHaveText("θ = 3");
  await app.field("Scale").fill("2");
  await expect(page.getByTestId("recommended")).toHaveText("θ = 6");
  await app.field("Values to try").fill("1 7");
  await page.keyboard.press("Enter");
  await page.getByLabel("Add a curve").selectOption("Pushed");
  await page.getByLabel("Add a curve").selectOption("Follow surprise");
  await app.saved();
  await app.reload();
  await expect(page.getByRole("list", { name: "Curves" }).getByRole("listitem")).toHaveText([
    /original machine.*at θ = 7: 1 word error/,
    /Pushed.*the same work as A/,
    /Follow surprise.*at θ = 7/,
  ]);
  await expect(page.getByTestId("sweep")).toHaveText("3 utterances, 3 words");
  expect(String(await app.download("The curves as CSV"))).toContain('\n"Pushed",7,3,3,1,');
  expect(String(await app.download("The utterances as CSV"))).toContain(
    '\n1,"lost",2,search,1,1,6,1,"yes","no"',
  );
  await app.button("Export").click();
  expect(String(await app.download("Word error rate against work as SVG"))).toContain("floor");
  await app.button("Close").click();

  await app.field("θ").fill("∞");
  await app.choose("κ");
  await expect(page.getByTestId("recommended")).toHaveText("κ = 2");
  for (const theta of ["1", "2", "3", "4", "5"]) await app.field("θ").fill(theta);
  await app.choose("θ");
  await expect(app.field("Values to try")).toHaveValue("1 7");
  expect(await page.getByTestId("sweep").textContent()).toBe("3 utterances, 3 words");
  await app.choose("scale");
  await expect(app.table("The set at each value")).toHaveCount(11);
  await page.getByLabel("Utterance", { exact: true }).selectOption("safe");
  await expect(app.output).toHaveText("no");
});

test("a Chinese set is counted by character, and the scoring settings reach every view", async ({
  app,
  page,
}) => {
  const frames = (...winners) =>
    winners.map((winner) => [0, 1, 2, 3, 4].map((at) => (at === winner ? 0.96 : 0.01))).join("\n");
  await app.open({
    "tokens.txt": "<blank> 0\n你 1\n好 2\n世 3\n界 4\n",
    "u1.csv": frames(1, 0, 2, 0, 3, 4),
    "u2.csv": frames(1, 2, 0),
    text: "u1 你好， 世界\nu2 <NOISE> 你好\n",
  });
  const lab = page.locator(".set-lab");
  await expect(page.getByTestId("sweep")).toHaveText("2 utterances, 8 characters");
  await expect(cellsAt(app, "∞").nth(2)).toHaveText("0 / 2 / 0");
  await expect(page.getByTestId("transcript")).toContainText("1 character error");
  await expect(page.getByTestId("recommended")).toBeVisible();
  await expect(lab).toContainText("Character errors");
  await expect(lab).toContainText("--drop-punctuation");
  await expect(lab).not.toContainText("For Kaldi");

  await page.getByText("What counts as an error").click();
  await page.getByLabel("Drop punctuation").check();
  await page.getByLabel("Noise words").fill("<noise>");
  await page.keyboard.press("Enter");
  await app.saved();
  await app.reload();
  await expect(page.getByTestId("sweep")).toHaveText("2 utterances, 6 characters");
  await expect(cellsAt(app, "∞").nth(1)).toHaveText("0");
  await expect(page.getByTestId("transcript")).toHaveText("The same words as the transcript.");
  await page.getByText("What counts as an error").click();
  await page.getByLabel("Unit", { exact: true }).selectOption("word");
  await expect(page.getByTestId("sweep")).toHaveText("2 utterances, 3 words");
  await expect(lab).toContainText("counted in words, without punctuation, without noise words");

  // The settings stay with this set.
  await app.open(SYSTEM);
  await expect(page.locator(".scoring summary")).toHaveText("What counts as an error");
});

test("a sweep can be stopped, and goes on to the same result", async ({ app, page }) => {
  await app.open({ ...SYSTEM, "long.ark": longArchive(8000) });
  await expect(page.getByTestId("sweep")).toHaveText(/^[1-9].* of 8,003 utterances/);
  await app.button("Stop").click();
  await expect
    .poll(() => page.workers().filter((worker) => worker.url().includes("engine")).length)
    .toBe(1);
  await app.button("Go on").click();
  await expect(page.getByTestId("sweep")).toHaveText("8,003 utterances, 3 words", {
    timeout: 90_000,
  });
  await expect(cellsAt(app, "∞").last()).toHaveText("3,200,012");
});

test("scores by pdf ask for final.mdl, which may also come later than the graph", async ({
  app,
  page,
}) => {
  const {
    "final.mdl": model,
    "phones.txt": _,
    "HCLG.txt": graph,
    "words.txt": words,
    ...rest
  } = SYSTEM;
  await app.open({ "HCLG.txt": graph, "words.txt": words, ...rest });
  await expect(page.locator(".toast")).toContainText("open final.mdl with them");
  await app.open({ "HCLG.txt": graph, "words.txt": words });
  await expect(app.panel("Model")).toContainText("HCLG.txt");
  await app.open(rest);
  await expect(page.locator(".toast")).toContainText("open final.mdl with them");
  await app.open({ "final.mdl": model });
  await expect(app.panel("Model")).toContainText("2 more files");
  await app.open(rest);
  await expect(page.getByTestId("recommended")).toHaveText("θ = 3");

  // A rebuilt graph is tried on the same set.
  await app.open({ "HCLG.txt": graph.replace("0 1 2 1", "0 1 2 1 2"), "words.txt": words });
  await expect(app.panel("Result")).toContainText("it has the one that was open, final.mdl");
  await expect(page.getByTestId("recommended")).toHaveText("θ = 6");
});

test("a folder with an archive over the limit for a file is read from disk", async ({
  app,
  page,
}, info) => {
  const folder = info.outputPath("set");
  mkdirSync(join(folder, "graph", "phones"), { recursive: true });
  for (const [name, content] of Object.entries(SYSTEM))
    writeFileSync(join(folder, name.endsWith(".txt") ? "graph" : "", name), content);
  writeFileSync(join(folder, "graph/phones/silence.txt"), "SIL\n");
  // A matrix of zeros that is past the limit by itself, and so is left out.
  const large = openSync(join(folder, "scores.2.ark"), "a");
  const head = Buffer.from("huge \0BFM \x04\0\0\0\x02\x04\x02\0\0\0", "latin1");
  writeSync(large, head);
  ftruncateSync(large, SYSTEM["scores.2.ark"].length + head.length + 2 ** 28);
  closeSync(large);

  const pick = () => page.locator("input[webkitdirectory]").setInputFiles(folder);
  await app.view("Tune");
  await app.choose("A test set");
  await pick();
  await expect(page.locator(".toast")).toContainText("read from disk as needed");
  await expect(page.getByTestId("sweep")).toHaveText("4 utterances, 3 words");
  await expect(page.locator(".set-lab")).toContainText("Left out: 1 of the 4");
  await app.field("Scale").fill("2");
  await app.saved();
  await app.reload();
  await expect(app.panel("Input")).toContainText(
    "too large to keep with this work. Open them again",
  );
  await app.open(["scores.1.ark", "scores.2.ark"].map((name) => join(folder, name)));
  await expect(page.getByTestId("recommended")).toHaveText("θ = 6");
  expect(await app.pieceNames()).toHaveLength(1);
});

test("the speech example opens in the lab, and its landscape marks the right words @quick", async ({
  app,
  page,
}) => {
  await app.example("cards-set");
  await expect(page.getByTestId("sweep")).toHaveText("5 utterances, 21 words");
  await page.getByLabel("Add a curve").selectOption("2. L ∘ G");
  await expect(page.getByRole("list", { name: "Curves" })).toContainText(
    /L ∘ G.*0 word errors.*more work than A/,
  );
  await app.choose("Every beam at once");
  await expect(app.sentence).toContainText(/The words are the transcript's from θ = [\d.]+ up/);
});

test("a set can come before its model, and transcripts that stay behind are named", async ({
  app,
  page,
}) => {
  const { "scores.1.ark": first, "scores.2.ark": second, text, ...model } = SYSTEM;
  const scores = { "scores.1.ark": first, "scores.2.ark": second };
  for (const files of [scores, model, { text }]) await app.open(files);
  await expect(page.getByTestId("sweep")).toHaveText("3 utterances, 3 words");
  await app.open({ ...model, ...scores });
  await expect(page.locator(".toast")).toContainText("The transcripts stayed with the earlier");
});

test("transcripts may come before their scores, and stay for further scores", async ({
  app,
  page,
}) => {
  await app.open({ "tokens.txt": "<blk>\n▁go\n▁on\n" });
  await app.open({ text: "u1 go on\nu2 on\n" });
  await app.open({ "u1.csv": ".1,.8,.1\n.1,.1,.8\n", "u2.csv": ".1,.1,.8\n.8,.1,.1\n" });
  await expect(page.getByTestId("sweep")).toHaveText("2 utterances, 3 words");

  // These utterances' keys are plain words, so only the scores show that they are keys.
  const { "scores.2.ark": second, ...system } = SYSTEM;
  await app.open(system);
  await app.open({ "scores.2.ark": second });
  await expect(page.getByTestId("sweep")).toHaveText("1 utterance, 1 word");
});

test("the lab says that an archive is cut short, also after a reload", async ({ app, page }) => {
  const { "scores.1.ark": first, "scores.2.ark": _second, ...rest } = SYSTEM;
  await app.open({ ...rest, "scores.ark": first.subarray(0, -4) });
  await app.saved();
  await app.reload();
  await expect(page.locator(".set-lab")).toContainText("The end of an archive was left out");
});
