import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildAll } from "./build-steps.mjs";
import { ensureTestRunner } from "./setup/bindgen.mjs";
import { browserFlags, ensureBrowser, ensureFirefox } from "./setup/browser.mjs";
import { ensureOpenFst } from "./setup/openfst.mjs";
import { npmTool, root, run, say } from "./setup/shell.mjs";
import { ensureTypesetters } from "./setup/typesetters.mjs";
import { ensureWasmTarget, wasmTarget, wasmTargetFolder } from "./setup/wasm-target.mjs";

await buildAll();
ensureTypesetters();
const tools = { ...ensureOpenFst(), ...ensureBrowser(), FIREFOX: ensureFirefox() ?? "" };

say("Rust tests");
run("cargo", ["test"], { env: tools });

say("Rust tests as WebAssembly, in Chromium");
const driverSettings = join(wasmTargetFolder, "webdriver.json");
const chrome = { binary: tools.CHROMIUM, args: browserFlags };
writeFileSync(driverSettings, JSON.stringify({ "goog:chromeOptions": chrome }));
run("cargo", ["test", "--target", wasmTarget, "--all-features", "--test", "wasm"], {
  env: {
    ...tools,
    ...ensureWasmTarget(),
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUNNER: ensureTestRunner(),
    WASM_BINDGEN_TEST_WEBDRIVER_JSON: driverSettings,
    WASM_BINDGEN_TEST_TIMEOUT: "180",
  },
});

say("The package, the command line, the layers and the set-up, in Node");
const folder = join(root, "tests", "package");
const files = readdirSync(folder).filter((name) => name.endsWith(".test.js"));
run(
  process.execPath,
  ["--test", "--test-reporter=spec", ...files, "../layers.test.js", "../setup.test.js"],
  {
    cwd: folder,
    env: tools,
  },
);

say("The page, end to end");
run(npmTool("playwright"), ["test"], { env: tools });
