// What some files are, and whether they can be read.
import { joinTables } from "../../js/input.js";
import { inspect, textOf } from "../../js/wasm/tropiscope.js";
import type { Findings, OpenedFile, Use } from "../messages/tasks";
import { assignUses, type Inspected } from "./assign";
import { inputs } from "./inputs";
import { readingOf } from "./machines";
import { bytesOf } from "./readers";
import { doing, isRefusal } from "./stage";

/** The message with which the work is refused, if it is. */
export function faultOf(work: () => { free(): void }): string | undefined {
  try {
    work().free();
  } catch (error) {
    if (!isRefusal(error)) throw error;
    return error.message;
  }
}

function hmmTextOf(files: Inspected[]): string | undefined {
  const [start, transitions, emissions] = (
    ["hmmStart", "hmmTransitions", "hmmEmissions"] as Use[]
  ).map((use) => files.find((file) => file.use === use)?.source.content);
  if (!(start ?? transitions ?? emissions)) return undefined;
  return joinTables({ start, transitions, emissions }, textOf);
}

export function inspectFiles(files: OpenedFile[]): Findings {
  doing("Opening files");
  const errors: string[] = [];
  const attempt = <T>(name: string, work: () => T): T | undefined => {
    try {
      return work();
    } catch (error) {
      if (!isRefusal(error)) throw error;
      errors.push(`${name}: ${error.message}`);
    }
  };
  const inspected = files.map((file): Inspected | undefined => {
    const [{ name, use }, bytes] = [file, bytesOf(file.bytes)];
    const found = attempt(name, () => inspect(name, bytes));
    return found && { ...found, use, source: { name, content: found.text ?? bytes } };
  });
  const readable = inspected.filter((file) => file !== undefined);
  const { inputMode, scores, modelId } = inputs;
  assignUses(readable, { model: readingOf(modelId).source, inputMode, scores }, attempt);
  return {
    files: inspected.map((file) => ({
      use: file?.use ?? "nothing",
      text: file?.text,
      scores: file?.scores,
      warnings: file?.warnings ?? [],
    })),
    hmmText: attempt("The HMM's tables", () => hmmTextOf(readable)),
    errors,
  };
}
