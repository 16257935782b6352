// The script of a worker thread that `tune` starts in Node. It claims utterances from a counter
// that all threads share, and posts each result to the calling thread, until none is left.
import { init } from "./core.js";
import { prepareSweep } from "./sweep.js";

const { parentPort, workerData } = process.getBuiltinModule("node:worker_threads");
const { files, options, counter } = workerData;
await init();
const { plan, measure } = prepareSweep(files, options);
// `plan.utterances` is their number. `measure` decodes one of them at every θ.
const claimUtterance = () => Atomics.add(counter as Int32Array, 0, 1);
for (let index = claimUtterance(); index < plan.utterances; index = claimUtterance())
  parentPort?.postMessage(measure(index));
