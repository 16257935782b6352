// `npm run test:full`: the tests that are too slow for `npm test`, or that need large tools.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildAll } from "../build-steps.mjs";
import { ensureTestRunner } from "../setup/bindgen.mjs";
import { browserFlags, ensureBrowser, ensureFirefox } from "../setup/browser.mjs";
import { ensureOpenFst } from "../setup/openfst.mjs";
import { npmTool, run, say } from "../setup/shell.mjs";
import { ensureTypesetters } from "../setup/typesetters.mjs";
import { ensureWasmTarget, wasmTarget, wasmTargetFolder } from "../setup/wasm-target.mjs";
import { runRustTests } from "./rust.mjs";

await buildAll();
ensureTypesetters();
const env = { ...ensureOpenFst(), ...ensureBrowser(), FIREFOX: ensureFirefox() ?? "" };

say("Rust tests, with every case of each property");
runRustTests({ ...env, TROPISCOPE_FULL_SUITE: "1" });

say("Rust tests as WebAssembly, in Chromium");
const driverSettings = join(wasmTargetFolder, "webdriver.json");
const chrome = { binary: env.CHROMIUM, args: browserFlags };
writeFileSync(driverSettings, JSON.stringify({ "goog:chromeOptions": chrome }));
run("cargo", ["test", "--target", wasmTarget, "--all-features", "--test", "wasm"], {
  env: {
    ...env,
    ...ensureWasmTarget(),
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUNNER: ensureTestRunner(),
    WASM_BINDGEN_TEST_WEBDRIVER_JSON: driverSettings,
    WASM_BINDGEN_TEST_TIMEOUT: "180",
  },
});

say("The rest of the page's tests, end to end");
run(npmTool("playwright"), ["test", "--grep-invert", "@quick"], { env });
