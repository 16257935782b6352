import { cpSync, existsSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeCatalogue } from "./catalogue.mjs";
import { writeLicences } from "./licences.mjs";
import { buildBindingsTool } from "./setup/bindgen.mjs";
import { ensurePackages } from "./setup/packages.mjs";
import { npmTool, root, run, runAlongside, say } from "./setup/shell.mjs";
import { ensureWasmTarget, wasmTarget, wasmTargetFolder } from "./setup/wasm-target.mjs";
import { splitEngine } from "./split-engine.mjs";

const ENGINE = {
  crate: "tropiscope",
  folder: join(root, "js", "wasm"),
  callGraph: join(wasmTargetFolder, "engine-calls.dot"),
};
const FIGURES = { crate: "tropiscope-figures", folder: join(root, "www", "wasm") };
const GEOMETRY = { crate: "tropiscope-geometry", folder: join(root, "www", "wasm-geometry") };

/** What the generated types use and do not declare: `Symbol.dispose`, and Rust's type aliases. */
const TYPES_PREAMBLE = `/// <reference lib="esnext.disposable" />
type StateId = number;
type MatrixId = number;
type CellId = [MatrixId, number, number];
type GridPosition = [number, number];
type Point = [number, number];
type Vector = [number, number];
`;

/** @typedef {{ crate: string, folder: string, callGraph?: string }} Module */

/** @param {Module[]} modules @param {import("./setup/shell.mjs").Env} env */
export async function buildModules(modules, env) {
  const packages = modules.map(({ crate }) => `--package=${crate}`);
  const build = ["build", "--lib", "--release", "--target", wasmTarget, ...packages];
  const compiling = runAlongside("cargo", [...build, "--features=tropiscope/wasm-engine"], { env });
  const tool = buildBindingsTool();
  // The compilers run meanwhile.
  ensurePackages();
  const [bindingsTool] = await Promise.all([tool, compiling]);
  const built = join(env.CARGO_TARGET_DIR ?? wasmTargetFolder, wasmTarget, "release");
  await Promise.all(modules.map((module) => bind(module, built, bindingsTool)));
}

/** @param {Module} module @param {string} built @param {string} bindingsTool */
async function bind({ crate, folder, callGraph }, built, bindingsTool) {
  const compiled = join(built, `${crate.replace("-", "_")}.wasm`);
  const shipped = join(folder, "tropiscope_bg.wasm");
  const isBuilt = existsSync(shipped) && (!callGraph || existsSync(callGraph));
  if (isBuilt && statSync(shipped).mtimeMs > statSync(compiled).mtimeMs) return;

  // Built aside, so that an interrupted build is not taken for a finished one.
  const draft = join(built, `${crate}-bindings`);
  const draftWasm = join(draft, "tropiscope_bg.wasm");
  await runAlongside(bindingsTool, [compiled, draft]);
  const types = join(draft, "tropiscope.d.ts");
  writeFileSync(types, TYPES_PREAMBLE + readFileSync(types, "utf8"));
  // No -O: it saves 2% and takes 20 s, and would inline the loops that have to stay functions.
  const passes = [
    "--duplicate-function-elimination",
    // Copies of one generic function then stand together, where gzip sees that they are alike.
    "--reorder-functions-by-name",
    ...(callGraph ? ["--print-call-graph"] : []),
    "--strip-debug",
  ];
  await runAlongside(npmTool("wasm-opt"), [...passes, draftWasm, "-o", draftWasm], {
    outputFile: callGraph,
  });
  rmSync(folder, { recursive: true, force: true });
  cpSync(draft, folder, { recursive: true });
}

export async function buildWasm() {
  const env = ensureWasmTarget();
  say("Compiling the engine and the figures to WebAssembly");
  await buildModules([ENGINE, FIGURES, GEOMETRY], env);
  splitEngine(ENGINE, join(root, "www", "wasm"));
  await writeCatalogue(ENGINE.folder);
}

export function buildPackage() {
  say("Building the package");
  const folder = join(root, "dist", "package");
  rmSync(folder, { recursive: true, force: true });
  run(npmTool("tsc"), ["--project", "js"]);
  cpSync(ENGINE.folder, join(folder, "wasm"), { recursive: true });
}

export function buildSite() {
  say("Building the page");
  run(npmTool("vite"), ["build", "--logLevel", "warn"]);
  writeLicences(join(root, "dist", "site", "licences.txt"));
}

export async function buildAll() {
  await buildWasm();
  buildPackage();
  buildSite();
}
