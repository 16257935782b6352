// Checks that imports follow the layers in docs/architecture.md, and that they form no circle.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, normalize } from "node:path/posix";
import { test } from "node:test";
import { root } from "../scripts/setup/shell.mjs";
import { crateImports, modulePathOf } from "./rust-imports.js";

const read = (path) => readFileSync(join(root, path), "utf8");

function filesIn(folder, pattern) {
  const names = readdirSync(join(root, folder), { recursive: true });
  return names.filter((name) => pattern.test(name)).map((name) => join(folder, name));
}

/** Returns the folders in the first column of the table under a heading, lowest layer first. */
function layersUnder(heading) {
  const section = read("docs/architecture.md").split(`## ${heading}\n`)[1].split("\n## ")[0];
  const cells = section.match(/^\| `[^|]*/gm).join();
  return Array.from(cells.matchAll(/`([^`]+)`/g), ([, folder]) => folder);
}

/** Returns the import circles that a depth-first search meets, each written as "a → b → a". */
function circlesAmong(files, importsOf) {
  const [finished, circles] = [new Set(), []];
  const visit = (file, trail) => {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file].join(" → "));
    else if (!finished.has(file)) {
      for (const used of new Set(importsOf(file))) visit(used, [...trail, file]);
      finished.add(file);
    }
  };
  for (const file of files) visit(file, []);
  return circles;
}

const rustFiles = filesIn("src", /\.rs$/);
const rustImports = new Map(rustFiles.map((file) => [file, crateImports(file, read(file))]));
const fileOfModule = new Map(rustFiles.map((file) => [modulePathOf(file).join("::"), file]));

/** Returns the file that defines the item at a path, following re-exports. */
function definingFile(path) {
  let length = path.length;
  while (!fileOfModule.has(path.slice(0, length).join("::"))) length--;
  const file = fileOfModule.get(path.slice(0, length).join("::"));
  const reExport = rustImports.get(file).find(({ name }) => name && name === path[length]);
  return reExport ? definingFile([...reExport.path, ...path.slice(length + 1)]) : file;
}

/** Returns the modules in higher layers that a Rust file imports. */
function upwardImports(file, source) {
  const layers = layersUnder("The crate");
  // A file directly in src, such as error.rs, is in no table, and so lies below every layer.
  const ownLayer = layers.indexOf(modulePathOf(file)[0]);
  const modules = crateImports(file, source).map(({ path }) => path[0]);
  // An import of the crate's root, or of all that is in it, reaches every layer.
  return modules.filter((used) => !used || used === "*" || layers.indexOf(used) > ownLayer);
}

const webFiles = filesIn("www", /^(?!wasm\/).*\.tsx?$/);
const scriptFiles = [...webFiles, ...filesIn("js", /^[^/]*\.ts$/), ...filesIn("bin", /\.mjs$/)];

/** Returns the files of `www`, `js` and `bin` that one of those files imports. */
function scriptImports(file) {
  const specifiers = read(file).matchAll(/(?:from |import ?\(?)"(\.[^"]*)"/g);
  const paths = Array.from(specifiers, ([, path]) => normalize(join(dirname(file), path)));
  const candidates = (path) => [path, `${path}.ts`, `${path}.tsx`, `${path}/index.ts`];
  return paths
    .flatMap((path) => candidates(path.replace(/\.js$/, "")))
    .filter((path) => scriptFiles.includes(path));
}

const webImports = (file) => scriptImports(file).filter((path) => webFiles.includes(path));

test("each module of the crate uses only those below it", () => {
  const layers = layersUnder("The crate");
  for (const file of rustFiles.filter((file) => file !== "src/lib.rs")) {
    if (dirname(file) !== "src")
      assert.ok(layers.includes(modulePathOf(file)[0]), `${file} is in no layer`);
    // `format` re-exports a few names of `job` and `detect`, which were released at that path.
    const released = file === "src/format/mod.rs" ? ["detect", "job"] : [];
    const upward = new Set(upwardImports(file, read(file)));
    assert.deepEqual([...upward], released, `${file} uses a higher layer`);
  }
});

test("an import from a higher layer is seen, however it is written", () => {
  for (const code of [
    "use crate::transform::push;",
    "use crate::{Error, transform};",
    "use crate::{\n    tropical::{INF, Matrix},\n    transform::{self as ops},\n};",
    "pub(crate) use {crate::transform::push, std::fmt};",
    "use super::super::transform::*;",
    'fn f() { let _ = (\'"\', "//"); crate::transform::trim(); }',
    "fn f() { super::super::transform::trim(); }",
  ])
    assert.deepEqual(upwardImports("src/fst/ctc.rs", code), ["transform"], code);
  assert.deepEqual(upwardImports("src/fst/mod.rs", "use super::decode;"), ["decode"]);
  assert.deepEqual(upwardImports("src/limits.rs", "use crate::fst::Fst;"), ["fst"]);
  assert.deepEqual(upwardImports("src/fst/ctc.rs", "use crate::*;"), ["*"]);
  const harmless = "/// [`crate::transform`]\nuse crate::{Error, tropical::transform};";
  assert.deepEqual(upwardImports("src/fst/ctc.rs", harmless), []);
});

test("no file of the crate imports itself by way of others", () => {
  // A module's root and its children may use each other, as is usual in Rust.
  const isChecked = (file) => !/\/(mod|lib)\.rs$/.test(file);
  const importsOf = (file) =>
    rustImports
      .get(file)
      .map(({ path }) => definingFile(path))
      .filter((used) => used !== file && isChecked(used));
  assert.deepEqual(circlesAmong(rustFiles.filter(isChecked), importsOf), []);
  assert.ok(importsOf("src/transform/push.rs").includes("src/fst/machine.rs"));
});

test("threads share only the messages, and those are only types", () => {
  const threadOf = (file) => file.split("/")[1];
  for (const file of webFiles) {
    for (const used of webImports(file))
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
    for (const used of webImports(file))
      assert.ok(layerOf(used) <= layerOf(file), `${file} uses ${used}`);
  }
});

test("no file of the page, the package or the command line imports itself by way of others", () => {
  assert.deepEqual(circlesAmong(scriptFiles, scriptImports), []);
  assert.ok(scriptImports("www/page/app/App.tsx").length > 10);
  assert.ok(scriptImports("js/index.ts").includes("js/fst.ts"));
  assert.ok(scriptImports("bin/tropiscope.mjs").includes("bin/arguments.mjs"));
});

test("a circle of imports is seen", () => {
  const imports = { a: ["b"], b: ["c", "d"], c: [], d: ["b"] };
  assert.deepEqual(
    circlesAmong(["a"], (file) => imports[file]),
    ["b → d → b"],
  );
});
