import { core } from "./core.js";
import { Utterance } from "./decodable.js";
import { onDisk } from "./disk.js";
import { recoded, recodedIfText } from "./encoding.js";
import { failure } from "./errors.js";
import { Fst } from "./fst.js";
import { borrowing, Handle } from "./handle.js";
import { Hmm } from "./hmm.js";
import { type Data, toBytes } from "./input.js";
import type { Role, ScoreKind, WasmFiles, WasmOpened } from "./wasm/tropiscope.js";

export type FileToOpen = {
  /** It counts as evidence where the content leaves a choice. */
  name: string;
  /** What it serves as, if that is not to be worked out. */
  role?: Role;
} & (
  | { data: Data }
  /** In Node. The file is read only as far as it is needed, so an archive may be of any size. */
  | { path: string }
);

/** What the files leave open. What is not given is worked out. */
export interface OpenOptions {
  /** What the scores' numbers mean. */
  kind?: ScoreKind;
  /** What each cost is multiplied by; 1 if not given. */
  scale?: number;
  /** What each output symbol costs on top; 0 if not given. */
  wordPenalty?: number;
  /** Whether the scores have a column for each frame, and not a row. */
  transposed?: boolean;
  /** The token that is the CTC blank. */
  blank?: string;
  /** Whether an HMM's numbered observations count from 1. */
  countsFromOne?: boolean;
  /** Whether an arc has one label instead of two. */
  acceptor?: boolean;
  /** Which machine to read, from 0, of several split by `--`. */
  index?: number;
  /** For text that is not Unicode: a label of `TextDecoder`, such as `gbk` or `shift_jis`. */
  encoding?: string;
}

/** A model, and the utterances to decode with it. */
export class Opened extends Handle<WasmOpened> {
  /** For a vocabulary, a word list or a recogniser's parts, what they make. It is freed separately. */
  readonly fst: Fst;
  /** What each file was taken for, in the order given. */
  readonly roles: Role[];
  /** The utterances' names: a key in an archive, or else the file's name. */
  readonly utterances: string[];
  /** What was guessed or left out. Each run has those that concern its input alone. */
  readonly warnings: string[];

  /** @internal */
  constructor(raw: WasmOpened, files: number) {
    super(raw);
    const model = raw.model();
    this.fst = model.isHmm ? new Hmm(model) : new Fst(model);
    this.roles = Array.from({ length: files }, (_, file) => raw.role(file) ?? "nothing");
    this.utterances = raw.utterances;
    this.warnings = raw.warnings;
  }

  /** Reads an utterance, by its place in `utterances`. */
  input(utterance = 0): Utterance {
    return new Utterance(this.raw.input(utterance));
  }

  /** The words that were said in an utterance, or null if no transcript has them. */
  transcript(utterance = 0): string[] | null {
    return this.raw.transcript(utterance) ?? null;
  }
}

function add(set: WasmFiles, file: FileToOpen, encoding: string | undefined): void {
  const { name, role } = file;
  if ("data" in file || typeof file.path !== "string") {
    set.add(name, recoded(toBytes((file as { data: Data }).data), encoding), role);
    return;
  }
  const { size, read } = onDisk(file.path);
  const changed = recodedIfText(size, read, encoding);
  if (changed) set.add(name, changed, role);
  else set.addStored(name, size, read, role);
}

/**
 * Opens a model and its inputs from files in any order, as the page and the command line do.
 * If they fit together in two ways with different results, it throws with the code `ambiguous`.
 */
export function open(files: readonly FileToOpen[], options: OpenOptions = {}): Opened {
  if (!Array.isArray(files) || files.some((file) => typeof file?.name !== "string"))
    throw failure("invalid-option", "The files must be an array of { name, data }.");
  const { encoding, scale, wordPenalty, ...others } = options ?? {};
  return borrowing(new (core().WasmFiles)(), (set) => {
    for (const file of files) add(set, file, encoding);
    return new Opened(
      set.open({ ...others, scale: scale ?? 1, wordPenalty: wordPenalty ?? 0 }),
      files.length,
    );
  });
}
