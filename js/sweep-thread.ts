// The script of a worker thread that `tune` starts in Node. It opens the files, says that it is
// ready, and then answers each utterance's index with that utterance's outcome.
import { init } from "./core.js";
import { prepareSweep } from "./sweep.js";

const { parentPort, workerData } = process.getBuiltinModule("node:worker_threads");
await init();
const { measure } = prepareSweep(workerData.files, workerData.settings);
parentPort?.on("message", (index: number) => parentPort.postMessage(measure(index)));
parentPort?.postMessage("ready");
