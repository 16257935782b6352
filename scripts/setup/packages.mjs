import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root, run, say } from "./shell.mjs";

/** Installs the npm packages unless those of this lock file are there already. */
export function ensurePackages() {
  const lock = readFileSync(join(root, "package-lock.json"));
  const wanted = createHash("sha256").update(lock).digest("hex");
  const stamp = join(root, "node_modules", ".lock-hash");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return;
  say("Installing npm packages");
  run("npm", ["ci", "--include=dev", "--ignore-scripts"]);
  writeFileSync(stamp, wanted);
}
