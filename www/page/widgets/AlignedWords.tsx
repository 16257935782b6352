// Shows a hypothesis (the decoded words) aligned with its reference transcript, with the word
// errors marked.
import type { WordPair } from "../../../js/wasm/tropiscope.js";

const MAX_WORDS = 300;

/**
 * Shows the hypothesis. Each wrong word is struck out and followed by the reference word. An
 * insertion has no reference word, and a deletion has no hypothesis word.
 */
export function AlignedWords({ pairs }: { pairs: WordPair[] }) {
  if (pairs.length === 0) return <span class="hint">no words</span>;
  return (
    <span class="aligned">
      {pairs.slice(0, MAX_WORDS).map(({ reference, hypothesis }, index) => (
        <>
          {index > 0 && " "}
          {reference === hypothesis ? (
            hypothesis
          ) : (
            <span
              class="word-error"
              title={`Said: ${reference ?? "nothing"}. Heard: ${hypothesis ?? "nothing"}.`}
            >
              {hypothesis !== undefined && <del>{hypothesis}</del>}
              {reference !== undefined && <ins>{reference}</ins>}
            </span>
          )}
        </>
      ))}
      {pairs.length > MAX_WORDS && " …"}
    </span>
  );
}
