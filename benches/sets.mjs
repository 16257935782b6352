import { existsSync } from "node:fs";
import { join } from "node:path";
import { corpus } from "../scripts/setup/shell.mjs";

export const DIGITS_SCALE = 0.083333;

/** The files of the Kaldi digits set, by name. It ends the process if they are not there. */
export function digitsFiles() {
  const folder = join(corpus, "../sets/kaldi-digits");
  if (!existsSync(folder)) {
    console.log("\nThere is no digits set beside the corpus, so its figures are left out.");
    process.exit();
  }
  const names = ["HCLG.fst", "words.txt", "final.mdl", "derived.loglikes.ark", "text"];
  return names.map((name) => ({ name, path: join(folder, name) }));
}
