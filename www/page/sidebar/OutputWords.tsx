// The decode's output words, marked where they differ from the expected output. The expected output
// is the utterance's transcript if there is one. Otherwise it is the output of the path that a
// simulated input was sampled from, or of the best path.
//
// An `OutputPart` is a stretch of the two outputs' alignment. It is in both ("same"), only in the
// decode's ("extra"), or only in the expected output ("missing"). `isRunningText` means that the
// output symbols are letters or word pieces, which `text` joins into words.

import type { OutputPart, RunSummary } from "../../../js/wasm/tropiscope.js";
import { isStale, results } from "../engine/results";

/** The most words that are displayed. */
const MAX_WORDS = 2000;
/** The most characters displayed of one word. A CTC decode's whole text can be a single word. */
const MAX_WORD_LENGTH = 10_000;
/** An HMM outputs a state for every frame, so a longer output than this is run-length encoded. */
const MAX_UNCOLLAPSED_LENGTH = 20;

/** A word of the output, and whether it differs from the expected output. */
export interface MarkedWord {
  /** The word, or undefined for a gap where the output lacks expected words. */
  word?: string;
  isWrong: boolean;
  /** For a run of equal words of which only some are wrong, a tooltip that says how many. */
  tooltip?: string;
  /** The index of the word's pair in the alignment with the transcript, if there is one. */
  pairIndex?: number;
}

/** Returns the expected symbols from an alignment, leaving out insertions ("extra"). */
export function expectedSymbols(parts: OutputPart[]): string[] {
  return parts.flatMap(({ edit, symbols }) => (edit === "extra" ? [] : symbols));
}

/** Returns the output's words, each marked as right or wrong, with gaps for deletions. */
export function markWords({ output, text, isRunningText }: RunSummary): MarkedWord[] {
  const pairs = !isStale("transcript") && results.transcript?.pairs;
  // Pairs of characters do not say where the words end, so the output is then left unmarked.
  if (pairs && results.transcript?.unitName === "word")
    return pairs.map(({ reference, hypothesis }, pairIndex) => ({
      pairIndex,
      word: hypothesis,
      isWrong: reference !== hypothesis,
    }));
  const parts = !isStale("outputComparison") && results.outputComparison?.parts;
  if (!parts) return (isRunningText ? [text] : output).map((word) => ({ word, isWrong: false }));
  const expected = expectedSymbols(parts);
  // An HMM's states are compared frame by frame, and not aligned by edit distance.
  if (results.model?.isHmm && expected.length === output.length)
    return output.map((word, frame) => ({ word, isWrong: word !== expected[frame] }));
  return parts.flatMap(({ edit, symbols }, index): MarkedWord[] => {
    if (edit !== "missing") return symbols.map((word) => ({ word, isWrong: edit === "extra" }));
    // A deletion next to an insertion is a substitution, which is marked already and needs no gap.
    const isSubstitution = [parts[index - 1], parts[index + 1]].some(
      (part) => part?.edit === "extra",
    );
    return isSubstitution ? [] : [{ isWrong: true }];
  });
}

/** Returns the words with each run of equal words collapsed into one, such as "Fair×12". */
function collapseRuns(words: MarkedWord[]): MarkedWord[] {
  const runs: { word?: string; count: number; numWrong: number }[] = [];
  for (const { word, isWrong } of words) {
    let run = runs.at(-1);
    if (!run || word !== run.word) {
      run = { word, count: 0, numWrong: 0 };
      runs.push(run);
    }
    run.count++;
    if (isWrong) run.numWrong++;
  }
  return runs.map(({ word, count, numWrong }) => ({
    word: word !== undefined && count > 1 ? `${word}×${count}` : word,
    isWrong: numWrong > 0,
    tooltip: numWrong < count ? `${numWrong} of these ${count} differ` : undefined,
  }));
}

interface Props {
  summary: RunSummary;
  /** The result of `markWords` for this summary. */
  words: MarkedWord[];
  /** Receives the index of a wrong word's pair, when that word is clicked. */
  onPick(pairIndex: number): void;
}

/** Shows the output, with wrong words and gaps highlighted. */
export function OutputWords({ summary: { output, isRunningText }, words, onPick }: Props) {
  if (output.length === 0) return <span class="hint">no output symbols</span>;
  const allWords =
    results.model?.isHmm && output.length > MAX_UNCOLLAPSED_LENGTH ? collapseRuns(words) : words;
  const visibleWords = allWords.slice(0, MAX_WORDS);
  const firstWordIndex = visibleWords.findIndex(({ word }) => word !== undefined);
  // If the output has space symbols of its own, its symbols are letters and need no separator.
  const separator =
    !isRunningText && output.some((symbol) => symbol === " " || symbol === "␣") ? "" : " ";
  return (
    <>
      {visibleWords.flatMap(({ word, isWrong, tooltip, pairIndex }, index) => {
        // The keyboard reaches the same errors as buttons, in the comparison with the transcript.
        const picking = pairIndex !== undefined && {
          onClick: () => onPick(pairIndex),
          "data-pickable": "",
        };
        if (word === undefined)
          return <mark key={index} class="gap" title="A word is missing here" {...picking} />;
        const text = word.length > MAX_WORD_LENGTH ? `${word.slice(0, MAX_WORD_LENGTH)} …` : word;
        const prefix = index > firstWordIndex ? separator : "";
        return isWrong
          ? [
              prefix,
              <mark key={index} class={tooltip && "partly"} title={tooltip} {...picking}>
                {text}
              </mark>,
            ]
          : prefix + text;
      })}
      {allWords.length > visibleWords.length && " …"}
    </>
  );
}
