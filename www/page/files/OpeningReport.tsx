import type { Use } from "../../messages/tasks";
import { Toast } from "../widgets/Toast";
import { apply, opening, reassign } from "./open";
import { USES } from "./uses";

/** What the page made of each file, for the user to check and change. */
export function OpeningReport() {
  const shown = opening.value;
  if (!shown) return null;
  const { files, plan } = shown;
  const close = () => {
    opening.value = null;
  };
  const hasFailed = plan.errors.length > 0;
  const isMendable = plan.sources.some(
    (source) =>
      typeof source.content === "string" &&
      source.content !== "" &&
      [plan.patch.scores, ...(plan.patch.machines ?? []).map((machine) => machine.source)].includes(
        source,
      ),
  );
  return (
    <Toast tone={hasFailed ? "error" : "info"} onClose={close}>
      <p>
        <strong>{hasFailed ? "Nothing was opened, and your work is unchanged." : "Opened"}</strong>
      </p>
      {files.map((file, index) => (
        <label class="file-use" key={index}>
          <span>{file.name}</span>
          <select
            value={plan.uses[index]}
            onChange={(event) => reassign(shown, index, event.currentTarget.value as Use)}
          >
            {Object.entries(USES).map(([use, name]) => (
              <option key={use} value={use}>
                {name}
              </option>
            ))}
          </select>
        </label>
      ))}
      {(hasFailed ? plan.errors : plan.notes).map((line) => (
        <p key={line}>{line}</p>
      ))}
      {!hasFailed && plan.uses.includes("nothing") && (
        <p>
          A file that is not used fits nothing here, or another took its place. Choose its use
          above.
        </p>
      )}
      {hasFailed && isMendable && (
        <button
          type="button"
          onClick={() => {
            apply(shown);
            close();
          }}
        >
          Open anyway, to mend it here
        </button>
      )}
    </Toast>
  );
}
