// Handles the bytes of the files in a workspace. Each large Uint8Array is paired with a Blob of the
// same content, because a Blob can go to a worker or into IndexedDB without being copied.
import type { SharedBlob } from "../../messages/engine";
import type { Source } from "../../messages/workspace";
import { randomId } from "./random-id";

/** The size in bytes from which an array is paired with a Blob. */
const MIN_SHARED_BYTES = 2 ** 20;

const sharedBlobs = new WeakMap<Uint8Array, SharedBlob>();

function pairWithBlob(bytes: Uint8Array, blob: Blob): void {
  sharedBlobs.set(bytes, { id: randomId(), blob });
}

/** Reads a whole file, and pairs the bytes with a Blob if they are large. */
export async function readBytes(file: Blob): Promise<Uint8Array> {
  if (file.size < MIN_SHARED_BYTES) return new Uint8Array(await file.arrayBuffer());
  // The Blob is a copy, because a File can no longer be read once it changes on disk.
  const blob = await new Response(file.stream()).blob();
  const bytes = new Uint8Array(await blob.arrayBuffer());
  pairWithBlob(bytes, blob);
  return bytes;
}

/**
 * Returns an empty array as a placeholder for a Blob that is too large to load or store. The engine
 * receives the Blob in place of the array for as long as the page stays open.
 */
export function placeholderBytesFor(blob: Blob): Uint8Array {
  const bytes = new Uint8Array();
  pairWithBlob(bytes, blob);
  return bytes;
}

/**
 * Returns whether a source holds only its files' names and sizes (`parts`), because the files are
 * too large.
 */
export function hasPlaceholderContent({ content, parts }: Source): boolean {
  return content.length === 0 && parts !== undefined;
}

/** Returns the size of a source's files, even if its content is only a placeholder. */
export function sizeOf({ content, parts }: Source): number {
  return parts?.reduce((sum, [, size]) => sum + size, 0) ?? content.length;
}

/** Returns the Blob that is paired with the content, or undefined for text and small arrays. */
export function sharedBlobOf(bytes: Source["content"]): SharedBlob | undefined {
  if (typeof bytes === "string") return undefined;
  if (bytes.length >= MIN_SHARED_BYTES && !sharedBlobs.has(bytes))
    pairWithBlob(bytes, new Blob([bytes as BlobPart]));
  return sharedBlobs.get(bytes);
}

/** Returns the bytes as a Blob, without a copy if they are already paired with one. */
export function blobOf(bytes: Uint8Array): Blob {
  return sharedBlobOf(bytes)?.blob ?? new Blob([bytes as BlobPart]);
}
