// The set-up and test scripts, with stand-ins for the programs that they call.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { testsToSkip } from "../scripts/test/rust.mjs";

function runWith(programs, module, call) {
  const folder = mkdtempSync(join(tmpdir(), "tropiscope-setup-"));
  for (const [name, script] of Object.entries(programs))
    writeFileSync(join(folder, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  const address = new URL(`../scripts/setup/${module}`, import.meta.url);
  const code = `(await import("${address}")).${call}`;
  const env = { PATH: folder, TROPISCOPE_CACHE: join(folder, "cache") };
  const outcome = spawnSync(process.execPath, ["--input-type=module", "-e", code], {
    env,
    encoding: "utf8",
  });
  rmSync(folder, { recursive: true });
  return outcome;
}

test("a tool that apt cannot fetch is skipped", () => {
  for (const apt of ["exit 100", 'case "$*" in *--simulate*) exit 0;; *) exit 100;; esac']) {
    const { status, stderr } = runWith({ "apt-get": apt }, "openfst.mjs", "ensureOpenFst()");
    assert.equal(status, 0, stderr);
    assert.match(stderr, /will be skipped/);
  }
  const typesetters = runWith({ "apt-get": "exit 100" }, "typesetters.mjs", "ensureTypesetters()");
  assert.equal(typesetters.status, 0, typesetters.stderr);
});

test("rustup's word is not taken for a compiler that is not its own", () => {
  const programs = { cargo: "", rustup: "exit 0", rustc: "echo /absent/lib" };
  const { status, stderr } = runWith(programs, "wasm-target.mjs", "ensureWasmTarget()");
  assert.equal(status, 1);
  assert.match(stderr, /Install the wasm32-unknown-unknown target for .*rustc/);
});

test("a Rust test is skipped unless all that it needs is there", () => {
  const source = `#[ignore = "needs OpenFst"]
    fn runs() {}
    #[ignore = "needs OpenFst and the corpus"]
    fn waits() {}`;
  const available = new Map([
    ["OpenFst", true],
    ["the corpus", false],
  ]);
  assert.deepEqual(testsToSkip("example", source, available), ["example::waits"]);
});

test("an ignored Rust test that names no known need stops the run", () => {
  for (const [attribute, message] of [
    ["#[ignore]", /write each ignore as/],
    ['#[ignore = "needs luck"]', /does not know/],
  ]) {
    const call = `testsToSkip("example", '${attribute} fn f() {}', new Map())`;
    const { status, stderr } = runWith({}, "../test/rust.mjs", call);
    assert.equal(status, 1);
    assert.match(stderr, message);
  }
});
