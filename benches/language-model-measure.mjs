// Decodes a set with an n-gram model in a process of its own, with our decoder or a peer, and counts the
// word errors.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { PEER_REPEATS, REPEATS } from "./peers.mjs";

/** @typedef {{ ms: number, cpuMs: number, loadMs: number, loadCpuMs: number, megabytes: number, outputs: string[][] }} Measures */

const here = (/** @type {string} */ name) => fileURLToPath(new URL(name, import.meta.url));

/** The edit distance between two lists of words. @param {string[]} said @param {string[]} heard */
function wordErrors(said, heard) {
  let above = Array.from({ length: heard.length + 1 }, (_, at) => at);
  for (const [line, word] of said.entries()) {
    const row = [line + 1];
    for (const [at, other] of heard.entries()) {
      const substitution = (above[at] ?? 0) + Number(word.toLowerCase() !== other.toLowerCase());
      row.push(Math.min(substitution, (above[at + 1] ?? 0) + 1, (row[at] ?? 0) + 1));
    }
    above = row;
  }
  return above.at(-1) ?? 0;
}

/** @param {string} tool @param {string} arpa @param {string} folder @param {object} settings */
export function measure(
  tool,
  arpa,
  folder,
  settings,
  repeats = tool === "ours" ? REPEATS : PEER_REPEATS,
) {
  const transcripts = readFileSync(join(folder, "transcripts.txt"), "utf8")
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/));
  const paths = transcripts.map(([name]) => join(folder, `${name}.npy`));
  const [program, command] =
    tool === "ours"
      ? [process.execPath, [here("language-model-ours.mjs")]]
      : [process.env.PEER_PYTHON ?? "", [here("language_model.py"), tool]];
  const request = JSON.stringify({ arpa, folder, paths, settings, repeats });
  // KenLM's progress bar is shown only if the process fails.
  const answer = execFileSync(program, [...command, request], { stdio: "pipe" });
  /** @type {Measures} */
  const { outputs, ...measures } = JSON.parse(String(answer));
  assert.equal(outputs.length, transcripts.length, `${tool} left out an utterance.`);
  const errors = transcripts.reduce(
    (sum, [, ...words], at) => sum + wordErrors(words, outputs[at] ?? []),
    0,
  );
  return { ...measures, errors, outputs };
}
