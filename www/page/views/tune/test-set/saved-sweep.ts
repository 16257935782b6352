// Converts the measurements of a finished sweep to the text that is kept with the work, and back. The
// text is their JSON, compressed with zlib and encoded in base64.
import type { SweepRecord } from "../../../engine/sweep";
import { compress, decompress } from "../../../storage/compression";
import { MAX_SWEEP_LENGTH } from "../../../workspace/schema";

/** The longest JSON that is kept or read. */
const MAX_JSON_BYTES = 30e6;

/** JSON has no ∞, so such a number is written as an object. */
const toStorable = (_: string, value: unknown) =>
  typeof value === "number" && !Number.isFinite(value) ? { number: String(value) } : value;

const fromStorable = (_: string, value: { number?: string } | null) =>
  value?.number === undefined ? value : Number(value.number);

/** Returns the record as text, or undefined if that would be too long to keep. */
export async function packSweep(record: SweepRecord): Promise<string | undefined> {
  const json = new Blob([JSON.stringify(record, toStorable)]);
  if (json.size > MAX_JSON_BYTES) return undefined;
  const text = await compress(json);
  return text.length > MAX_SWEEP_LENGTH ? undefined : text;
}

/** Returns the record in a text. Rejects if the text is damaged. */
export async function unpackSweep(text: string): Promise<SweepRecord> {
  const json = await decompress(text, MAX_JSON_BYTES);
  if (json === undefined) throw new Error("The saved sweep is too large.");
  return JSON.parse(json, fromStorable);
}
