// What some files are, and whether they can be read.
import { recoded } from "../../js/encoding.js";
import { borrowing } from "../../js/handle.js";
import { WasmFiles } from "../../js/wasm/tropiscope.js";
import type { Tasks } from "../messages/tasks";
import { bytesOf } from "./readers";
import { doing, isRefusal } from "./stage";

/** The message with which the work is refused, if it is. */
export function faultOf(work: () => { free(): void }): string | undefined {
  try {
    work().free();
  } catch (error) {
    if (!isRefusal(error)) throw error;
    return error.message;
  }
}

export const planFiles: Tasks["planFiles"] = ({ files, encoding, newScores, open }) => {
  doing("Opening files");
  return borrowing(new WasmFiles(), (set) => {
    const changed = files.map(({ name, bytes, role }) => {
      const written = bytesOf(bytes);
      const read = recoded(written, encoding);
      set.add(name, read, role);
      return read === written ? undefined : read;
    });
    for (const [{ name, content }, role] of open.sources) set.addOpen(name, bytesOf(content), role);
    set.setOpenRecipe(open.recipe);
    return { ...set.plan(newScores), recoded: changed };
  });
};
