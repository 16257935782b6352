import { signal } from "@preact/signals";
import { Check } from "../widgets/Choice";
import { later } from "../widgets/later";
import { operationOf } from "../workspace/chain";
import { panel } from "../workspace/panel-ids";
import { commit, workspace } from "../workspace/store";
import { isSimple, isSwitchedOn, SWITCHES, setSwitch } from "../workspace/switches";

const ChainEditor = later(async () => (await import("./ChainEditor")).ChainEditor);

const isUnfolded = signal(false);

function fold(unfolded: boolean) {
  return () => {
    isUnfolded.value = unfolded;
  };
}

/** Two tick boxes while they say everything, and else the whole list of machines and steps. */
export function TransformControls() {
  const canFold = isSimple(workspace);
  if (canFold && !isUnfolded.value) {
    return (
      <section aria-label="Transforms" {...panel("transforms")}>
        <div class="row spread">
          {SWITCHES.map((name) => (
            <Check
              key={name}
              checked={isSwitchedOn(workspace, name)}
              onChange={(enabled) => commit(setSwitch(workspace, name, { enabled }))}
            >
              {operationOf(name).title}
            </Check>
          ))}
          <button
            type="button"
            class="link"
            aria-label="More machines and steps"
            title="More machines and steps"
            onClick={fold(true)}
          >
            More
          </button>
        </div>
      </section>
    );
  }
  return (
    // Once it has been used it stays open, even if what is left in it would fit the tick boxes.
    <section
      class="chain"
      aria-label="Machines and steps"
      {...panel("transforms")}
      onFocusIn={fold(true)}
    >
      <div class="panel-head">
        <h2>Machines and steps</h2>
        {canFold && (
          <button type="button" class="link" onClick={fold(false)}>
            Less
          </button>
        )}
      </div>
      <ChainEditor />
    </section>
  );
}
