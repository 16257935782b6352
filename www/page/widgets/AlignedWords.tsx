import type { WordPair } from "../../../js/wasm/tropiscope.js";

const MOST_SHOWN = 300;

/** The words heard. Each wrong one is struck out, and what was said stands after it. */
export function AlignedWords({ pairs }: { pairs: WordPair[] }) {
  if (pairs.length === 0) return <span class="hint">no words</span>;
  return (
    <span class="aligned">
      {pairs.slice(0, MOST_SHOWN).map(({ said, heard }, index) => (
        <>
          {index > 0 && " "}
          {said === heard ? (
            heard
          ) : (
            <span
              class="word-error"
              title={`Said: ${said ?? "nothing"}. Heard: ${heard ?? "nothing"}.`}
            >
              {heard !== undefined && <del>{heard}</del>}
              {said !== undefined && <ins>{said}</ins>}
            </span>
          )}
        </>
      ))}
      {pairs.length > MOST_SHOWN && " …"}
    </span>
  );
}
