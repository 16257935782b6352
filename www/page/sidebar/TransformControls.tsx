// The sidebar's controls for the operations that are applied to the model. The workspace's chain is
// its list of machines and of steps, each of which applies one operation. A "simple" chain has one
// machine and no steps but ε-removal and weight pushing. It is shown as two checkboxes, which the
// code calls switches.

import { signal } from "@preact/signals";
import { Checkbox } from "../widgets/Choice";
import { lazyComponent } from "../widgets/lazy";
import { operationOf } from "../workspace/chain";
import { panelAttributes } from "../workspace/panel-ids";
import { commit, workspace } from "../workspace/store";
import { isSimpleChain, isSwitchedOn, SWITCHES, setSwitch } from "../workspace/switches";

const ChainEditor = lazyComponent(async () => (await import("./ChainEditor")).ChainEditor);

/** Whether the user has asked for the full list although the checkboxes would do. */
const isExpanded = signal(false);

/** Returns an event handler that expands or collapses the full list. */
function setListTo(state: "expanded" | "collapsed") {
  return () => {
    isExpanded.value = state === "expanded";
  };
}

/** Shows two checkboxes for a simple chain, and otherwise the list of machines and steps. */
export function TransformControls() {
  const canCollapse = isSimpleChain(workspace);
  if (canCollapse && !isExpanded.value) {
    return (
      <section aria-label="Transforms" {...panelAttributes("transforms")}>
        <div class="row spread">
          {SWITCHES.map((name) => (
            <Checkbox
              key={name}
              checked={isSwitchedOn(workspace, name)}
              onChange={(enabled) => commit(setSwitch(workspace, name, { enabled }))}
            >
              {operationOf(name).title}
            </Checkbox>
          ))}
          <button
            type="button"
            class="link"
            aria-label="More machines and steps"
            title="More machines and steps"
            onClick={setListTo("expanded")}
          >
            More
          </button>
        </div>
      </section>
    );
  }
  return (
    // Once the list has had the focus it stays expanded, even if the chain becomes simple.
    <section
      class="chain"
      aria-label="Machines and steps"
      {...panelAttributes("transforms")}
      onFocusIn={setListTo("expanded")}
    >
      <div class="panel-head">
        <h2>Machines and steps</h2>
        {canCollapse && (
          <button type="button" class="link" onClick={setListTo("collapsed")}>
            Less
          </button>
        )}
      </div>
      <ChainEditor />
    </section>
  );
}
