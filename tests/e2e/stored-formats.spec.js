// What users stored with a released version opens whole.
import { readFileSync } from "node:fs";
import { expect, test } from "./app.js";

const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url), "utf8");
const V1 = JSON.parse(fixture("v1/workspace.json")).workspace;
const AUTOSAVE = JSON.parse(fixture("v1/autosave.json"));

/** Where each field of version 1's fixture has to end up. */
function upgraded() {
  const { model, modelKind, blank, inputSymbols, outputSymbols, acceptor, machineIndex, ...rest } =
    V1;
  const { removeEpsilons, trim, push, total, step, outlook, ...same } = rest;
  const reading = {
    source: model,
    kind: modelKind,
    blank,
    inputSymbols,
    outputSymbols,
    acceptor,
    index: machineIndex,
  };
  return {
    ...same,
    machines: [{ id: "model", ...reading }],
    steps: [
      {
        id: "removeEpsilons",
        operation: "removeEpsilons",
        operands: ["model"],
        enabled: removeEpsilons,
        settings: { trim },
      },
      {
        id: "push",
        operation: "push",
        operands: ["removeEpsilons"],
        enabled: push,
        settings: { total },
      },
    ],
    shown: "push",
    scene: step,
    visibleArea: outlook,
  };
}

async function leaveAutosave(
  app,
  autosave,
  { storage = "localStorage", key = "tropiscope.autosave" } = {},
) {
  const text = typeof autosave === "string" ? autosave : JSON.stringify(autosave);
  await app.page.evaluate(
    ([storage, key, text]) => window[storage].setItem(key, text),
    [storage, key, text],
  );
}

const autosaveOf = (workspace, displaced = []) => ({ ...AUTOSAVE, workspace, displaced });
const typed = (content) => ({ name: "", content });

for (const kind of ["link", "workspace file", "autosave"]) {
  test(`a version-1 ${kind} opens whole @quick`, async ({ app, page, site }) => {
    if (kind === "link") await page.goto(site + fixture("v1/link.txt").trim());
    if (kind === "workspace file") await app.open({ "saved.json": fixture("v1/workspace.json") });
    if (kind === "autosave") {
      await leaveAutosave(app, AUTOSAVE);
      await page.reload();
    }
    await expect(app.output).toHaveText("<b>é</b> Y");
    await expect(app.cost).toHaveText("5.75");
    await expect(page.getByRole("checkbox", { name: "Push weights" })).toBeChecked();
    expect(await app.workspace()).toMatchObject(upgraded());
  });
}

test("a version-1 embed shows its parts", async ({ app, page, site }) => {
  await page.goto(`${site}?embed=result,transforms${fixture("v1/link.txt").trim()}`);
  await expect(app.cost).toHaveText("5.75");
  await expect(page.getByRole("checkbox", { name: "Remove ε arcs" })).toBeChecked();
  await expect(page.locator("[data-panel]:visible")).toHaveCount(2);
});

test("version 1's settings are kept while their tick boxes are off", async ({ app, page }) => {
  const workspace = { ...V1, push: false, removeEpsilons: false, view: "steps", algorithm: "push" };
  await app.open({
    "w.json": JSON.stringify({ format: "tropiscope-workspace", version: 1, workspace }),
  });
  await expect(page.getByRole("radio", { name: "into λ" })).toBeChecked();
  await expect(page.getByText("step 3 of")).toBeVisible();
  await expect(page.getByRole("checkbox", { name: "Push weights" })).not.toBeChecked();
  await app.choose("ε-removal");
  await expect(page.getByRole("checkbox", { name: "Trim useless states" })).not.toBeChecked();
});

test("all of a version-1 autosave is taken over, once", async ({ app, page }) => {
  await page.evaluate(
    () =>
      new Promise((resolve) => {
        const opening = indexedDB.open("tropiscope");
        opening.onupgradeneeded = () => {
          const sources = opening.result.createObjectStore("sources");
          sources.put(new Blob(["0 0 1 BLOB 0\n0\n"]), "1-2-3");
          sources.put("0.5 0.25\n".repeat(20_000), "4-5-6");
        };
        opening.onsuccess = () => resolve(opening.result.close());
      }),
  );
  const large = {
    model: { name: "large.txt", shelved: "1-2-3" },
    scores: { name: "scores.txt", shelved: "4-5-6" },
    inputMode: "scores",
  };
  const edited = { example: "rescue", model: typed("0 1 a EDITED 1\n1"), symbols: typed("a") };
  await leaveAutosave(app, autosaveOf(large, [...AUTOSAVE.displaced, edited]));
  await leaveAutosave(
    app,
    autosaveOf({ model: typed("0 1 a TAB 1\n1"), symbols: typed("a") }, [edited]),
    { storage: "sessionStorage" },
  );
  // Version 1 wrote this one, and then refused it.
  const refused = {
    model: typed("0 1 a REFUSED 1\n1"),
    kappa: 1e20,
    controller: { kind: "active", minTheta: null },
  };
  await leaveAutosave(app, autosaveOf(refused), { key: "tropiscope.autosave.unreadable" });
  await app.reload();
  await expect(app.output).toHaveText("TAB");
  await expect(await app.myWork()).toHaveCount(5);
  await app.button("Delete A tiny speech recogniser").click();
  await app.button("Delete for good").click();
  await expect(app.button("Delete for good")).toHaveCount(0);

  await app.reload();
  expect(await app.pieceNames()).toHaveLength(4);
  await app.openPiece("large.txt on scores.txt");
  await expect(app.cost).toHaveText("10000");
  await app.openPiece("EDITED");
  await expect(page.getByLabel("Example")).toHaveValue("");
  await app.openPiece("REFUSED");
  await expect(app.field("κ")).toHaveValue("100000000000000000000");
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("a version-1 tab that is still open neither floods the list nor takes over", async ({
  app,
}) => {
  const old = { model: typed("0 1 a OLD 1\n1"), symbols: typed("a") };
  const lookedAt = { ...AUTOSAVE.displaced[0], theta: 2.3, frame: 9 };
  await leaveAutosave(app, autosaveOf(old, [lookedAt]));
  await app.reload();
  await app.type(app.model, "0 1 a NEW 1\n1");
  await leaveAutosave(app, autosaveOf({ ...old, view: "tune" }, [{ ...old, theta: 4 }]));
  await app.reload();
  await expect(app.output).toHaveText("NEW");
  await expect(await app.myWork()).toContainText(["θ = 4", "NEW"]);
  await expect(app.page.getByRole("dialog").getByRole("listitem")).toHaveCount(2);
});

test("an autosave whose large source is gone keeps the rest, and says so", async ({
  app,
  page,
}) => {
  const scores = { name: "erased.txt", shelved: "7-8-9" };
  await leaveAutosave(
    app,
    autosaveOf({ model: typed("0 1 a KEPT 1\n1"), symbols: typed("a"), scores }),
  );
  await app.reload();
  await expect(page.getByRole("alert")).toContainText("no longer has “erased.txt”");
  await expect(app.output).toHaveText("KEPT");
});

test("an autosave that cannot be read is offered as a file, and not erased", async ({
  app,
  page,
}) => {
  const damaged = fixture("v1/autosave.json").slice(0, 500);
  await leaveAutosave(app, damaged);
  await app.reload();
  await expect(page.getByRole("alert")).toContainText("cut short");
  expect(String(await app.download("Download it"))).toBe(damaged);
  expect(await page.evaluate(() => localStorage["tropiscope.autosave"])).toBe(damaged);
});

test("the partial fields of a version-1 lesson add up as they did", async ({ app, page }) => {
  const steps = [
    { example: "figure-1", set: { push: false, total: "initial" } },
    { set: { push: true, model: "0 1 ε ε 1\n1 2 a A 2\n2", symbols: "a" } },
    { set: { removeEpsilons: true, trim: false, view: "steps", algorithm: "epsilon", step: 2 } },
    { set: { trim: true, outlook: { centre: [7, 8], reach: 9 } } },
  ].map((step) => ({ ...step, text: "{states} and {arcs}" }));
  await app.pickFiles({
    "l.json": JSON.stringify({ format: "tropiscope-lesson", version: 1, title: "Old", steps }),
  });
  for (const facts of [
    ["5", "4"],
    ["3", "2"],
    ["3", "2"],
  ]) {
    await expect(app.panel("Lesson").locator(".fact")).toHaveText(facts);
    await app.button("Next").click();
  }
  await expect(app.panel("Lesson").locator(".fact")).toHaveText(["2", "1"]);
  await expect(page.getByText("step 2 of")).toBeVisible();
  expect(await app.workspace()).toMatchObject({
    example: null,
    steps: [
      { operation: "removeEpsilons", enabled: true },
      { operation: "push", enabled: true, settings: { total: "initial" } },
    ],
    visibleArea: { reach: 9 },
  });
});

for (const kind of ["link", "workspace file", "piece of My work"]) {
  test(`a version-2 ${kind} opens whole @quick`, async ({ app, page, site }) => {
    if (kind === "link") await page.goto(site + fixture("v2/link.txt").trim());
    if (kind === "workspace file") await app.open({ "saved.json": fixture("v2/workspace.json") });
    if (kind === "piece of My work") {
      await page.evaluate(
        ({ entry, document, sources }) =>
          new Promise((resolve) => {
            indexedDB.open("tropiscope /").onsuccess = ({ target: { result } }) => {
              const change = result.transaction(["entries", "documents", "sources"], "readwrite");
              change.objectStore("entries").put(entry);
              change.objectStore("documents").put(document, entry.id);
              for (const [key, content] of Object.entries(sources))
                change.objectStore("sources").put(content, key);
              change.oncomplete = resolve;
            };
          }),
        JSON.parse(fixture("v2/piece.json")),
      );
      await app.openPiece("Two machines");
    }
    await expect(app.output).toHaveText("<b>é</b> Y");
    await expect(app.cost).toHaveText("5.75");
    expect(await app.workspace()).toMatchObject(JSON.parse(fixture("v2/workspace.json")).workspace);
  });
}

test("a version-2 lesson can set machines and steps", async ({ app }) => {
  await app.pickFiles({ "l.json": fixture("v2/lesson.json") });
  await expect(app.panel("Lesson").locator(".fact")).toHaveText(["2", "6"]);
  await app.button("Next").click();
  await expect(app.panel("Lesson").locator(".fact")).toHaveText(["3", "2"]);
});
