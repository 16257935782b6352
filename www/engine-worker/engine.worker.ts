import { initSync } from "../../js/wasm/tropiscope.js";
import type { Evaluation, Problem, Request } from "../messages/engine";
import { messageOf } from "../page/widgets/notices";
import { pack, unpack } from "../page/workspace/bytes";
import { difference } from "../page/workspace/signals";
import { inputs } from "./decoding";
import { neededNow, pieces, type Results } from "./results";
import { isRefusal, reply, StageError } from "./stage";
import { tasks } from "./tasks";

let delivered: Partial<Results> = {};

function evaluate(): Evaluation {
  const fresh: Record<string, unknown> = {};
  const failed: (keyof Results)[] = [];
  const problems = new Set<Problem>();
  for (const name of neededNow()) {
    try {
      fresh[name] = pieces[name].value;
    } catch (error) {
      if (!(error instanceof StageError)) throw error;
      failed.push(name);
      problems.add(error.problem);
    }
  }
  const changed = difference(delivered, fresh as Partial<Results>);
  delivered = { ...delivered, ...changed };
  return { changed, failed, problems: [...problems] };
}

function handle(request: Request): void {
  if (request.type === "start") {
    initSync({ module: request.core });
  } else if (request.type === "evaluate") {
    inputs.assign(request.patch);
    reply({ type: "evaluated", evaluation: evaluate() });
  } else {
    try {
      reply({
        type: "done",
        id: request.id,
        value: pack(tasks[request.name](request.argument as never)),
      });
    } catch (error) {
      if (!isRefusal(error) && !(error instanceof StageError)) throw error;
      reply({ type: "done", id: request.id, error: error.message });
    }
  }
}

self.onmessage = ({ data }: MessageEvent<Request>) => {
  try {
    handle(unpack(data));
  } catch (error) {
    // After a trap the core's memory cannot be trusted, so the page replaces this worker.
    const isTrap = error instanceof WebAssembly.RuntimeError || error instanceof RangeError;
    reply({ type: "crashed", reason: isTrap ? "it may have run out of memory" : messageOf(error) });
  }
};
