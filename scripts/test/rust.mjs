// Runs the Rust tests, so that a test whose data or tool is missing shows as ignored.
//
// Rust's test harness cannot skip a test that has begun. So such a test says what it needs, as in
// `#[ignore = "needs OpenFst and the corpus"]`, and this script includes it when all of that is there.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { corpus, fail, output, root, run, say } from "../setup/shell.mjs";

/** @typedef {import("../setup/shell.mjs").Env} Env */

/** Returns each thing that a test may need, with whether it is there. @param {Env} env */
function availableNeeds(env) {
  /** @param {string} program */
  const hasProgram = (program) => Boolean(output("sh", ["-c", `command -v ${program}`], { env }));
  return new Map([
    ["OpenFst", hasProgram("fstcompile")],
    ["Graphviz", hasProgram("dot")],
    ["LaTeX", hasProgram("pdflatex") && Boolean(output("kpsewhich", ["tikz.sty"]))],
    ["the corpus", existsSync(corpus)],
    ["the test sets", existsSync(join(corpus, "..", "sets"))],
    ["the full suite", "TROPISCOPE_FULL_SUITE" in { ...process.env, ...env }],
  ]);
}

/**
 * Returns the full names of the tests in a module that need something which is missing.
 * @param {string} module @param {string} source @param {Map<string, boolean>} available
 */
export function testsToSkip(module, source, available) {
  const marked = [...source.matchAll(/#\[ignore = "needs ([^"]+)"\]\s*fn (\w+)/g)];
  if (marked.length !== source.split(/^\s*#\[ignore/m).length - 1)
    fail(`In ${module}, write each ignore as #[ignore = "needs …"], just above its function.`);
  return marked.flatMap(([, list = "", name]) => {
    const needs = list.split(" and ");
    const unknown = needs.find((need) => !available.has(need));
    if (unknown) fail(`${name} needs “${unknown}”, which scripts/test/rust.mjs does not know.`);
    return needs.every((need) => available.get(need)) ? [] : [`${module}::${name}`];
  });
}

/** Runs every test whose needs are met, and then lists the others as ignored. @param {Env} env */
export function runRustTests(env) {
  const available = availableNeeds(env);
  const folder = join(root, "tests", "core");
  const skipped = readdirSync(folder)
    .filter((file) => file.endsWith(".rs"))
    .flatMap((file) =>
      testsToSkip(basename(file, ".rs"), readFileSync(join(folder, file), "utf8"), available),
    );
  const filters = skipped.flatMap((name) => ["--skip", name]);
  run("cargo", ["test", "--", "--include-ignored", "--exact", ...filters], { env });
  if (skipped.length === 0) return;
  say("These Rust tests were skipped");
  run("cargo", ["test", "--test", "core", "--", "--exact", ...skipped], { env });
}
