// What some files are, and whether they can be read.
import { recodedIfText } from "../../js/encoding.js";
import { borrowing } from "../../js/handle.js";
import { WasmFiles } from "../../js/wasm/tropiscope.js";
import type { Tasks } from "../messages/tasks";
import { doing, isRefusal } from "./stage";
import { filesIn, stored } from "./stored";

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
    const changed = files.map(({ name, blob, role }) => {
      const { size, read } = stored(name, blob);
      const recoded = recodedIfText(size, read, encoding);
      if (recoded) set.add(name, recoded, role);
      else set.addStored(name, size, read, role);
      return recoded;
    });
    for (const [source, role] of open.sources) {
      // The first file of a set stands for the rest.
      const [{ name, size, read } = stored(source.name, "")] = filesIn(source);
      set.addOpen(name, size, read, role);
    }
    set.setOpenRecipe(open.recipe);
    return { ...set.plan(newScores), recoded: changed };
  });
};
