import { problems } from "../../engine/results";
import { SourceEditor } from "../../panels/SourceEditor";
import { editableIfUntransformed } from "../../panels/weight-edits";
import { Segments } from "../../widgets/Choice";
import { edit, navigate, workspace } from "../../workspace/store";
import { Obstacle } from "../walkthrough/Obstacle";
import { HalfspaceTopic } from "./HalfspaceTopic";
import { MatrixTopic } from "./MatrixTopic";
import { PlaneTopic } from "./PlaneTopic";

const TOPICS = {
  powers: "Powers",
  closures: "Γ and Δ",
  eigen: "Eigenvectors",
  halfspaces: "Lines and halfspaces",
  plane: "Three-state plane",
};

function MatrixText() {
  return (
    <div class="toolbar matrix-text">
      <SourceEditor
        label="Matrix text"
        source={workspace.matrix}
        problems={problems.value.filter(({ stage }) => stage === "matrix")}
        warnings={[]}
        onChange={(matrix) => edit({ matrix })}
      />
      <span class="hint">A row on each line. For no arc write ∞, inf or a dot.</span>
    </div>
  );
}

export function AlgebraView() {
  const { topic, useMatrix } = workspace;
  const editable = useMatrix ? "matrix" : editableIfUntransformed();
  const remedy = !useMatrix && (
    <button type="button" onClick={() => navigate({ useMatrix: true })}>
      Use a typed matrix
    </button>
  );
  return (
    <div class="stack">
      <div class="toolbar spread">
        <Segments
          label="Topic"
          value={topic}
          options={TOPICS}
          onChange={(topic) => navigate({ topic })}
        />
        {topic !== "halfspaces" && (
          <Segments
            label="Matrix"
            value={useMatrix ? "typed" : "machine"}
            options={{ machine: "This machine", typed: "A typed matrix" }}
            onChange={(choice) => navigate({ useMatrix: choice === "typed" })}
          />
        )}
      </div>
      {topic === "halfspaces" ? (
        <HalfspaceTopic />
      ) : (
        <>
          {useMatrix && <MatrixText />}
          <Obstacle
            stages={useMatrix ? ["algebra"] : ["algebra", "transform"]}
            editable={editable}
            remedy={remedy}
          >
            {topic === "plane" ? <PlaneTopic /> : <MatrixTopic editable={editable} />}
          </Obstacle>
        </>
      )}
    </div>
  );
}
