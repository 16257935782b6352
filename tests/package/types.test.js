import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { npmTool, root } from "../../scripts/setup/shell.mjs";

// The project's own settings skip declaration files, where an unknown name would silently be `any`.
test("the generated declarations are whole", () => {
  for (const file of [
    "dist/package/index.d.ts",
    "www/wasm/tropiscope.d.ts",
    "www/wasm-geometry/tropiscope.d.ts",
  ]) {
    const options = "--ignoreConfig --noEmit --strict --module nodenext --target es2022".split(" ");
    const { status, stdout } = spawnSync(npmTool("tsc"), [...options, file], { cwd: root });
    assert.equal(status, 0, String(stdout));
  }
});
