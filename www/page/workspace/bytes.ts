// A large file is kept as a Blob too, since that goes to a worker or into storage without a copy.
import type { Parcel } from "../../messages/engine";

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

/** Nothing for bytes that are quick to copy. */
export function parcelOf(bytes: Uint8Array): Parcel | undefined {
  if (bytes.length >= LARGE && !parcels.has(bytes))
    parcels.set(bytes, { id: randomId(), blob: new Blob([bytes as BlobPart]) });
  return parcels.get(bytes);
}

export function blobOf(bytes: Uint8Array): Blob {
  return parcelOf(bytes)?.blob ?? new Blob([bytes as BlobPart]);
}
