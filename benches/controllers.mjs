// Fixed θ against the controllers, on the convolutional-code example. Prints a Markdown table.
import { readFileSync } from "node:fs";
import { Fst, init } from "tropiscope";

await init();
const text = readFileSync(new URL("../www/page/examples/data/convolutional.txt", import.meta.url));
const code = Fst.read(text, { outputSymbols: "<eps> 0\n0 1\n1 2" });
const inputs = Array.from({ length: 200 }, (_, index) =>
  code.sample({ seed: index + 1, length: 200, noise: 0.5, burst: true }),
);

/** @type {[string, import("tropiscope").DecodeOptions][]} */
const ways = [];
for (const theta of [4, 5, 6, 7, 8]) ways.push([`fixed θ = ${theta}`, { theta }]);
for (const target of [-0.9, -0.8])
  ways.push([`hold ν = ${target}`, { theta: 8, controller: { kind: "hold-nu", target } }]);
for (const theta of [4, 6])
  ways.push([`follow surprise from θ = ${theta}`, { theta, controller: { kind: "surprise" } }]);
for (const share of [0.998, 0.9995])
  ways.push([`keep mass ${share}`, { controller: { kind: "keep-mass", share } }]);
for (const minActive of [2, 4])
  ways.push([
    `θ = 6, ${minActive} to 48 active`,
    { theta: 6, controller: { kind: "active", minActive, maxActive: 48 } },
  ]);

console.log(`| beam | exact of ${inputs.length} | survivors a frame |\n|---|---|---|`);
code
  .compare(
    inputs,
    ways.map(([, way]) => way),
  )
  .forEach(({ exact, survivors }, index) => {
    console.log(`| ${ways[index]?.[0]} | ${exact} | ${survivors.toFixed(1)} |`);
  });
