import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { serve } from "../../bin/serve.mjs";
import { root } from "../../scripts/setup/shell.mjs";
import { expect, test } from "./app.js";

const writing = (word) => `0 1 a ${word} 7\n1 2 b b 0\n2`;

async function typeModel(app, word) {
  await app.example("rescue");
  await app.type(app.model, writing(word));
  await expect(app.output).toHaveText(`${word} b`);
}

/** A machine and scores that are each stored apart from the rest of their work. */
function largeFiles() {
  const arcs = Array.from(
    { length: 300_000 },
    (_, s) => `${s + 5} ${(s * 7919) % 300_000} 1 X ${s}`,
  );
  return {
    "large.txt": `0 0 1 LARGE 0\n0\n${arcs.join("\n")}`,
    "scores.txt": "0.50000000 0.25000000\n".repeat(5000),
  };
}

const storedSources = (page) =>
  page.evaluate(
    () =>
      new Promise((resolve) => {
        indexedDB.open("tropiscope /").onsuccess = ({ target: { result } }) => {
          result.transaction("sources").objectStore("sources").count().onsuccess = ({ target }) =>
            resolve(target.result);
        };
      }),
  );

test("a typed model outlives any number of changed examples @quick", async ({ app }) => {
  await typeModel(app, "MINE");
  for (const example of ["fever", "figure-3", "casino"]) {
    await app.example(example);
    await app.field("θ").fill("1.5");
  }
  await app.example("weather");
  await app.reload();
  await expect(app.panel("Three states in the plane")).toBeVisible();
  expect(await app.pieceNames()).toEqual([
    "The occasionally dishonest casino",
    "Figure 3: the polytope",
    "A textbook HMM",
    "Untitled transducer",
  ]);
  await app.openPiece("MINE");
  await expect(app.output).toHaveText("MINE b");
});

test("looking makes no piece of work, and editing the model sheds the example", async ({
  app,
  page,
}) => {
  for (const example of ["fever", "lexicon", "rescue"]) {
    await app.example(example);
    await app.button("First frame").click();
    await app.view("Tune θ");
  }
  await page.goto(`${page.url()}?lesson=2-pushing`);
  await app.button("Next").click();
  expect(await app.pieceNames()).toEqual([]);

  await app.example("rescue");
  await app.field("θ").fill("3");
  const menu = page.getByLabel("Example");
  await expect(menu).toHaveValue("rescue");
  await expect(page.locator(".look-for")).toBeVisible();
  await app.example("rescue");
  await expect(app.field("θ")).toHaveValue("0.5");
  await app.button("Undo").click();
  await expect(app.field("θ")).toHaveValue("3");

  await app.type(app.model, writing("MINE"));
  await expect(menu).toHaveValue("");
  await expect(page.locator(".look-for")).toHaveCount(0);
  expect(await app.pieceNames()).toEqual(["Untitled transducer"]);
});

test("what is typed in one tab outlives that tab, whatever another does @quick", async ({
  app,
  newTab,
}) => {
  const other = await newTab();
  await typeModel(app, "MINE");
  await other.field("θ").fill("1");
  await app.page.close();
  await other.reload();
  await expect(other.field("θ")).toHaveValue("1");
  await other.openPiece("MINE");
  await expect(other.output).toHaveText("MINE b");
});

test("the yes/no files outlive a change of θ in another tab, and reloads of both", async ({
  app,
  newTab,
}) => {
  const other = await newTab();
  await app.openYesNo();
  await app.saved();
  await other.field("θ").fill("1");
  await other.reload();
  await app.reload();
  await expect(app.cost).toHaveText("4402.08");
});

test("two tabs on one piece never overwrite each other", async ({ app, newTab }) => {
  await typeModel(app, "FIRST");
  await app.saved();
  const other = await newTab();
  await expect(other.output).toHaveText("FIRST b");
  await other.button("Last frame").click();
  await app.field("θ").fill("4");
  await app.saved();
  expect(await other.pieceNames()).toHaveLength(1);

  await other.type(other.model, writing("SECOND"));
  await expect(other.page.locator(".toast")).toContainText("“Untitled transducer (copy)”");
  await app.field("θ").fill("5");
  for (const tab of [app, other]) await tab.reload();
  await expect(app.output).toHaveText("FIRST b");
  await expect(app.field("θ")).toHaveValue("5");
  await expect(other.output).toHaveText("SECOND b");
  for (const tab of [app, other]) await tab.field("θ").fill("6");
  expect(await app.pieceNames()).toHaveLength(2);
});

test("a tab that has not changed a piece still keeps it from being overwritten", async ({
  app,
  newTab,
}) => {
  await typeModel(app, "FIRST");
  await app.saved();
  const other = await newTab();
  await other.replaceText(other.model, writing("SECOND"));
  await other.reload();
  await expect(other.output).toHaveText("SECOND b");
  await app.page.close();
  await other.openPiece("FIRST");
  await other.type(other.model, writing("THIRD"));
  await expect(await other.myWork()).toContainText(["THIRD", "SECOND"]);
});

test("large files are stored once, shared by copies, and go with the last of them", async ({
  app,
  newTab,
}) => {
  await app.open(largeFiles());
  await expect(app.cost).toHaveText("2500");
  await app.saved();
  const other = await newTab();
  await other.field("Scale").fill("2");
  await other.reload();
  await app.reload();
  await expect(app.cost).toHaveText("2500");
  await expect(other.cost).toHaveText("5000");
  expect(await storedSources(app.page)).toBe(2);
  await app.button("Share").click();
  await expect(app.page.getByRole("dialog")).toContainText("too large for a link");
  await app.button("Close").click();

  await app.myWork();
  await app.button("Delete large.txt on scores.txt").click();
  await app.button("Delete for good").click();
  await expect(app.output).toHaveText("YES NO");
  await other.reload();
  await expect(other.cost).toHaveText("5000");
  await app.button("Delete large.txt on scores.txt (copy)").click();
  await app.button("Delete for good").click();
  await expect(app.page.getByRole("dialog")).toContainText("Nothing yet");
  expect(await storedSources(app.page)).toBe(0);
});

test("a large text outlives a reload straight after undo, and one in another tab", async ({
  app,
  newTab,
}) => {
  await app.open({
    "big.txt": `${writing("BIG")}\n${"# padding\n".repeat(15_000)}`,
    "in.txt": "a b",
  });
  await app.saved();
  const typeOn = async () => {
    await app.model.click();
    await app.page.keyboard.press("ControlOrMeta+End");
    await app.page.keyboard.insertText("# more");
    await app.saved();
  };
  await typeOn();
  await app.button("Undo").click();
  await app.reload();
  await expect(app.output).toHaveText("BIG b");

  const other = await newTab();
  await typeOn();
  await other.field("θ").fill("9");
  await other.reload();
  await expect(other.output).toHaveText("BIG b");
  await expect(other.field("θ")).toHaveValue("9");
});

test("undo past the first edit goes back to the example, and the typed model stays", async ({
  app,
}) => {
  await typeModel(app, "MINE");
  await app.example("fever");
  await app.button("Undo").click();
  await app.button("Undo").click();
  await expect(app.output).toHaveText("A X");
  await app.reload();
  await app.openPiece("MINE");

  await app.example("fever");
  await app.openPiece("MINE");
  await app.field("θ").fill("8");
  for (let count = 0; count < 3; count++) await app.button("Undo").click();
  await app.field("θ").fill("9");
  expect(await app.pieceNames()).toEqual(["Untitled transducer"]);
});

test("a tab is told that its work has been deleted, and can save it again", async ({
  app,
  newTab,
}) => {
  await typeModel(app, "MINE");
  await app.saved();
  const other = await newTab();
  await other.myWork();
  await other.button("Delete Untitled transducer").click();
  await other.button("Delete for good").click();
  await expect(app.page.locator(".toast")).toContainText("deleted in another tab");
  await expect(app.page.getByTestId("saving")).toBeEmpty();
  await app.field("θ").fill("9");
  expect(await app.pieceNames()).toEqual(["Untitled transducer"]);
});

test("whatever a field accepts is there after a reload", async ({ app, page }) => {
  await app.example("convolutional");
  await page.getByLabel("from", { exact: true }).selectOption("active");
  await app.field("Least θ").fill("-1/0");
  await expect(app.field("Least θ")).toHaveAttribute("aria-invalid", "true");
  await page.getByText("How it is read").click();
  const extremes = {
    κ: "1e+300",
    "Max active": "∞",
    "Greatest θ": "-5",
    θ: "1e+308",
    Seed: "1000000000",
    Index: "100000000000000000000",
  };
  for (const [name, value] of Object.entries(extremes)) await app.field(name).fill(value);
  await app.reload();
  await page.getByText("How it is read").click();
  for (const [name, value] of Object.entries(extremes))
    await expect(app.field(name)).toHaveValue(value);

  await app.example("rescue");
  await app.field("κ").fill("1e20");
  await app.reload();
  await expect(app.field("κ")).toHaveValue("100000000000000000000");
  await expect(app.cost).toHaveText("43");
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("two copies of the site on one origin each have their own work", async ({ newTab }) => {
  const host = mkdtempSync(join(tmpdir(), "tropiscope-host-"));
  for (const copy of ["one", "two"])
    cpSync(join(root, "dist", "site"), join(host, copy), { recursive: true });
  const { server, url } = await serve(host, 0);
  const tab = await newTab(`${url}one/`);
  await typeModel(tab, "MINE");
  await tab.page.goto(`${url}two/`);
  await expect(tab.output).toHaveText("YES NO");
  expect(await tab.pieceNames()).toEqual([]);
  await tab.page.goto(`${url}one/index.html`);
  await expect(tab.output).toHaveText("MINE b");
  server.close();
  rmSync(host, { recursive: true });
});

test("a piece can be renamed, duplicated, downloaded and deleted", async ({ app, page }) => {
  const name = "<b>Week 3</b>";
  await typeModel(app, "MINE");
  const rows = await app.myWork();
  await expect(rows.locator("time")).toContainText(/\d:\d\d/);
  await app.button("Rename Untitled transducer").click();
  await app.field("New name").fill(name);
  await page.keyboard.press("Enter");
  await app.button(`Duplicate ${name}`).click();
  await expect(rows.locator("b")).toHaveText([`${name} (copy)`, name]);
  const file = await app.download(`Download ${name}`);

  await app.button(`Delete ${name} (copy)`).click();
  await app.button("Keep it").click();
  await app.button("Close").click();
  await app.type(app.model, writing("LATER"));
  await app.myWork();
  await expect(rows.locator("b")).toHaveText([name, `${name} (copy)`]);
  await app.button(`Delete ${name}`).click();
  await app.button("Delete for good").click();
  await expect(rows).toHaveCount(1);
  await app.reload();
  expect(await app.pieceNames()).toEqual([`${name} (copy)`]);

  await app.open({ "saved.json": file });
  await expect(app.output).toHaveText("MINE b");
  expect(await app.pieceNames()).toEqual([name, `${name} (copy)`]);
});

test("files that would replace the user's own start a new piece", async ({ app, page }) => {
  await typeModel(app, "MINE");
  await app.open({ "first.txt": "a" });
  expect(await app.pieceNames()).toEqual(["Untitled transducer on first.txt"]);
  await app.open({ "second.txt": "a b" });
  await app.open({
    "m.txt": "0 1 1 2 0.5\n1",
    "table.txt": "<eps> 0\nyes 1\nno 2",
    "s.txt": "-1.5 -3",
  });
  await app.field("θ").fill("7");
  await page.getByLabel("table.txt").selectOption("inputSymbols");
  await expect(app.panel("Graph").locator("[data-arc]")).toHaveText(["yes:2/0.5"]);
  await expect(app.field("θ")).toHaveValue("7");
  expect(await app.pieceNames()).toEqual([
    "m.txt on s.txt",
    "Untitled transducer on second.txt",
    "Untitled transducer on first.txt",
  ]);
});

test("New gives a transducer or an HMM, with its syntax in sight", async ({ app }) => {
  await app.button("New").click();
  await app.button("An empty transducer").click();
  await expect(app.model).toContainText("from to reads writes cost");
  await expect(app.panel("Model")).toContainText("0 states");
  await app.model.click();
  await app.page.keyboard.insertText("0 1 a A 0.5\n1");
  await app.type(app.field("Input symbols"), "a");
  await expect(app.cost).toHaveText("0.5");
  await expect(app.model).toContainText("from to reads writes cost");

  await app.button("New").click();
  await app.button("An HMM").click();
  await expect(app.model).toContainText("A row for each state left");
  await expect(app.output).toHaveText("A A B B B");
  expect(await app.pieceNames()).toEqual(["Untitled transducer"]);
});

test("what a student types in a lesson is kept through a reload and the next page", async ({
  app,
  page,
  site,
}) => {
  await page.goto(`${site}?lesson=2-pushing`);
  await app.type(app.model, writing("MINE"));
  await app.reload();
  await expect(app.model).toContainText("MINE");
  await app.button("Next").click();
  await expect(app.model).not.toContainText("MINE");
  await expect(await app.myWork()).toContainText([/Weight pushing, page 1.*MINE/]);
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
      IDBObjectStore.prototype.put = refuse;
      if (name === "SecurityError")
        for (const store of ["localStorage", "sessionStorage", "indexedDB"])
          Object.defineProperty(window, store, { get: refuse });
    }, error);
    await app.reload();
    await app.type(app.model, "0 1 sil MINE\n1");
    await expect(page.locator(".toast")).toContainText(`storage ${state}`);
    await expect(page.getByTestId("saving")).toHaveText("Not saved");
    expect(String(await app.download("Save a workspace file"))).toContain("MINE");
  });
}
