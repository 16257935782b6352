// The decode's words, marked where they are not those of a transcript, a truth or the best path.
import type { RunSummary } from "../../../js/wasm/tropiscope.js";
import { isStale, results } from "../engine/results";

const WORDS_SHOWN = 2000;
const LETTERS_SHOWN = 10_000;
/** An HMM writes a state for every frame, so an output longer than this is given as its runs. */
const LONGEST_SPELLED_OUT = 20;

/** Without a word, it marks where some are missing. */
export interface Marked {
  word?: string;
  isWrong: boolean;
  /** For a run of which only some are wrong, how many. */
  remark?: string;
}

export function markedWords({ output, text, isRunningText }: RunSummary): Marked[] {
  const pairs = !isStale("transcript") && results.transcript?.pairs;
  if (pairs) return pairs.map(({ said, heard }) => ({ word: heard, isWrong: said !== heard }));
  const parts = !isStale("against") && results.against?.parts;
  if (!parts) return (isRunningText ? [text] : output).map((word) => ({ word, isWrong: false }));
  const expected = parts.flatMap(({ edit, symbols }) => (edit === "extra" ? [] : symbols));
  // An HMM's states belong to their frames, so they are not slid to match.
  if (results.model?.isHmm && expected.length === output.length)
    return output.map((word, frame) => ({ word, isWrong: word !== expected[frame] }));
  return parts.flatMap(({ edit, symbols }, at): Marked[] => {
    if (edit !== "missing") return symbols.map((word) => ({ word, isWrong: edit === "extra" }));
    const isReplaced = [parts[at - 1], parts[at + 1]].some((part) => part?.edit === "extra");
    return isReplaced ? [] : [{ isWrong: true }];
  });
}

function asRuns(words: Marked[]): Marked[] {
  const runs: { word?: string; count: number; wrong: number }[] = [];
  for (const { word, isWrong } of words) {
    const last = runs.at(-1);
    if (last && word === last.word) {
      last.count++;
      last.wrong += Number(isWrong);
    } else runs.push({ word, count: 1, wrong: Number(isWrong) });
  }
  return runs.map(({ word, count, wrong }) => ({
    word: word !== undefined && count > 1 ? `${word}×${count}` : word,
    isWrong: wrong > 0,
    remark: wrong < count ? `${wrong} of these ${count} differ` : undefined,
  }));
}

export function Output({
  summary: { output, isRunningText },
  words,
}: {
  summary: RunSummary;
  words: Marked[];
}) {
  if (output.length === 0) return <span class="hint">no output symbols</span>;
  const all = results.model?.isHmm && output.length > LONGEST_SPELLED_OUT ? asRuns(words) : words;
  const shown = all.slice(0, WORDS_SHOWN);
  const first = shown.findIndex(({ word }) => word !== undefined);
  // Letters with spaces among them are joined without more spaces.
  const gap =
    !isRunningText && output.some((symbol) => symbol === " " || symbol === "␣") ? "" : " ";
  return (
    <>
      {shown.flatMap(({ word, isWrong, remark }, at) => {
        if (word === undefined) return <mark key={at} class="gap" title="A word is missing here" />;
        const text = word.length > LETTERS_SHOWN ? `${word.slice(0, LETTERS_SHOWN)} …` : word;
        const before = at > first ? gap : "";
        return isWrong
          ? [
              before,
              <mark key={at} class={remark && "partly"} title={remark}>
                {text}
              </mark>,
            ]
          : before + text;
      })}
      {all.length > shown.length && " …"}
    </>
  );
}
