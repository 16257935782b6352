import { cpSync, existsSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeCatalogue } from "./catalogue.mjs";
import { writeLicences } from "./licences.mjs";
import { buildBindingsTool } from "./setup/bindgen.mjs";
import { ensurePackages } from "./setup/packages.mjs";
import { npmTool, root, run, runAlongside, say } from "./setup/shell.mjs";
import { ensureWasmTarget, wasmTarget, wasmTargetFolder } from "./setup/wasm-target.mjs";

const ENGINE = { profile: "release", feature: "wasm-engine", folder: join(root, "js", "wasm") };
const FIGURES = { profile: "figures", feature: "wasm-figures", folder: join(root, "www", "wasm") };

/** What the generated types use and do not declare: `Symbol.dispose`, and Rust's type aliases. */
const TYPES_PREAMBLE = `/// <reference lib="esnext.disposable" />
type StateId = number;
type EntryId = number;
type CellId = [EntryId, number, number];
type Spot = [number, number];
type Point = [number, number];
`;

/**
 * @param {{ profile: string, feature: string, folder: string }} module
 * @param {import("./setup/shell.mjs").Env} env
 * @param {Promise<string>} bindingsTool
 */
export async function buildModule({ profile, feature, folder }, env, bindingsTool) {
  const cargo = [
    "rustc",
    "--lib",
    // Without the Rust library beside it, only what the module uses is compiled.
    "--crate-type=cdylib",
    "--target",
    wasmTarget,
    "--profile",
    profile,
    "--features",
    feature,
  ];
  // The engine takes longest, and most of that on one core.
  await runAlongside("cargo", cargo, { env, givesWay: feature !== ENGINE.feature });

  const built = join(env.CARGO_TARGET_DIR ?? wasmTargetFolder, wasmTarget, profile);
  const [compiled, shipped] = [join(built, "tropiscope.wasm"), join(folder, "tropiscope_bg.wasm")];
  if (existsSync(shipped) && statSync(shipped).mtimeMs > statSync(compiled).mtimeMs) return;

  // Built aside, so that an interrupted build is not taken for a finished one.
  const draft = join(built, "bindings");
  const draftWasm = join(draft, "tropiscope_bg.wasm");
  await runAlongside(await bindingsTool, [compiled, draft]);
  const types = join(draft, "tropiscope.d.ts");
  writeFileSync(types, TYPES_PREAMBLE + readFileSync(types, "utf8"));
  // No -O: it saves 1% and takes 20 s, and would inline the loops that have to stay functions.
  await runAlongside(npmTool("wasm-opt"), [
    // Copies of one generic function then stand together, where gzip sees that they are alike.
    "--reorder-functions-by-name",
    "--strip-debug",
    draftWasm,
    "-o",
    draftWasm,
  ]);
  rmSync(folder, { recursive: true, force: true });
  cpSync(draft, folder, { recursive: true });
}

export async function buildWasm() {
  const env = ensureWasmTarget();
  say("Compiling the engine and the figures to WebAssembly");
  const tool = buildBindingsTool();
  const builds = [buildModule(ENGINE, env, tool), buildModule(FIGURES, env, tool), tool];
  // The compilers run meanwhile.
  ensurePackages();
  await Promise.all(builds);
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
