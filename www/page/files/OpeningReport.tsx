// The report that appears after files are opened. It lists the role that was detected for each
// file, such as model, symbol table or scores, and lets the user correct it. An `Opening` holds the
// files and the plan for what they change in the workspace.

import type { Role } from "../../../js/wasm/tropiscope.js";
import type { OpenedFile } from "../../messages/tasks";
import { Select } from "../widgets/Choice";
import { formatCount } from "../widgets/format.js";
import { reportFailure } from "../widgets/notices";
import { Toast } from "../widgets/Toast";
import { ENCODINGS, ROLE_NAMES } from "./display-names";
import {
  applyOpening,
  currentOpening,
  type Opening,
  openAllMachines,
  reassignRole,
  reopen,
  unusedMachineFiles,
} from "./open";
import type { Plan } from "./plan";

/** The most files of one role that are listed. The rest are only counted. */
const MAX_FILES_PER_ROLE = 5;

function close(): void {
  currentOpening.value = null;
}

/** Returns whether a new model or the new scores are text that can be corrected in the editor. */
function hasEditableText({ sources, patch }: Plan): boolean {
  const editorSources = [patch.scores, ...(patch.machines ?? []).map((machine) => machine.source)];
  return sources.some(
    (source) =>
      typeof source.content === "string" && source.content !== "" && editorSources.includes(source),
  );
}

/** Shows a button that opens the unused machine files too, if there are any. */
function OpenAllButton({ opening }: { opening: Opening }) {
  if (unusedMachineFiles(opening).length === 0) return null;
  const openAll = () =>
    openAllMachines(opening).catch((error) => reportFailure("Not all were opened.", error));
  return (
    <button type="button" onClick={openAll}>
      Open all the machines, to combine them
    </button>
  );
}

/** Asks the user to choose, when the files can be assigned roles in more than one way. */
function AmbiguityPrompt({ opening }: { opening: Opening }) {
  const choose = (roles: Role[]) =>
    reopen(opening, {
      files: opening.request.files.map((file, index) => ({ ...file, role: roles[index] })),
    });
  return (
    <Toast tone="info" onClose={close}>
      <p>
        <strong>Which is meant?</strong>
      </p>
      <p>The files fit together in more than one way, with different results.</p>
      {opening.plan.choices.map(({ description, roles }) => (
        <button key={description} type="button" class="reading" onClick={() => choose(roles)}>
          {description}
        </button>
      ))}
      <OpenAllButton opening={opening} />
    </Toast>
  );
}

/** Shows each file's name with a menu of roles. */
function FileRoles({ opening }: { opening: Opening }) {
  const { roles, apparentKinds } = opening.plan;
  const files = [...opening.request.files.entries()];
  // In a large folder, the used files come first. Then come the files that the user has set aside,
  // and the other machines, because those are the ones whose roles may be changed.
  const rank = ([index, file]: [number, OpenedFile]) =>
    [roles[index] !== "nothing", file.role, apparentKinds[index] === "model", true].findIndex(
      Boolean,
    );
  if (roles.filter((role) => role === "nothing").length > MAX_FILES_PER_ROLE)
    files.sort((first, second) => rank(first) - rank(second));
  const counts = new Map<Role | undefined, number>();
  const listedFiles = files.filter(([index]) => {
    const count = (counts.get(roles[index]) ?? 0) + 1;
    counts.set(roles[index], count);
    return count <= MAX_FILES_PER_ROLE;
  });
  const overflowNotes = [...counts].flatMap(([role = "nothing", count]) =>
    count > MAX_FILES_PER_ROLE ? (
      <p key={role} class="hint">
        And {formatCount(count - MAX_FILES_PER_ROLE)} more: {ROLE_NAMES[role]}.
      </p>
    ) : (
      []
    ),
  );
  const fileRows = listedFiles.map(([index, file]) => (
    <label class="file-use" key={index}>
      <span>{file.name}</span>
      <select
        value={opening.plan.roles[index]}
        onChange={(event) => reassignRole(opening, index, event.currentTarget.value as Role)}
      >
        {Object.entries(ROLE_NAMES).map(([role, name]) => (
          <option key={role} value={role}>
            {name}
          </option>
        ))}
      </select>
    </label>
  ));
  return [...fileRows, ...overflowNotes];
}

/** Shows the report on the files opened last, with their errors or notes and any next actions. */
export function OpeningReport() {
  const opening = currentOpening.value;
  if (!opening) return null;
  const { request, plan } = opening;
  if (plan.choices.length > 0 && plan.errors.length === 0)
    return <AmbiguityPrompt opening={opening} />;
  const hasFailed = plan.errors.length > 0;
  return (
    <Toast tone={hasFailed ? "error" : "info"} onClose={close}>
      <p>
        <strong>{hasFailed ? "Nothing was opened, and your work is unchanged." : "Opened"}</strong>
      </p>
      <FileRoles opening={opening} />
      {(plan.hasLegacyText || request.encoding) && (
        <Select
          label="Encoding"
          value={request.encoding ?? "windows-1252"}
          options={ENCODINGS}
          onChange={(encoding) => reopen(opening, { encoding })}
        />
      )}
      {(hasFailed ? plan.errors : plan.notes).map((line) => (
        <p key={line}>{line}</p>
      ))}
      {!hasFailed && plan.warnings.length > 0 && <p>See the warnings beside the result.</p>}
      {!hasFailed && <OpenAllButton opening={opening} />}
      {!hasFailed && plan.unusedWithOpenModel && (
        <button type="button" onClick={() => reopen(opening, { usesOpenModel: true })}>
          {plan.unusedWithOpenModel === "scores"
            ? "Decode them with the model that was open"
            : "Put it into the recogniser that was open"}
        </button>
      )}
      {hasFailed && hasEditableText(plan) && (
        <button
          type="button"
          onClick={() => {
            applyOpening(opening);
            close();
          }}
        >
          Open anyway, to mend it here
        </button>
      )}
    </Toast>
  );
}
