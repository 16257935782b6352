// The sidebar's controls for choosing which token of a CTC vocabulary is the blank.

import { results } from "../engine/results";
import { SegmentedControl, Select } from "../widgets/Choice";
import { changeModel } from "../workspace/chain";
import { commit, model, workspace } from "../workspace/store";

/**
 * Shows a menu of the vocabulary's tokens. If the vocabulary does not list the blank, the user also
 * says whether the blank is the first or the last column of the scores.
 */
export function BlankPicker() {
  const { blank: blankSide, blankToken } = model.value;
  const { tokens = [], blank: blankColumn = 0, isBlankUnlisted } = results.ctc ?? {};
  /** Sets the blank token. With null, the engine recognises the blank by its name. */
  const setBlankToken = (token: string | null) =>
    commit(changeModel(workspace, { blankToken: token }));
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
        value={String(blankColumn)}
        options={options}
        onChange={(column) => setBlankToken(tokens[Number(column)] ?? null)}
      />
      {isBlankUnlisted && (
        <span class="field">
          Its column is the
          <SegmentedControl
            label="The blank's column"
            value={blankSide}
            options={{ first: "first", last: "last" }}
            onChange={(blank) => commit(changeModel(workspace, { blank }))}
          />
        </span>
      )}
      {blankToken !== null && !isBlankUnlisted && (
        <button type="button" class="link" onClick={() => setBlankToken(null)}>
          Go by the spelling
        </button>
      )}
    </div>
  );
}
