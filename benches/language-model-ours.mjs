// Our side of language-model.mjs. It takes the same request as language_model.py, and answers alike.
import { basename, join } from "node:path";
import { init, open } from "tropiscope";

/** A short decode is repeated for this long, as the peers' are. The first runs are not yet compiled. */
const LEAST_MS = 2000;

/** The milliseconds of `work`, on the clock and of CPU. @template T @param {() => T} work */
function clocked(work) {
  const [began, cpuBegan] = [performance.now(), process.cpuUsage()];
  const result = work();
  const { user, system } = process.cpuUsage(cpuBegan);
  return { ms: performance.now() - began, cpuMs: (user + system) / 1000, result };
}

await init();
const { arpa, folder, paths, settings, repeats } = JSON.parse(process.argv[2] ?? "");
const { theta, kappa, ...options } = settings;
const files = [arpa, join(folder, "vocab.json"), ...paths].map((path) => ({
  name: basename(path),
  path,
}));

const load = clocked(() => {
  const opened = open(files, { kind: "logit", ...options });
  // The first decode builds the decoder, so the narrowest one counts as loading.
  opened.fst.transcribe(opened.input(0), { kappa: 1 });
  return opened;
});
// As for the peers, reading the files and the log-softmax are not timed.
const { fst, utterances } = load.result;
const inputs = utterances.map((_, index) => load.result.input(index));
const runs = [];
const earliestEnd = performance.now() + LEAST_MS;
while (runs.length < repeats || performance.now() < earliestEnd)
  runs.push(clocked(() => inputs.map((input) => fst.transcribe(input, { theta, kappa }))));
const texts = new Map(
  runs[0]?.result.map(({ text }, index) => [basename(utterances[index] ?? "", ".npy"), text]),
);

console.log(
  JSON.stringify({
    loadMs: load.ms,
    loadCpuMs: load.cpuMs,
    ms: Math.min(...runs.map(({ ms }) => ms)),
    cpuMs: Math.min(...runs.map(({ cpuMs }) => cpuMs)),
    megabytes: process.resourceUsage().maxRSS / 1024,
    outputs: paths.map(
      (/** @type {string} */ path) => texts.get(basename(path, ".npy"))?.match(/\S+/g) ?? [],
    ),
  }),
);
