// Holds the imports to the layers that docs/architecture.md lists.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, normalize } from "node:path/posix";
import { test } from "node:test";
import { root } from "../scripts/setup/shell.mjs";

const read = (path) => readFileSync(join(root, path), "utf8");

function filesIn(folder, pattern) {
  const names = readdirSync(join(root, folder), { recursive: true });
  return names.filter((name) => pattern.test(name)).map((name) => join(folder, name));
}

/** The folders in the first column of the table under a heading, lowest layer first. */
function layersUnder(heading) {
  const section = read("docs/architecture.md").split(`## ${heading}\n`)[1].split("\n## ")[0];
  const cells = section.match(/^\| `[^|]*/gm).join();
  return Array.from(cells.matchAll(/`([^`]+)`/g), ([, folder]) => folder);
}

const webFiles = filesIn("www", /^(?!wasm\/).*\.tsx?$/);

/** The files of `www` that a file imports. */
function importsOf(file) {
  const found = read(file).matchAll(/(?:from |import\()"(\.[^"]*)"/g);
  const paths = Array.from(found, ([, path]) => normalize(join(dirname(file), path)));
  const spellings = (path) => [`${path}.ts`, `${path}.tsx`, `${path}/index.ts`];
  return paths.flatMap(spellings).filter((path) => webFiles.includes(path));
}

test("each module of the crate uses only those below it", () => {
  const layers = layersUnder("The crate");
  for (const file of filesIn("src", /\/.*\.rs$/)) {
    const own = layers.indexOf(file.split("/")[1]);
    assert.notEqual(own, -1, `${file} is in no layer`);
    const code = read(file).replace(/\/\/.*/g, "");
    for (const [, used] of code.matchAll(/crate::(\w+)/g))
      assert.ok(layers.indexOf(used) <= own, `${file} uses ${used}`);
  }
});

test("threads share only the messages, and those are only types", () => {
  const threadOf = (file) => file.split("/")[1];
  for (const file of webFiles) {
    for (const used of importsOf(file))
      assert.ok([threadOf(file), "messages"].includes(threadOf(used)), `${file} uses ${used}`);
    if (threadOf(file) === "messages")
      assert.doesNotMatch(read(file), /^(import|export) (?!type|interface)/m, file);
  }
});

test("each folder of the page uses only those below it", () => {
  const layers = layersUnder("The page");
  const layerOf = (file) => layers.findIndex((layer) => file.startsWith(`www/page/${layer}/`));
  for (const file of webFiles.filter((file) => file.startsWith("www/page/"))) {
    assert.notEqual(layerOf(file), -1, `${file} is in no layer`);
    for (const used of importsOf(file))
      assert.ok(layerOf(used) <= layerOf(file), `${file} uses ${used}`);
  }
});

test("no file of www imports itself by way of others", () => {
  const cleared = new Set();
  const visit = (file, trail) => {
    assert.ok(!trail.includes(file), [...trail, file].join(" → "));
    if (!cleared.has(file)) for (const used of importsOf(file)) visit(used, [...trail, file]);
    cleared.add(file);
  };
  for (const file of webFiles) visit(file, []);
  assert.ok(importsOf("www/page/app/App.tsx").length > 10);
});
