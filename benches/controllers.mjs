// Fixed θ against pushing and the controllers, on the digits set. Prints a Markdown table.
import { init, open, tune } from "tropiscope";
import { table } from "./measure.mjs";
import { DIGITS_SCALE, digitsFiles } from "./sets.mjs";

await init();
const files = digitsFiles();
const pushed = [{ name: "HCLG.fst", data: open(files).fst.push().toBinary() }, ...files.slice(2)];
const thetas = [...Array.from({ length: 24 }, (_, index) => index + 2), 32];

/** @type {[string, import("tropiscope").ControllerOptions?, import("tropiscope").FileToOpen[]?][]} */
const ways = [
  ["fixed θ"],
  ["fixed θ, pushed", undefined, pushed],
  ["hold ν = −0.8", { kind: "hold-nu" }],
  ["hold ν = −0.7", { kind: "hold-nu", target: -0.7 }],
  ["follow surprise", { kind: "surprise" }],
  ["keep mass 0.998", { kind: "keep-mass" }],
  ["keep mass 0.99999", { kind: "keep-mass", share: 0.99999 }],
  ["at least 10 active", { kind: "active", minActive: 10 }],
  ["at least 20 active", { kind: "active", minActive: 20 }],
];

const row = table("At the narrowest θ with the fewest word errors", [
  "beam",
  "θ",
  "word errors",
  "search errors",
  "survivors a frame",
]);
let floor = 0;
for (const [name, controller, own = files] of ways) {
  const tuning = await tune(own, { scale: DIGITS_SCALE, thetas, controller });
  const [best] = tuning.rows.toSorted((a, b) => a.wordErrors - b.wordErrors);
  if (best)
    row(
      name,
      best.theta,
      best.wordErrors,
      best.searchErrors,
      (best.survivors / tuning.frames).toFixed(1),
    );
  floor ||= tuning.floor / tuning.frames;
}
row("the floor", "", "", 0, floor.toFixed(1));
