// Sources and files as the core reads them: a piece at a time.
import { toBytes } from "../../js/input.js";
import type { Parcel } from "../messages/engine";
import type { Source } from "../messages/workspace";
import { StageError } from "./stage";

/** Only a worker has this. */
declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

export interface Stored {
  name: string;
  size: number;
  read(start: number, end: number): Uint8Array;
}

/** A read takes about a millisecond however little it brings, so the last one brings this much. */
const READ_AHEAD = 2 ** 18;
let ahead: { blob: Blob; start: number; bytes: Uint8Array } | undefined;

function readBlob(blob: Blob, start: number, end: number): Uint8Array {
  const fetch = (end: number) =>
    new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob.slice(start, end)));
  if (end - start > READ_AHEAD) return fetch(end);
  if (ahead?.blob !== blob || start < ahead.start || end > ahead.start + ahead.bytes.length)
    ahead = { blob, start, bytes: fetch(start + READ_AHEAD) };
  return ahead.bytes.subarray(start - ahead.start, end - ahead.start);
}

export function stored(name: string, content: Source["content"] | Parcel | Blob): Stored {
  if (typeof content === "string" || content instanceof Uint8Array) {
    const bytes = toBytes(content);
    return { name, size: bytes.length, read: (start, end) => bytes.subarray(start, end) };
  }
  const blob = content instanceof Blob ? content : content.blob;
  return { name, size: blob.size, read: (start, end) => readBlob(blob, start, end) };
}

export function bytesOf(content: Source["content"] | Parcel): Uint8Array {
  const { size, read } = stored("", content);
  return read(0, size);
}

/** The files that a source is made of; none if the browser could not keep them. */
export function filesIn({ name, content, parts }: Source): Stored[] {
  const whole = stored(name, content);
  let next = 0;
  const files = parts?.map(([name, size]): Stored => {
    const offset = next;
    next += size;
    return { name, size, read: (start, end) => whole.read(offset + start, offset + end) };
  });
  return next > whole.size ? [] : (files ?? [whole]);
}

export function filesOrRefusal(source: Source): Stored[] {
  const files = filesIn(source);
  if (files.length > 0) return files;
  const message = `The scores (${source.name}) were too large to keep with this work. Open them again.`;
  throw new StageError({ stage: "input", code: "mismatch", message });
}
