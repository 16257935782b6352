// Converts text files in a legacy encoding, such as GBK or Shift JIS, to UTF-8 for the WebAssembly
// core. The conversion uses the platform's `TextDecoder`.

import { toBytes } from "./arguments.js";
import { createError } from "./errors.js";
import { legacyText } from "./wasm/tropiscope.js";

/** A larger file is not converted, because conversion reads the whole file into memory. */
const MAX_FILE_BYTES = 256 * 2 ** 20;

function createTextDecoder(encoding: string) {
  try {
    return new TextDecoder(encoding);
  } catch {
    throw createError(
      "invalid-option",
      `The encoding “${encoding}” is not known. Try gbk or shift_jis.`,
    );
  }
}

/**
 * Converts text from `encoding` to UTF-8. Returns `bytes` itself for Unicode text, for a binary
 * file, and if no encoding is given.
 * @internal
 */
export function toUtf8(bytes: Uint8Array, encoding: string | undefined): Uint8Array {
  if (encoding == null) return bytes;
  const decoder = createTextDecoder(encoding);
  // The core decompresses the file if necessary, and gives undefined unless it is legacy text.
  const legacyBytes = legacyText(bytes);
  return legacyBytes ? toBytes(decoder.decode(legacyBytes)) : bytes;
}

/**
 * Reads a whole file through `read`, and converts it from `encoding` to UTF-8. Returns undefined if
 * the file needs no conversion, or is too large for it.
 * @internal
 */
export function fileToUtf8(
  size: number,
  read: (start: number, end: number) => Uint8Array,
  encoding: string | undefined,
): Uint8Array | undefined {
  if (encoding == null || size > MAX_FILE_BYTES) return undefined;
  const original = read(0, size);
  const converted = toUtf8(original, encoding);
  return converted === original ? undefined : converted;
}
