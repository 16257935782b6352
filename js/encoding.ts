import { failure } from "./errors.js";
import { toBytes } from "./input.js";
import { legacyText } from "./wasm/tropiscope.js";

const LARGEST_FILE = 256 * 2 ** 20;

function decoderFor(encoding: string) {
  try {
    return new TextDecoder(encoding);
  } catch {
    throw failure(
      "invalid-option",
      `The encoding “${encoding}” is not known. Try gbk or shift_jis.`,
    );
  }
}

/** @internal Text in that code page as UTF-8. Unicode text and binary files stay as they are. */
export function recoded(bytes: Uint8Array, encoding: string | undefined): Uint8Array {
  if (encoding == null) return bytes;
  const [decoder, text] = [decoderFor(encoding), legacyText(bytes)];
  return text ? toBytes(decoder.decode(text)) : bytes;
}

/** @internal As `recoded`, for a file that is read in pieces. Nothing if that would not change it. */
export function recodedIfText(
  size: number,
  read: (start: number, end: number) => Uint8Array,
  encoding: string | undefined,
): Uint8Array | undefined {
  if (encoding == null || size > LARGEST_FILE) return undefined;
  const written = read(0, size);
  const changed = recoded(written, encoding);
  return changed === written ? undefined : changed;
}
