// Compresses text with zlib and encodes it in base64, and undoes both.
import { fromBase64, toBase64 } from "./base64";

export async function compress(text: Blob): Promise<string> {
  const compressed = new Response(text.stream().pipeThrough(new CompressionStream("deflate")));
  return toBase64(new Uint8Array(await compressed.arrayBuffer()));
}

/**
 * Returns the text, or undefined if it has more than `maxBytes`. Decompression stops at that limit,
 * so it cannot exhaust memory. Rejects if the payload is damaged.
 */
export async function decompress(payload: string, maxBytes: number): Promise<string | undefined> {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  const reader = new Blob([fromBase64(payload)])
    .stream()
    .pipeThrough(new DecompressionStream("deflate"))
    .getReader();
  let next = await reader.read();
  while (!next.done && size <= maxBytes) {
    chunks.push(next.value);
    size += next.value.length;
    next = await reader.read();
  }
  await reader.cancel();
  return size > maxBytes ? undefined : new Blob(chunks).text();
}
