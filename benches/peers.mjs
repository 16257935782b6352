// Handing inputs to the native tools, and reporting their times beside ours.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { against, median, rounded, table } from "./measure.mjs";

export const REPEATS = 5;
/** Fewer, because Kaldi takes half a minute at the widest beam. */
export const PEER_REPEATS = 3;

export const folder = mkdtempSync(join(tmpdir(), "tropiscope-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

/** @param {string} name @param {string | Uint8Array | Float64Array} [content] */
export function file(name, content) {
  if (content !== undefined) writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/**
 * Runs a job of peers.py.
 * @param {string} job @param {(string | number)[]} args
 * @returns {{ ms: number, cost: number, output: number[] }}
 */
export function python(job, ...args) {
  const script = fileURLToPath(new URL("peers.py", import.meta.url));
  const command = [script, job, PEER_REPEATS, ...args].map(String);
  const answer = JSON.parse(String(execFileSync(process.env.PEER_PYTHON ?? "", command)));
  return { ...answer, ms: 1000 * median(answer.seconds) };
}

/** Begins a table, and gives the function that adds a row. @param {string} title */
export function comparison(title) {
  const row = table(title, ["work", "ours, ms", "peer", "peer, ms", "ratio", "floor"]);
  /** @param {string} work @param {number} ours @param {string} peer @param {number} theirs @param {number} [floor] */
  return (work, ours, peer, theirs, floor) =>
    row(
      work,
      rounded(ours),
      peer,
      rounded(theirs),
      `${(theirs / ours).toFixed(1)}×`,
      floor ? against(theirs / ours >= floor, `${floor}×`) : "",
    );
}

/**
 * @param {{ cost: number, output: string[] }} ours
 * @param {{ cost: number, output: (string | number)[] }} theirs
 */
export function assertSamePath(ours, theirs, tolerance = 1e-6) {
  const gap = Math.abs(ours.cost - theirs.cost);
  assert.ok(gap < tolerance * Math.abs(ours.cost), `${ours.cost} against ${theirs.cost}`);
  assert.deepEqual(ours.output, theirs.output.map(String));
}
