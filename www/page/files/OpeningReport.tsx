// The report that appears after files are opened. It lists the role that was detected for each
// file, such as model, symbol table or scores, and lets the user correct it. An `Opening` holds the
// files and the plan for what they change in the workspace.

import type { Role } from "../../../js/wasm/tropiscope.js";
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
function isEditable({ sources, patch }: Plan): boolean {
  const editable = [patch.scores, ...(patch.machines ?? []).map((machine) => machine.source)];
  return sources.some(
    (source) =>
      typeof source.content === "string" && source.content !== "" && editable.includes(source),
  );
}

/** Shows a button that opens the unused machine files too, if there are any. */
function OpenAllButton({ report }: { report: Opening }) {
  if (unusedMachineFiles(report).length === 0) return null;
  const openAll = () =>
    openAllMachines(report).catch((error) => reportFailure("Not all were opened.", error));
  return (
    <button type="button" onClick={openAll}>
      Open all the machines, to combine them
    </button>
  );
}

/** Asks the user to choose, when the files can be assigned roles in more than one way. */
function AmbiguityPrompt({ report }: { report: Opening }) {
  const choose = (roles: Role[]) =>
    reopen(report, {
      files: report.request.files.map((file, index) => ({ ...file, role: roles[index] })),
    });
  return (
    <Toast tone="info" onClose={close}>
      <p>
        <strong>Which is meant?</strong>
      </p>
      <p>The files fit together in more than one way, with different results.</p>
      {report.plan.choices.map(({ description, roles }) => (
        <button key={description} type="button" class="reading" onClick={() => choose(roles)}>
          {description}
        </button>
      ))}
      <OpenAllButton report={report} />
    </Toast>
  );
}

/** Shows each file's name with a menu of roles. */
function FileRoles({ report }: { report: Opening }) {
  const { roles } = report.plan;
  const counts = new Map<Role | undefined, number>();
  const isListed = (index: number) => {
    const count = (counts.get(roles[index]) ?? 0) + 1;
    counts.set(roles[index], count);
    return count <= MAX_FILES_PER_ROLE;
  };
  const listedFiles = [...report.request.files.entries()].filter(([index]) => isListed(index));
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
        value={report.plan.roles[index]}
        onChange={(event) => reassignRole(report, index, event.currentTarget.value as Role)}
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
  const report = currentOpening.value;
  if (!report) return null;
  const { request, plan } = report;
  if (plan.choices.length > 0 && plan.errors.length === 0)
    return <AmbiguityPrompt report={report} />;
  const hasFailed = plan.errors.length > 0;
  return (
    <Toast tone={hasFailed ? "error" : "info"} onClose={close}>
      <p>
        <strong>{hasFailed ? "Nothing was opened, and your work is unchanged." : "Opened"}</strong>
      </p>
      <FileRoles report={report} />
      {(plan.hasLegacyText || request.encoding) && (
        <Select
          label="Encoding"
          value={request.encoding ?? "windows-1252"}
          options={ENCODINGS}
          onChange={(encoding) => reopen(report, { encoding })}
        />
      )}
      {(hasFailed ? plan.errors : plan.notes).map((line) => (
        <p key={line}>{line}</p>
      ))}
      {!hasFailed && plan.warnings.length > 0 && <p>See the warnings beside the result.</p>}
      {!hasFailed && <OpenAllButton report={report} />}
      {!hasFailed && plan.unusedWithOpenModel && (
        <button type="button" onClick={() => reopen(report, { usesOpenModel: true })}>
          {plan.unusedWithOpenModel === "scores"
            ? "Decode them with the model that was open"
            : "Put it into the recogniser that was open"}
        </button>
      )}
      {hasFailed && isEditable(plan) && (
        <button
          type="button"
          onClick={() => {
            applyOpening(report);
            close();
          }}
        >
          Open anyway, to mend it here
        </button>
      )}
    </Toast>
  );
}
