import { results } from "../engine/results";
import { Segments, Select } from "../widgets/Choice";
import { changeModel } from "../workspace/chain";
import { commit, model, workspace } from "../workspace/store";

/** Which column of CTC scores is the blank. */
export function BlankPicker() {
  const { blank: side, blankToken } = model.value;
  const { tokens = [], blank = 0, isBlankUnlisted } = results.ctc ?? {};
  const choose = (token: string | null) => commit(changeModel(workspace, { blankToken: token }));
  const options = Object.fromEntries(
    tokens.map((token, column) => [
      String(column),
      `${token.trim() ? token : `“${token}”`} (column ${column})`,
    ]),
  );
  return (
    <div class="row blank-picker">
      <Select
        label="CTC blank"
        value={String(blank)}
        options={options}
        onChange={(column) => choose(tokens[Number(column)] ?? null)}
      />
      {isBlankUnlisted && (
        <span class="field">
          Its column is the
          <Segments
            label="The blank's column"
            value={side}
            options={{ first: "first", last: "last" }}
            onChange={(blank) => commit(changeModel(workspace, { blank }))}
          />
        </span>
      )}
      {blankToken !== null && !isBlankUnlisted && (
        <button type="button" class="link" onClick={() => choose(null)}>
          Go by the spelling
        </button>
      )}
    </div>
  );
}
