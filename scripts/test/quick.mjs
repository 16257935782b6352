// `npm test`: the quick tests of the crate, the package, the command line and the page.
import { readdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { buildAll } from "../build-steps.mjs";
import { ensureBrowser } from "../setup/browser.mjs";
import { ensureOpenFst } from "../setup/openfst.mjs";
import { npmTool, root, run, say } from "../setup/shell.mjs";
import { runRustTests } from "./rust.mjs";

await buildAll();
const env = { ...ensureOpenFst(), ...ensureBrowser() };

say("Rust tests");
runRustTests(env);

say("The package, the command line, the layers and the scripts, in Node");
const files = readdirSync(join(root, "tests"), { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".test.js"))
  .map((name) => join("tests", name));
// By default Node leaves one core idle, so on a two-core machine it runs one file at a time.
const concurrency = `--test-concurrency=${availableParallelism()}`;
run(process.execPath, ["--test", "--test-reporter=spec", concurrency, ...files], { env });

say("The page's quick tests, end to end");
run(npmTool("playwright"), ["test", "--grep", "@quick"], { env });
