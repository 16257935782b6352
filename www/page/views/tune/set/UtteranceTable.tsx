import { signal, useSignal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import type { UtteranceRow, Verdict } from "../../../../../js/wasm/tropiscope.js";
import { short } from "../../../../wasm/tropiscope.js";
import type { Sweep } from "../../../engine/sweep";
import { Panel } from "../../../panels/Panel";
import { AlignedWords } from "../../../widgets/AlignedWords";
import { SCROLLABLE } from "../../../widgets/keys";
import { spell } from "../../../widgets/NumberField";
import { Term } from "../../../widgets/Term";
import { grouped } from "../../../widgets/words";
import { commit } from "../../../workspace/store";
import { goToPartingWhenKnown } from "../ModelErrorNote";
import { CsvButton } from "./CsvButton";
import { LETTERS, settingsAt } from "./curves";

const ROWS_AT_A_TIME = 200;

const VERDICTS: Record<Verdict, string> = {
  right: "",
  model: "model",
  search: "search",
  both: "search and model",
};

/** Each column's title, and what it sorts by: the greatest first, or names from A. */
const COLUMNS = {
  Utterance: (row) => row.name,
  Words: (row) => row.pairs.length,
  Errors: (row) => row.wordErrors ?? -1,
  Fault: (row) => Object.keys(VERDICTS).indexOf(row.verdict),
  "Safe θ": (row) => row.safeTheta,
} satisfies Record<string, (row: UtteranceRow) => string | number>;
type Column = keyof typeof COLUMNS;

/** It outlives the table, so that a look at one utterance comes back to the same order. */
const order = signal<{ column: Column; isReversed: boolean }>({
  column: "Errors",
  isReversed: false,
});

function sorted(rows: UtteranceRow[], { column, isReversed }: typeof order.value): UtteranceRow[] {
  const { compare } = new Intl.Collator("en", { numeric: true });
  const by = (column: Column, a: UtteranceRow, b: UtteranceRow) => {
    const [first, second] = [COLUMNS[column](a), COLUMNS[column](b)];
    return typeof first === "string" ? compare(first, String(second)) : Number(second) - first;
  };
  return rows.toSorted((a, b) => (isReversed ? -1 : 1) * by(column, a, b) || by("Fault", a, b));
}

function Heading({ column }: { column: Column }) {
  const { column: chosen, isReversed } = order.value;
  const ascends = isReversed !== (column === "Utterance");
  const sort = () => {
    order.value = { column, isReversed: column === chosen && !isReversed };
  };
  return (
    <th
      scope="col"
      aria-sort={column === chosen ? (ascends ? "ascending" : "descending") : undefined}
    >
      <button type="button" class="link" onClick={sort}>
        {column}
        <span aria-hidden="true">{column === chosen && (ascends ? " ▲" : " ▼")}</span>
      </button>{" "}
      {column === "Words" && <AlignedWords pairs={[{ heard: "heard", said: "said" }]} />}
    </th>
  );
}

export function UtteranceTable({
  sweep,
  rows,
  current,
}: {
  sweep: Sweep;
  rows: UtteranceRow[];
  current?: number;
}) {
  const shown = useSignal(ROWS_AT_A_TIME);
  const inOrder = useMemo(() => sorted(rows, order.value), [rows, order.value]);
  const plan = sweep.plan.value;
  const value = plan?.values[current ?? -1];
  const open = ({ name, lostAt, verdict }: UtteranceRow) => {
    if (!plan || value === undefined) return;
    const place = { shown: sweep.inputs.shown, lab: "frames", frame: lostAt ?? 1 } as const;
    commit({ ...settingsAt(plan, value), utterance: name, ...place });
    if (lostAt === undefined && verdict !== "right") goToPartingWhenKnown(name);
  };
  const aside = (
    <>
      <span class="hint">
        {plan && value !== undefined && `at ${LETTERS[plan.varied]} = ${spell(value)}. `}
        Click one to see its <Term name="search-error">search error</Term> or{" "}
        <Term name="model-error">model error</Term>.
      </span>
      <CsvButton sweep={sweep} what="utterances" write={() => sweep.utterancesCsv()} />
    </>
  );
  return (
    <Panel id="utterances" title="Utterances" class="utterance-table" aside={aside}>
      <div class="scrolls" {...SCROLLABLE}>
        <table class="data" aria-label="Utterances">
          <thead>
            <tr>
              {(Object.keys(COLUMNS) as Column[]).map((column) => (
                <Heading key={column} column={column} />
              ))}
            </tr>
          </thead>
          <tbody>
            {inOrder.slice(0, shown.value).map((row) => (
              <tr key={row.name}>
                <td>
                  <button type="button" class="link" onClick={() => open(row)}>
                    {row.name || "The scores"}
                  </button>
                </td>
                <td>
                  <AlignedWords pairs={row.pairs} />
                </td>
                <td>{row.wordErrors ?? "no transcript"}</td>
                <td>
                  {VERDICTS[row.verdict]}
                  {row.lostAt !== undefined && <span class="hint">, frame {row.lostAt}</span>}
                </td>
                <td>{short(row.safeTheta)}</td>
              </tr>
            ))}
          </tbody>
        </table>
        {rows.length > shown.value && (
          <button
            type="button"
            onClick={() => {
              shown.value += ROWS_AT_A_TIME;
            }}
          >
            Show more of the {grouped(rows.length)}
          </button>
        )}
      </div>
    </Panel>
  );
}
