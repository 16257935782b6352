// Converts between bytes and base64, for binary files in JSON and for links.

/**
 * The number of bytes that are encoded at a time. It is small enough to pass as arguments, and is a
 * multiple of 3 so that only the last chunk is padded.
 */
const CHUNK_BYTES = 0x6000;

export function toBase64(bytes: Uint8Array): string {
  const parts: string[] = [];
  for (let i = 0; i < bytes.length; i += CHUNK_BYTES)
    parts.push(btoa(String.fromCharCode(...bytes.subarray(i, i + CHUNK_BYTES))));
  return parts.join("");
}

/** Decodes base64 in the standard or the URL-safe alphabet. */
export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}
