import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { cache, fail, output, root, run, runAlongside, say, which } from "./shell.mjs";

/** Builds scripts/bindings, which writes a module's JavaScript, and gives its path. */
export async function buildBindingsTool() {
  const folder = join(root, "target", "bindings");
  const build = ["build", "--quiet", "--package", "tropiscope-bindings", "--profile", "tool"];
  await runAlongside("cargo", build, { env: { CARGO_TARGET_DIR: folder }, givesWay: true });
  return join(folder, "tool", "tropiscope-bindings");
}

/** wasm-bindgen's test runner, at exactly the version in Cargo.lock. Only the tests need it. */
export function ensureTestRunner() {
  const lock = readFileSync(join(root, "Cargo.lock"), "utf8");
  const version =
    lock.match(/name = "wasm-bindgen"\s+version = "([^"]+)"/)?.[1] ??
    fail("Cargo.lock does not list wasm-bindgen.");

  const name = "wasm-bindgen-test-runner";
  const onPath = which(name);
  if (onPath && output(onPath, ["--version"])?.endsWith(` ${version}`)) return onPath;

  const home = join(cache, `wasm-bindgen-${version}`);
  if (!existsSync(join(home, "bin", name))) {
    say(`Building wasm-bindgen ${version}'s test runner (once, about 3 minutes)`);
    const install = ["install", "wasm-bindgen-cli", "--version", version, "--root", home];
    // A registry mirror may lack one of the pinned crates, which is nothing to alarm anyone with.
    if (output("cargo", [...install, "--locked"]) === undefined) run("cargo", install);
  }
  return join(home, "bin", name);
}
