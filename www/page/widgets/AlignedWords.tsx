// Shows a hypothesis (the decoded words) aligned with its reference transcript, with the word
// errors marked.
import type { WordPair } from "../../../js/wasm/tropiscope.js";

const MAX_WORDS = 300;

/**
 * Shows the hypothesis. Each wrong word is struck out and followed by the reference word. An
 * insertion has no reference word, and a deletion has no hypothesis word. If `onPick` is given, each error is a
 * button that calls it with the index of its pair.
 */
export function AlignedWords({
  pairs,
  onPick,
}: {
  pairs: WordPair[];
  onPick?(index: number): void;
}) {
  const WordError = onPick ? "button" : "span";
  if (pairs.length === 0) return <span class="hint">no words</span>;
  return (
    <span class="aligned">
      {pairs.slice(0, MAX_WORDS).map(({ reference, hypothesis }, index) => (
        <>
          {index > 0 && " "}
          {reference === hypothesis ? (
            hypothesis
          ) : (
            <WordError
              class="word-error"
              {...(onPick && { type: "button", onClick: () => onPick(index) })}
              title={`Said: ${reference ?? "nothing"}. Heard: ${hypothesis ?? "nothing"}.`}
            >
              {hypothesis !== undefined && <del>{hypothesis}</del>}
              {reference !== undefined && <ins>{reference}</ins>}
            </WordError>
          )}
        </>
      ))}
      {pairs.length > MAX_WORDS && " …"}
    </span>
  );
}
