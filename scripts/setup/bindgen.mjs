import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { cache, fail, output, root, run, say, succeeds, which } from "./shell.mjs";

/** The folder with wasm-bindgen's programs, at exactly the version in Cargo.lock. */
export function ensureBindgen() {
  const lock = readFileSync(join(root, "Cargo.lock"), "utf8");
  const version =
    lock.match(/name = "wasm-bindgen"\s+version = "([^"]+)"/)?.[1] ??
    fail("Cargo.lock does not list wasm-bindgen.");

  const onPath = which("wasm-bindgen");
  if (onPath && output(onPath, ["--version"])?.endsWith(` ${version}`)) return dirname(onPath);

  const home = join(cache, `wasm-bindgen-${version}`);
  if (!existsSync(join(home, "bin"))) {
    say(`Building the wasm-bindgen ${version} CLI (once, about 3 minutes)`);
    const install = ["install", "wasm-bindgen-cli", "--version", version, "--root", home];
    // A registry mirror may lack one of the pinned crates.
    if (!succeeds("cargo", [...install, "--locked"])) run("cargo", install);
  }
  return join(home, "bin");
}
