import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cache, root, run, say } from "./shell.mjs";

const PYTHON_PEERS = [
  "pynini==2.1.7",
  "kaldi-decoder==0.3.2",
  "kaldifst==1.8.3",
  "hmmlearn==0.3.3",
  "kaldiio==2.18.1",
  "jiwer==4.0.0",
];

/** A Python that has them. */
export function ensurePythonPeers() {
  const environment = join(cache, "peers");
  const [python, ready] = [
    join(environment, "bin", "python"),
    join(environment, PYTHON_PEERS.join()),
  ];
  if (!existsSync(ready)) {
    say("Installing OpenFst, Kaldi's decoder and hmmlearn for Python");
    run("python3", ["-m", "venv", environment]);
    run(python, ["-m", "pip", "install", "--quiet", ...PYTHON_PEERS]);
    writeFileSync(ready, "");
  }
  return python;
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
