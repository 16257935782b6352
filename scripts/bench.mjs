// `npm run bench -- engine`, `recogniser`, `growth`, `test-set`, `lattices` or `page` runs one part.
// `npm run bench -- language-model ARPA SET_FOLDER...` runs a part that needs your own data, and so
// does `npm run bench -- weights ARPA SET_FOLDER`.
import { cpSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { buildAll, buildModules } from "./build-steps.mjs";
import { ensureBrowser } from "./setup/browser.mjs";
import { ensureOpenFst } from "./setup/openfst.mjs";
import {
  ensureKaldi,
  ensureLanguageModelPeers,
  ensurePeers,
  ensurePythonPeers,
} from "./setup/peers.mjs";
import { root, run, say } from "./setup/shell.mjs";
import { ensureWasmTarget } from "./setup/wasm-target.mjs";

/** The package again, around an engine without SIMD. */
async function buildScalarPackage() {
  say("Building the engine without SIMD, to compare with");
  const [target, env] = [join(root, "target", "scalar"), ensureWasmTarget()];
  const module = { crate: "tropiscope", folder: join(target, "wasm") };
  const flags = { CARGO_TARGET_DIR: target, RUSTFLAGS: "-Ctarget-feature=-simd128" };
  await buildModules([module], { ...env, ...flags });
  cpSync(join(root, "dist", "package"), join(target, "package"), { recursive: true });
  cpSync(module.folder, join(target, "package", "wasm"), { recursive: true });
  return { SCALAR_PACKAGE: join(target, "package", "index.js") };
}

const SET_UP = {
  engine: async () => ({ ...ensurePeers(), ...ensureOpenFst(), ...(await buildScalarPackage()) }),
  recogniser: async () => ({ PEER_PYTHON: ensurePythonPeers(), ...ensureOpenFst() }),
  growth: async () => ({ PEER_PYTHON: ensurePythonPeers() }),
  "test-set": async () => ({ PEER_PYTHON: ensurePythonPeers() }),
  "language-model": async () => ({ PEER_PYTHON: ensureLanguageModelPeers() }),
  lattices: async () => ensureKaldi(),
  weights: async () => ({ PEER_PYTHON: ensureLanguageModelPeers() }),
  page: async () => ensureBrowser(),
};

await buildAll();
console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}`);
const [chosen, ...jobs] = process.argv.slice(2);
for (const [part, setUp] of Object.entries(SET_UP)) {
  if (chosen && chosen !== part) continue;
  if (["language-model", "weights"].includes(part) && jobs.length < 2) {
    console.log(`\nThe ${part} part is skipped: give it an ARPA file and a set's folder.`);
    continue;
  }
  const env = await setUp();
  if (env) run(process.execPath, [join("benches", `${part}.mjs`), ...jobs], { env });
  else
    console.log(`\nThe ${part} part is skipped: put Kaldi's programs or micromamba on the PATH.`);
}
