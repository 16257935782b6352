// Files that stay on disk, and are read in pieces.
import { failure } from "./errors.js";

/** @internal */
export function onDisk(path: string): {
  size: number;
  read(start: number, end: number): Uint8Array;
} {
  const files = globalThis.process?.getBuiltinModule?.("node:fs");
  if (!files) throw failure("invalid-option", "Only Node can open a file by its path.");
  const status = files.statSync(path, { throwIfNoEntry: false });
  if (!status?.isFile()) throw failure("invalid-option", `There is no file ${path}.`);
  // A set may have more files than can be open at once.
  const read = (start: number, end: number) => {
    const [bytes, descriptor] = [new Uint8Array(end - start), files.openSync(path, "r")];
    try {
      return bytes.subarray(0, files.readSync(descriptor, bytes, 0, bytes.length, start));
    } finally {
      files.closeSync(descriptor);
    }
  };
  return { size: status.size, read };
}
