// Implements `open`, which takes a model and its inputs as files in any order. The Rust core works
// out the role of each file: whether it is a graph, a symbol table, scores, transcripts and so on.

import { type Data, toBytes } from "./arguments.js";
import { core } from "./core.js";
import { Utterance } from "./decodable.js";
import { createChunkReader } from "./disk.js";
import { fileToUtf8, toUtf8 } from "./encoding.js";
import { createError } from "./errors.js";
import { Fst, type Run } from "./fst.js";
import { Handle, useAndFree } from "./handle.js";
import { Hmm } from "./hmm.js";
import { type DecodeOptions, toBeamSettings } from "./run.js";
import type { Decoded, Role, ScoreKind, WasmFiles, WasmOpened } from "./wasm/tropiscope.js";

/** A file for `open` or `tune`, given by its content or by its path. */
export type FileToOpen = {
  /** The file's name, which helps to decide its role where the content is ambiguous. */
  name: string;
  /** What the file is used as. If this is not given, the role is detected. */
  role?: Role;
} & (
  | { data: Data }
  /** A path works only in Node. The file is read on demand, so an archive may be of any size. */
  | { path: string }
);

/** Settings that the files themselves do not state. A setting that is not given is detected. */
export interface OpenOptions {
  /** What the scores' numbers mean. */
  kind?: ScoreKind;
  /** The acoustic scale, by which each score's cost is multiplied. The default is 1. */
  scale?: number;
  /** An extra cost for each output symbol (the word insertion penalty). The default is 0. */
  wordPenalty?: number;
  /** Whether even a small language model is applied during the search, as a large one always is. */
  onTheFly?: boolean;
  /** The cost of each letter of a word that the language model lacks. It implies `onTheFly`. */
  spellCost?: number;
  /** Whether the scores have a column for each frame, and not a row. */
  transposed?: boolean;
  /** The token that is the CTC blank, or `first` or `last` if the vocabulary does not list it. */
  blank?: string;
  /** The language to take from a vocabulary file that has several. */
  language?: string;
  /** Whether an HMM's numbered observations count from 1. */
  countsFromOne?: boolean;
  /** Whether an arc has one label instead of two. */
  acceptor?: boolean;
  /** Which machine to read, counted from 0, from a file with several that `--` separates. */
  index?: number;
  /** The encoding of text that is not Unicode, as `TextDecoder` names it: `gbk`, `shift_jis`, …. */
  encoding?: string;
}

/** The options of `decodeAll`. */
interface DecodeAllOptions extends DecodeOptions {
  /** Whether each result gets its `words`, with their frames and confidences. */
  words?: boolean;
  /** The number of `alternatives` that each result gets. It then gets its `words` too. */
  nbest?: number;
  /** Receives the fraction done, from 0 to 1. */
  onProgress?(fraction: number): void;
}

/** A model, and the utterances to decode with it. */
export class Opened extends Handle<WasmOpened> {
  /**
   * The machine to decode with. If the files are a vocabulary, a word list or the parts of a
   * recogniser, it is the graph built from them. It is freed separately from this object.
   */
  readonly fst: Fst;
  /** The role of each file, in the order in which the files were given. */
  readonly roles: Role[];
  /** The name of each utterance, which is its key in an archive, or else its file's name. */
  readonly utterances: string[];
  /** Warnings about what was guessed or left out. Those about one input are on its `Run`. */
  readonly warnings: string[];
  /** A few lines that say which files are the model, the utterances and the transcripts. */
  readonly summary: string[];

  /** @internal */
  constructor(raw: WasmOpened, numFiles: number) {
    super(raw);
    const model = raw.model();
    this.fst = model.isHmm ? new Hmm(model) : new Fst(model);
    this.roles = Array.from({ length: numFiles }, (_, file) => raw.role(file) ?? "nothing");
    this.utterances = raw.utterances;
    this.warnings = raw.warnings;
    this.summary = raw.summary;
  }

  /** Reads an utterance, by its index in `utterances`. */
  input(utterance = 0): Utterance {
    return new Utterance(this.raw.input(utterance));
  }

  /** Decodes an utterance, by its index in `utterances`. */
  decode(utterance = 0, options?: DecodeOptions): Run {
    return useAndFree(this.input(utterance), (input) => this.fst.decode(input, options));
  }

  /**
   * Returns the best path of every utterance. One that cannot be read is left out, with a warning
   * that gives its name and the reason.
   */
  decodeAll(options?: DecodeAllOptions): Decoded {
    const { words, nbest, onProgress } = options ?? {};
    return this.raw.decodeAll(toBeamSettings(options), Boolean(words), nbest, onProgress);
  }

  /** Returns the words of an utterance's transcript, or null if it has none. */
  transcript(utterance = 0): string[] | null {
    return this.raw.transcript(utterance) ?? null;
  }
}

/**
 * Adds a file to the core's set of files, and converts its text from `encoding` if necessary. A
 * file on disk that needs no conversion is added as a stored file, which the core reads on demand.
 */
function addFile(fileSet: WasmFiles, file: FileToOpen, encoding: string | undefined): void {
  const { name, role } = file;
  // A file with neither data nor a path goes to `toBytes`, which throws a suitable error.
  if ("data" in file || typeof file.path !== "string") {
    fileSet.add(name, toUtf8(toBytes((file as { data: Data }).data), encoding), role);
    return;
  }
  const { size, read } = createChunkReader(file.path);
  const converted = fileToUtf8(size, read, encoding);
  if (converted) fileSet.add(name, converted, role);
  else fileSet.addStored(name, size, read, role);
}

/**
 * Opens a model and its inputs from files in any order, as the page and the command line do.
 * Throws with the code `ambiguous` if the files fit together in two ways with different results.
 */
export function open(files: readonly FileToOpen[], options: OpenOptions = {}): Opened {
  if (!Array.isArray(files) || files.some((file) => typeof file?.name !== "string"))
    throw createError("invalid-option", "The files must be an array of { name, data }.");
  const { encoding, scale, wordPenalty, ...otherOptions } = options ?? {};
  return useAndFree(new (core().WasmFiles)(), (fileSet) => {
    for (const file of files) addFile(fileSet, file, encoding);
    return new Opened(
      fileSet.open({ ...otherOptions, scale: scale ?? 1, wordPenalty: wordPenalty ?? 0 }),
      files.length,
    );
  });
}
