import { panel } from "../state/panels";
import { commit, workspace } from "../state/store";
import { Check } from "../ui/Choice";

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
