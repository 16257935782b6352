import { Check } from "../widgets/Choice";
import { panel } from "../workspace/panel-ids";
import { commit, workspace } from "../workspace/store";

export function TransformControls() {
  return (
    <section aria-label="Transforms" {...panel("transforms")}>
      <div class="row spread">
        <Check
          checked={workspace.removeEpsilons}
          onChange={(removeEpsilons) => commit({ removeEpsilons })}
        >
          Remove ε arcs
        </Check>
        <Check checked={workspace.push} onChange={(push) => commit({ push })}>
          Push weights
        </Check>
      </div>
    </section>
  );
}
