import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cache, prepend, root, run, say, which } from "./shell.mjs";

const PYTHON_PEERS = [
  "pynini==2.1.7",
  "kaldi-decoder==0.3.2",
  "kaldifst==1.8.3",
  "hmmlearn==0.3.3",
  "kaldiio==2.18.1",
  "jiwer==4.0.0",
];

/** These have an environment of their own, because pyctcdecode needs a NumPy older than 2. */
const LANGUAGE_MODEL_PEERS = [
  "flashlight-text==0.0.7",
  "pyctcdecode==0.5.0",
  "kenlm==0.3.0",
  "numpy==1.26.4",
];

/** A Python that has the packages. @param {string} name @param {string[]} packages @param {string} what */
function ensurePython(name, packages, what) {
  const environment = join(cache, name);
  const [python, ready] = [join(environment, "bin", "python"), join(environment, packages.join())];
  if (!existsSync(ready)) {
    say(`Installing ${what} for Python`);
    run("python3", ["-m", "venv", environment]);
    run(python, ["-m", "pip", "install", "--quiet", ...packages]);
    writeFileSync(ready, "");
  }
  return python;
}

export const ensurePythonPeers = () =>
  ensurePython("peers", PYTHON_PEERS, "OpenFst, Kaldi's decoder and hmmlearn");

export const ensureLanguageModelPeers = () =>
  ensurePython("language-model-peers", LANGUAGE_MODEL_PEERS, "flashlight, pyctcdecode and KenLM");

export const ensurePythonLinters = () =>
  ensurePython("linters", ["ruff==0.14.0", "mypy==1.18.2"], "Ruff and mypy");

/** Returns a PATH that has Kaldi's own programs, or nothing if they cannot be had. */
export function ensureKaldi() {
  if (which("latgen-faster-mapped")) return { PATH: prepend("PATH") };
  const folder = join(cache, "kaldi");
  if (!existsSync(join(folder, "bin", "latgen-faster-mapped"))) {
    if (!which("micromamba")) return undefined;
    say("Installing Kaldi");
    run("micromamba", ["create", "-y", "-q", "-p", folder, "-c", "conda-forge", "kaldi=*=cpu*"]);
  }
  return { PATH: prepend("PATH", join(folder, "bin")) };
}

/** The programs that the benchmark compares with. */
export function ensurePeers() {
  const python = ensurePythonPeers();
  say("Building the rustfst peer");
  const built = join(cache, "rustfst");
  run("cargo", ["build", "--release", "--quiet", "--target-dir", built], {
    cwd: join(root, "benches", "rustfst"),
  });
  return { PEER_PYTHON: python, PEER_RUSTFST: join(built, "release", "rustfst-peer") };
}
