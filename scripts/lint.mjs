import { buildWasm } from "./build-steps.mjs";
import { ensurePythonLinters } from "./setup/peers.mjs";
import { npmTool, run, say } from "./setup/shell.mjs";
import { ensureWasmTarget, wasmTarget } from "./setup/wasm-target.mjs";

// tsc needs the types that wasm-bindgen generates.
await buildWasm();

say("rustfmt");
run("cargo", ["fmt", "--all", "--check"]);
run("rustfmt", ["--check", "--edition=2024", "benches/rustfst/src/main.rs"]);
say("clippy, for the host and for wasm");
const clippy = ["clippy", "--all-targets", "--all-features"];
const strictly = ["--", "--deny", "warnings"];
const copies = ["--exclude=tropiscope-figures", "--exclude=tropiscope-geometry"];
run("cargo", [...clippy, "--workspace", ...copies, ...strictly]);
run("cargo", [...clippy, "--target", wasmTarget, ...strictly], { env: ensureWasmTarget() });
say("Biome");
run(npmTool("biome"), ["ci", "--error-on-warnings"]);
say("tsc");
run(npmTool("tsc"), []);
const python = ensurePythonLinters();
say("Ruff");
run(python, ["-m", "ruff", "check", "--no-cache", "benches", "scripts", "tests"]);
say("mypy");
// The benchmark's peers are not installed here, so their types are unknown.
const mypy = ["-m", "mypy", "--ignore-missing-imports", "--check-untyped-defs"];
run(python, [...mypy, "--cache-dir=target/mypy", "benches", "scripts"]);
