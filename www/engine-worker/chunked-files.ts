// Gives the Rust core synchronous access to files and to the workspace's sources (its files and
// texts), one chunk (a range of bytes) at a time. A large archive therefore never has to be copied
// into WebAssembly's memory as a whole.
import { toBytes } from "../../js/arguments.js";
import type { SharedBlob } from "../messages/engine";
import type { Source } from "../messages/workspace";
import { StageError } from "./stage";

/** A browser API that exists only in workers, and that TypeScript's DOM types lack. */
declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

/** A file that can be read one chunk at a time. */
export interface ChunkedFile {
  name: string;
  size: number;
  /** Returns the bytes from `start` up to, but not including, `end`. */
  read(start: number, end: number): Uint8Array;
}

/**
 * The minimum number of bytes to read from a Blob. Each read takes about a millisecond however
 * small it is, so small reads are served from a buffer of this size.
 */
const READ_AHEAD_BYTES = 2 ** 18;
/** The chunk that was last read ahead. */
let buffer: { blob: Blob; start: number; bytes: Uint8Array } | undefined;

function readBlob(blob: Blob, start: number, end: number): Uint8Array {
  const readUpTo = (end: number) =>
    new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob.slice(start, end)));
  if (end - start > READ_AHEAD_BYTES) return readUpTo(end);
  if (buffer?.blob !== blob || start < buffer.start || end > buffer.start + buffer.bytes.length)
    buffer = { blob, start, bytes: readUpTo(start + READ_AHEAD_BYTES) };
  return buffer.bytes.subarray(start - buffer.start, end - buffer.start);
}

/** Returns a `ChunkedFile` over text, bytes or a Blob. */
export function chunkedFile(
  name: string,
  content: Source["content"] | SharedBlob | Blob,
): ChunkedFile {
  if (typeof content === "string" || content instanceof Uint8Array) {
    const bytes = toBytes(content);
    return { name, size: bytes.length, read: (start, end) => bytes.subarray(start, end) };
  }
  const blob = content instanceof Blob ? content : content.blob;
  return { name, size: blob.size, read: (start, end) => readBlob(blob, start, end) };
}

/** Returns all the bytes of a source's content. Text is encoded as UTF-8. */
export function bytesOf(content: Source["content"] | SharedBlob): Uint8Array {
  const { size, read } = chunkedFile("", content);
  return read(0, size);
}

/**
 * Returns the files that are concatenated in a source, whose `parts` lists their names and sizes.
 * Returns none if the source has only their names, because they were too large to store.
 */
export function filesIn({ name, content, parts }: Source): ChunkedFile[] {
  const concatenated = chunkedFile(name, content);
  let totalSize = 0;
  const files = parts?.map(([name, size]): ChunkedFile => {
    const offset = totalSize;
    totalSize += size;
    return { name, size, read: (start, end) => concatenated.read(offset + start, offset + end) };
  });
  return totalSize > concatenated.size ? [] : (files ?? [concatenated]);
}

/** Returns the file of the machine with this id, and throws if it was too large to store. */
export function requireModelFile(source: Source, id?: string): ChunkedFile {
  const [file] = filesIn(source);
  if (file) return file;
  const message = `${source.name} was too large to keep with this work. Open that file again.`;
  throw new StageError({ stage: "model", code: "mismatch", message, source: id });
}

/** Returns the files of a source of scores, and throws if they were too large to store. */
export function requireFiles(source: Source): ChunkedFile[] {
  const files = filesIn(source);
  if (files.length > 0) return files;
  const message = `The scores (${source.name}) were too large to keep with this work. Open them again.`;
  throw new StageError({ stage: "input", code: "mismatch", message });
}
