// The digits sweep beside Kaldi's, its memory at ten times the size, and a diagnosis at real size.
import { execFileSync } from "node:child_process";
import { appendFileSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Fst, init, Scores, tune } from "tropiscope";
import { median, rounded, table, timed } from "./measure.mjs";
import { DIGITS_SCALE, digitsFiles } from "./sets.mjs";
import { PHONES, wordLoop } from "./workloads.mjs";

const REPEATS = 5;
const here = (/** @type {string} */ name) => fileURLToPath(new URL(name, import.meta.url));
const megabytes = () => process.resourceUsage().maxRSS / 1024;

function realSize() {
  const FRAMES = 1500;
  const { text, costs } = wordLoop(70_000, FRAMES);
  const [fst, scores] = [Fst.read(text), Scores.from(costs, PHONES)];
  const row = table(`${fst.numStates} states, ${fst.numArcs} arcs and ${FRAMES} frames`, [
    "work",
    "s",
    "safe θ",
    "reference",
    "peak MB so far",
  ]);
  const run = fst.decode(scores, { theta: 3 });
  for (const [name, work] of Object.entries({
    diagnose: () => run.diagnose(),
    landscape: () => fst.landscape(scores),
  })) {
    const { ms, result } = timed(
      1,
      /** @type {() => { safeTheta: number, referenceKappa?: number }} */ (work),
      0,
    );
    row(
      name,
      rounded(ms / 1000),
      rounded(result.safeTheta),
      result.referenceKappa ? "wide" : "unpruned",
      rounded(megabytes()),
    );
  }
}

async function besideKaldi() {
  const files = digitsFiles();
  /** @param {number | undefined} threads */
  const sweep = async (threads) => {
    const times = [];
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      const began = performance.now();
      await tune(files, { scale: DIGITS_SCALE, threads });
      times.push(performance.now() - began);
    }
    return rounded(median(times));
  };
  const { rows, recommended } = await tune(files, { scale: DIGITS_SCALE });
  const args = [
    here("kaldi_sweep.py"),
    REPEATS,
    DIGITS_SCALE,
    rows.map(({ theta }) => theta),
    ...files.map(({ path }) => path),
  ];
  const kaldi = JSON.parse(String(execFileSync(process.env.PEER_PYTHON ?? "", args.map(String))));

  const time = table(`The digits set at ${rows.length} θs`, ["decoder", "ms"]);
  time("ours, one thread", await sweep(1));
  time("ours, every core", await sweep(undefined));
  time("Kaldi's FasterDecoder", rounded(1000 * median(kaldi.seconds)));
  const errors = table("Word errors", ["θ", "ours", "Kaldi, min-active 0", "Kaldi, min-active 20"]);
  for (const [at, { theta, wordErrors }] of rows.entries())
    errors(
      theta === recommended ? `${theta}, recommended` : theta,
      wordErrors,
      kaldi.errors[0][at],
      kaldi.errors[20][at],
    );
}

/** Each size in a process of its own, with one archive that holds that many copies of the set. */
function memory() {
  const folder = mkdtempSync(join(tmpdir(), "tropiscope-bench-"));
  const row = table("Peak memory of the sweep", ["utterances", "MB"]);
  for (const copies of [1, 10, 100]) {
    const [archive, text] = [join(folder, `${copies}.ark`), join(folder, `${copies}.text`)];
    const [scores = "", said = ""] = digitsFiles()
      .slice(3)
      .map(({ path }) => readFileSync(path, "latin1"));
    for (let copy = 0; copy < copies; copy++) {
      appendFileSync(archive, scores.replaceAll(" \0BCM ", `-${copy} \0BCM `), "latin1");
      appendFileSync(text, said.replace(/^\S+/gm, `$&-${copy}`));
    }
    row(
      ...JSON.parse(
        String(execFileSync(process.execPath, [here("test-set.mjs"), "one", archive, text])),
      ),
    );
  }
  rmSync(folder, { recursive: true });
}

/** @param {string[]} paths */
async function oneSize([archive = "", text = ""]) {
  const files = [
    ...digitsFiles().slice(0, 3),
    { name: "scores.ark", path: archive },
    { name: "text", path: text },
  ];
  const { utterances } = await tune(files, { scale: DIGITS_SCALE });
  console.log(JSON.stringify([utterances, rounded(megabytes())]));
}

await init();
const [chosen, ...paths] = process.argv.slice(2);
if (chosen === "one") await oneSize(paths);
for (const [name, job] of Object.entries({ large: realSize, kaldi: besideKaldi, memory }))
  if (chosen === undefined || chosen === name) await job();
