// Installs the project as its users would, from empty folders: the tarball, the git URL and the crate.
// The last two take the committed HEAD. `npm run check:install -- tarball` runs one.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { npmTool, output, root, run, say, which } from "./setup/shell.mjs";

const scratch = mkdtempSync(join(tmpdir(), "tropiscope-install-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
const repository = pathToFileURL(root).href.replace(/\/$/, "");

/** @param {string} name @param {Record<string, string>} files */
function project(name, files) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(scratch, name, path)), { recursive: true });
    writeFileSync(join(scratch, name, path), text);
  }
  return join(scratch, name);
}

const PROGRAM = `import { Fst, init, type Run } from "tropiscope";
await init();
const run: Run = Fst.read("0 1 a A 1.5\\n1").push().decode(["a"], { theta: 2 });
// @ts-expect-error The types are real ones, and not \`any\`.
run.cost satisfies string;
console.log(run.output.join(), run.cost);
`;

/** @param {string} name @param {string} source @param {import("./setup/shell.mjs").Env} env */
async function checkPackage(name, source, env = {}) {
  const cwd = project(name, {
    "package.json": '{ "type": "module", "private": true }',
    "main.ts": PROGRAM,
  });
  run("npm", ["install", source], { cwd, env });
  run(npmTool("tsc"), ["--strict", "--module", "nodenext", "--target", "es2022", "main.ts"], {
    cwd,
  });
  assert.equal(output(process.execPath, ["main.js"], { cwd, env }), "A 1.5");

  const server = spawn("npx", ["--no", "tropiscope"], {
    cwd,
    env: { ...process.env, ...env, PORT: "0" },
    detached: true,
  });
  try {
    const [printed] = await once(server.stdout, "data", { signal: AbortSignal.timeout(60_000) });
    const url =
      String(printed).match(/http:\/\/127\.0\.0\.1:\d+\//)?.[0] ?? assert.fail(String(printed));
    const script =
      (await (await fetch(url)).text()).match(/src="([^"]+\.js)"/)?.[1] ??
      assert.fail("The page has no script.");
    assert.ok((await fetch(new URL(script, url))).ok);
  } finally {
    if (server.pid) process.kill(-server.pid);
  }
}

const CHECKS = {
  async tarball() {
    run("npm", ["pack", "--silent", "--pack-destination", scratch]);
    const tarball = join(scratch, readdirSync(scratch).find((name) => name.endsWith(".tgz")) ?? "");
    const withoutRust = (process.env.PATH ?? "")
      .split(delimiter)
      .filter((folder) => folder !== dirname(which("cargo") ?? ""));
    await checkPackage("tarball", tarball, { PATH: withoutRust.join(delimiter) });
  },
  git: () => checkPackage("git", `git+${repository}`),
  async crate() {
    const cwd = project("crate", {
      "Cargo.toml": `[package]\nname = "user"\nedition = "2024"\n[dependencies]\ntropiscope = { git = "${repository}" }\n`,
      "src/main.rs": `fn main() {
        let fst = tropiscope::fst::Fst::read(b"0 1 a A 1.5\\n1", &Default::default()).unwrap();
        println!("{:?}", tropiscope::transform::potentials(&fst).unwrap());
      }`,
    });
    assert.equal(output("cargo", ["run", "--quiet"], { cwd }), "[1.5, 0.0]");
    assert.doesNotMatch(
      output("cargo", ["tree"], { cwd }) ?? assert.fail(),
      /wasm-bindgen|web-sys|js-sys|plotters-canvas|tsify/,
    );
  },
};

const chosen = process.argv.slice(2);
for (const [name, check] of Object.entries(CHECKS)) {
  if (chosen.length > 0 && !chosen.includes(name)) continue;
  await check();
  say(`The ${name} install works`);
}
