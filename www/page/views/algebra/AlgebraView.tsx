import type { ComponentType } from "preact";
import { problems } from "../../engine/results";
import { SourceEditor } from "../../panels/SourceEditor";
import { editableIfUntransformed } from "../../panels/weight-edits";
import { Segments } from "../../widgets/Choice";
import { edit, navigate, workspace } from "../../workspace/store";
import { Obstacle } from "../walkthrough/Obstacle";
import { HalfspaceTopic } from "./HalfspaceTopic";
import { MatrixTopic } from "./MatrixTopic";
import { PlaneTopic } from "./PlaneTopic";
import { TropicalTopic } from "./TropicalTopic";

const TOPICS = {
  tropical: "Why tropical",
  powers: "Powers",
  closures: "Γ and Δ",
  eigen: "Eigenvectors",
  halfspaces: "Lines and halfspaces",
  plane: "Three-state plane",
};

const WITHOUT_MATRIX: Partial<Record<keyof typeof TOPICS, ComponentType>> = {
  tropical: TropicalTopic,
  halfspaces: HalfspaceTopic,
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
  const WithoutMatrix = WITHOUT_MATRIX[topic];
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
        {!WithoutMatrix && (
          <Segments
            label="Matrix"
            value={useMatrix ? "typed" : "machine"}
            options={{ machine: "This machine", typed: "A typed matrix" }}
            onChange={(choice) => navigate({ useMatrix: choice === "typed" })}
          />
        )}
      </div>
      {WithoutMatrix ? (
        <WithoutMatrix />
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
