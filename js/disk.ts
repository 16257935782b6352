// Reads a file from disk in chunks, in Node, so that a large archive need not fit in memory.
import { createError } from "./errors.js";

/** A file of at most this size, such as one utterance's transcript, is read once and kept. */
const MAX_KEPT_BYTES = 4096;

/**
 * Returns the size of the file in bytes, and a function that reads the bytes from `start` up to but
 * not including `end`.
 * @internal
 */
export function createChunkReader(path: string): {
  size: number;
  read(start: number, end: number): Uint8Array;
} {
  const fs = globalThis.process?.getBuiltinModule?.("node:fs");
  if (!fs) throw createError("invalid-option", "Only Node can open a file by its path.");
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  if (stats?.isDirectory())
    throw createError("invalid-option", `${path} is a folder. Give each of its files instead.`);
  if (!stats?.isFile()) throw createError("invalid-option", `There is no file ${path}.`);
  // Each read opens and closes the file, because a test set may have more files than a process can
  // keep open.
  const read = (start: number, end: number) => {
    const bytes = new Uint8Array(end - start);
    const descriptor = fs.openSync(path, "r");
    try {
      return bytes.subarray(0, fs.readSync(descriptor, bytes, 0, bytes.length, start));
    } finally {
      fs.closeSync(descriptor);
    }
  };
  let kept: Uint8Array | undefined;
  const readKept = (start: number, end: number) => {
    kept ??= read(0, stats.size);
    return kept.subarray(start, end);
  };
  return { size: stats.size, read: stats.size <= MAX_KEPT_BYTES ? readKept : read };
}
