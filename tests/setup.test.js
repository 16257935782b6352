// The set-up scripts, with stand-ins for the programs that they call.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";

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
