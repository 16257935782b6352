import { buildWasm } from "./build-steps.mjs";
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
