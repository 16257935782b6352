// A large file is kept as a Blob too, since that goes to a worker or into storage without a copy.
import type { Parcel } from "../../messages/engine";
import type { Source } from "../../messages/workspace";

const LARGE = 2 ** 20;

const parcels = new WeakMap<Uint8Array, Parcel>();

export function randomId(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(3)), (part) => part.toString(36)).join(
    "",
  );
}

export async function readBytes(file: Blob): Promise<Uint8Array> {
  if (file.size < LARGE) return new Uint8Array(await file.arrayBuffer());
  // A copy, because a File stops being readable when it changes on disk.
  const blob = await new Response(file.stream()).blob();
  const bytes = new Uint8Array(await blob.arrayBuffer());
  parcels.set(bytes, { id: randomId(), blob });
  return bytes;
}

/** No bytes, but the engine gets the whole blob in their place for as long as the page is open. */
export function linkTo(blob: Blob): Uint8Array {
  const bytes = new Uint8Array();
  parcels.set(bytes, { id: randomId(), blob });
  return bytes;
}

/** Whether only the names of its files are kept, because they are too large. */
export function isLinked({ content, parts }: Source): boolean {
  return content.length === 0 && parts !== undefined;
}

export function sizeOf({ content, parts }: Source): number {
  return parts?.reduce((sum, [, size]) => sum + size, 0) ?? content.length;
}

/** Nothing for bytes that are quick to copy. */
export function parcelOf(bytes: Source["content"]): Parcel | undefined {
  if (typeof bytes === "string") return undefined;
  if (bytes.length >= LARGE && !parcels.has(bytes))
    parcels.set(bytes, { id: randomId(), blob: new Blob([bytes as BlobPart]) });
  return parcels.get(bytes);
}

export function blobOf(bytes: Uint8Array): Blob {
  return parcelOf(bytes)?.blob ?? new Blob([bytes as BlobPart]);
}
