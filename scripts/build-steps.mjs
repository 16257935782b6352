import { cpSync, existsSync, renameSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { ensureBindgen } from "./setup/bindgen.mjs";
import { ensurePackages } from "./setup/packages.mjs";
import { npmTool, root, run, say } from "./setup/shell.mjs";
import { ensureWasmTarget, wasmTarget, wasmTargetFolder } from "./setup/wasm-target.mjs";

/** The bindings, which the package and the page both import. */
const bindings = join(root, "js", "wasm");

export function buildWasm() {
  ensurePackages();
  const env = ensureWasmTarget();
  const bindgen = join(ensureBindgen(), "wasm-bindgen");
  say("Compiling the core to WebAssembly");
  run("cargo", ["build", "--release", "--lib", "--target", wasmTarget], { env });

  const compiled = join(wasmTargetFolder, wasmTarget, "release", "tropiscope.wasm");
  const shipped = join(bindings, "tropiscope_bg.wasm");
  if (existsSync(shipped) && statSync(shipped).mtimeMs > statSync(compiled).mtimeMs) return;

  say("Generating bindings and optimising");
  // Built aside, so that an interrupted build is not taken for a finished one.
  const draft = join(wasmTargetFolder, "bindings");
  const draftWasm = join(draft, "tropiscope_bg.wasm");
  run(bindgen, ["--target", "web", "--out-dir", draft, compiled]);
  run(npmTool("wasm-opt"), ["-O2", "--strip-debug", draftWasm, "-o", draftWasm]);
  rmSync(bindings, { recursive: true, force: true });
  renameSync(draft, bindings);
}

export function buildPackage() {
  say("Building the package");
  const folder = join(root, "dist", "package");
  rmSync(folder, { recursive: true, force: true });
  run(npmTool("tsc"), ["--project", "js"]);
  cpSync(bindings, join(folder, "wasm"), { recursive: true });
}

export function buildSite() {
  say("Building the page");
  run(npmTool("vite"), ["build", "--logLevel", "warn"]);
}

export function buildAll() {
  buildWasm();
  buildPackage();
  buildSite();
}
