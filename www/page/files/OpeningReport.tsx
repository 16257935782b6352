import type { Role } from "../../../js/wasm/tropiscope.js";
import { Select } from "../widgets/Choice";
import { reportFailure } from "../widgets/notices";
import { Toast } from "../widgets/Toast";
import { grouped } from "../widgets/words";
import {
  apply,
  type Opening,
  openAllMachines,
  opening,
  reassign,
  reopen,
  spareMachines,
} from "./open";
import type { Plan } from "./plan";
import { ENCODINGS, ROLES } from "./words";

const LISTED_OF_A_ROLE = 5;

function close(): void {
  opening.value = null;
}

/** Whether the model or the scores are text that the editor can show. */
function isMendable({ sources, patch }: Plan): boolean {
  const editable = [patch.scores, ...(patch.machines ?? []).map((machine) => machine.source)];
  return sources.some(
    (source) =>
      typeof source.content === "string" && source.content !== "" && editable.includes(source),
  );
}

function AllMachines({ shown }: { shown: Opening }) {
  if (spareMachines(shown).length === 0) return null;
  const openAll = () =>
    openAllMachines(shown).catch((error) => reportFailure("Not all were opened.", error));
  return (
    <button type="button" onClick={openAll}>
      Open all the machines, to combine them
    </button>
  );
}

function Question({ shown }: { shown: Opening }) {
  const choose = (roles: Role[]) =>
    reopen(shown, {
      files: shown.request.files.map((file, index) => ({ ...file, role: roles[index] })),
    });
  return (
    <Toast tone="info" onClose={close}>
      <p>
        <strong>Which is meant?</strong>
      </p>
      <p>The files fit together in more than one way, with different results.</p>
      {shown.plan.choices.map(({ description, roles }) => (
        <button key={description} type="button" class="reading" onClick={() => choose(roles)}>
          {description}
        </button>
      ))}
      <AllMachines shown={shown} />
    </Toast>
  );
}

function FileRoles({ shown }: { shown: Opening }) {
  const { roles } = shown.plan;
  const counts = new Map<Role | undefined, number>();
  const isListed = (index: number) => {
    const count = (counts.get(roles[index]) ?? 0) + 1;
    counts.set(roles[index], count);
    return count <= LISTED_OF_A_ROLE;
  };
  const listed = [...shown.request.files.entries()].filter(([index]) => isListed(index));
  const rest = [...counts].flatMap(([role = "nothing", count]) =>
    count > LISTED_OF_A_ROLE ? (
      <p key={role} class="hint">
        And {grouped(count - LISTED_OF_A_ROLE)} more: {ROLES[role]}.
      </p>
    ) : (
      []
    ),
  );
  const uses = listed.map(([index, file]) => (
    <label class="file-use" key={index}>
      <span>{file.name}</span>
      <select
        value={shown.plan.roles[index]}
        onChange={(event) => reassign(shown, index, event.currentTarget.value as Role)}
      >
        {Object.entries(ROLES).map(([role, name]) => (
          <option key={role} value={role}>
            {name}
          </option>
        ))}
      </select>
    </label>
  ));
  return [...uses, ...rest];
}

/** What the page made of each file, for the user to check and change. */
export function OpeningReport() {
  const shown = opening.value;
  if (!shown) return null;
  const { request, plan } = shown;
  if (plan.choices.length > 0 && plan.errors.length === 0) return <Question shown={shown} />;
  const hasFailed = plan.errors.length > 0;
  return (
    <Toast tone={hasFailed ? "error" : "info"} onClose={close}>
      <p>
        <strong>{hasFailed ? "Nothing was opened, and your work is unchanged." : "Opened"}</strong>
      </p>
      <FileRoles shown={shown} />
      {(plan.hasLegacyText || request.encoding) && (
        <Select
          label="Encoding"
          value={request.encoding ?? "windows-1252"}
          options={ENCODINGS}
          onChange={(encoding) => reopen(shown, { encoding })}
        />
      )}
      {(hasFailed ? plan.errors : plan.notes).map((line) => (
        <p key={line}>{line}</p>
      ))}
      {!hasFailed && plan.warnings.length > 0 && <p>See the warnings beside the result.</p>}
      {!hasFailed && <AllMachines shown={shown} />}
      {!hasFailed && plan.passesOver && (
        <button type="button" onClick={() => reopen(shown, { usesOpenModel: true })}>
          {plan.passesOver === "scores"
            ? "Decode them with the model that was open"
            : "Put it into the recogniser that was open"}
        </button>
      )}
      {hasFailed && isMendable(plan) && (
        <button
          type="button"
          onClick={() => {
            apply(shown);
            close();
          }}
        >
          Open anyway, to mend it here
        </button>
      )}
    </Toast>
  );
}
