import { expect, test } from "./app.js";

const arcs = (app) => app.panel("Graph").locator("[data-arc]");

async function exported(app) {
  await app.button("Export").click();
  const text = String(await app.download("AT&T text"));
  await app.button("Close").click();
  return text.trim().replaceAll("\t", " ").split("\n");
}

test("the two tick boxes are steps, in the right order whichever is ticked first @quick", async ({
  app,
  page,
}) => {
  await app.example("rescue");
  await page.getByRole("checkbox", { name: "Push weights" }).check();
  await page.getByRole("checkbox", { name: "Remove ε arcs" }).check();
  await expect(app.cost).toHaveText("5");
  await app.button("More machines and steps").click();
  await expect(app.panel("Machines and steps").getByRole("listitem")).toHaveText([
    "Model",
    "1. Remove ε arcs from Modelon",
    "2. Push weights from step 1on",
  ]);
  await page.getByRole("checkbox", { name: "Apply 2. Push weights" }).uncheck();
  await expect(app.cost).toHaveText("43");
  await app.button("Less").click();
  await expect(page.getByRole("checkbox", { name: "Push weights" })).not.toBeChecked();
});

test("any machine or step can be viewed, decoded and exported", async ({ app, page }) => {
  await app.example("dead-state");
  await app.view("Decode");
  await app.button("More machines and steps").click();
  await app.choose("Model");
  await expect(page.getByTestId("status")).toHaveText("partial");
  await app.addStep("Trim");
  await expect(app.output).toHaveText("A C");
  await app.addStep("Reweight");
  await app.field("Potentials").fill("9: 1");
  await expect(page.getByRole("alert")).toContainText("no state 9");
  await app.field("Potentials").fill("1: −0,5");
  await expect(arcs(app)).toHaveText(["a:A/2.5", "b:C/1.5"]);
  expect(await exported(app)).toEqual(["0 1 a A 2.5", "1 3 b C 1.5", "3"]);
  await app.view("Transform");
  await expect(page.locator(".route")).toHaveText("2. Trim → 3. Reweight");
  await expect(app.table("Best paths")).toHaveText(["a bA C44✓ the same"]);
  await app.view("Decode");

  await app.button("Add a machine").click();
  await app.button("An empty transducer").click();
  await app.type(app.model, "0 0 a OTHER 1\n0 0 b b 1\n0");
  await app.button("Change Model 2").click();
  await app.field("Name").first().fill("<i>Loop</i>");
  await expect(app.panel("Result")).toContainText("on “<i>Loop</i>”");
  await expect(app.output).toHaveText("OTHER b");

  await app.reload();
  await expect(app.output).toHaveText("OTHER b");
  await app.choose("2. Trim");
  await expect(app.model).toContainText("0 2 a B 0");
  expect(await exported(app)).toEqual(["0 1 a A 3", "1 3 b C 1", "3"]);
  await app.button("Change 2. Trim").click();
  await page.getByLabel("From", { exact: true }).selectOption({ label: "<i>Loop</i>" });
  await expect(app.output).toHaveText("OTHER b");

  await app.button("Change <i>Loop</i>").click();
  await app.button("Remove this machine and its 2 steps").click();
  await expect(arcs(app).first()).toHaveText("a:A/4");
  await app.button("Undo").click();
  await app.button("Undo").click();
  await app.choose("3. Reweight");
  await expect(arcs(app)).toHaveText(["a:A/2.5", "b:C/1.5"]);
  await app.button("Change 3. Reweight").click();
  await app.button("Remove this step").click();
  await expect(arcs(app)).toHaveText(["a:A/3", "b:C/1"]);
});

test("a file can join the work as another machine, and is read only once", async ({
  app,
  page,
}) => {
  await app.loadWholeEngine();
  await app.example("rescue");
  await app.button("More machines and steps").click();
  await app.button("Add a machine").click();
  await app
    .panel("Machines and steps")
    .locator("input[type=file]")
    .setInputFiles({
      name: "second.txt",
      mimeType: "",
      buffer: Buffer.from("0 1 a FILE 1\n1 2 b b 1\n2"),
    });
  await expect(app.output).toHaveText("FILE b");
  await app.engine().evaluate(() => {
    self.reads = 0;
    const post = self.postMessage.bind(self);
    self.postMessage = (reply) => {
      if (reply.progress?.activity === "Reading the model") self.reads++;
      post(reply);
    };
  });
  await app.choose("Model");
  await app.type(app.model, "0 1 a TYPED 1\n1 2 b b 1\n2");
  await expect(app.output).toHaveText("TYPED b");
  await page.getByRole("radio", { name: "second.txt" }).check();
  await expect(app.output).toHaveText("FILE b");
  expect(await app.engine().evaluate(() => self.reads)).toBe(1);
  expect(await app.pieceNames()).toEqual(["Untitled transducer, second.txt"]);
});

test("the lab and Step by step work on the chain that is shown", async ({ app }) => {
  await app.example("dead-state");
  await app.button("More machines and steps").click();
  await app.choose("Model");
  await app.view("Tune θ");
  await app.choose("Every beam at once");
  await expect(app.sentence).toContainText("Pushing lowers the safe θ from 4 to 0.");
  await app.addStep("Trim");
  await expect(app.sentence).toContainText("Pushing leaves the safe θ at 0.");
  await app.view("Step by step");
  await expect(app.panel("Graph").locator(".state")).toHaveCount(3);
  await expect(app.panel("Graph").locator(".editable")).toHaveCount(0);
});
