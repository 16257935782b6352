import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { npmTool, root, run, say } from "./shell.mjs";

/** Installs the npm packages unless those of this lock file are there already. */
export function ensurePackages() {
  // During `prepare`, npm has just installed them itself.
  if (process.env.npm_lifecycle_event === "prepare" && existsSync(npmTool("vite"))) return;
  const lock = readFileSync(join(root, "package-lock.json"));
  const wanted = createHash("sha256").update(lock).digest("hex");
  const stamp = join(root, "node_modules", ".lock-hash");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return;
  say("Installing npm packages");
  run("npm", ["ci", "--include=dev", "--ignore-scripts", "--no-dry-run", "--loglevel=error"]);
  writeFileSync(stamp, wanted);
}
