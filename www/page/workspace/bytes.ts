// Posting a large array copies it, and blocks the sender meanwhile. A Blob is posted by reference,
// so each large file has one, which crosses in its place.

const LARGE = 2 ** 20;
/** Sources are never deeper in a message than this. */
const DEEPEST = 5;

interface Parcel {
  parcel: string;
  blob: Blob;
}

const parcelOf = new WeakMap<Uint8Array, Parcel>();
const bytesOf = new Map<string, WeakRef<Uint8Array>>();

function remember(bytes: Uint8Array, parcel: Parcel): Uint8Array {
  parcelOf.set(bytes, parcel);
  bytesOf.set(parcel.parcel, new WeakRef(bytes));
  return bytes;
}

export async function readBytes(file: Blob): Promise<Uint8Array> {
  if (file.size < LARGE) return new Uint8Array(await file.arrayBuffer());
  // A copy, because a File stops being readable when it changes on disk.
  const blob = await new Response(file.stream()).blob();
  const parcel = crypto.getRandomValues(new Uint32Array(3)).join("-");
  return remember(new Uint8Array(await blob.arrayBuffer()), { parcel, blob });
}

export function blobOf(bytes: Uint8Array): Blob {
  return parcelOf.get(bytes)?.blob ?? new Blob([bytes as BlobPart]);
}

function swap<T>(value: T, replacement: (value: object) => unknown, depth = DEEPEST): T {
  if (typeof value !== "object" || value === null || depth === 0) return value;
  const replaced = replacement(value);
  if (replaced) return replaced as T;
  const inside = (item: unknown) => swap(item, replacement, depth - 1);
  if (Array.isArray(value)) return value.map(inside) as T;
  if (value.constructor !== Object) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, inside(item)])) as T;
}

export function pack<T>(message: T): T {
  return swap(message, (value) => value instanceof Uint8Array && parcelOf.get(value));
}

/** Only a worker has this. The page gets back only parcels whose bytes it still holds. */
declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

export function unpack<T>(message: T): T {
  return swap(message, (value) => {
    if (!("parcel" in value)) return undefined;
    const sent = value as Parcel;
    return (
      bytesOf.get(sent.parcel)?.deref() ??
      remember(new Uint8Array(new FileReaderSync().readAsArrayBuffer(sent.blob)), sent)
    );
  });
}
