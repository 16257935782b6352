// Works out what newly opened files are, such as a model, symbol tables or scores. The Rust core
// decides; this file gives it access to their bytes.
import { fileToUtf8 } from "../../js/encoding.js";
import { useAndFree } from "../../js/handle.js";
import { WasmFiles } from "../../js/wasm/tropiscope.js";
import type { Tasks } from "../messages/tasks";
import { bytesOf, chunkedFile, filesIn } from "./chunked-files";
import { startActivity } from "./stage";

/**
 * Returns each file's role, taking into account the sources that the workspace already has
 * (`open`), and the settings with which its model is read (`open.options`).
 */
export const planFiles: Tasks["planFiles"] = ({ files, encoding, newScores, open }) => {
  startActivity("Opening files");
  return useAndFree(new WasmFiles(), (fileSet) => {
    const recodedFiles = files.map(({ name, blob, role }) => {
      const { size, read } = chunkedFile(name, blob);
      // Text in another encoding is converted in memory. Any other file is read on demand.
      const recoded = fileToUtf8(size, read, encoding);
      if (recoded) fileSet.add(name, recoded, role);
      else fileSet.addStored(name, size, read, role);
      return recoded;
    });
    // Only the last source, the input, can have several files.
    for (const [source, role] of open.sources) {
      const parts = filesIn(source);
      for (const { name, size, read } of parts.length > 0 ? parts : [chunkedFile(source.name, "")])
        fileSet.addOpen(name, size, read, role);
    }
    const transcripts = bytesOf(open.transcripts?.content ?? "");
    return {
      ...fileSet.plan(open.options, newScores, transcripts, open.isOnTheFly),
      recoded: recodedFiles,
    };
  });
};
