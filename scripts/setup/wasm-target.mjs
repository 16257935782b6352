import { copyFileSync, existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { hasApt, libraryFolders, unpack, withMissingDependencies } from "./debian.mjs";
import { cache, fail, output, prepend, root, run, say, succeeds, which } from "./shell.mjs";

export const wasmTarget = "wasm32-unknown-unknown";

/** Apart from the host's, or two compilers would keep rebuilding each other's work. */
export const wasmTargetFolder = join(root, "target", "wasm");

const debianRust = join(cache, "debian-rust");
const debianRustReady = join(debianRust, "ready");
const RUSTUP_PATIENCE_MS = 180_000;

/** The environment in which `cargo` builds for wasm. @returns {import("./shell.mjs").Env} */
export function ensureWasmTarget() {
  if (!which("cargo")) fail("Rust is not installed: `cargo` is not on PATH.");
  const env = { CARGO_TARGET_DIR: wasmTargetFolder };
  if (existsSync(targetLibraries(wasmTarget))) return env;
  if (!existsSync(debianRustReady)) {
    say("Adding Rust's wasm target");
    succeeds("rustup", ["target", "add", wasmTarget], { timeout: RUSTUP_PATIENCE_MS });
    // rustup adds it to its own compiler, which need not be the first on PATH.
    if (existsSync(targetLibraries(wasmTarget))) return env;
    installDebianRust();
  }
  return { ...env, ...debianRustEnv() };
}

/** @param {string} [target] the host if not given */
function targetLibraries(target) {
  const forTarget = target ? ["--target", target] : [];
  return output("rustc", ["--print", "target-libdir", ...forTarget]) ?? fail("rustc does not run.");
}

function debianRustEnv() {
  return {
    PATH: prepend("PATH", join(debianRust, "usr", "bin")),
    LD_LIBRARY_PATH: prepend("LD_LIBRARY_PATH", ...libraryFolders(debianRust)),
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: join(dirname(targetLibraries()), "bin", "rust-lld"),
  };
}

/** Debian ships a compiler with its library's source, from which the target can be built. */
function installDebianRust() {
  say("rustup could not add it; building it with Debian's Rust instead (once, about 2 minutes)");
  const wanted = ["rustc-web", "cargo-web", "rust-web-src", "rust-web-clippy"];
  const packages = hasApt() ? withMissingDependencies(wanted) : undefined;
  rmSync(debianRust, { recursive: true, force: true });
  if (!packages || !unpack(packages, debianRust))
    fail(`Install the ${wasmTarget} target for ${which("rustc")}, then run this again.`);
  buildStandardLibrary();
  writeFileSync(debianRustReady, "");
}

function buildStandardLibrary() {
  const crate = join(debianRust, "empty");
  mkdirSync(join(crate, "src"), { recursive: true });
  writeFileSync(join(crate, "Cargo.toml"), '[package]\nname = "empty"\nedition = "2021"\n');
  writeFileSync(join(crate, "src", "lib.rs"), "");
  const env = {
    LD_LIBRARY_PATH: debianRustEnv().LD_LIBRARY_PATH,
    CARGO_TARGET_DIR: join(crate, "target"),
    RUSTC: join(debianRust, "usr", "bin", "rustc"),
    RUSTC_BOOTSTRAP: "1",
    RUSTFLAGS: "-Cembed-bitcode=yes -Zforce-unstable-if-unmarked",
  };
  const build = ["build", "--release", "--target", wasmTarget, "-Zbuild-std=std,panic_abort,test"];
  run("cargo", build, { cwd: crate, env });

  const built = join(crate, "target", wasmTarget, "release", "deps");
  const sysroot = join(debianRust, "usr", "lib", "rustlib", wasmTarget, "lib");
  mkdirSync(sysroot, { recursive: true });
  for (const file of readdirSync(built)) {
    if (/\.(rlib|rmeta)$/.test(file) && !file.startsWith("libempty-")) {
      copyFileSync(join(built, file), join(sysroot, file));
    }
  }
  rmSync(crate, { recursive: true });
}
