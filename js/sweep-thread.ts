// A thread that `tune` starts in Node. It takes the next utterance until none is left.
import { init } from "./core.js";
import { prepareSweep } from "./sweep.js";

const { parentPort, workerData } = process.getBuiltinModule("node:worker_threads");
const { files, options, taken } = workerData;
await init();
const { plan, measure } = prepareSweep(files, options);
const next = () => Atomics.add(taken as Int32Array, 0, 1);
for (let place = next(); place < plan.utterances; place = next())
  parentPort?.postMessage(measure(place));
