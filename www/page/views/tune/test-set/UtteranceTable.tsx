// The sortable table of a test set's utterances, decoded at one value of the swept parameter. An
// utterance has a search error if pruning lost its best path, and a model error if even the best
// path differs from the transcript. Its safe θ is the beam from which every wider beam keeps the
// best path.

import { signal, useSignal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import type { UtteranceRow, Verdict } from "../../../../../js/wasm/tropiscope.js";
import { formatShort } from "../../../../wasm/tropiscope.js";
import type { Sweep } from "../../../engine/sweep";
import { Panel } from "../../../panels/Panel";
import { AlignedWords } from "../../../widgets/AlignedWords";
import { formatCount } from "../../../widgets/format.js";
import { SCROLLABLE } from "../../../widgets/keys";
import { Term } from "../../../widgets/Term";
import { commit } from "../../../workspace/store";
import { requestJumpToDivergence } from "../ModelErrorNote";
import { CsvButton } from "./CsvButton";
import { formatSetting, settingsAt, unitNames } from "./curves";

/** The number of rows shown at first, and added by each press of "Show more". */
const PAGE_SIZE = 200;

/** The text for each kind of error. The Fault column sorts by position in this list, last first. */
const ERROR_KINDS: Record<Verdict, string> = {
  right: "",
  model: "model",
  search: "search",
  both: "search and model",
};

/** The sort key of each column, by title. Numbers sort descending at first, and names ascending. */
const SORT_KEYS = {
  Utterance: (row) => row.name,
  Words: (row) => row.pairs.length,
  Errors: (row) => row.wordErrors ?? -1,
  Fault: (row) => Object.keys(ERROR_KINDS).indexOf(row.verdict),
  "Safe θ": (row) => row.safeTheta,
} satisfies Record<string, (row: UtteranceRow) => string | number>;
type Column = keyof typeof SORT_KEYS;

/**
 * The sort order. It is kept outside the component, so that it survives a visit to an utterance.
 */
const sortOrder = signal<{ column: Column; isReversed: boolean }>({
  column: "Errors",
  isReversed: false,
});

/** Returns the rows in the given order, with ties broken by the kind of error. */
function sortRows(
  rows: UtteranceRow[],
  { column, isReversed }: typeof sortOrder.value,
): UtteranceRow[] {
  const { compare } = new Intl.Collator("en", { numeric: true });
  const compareBy = (column: Column, a: UtteranceRow, b: UtteranceRow) => {
    const first = SORT_KEYS[column](a);
    const second = SORT_KEYS[column](b);
    return typeof first === "string" ? compare(first, String(second)) : Number(second) - first;
  };
  return rows.toSorted(
    (a, b) => (isReversed ? -1 : 1) * compareBy(column, a, b) || compareBy("Fault", a, b),
  );
}

/** Shows a column's header, which sorts by the column or reverses the order when clicked. */
function SortableHeader({ column, title }: { column: Column; title: string }) {
  const { column: sortColumn, isReversed } = sortOrder.value;
  // Unless they are reversed, names ascend and numbers descend.
  const ascends = isReversed !== (column === "Utterance");
  const sort = () => {
    sortOrder.value = { column, isReversed: column === sortColumn && !isReversed };
  };
  return (
    <th
      scope="col"
      aria-sort={column === sortColumn ? (ascends ? "ascending" : "descending") : undefined}
    >
      <button type="button" class="link" onClick={sort}>
        {title}
        <span aria-hidden="true">{column === sortColumn && (ascends ? " ▲" : " ▼")}</span>
      </button>{" "}
      {column === "Words" && <AlignedWords pairs={[{ hypothesis: "heard", reference: "said" }]} />}
    </th>
  );
}

/** Returns the kinds of an utterance's errors, as in "1 sub, 2 ins", or "" if it has none. */
function describeEdits({ edits }: UtteranceRow): string {
  const counts = { sub: edits.substitutions, del: edits.deletions, ins: edits.insertions };
  const kinds = Object.entries(counts).flatMap(([kind, count]) =>
    count ? `${count} ${kind}` : [],
  );
  return kinds.join(", ");
}

interface Props {
  sweep: Sweep;
  rows: UtteranceRow[];
  /** The index, among the swept values, of the value at which `rows` were decoded. */
  valueIndex?: number;
}

/** Shows the table. Clicking an utterance opens it frame by frame, at the place of its error. */
export function UtteranceTable({ sweep, rows, valueIndex }: Props) {
  const numVisible = useSignal(PAGE_SIZE);
  const sortedRows = useMemo(() => sortRows(rows, sortOrder.value), [rows, sortOrder.value]);
  const plan = sweep.plan.value;
  const { Unit } = unitNames(sweep.summary.value);
  const value = plan?.values[valueIndex ?? -1];
  const openUtterance = ({ name, lostAtFrame, verdict }: UtteranceRow) => {
    if (!plan || value === undefined) return;
    // The frame-by-frame lab opens on the machine that the sweep decoded with, at the frame in
    // which the best path was pruned.
    const destination = {
      shown: sweep.inputs.shown,
      lab: "frames",
      frame: lostAtFrame ?? 1,
    } as const;
    commit({ ...settingsAt(plan, value), utterance: name, ...destination });
    // For any other error, the lab goes to where the best path leaves the transcript's path.
    if (lostAtFrame === undefined && verdict !== "right") requestJumpToDivergence(name);
  };
  const aside = (
    <>
      <span class="hint">
        {plan && value !== undefined && `at ${formatSetting(plan.parameter, value)}. `}
        Click one to see its <Term name="search-error">search error</Term> or{" "}
        <Term name="model-error">model error</Term>.
      </span>
      <CsvButton sweep={sweep} name="utterances" toCsv={() => sweep.utterancesCsv()} />
    </>
  );
  return (
    <Panel id="utterances" title="Utterances" class="utterance-table" aside={aside}>
      <div class="scrolls" {...SCROLLABLE}>
        <table class="data" aria-label="Utterances">
          <thead>
            <tr>
              {(Object.keys(SORT_KEYS) as Column[]).map((column) => (
                <SortableHeader
                  key={column}
                  column={column}
                  title={column === "Words" ? `${Unit}s` : column}
                />
              ))}
            </tr>
          </thead>
          <tbody>
            {sortedRows.slice(0, numVisible.value).map((row) => (
              <tr key={row.name}>
                <td>
                  <button type="button" class="link" onClick={() => openUtterance(row)}>
                    {row.name || "The scores"}
                  </button>
                </td>
                <td>
                  <AlignedWords pairs={row.pairs} />
                </td>
                <td>
                  {row.wordErrors ?? "no transcript"}
                  <div class="hint">{describeEdits(row)}</div>
                </td>
                <td>
                  {ERROR_KINDS[row.verdict]}
                  {row.lostAtFrame !== undefined && (
                    <span class="hint">, frame {row.lostAtFrame}</span>
                  )}
                </td>
                <td>{formatShort(row.safeTheta)}</td>
              </tr>
            ))}
          </tbody>
        </table>
        {rows.length > numVisible.value && (
          <button
            type="button"
            onClick={() => {
              numVisible.value += PAGE_SIZE;
            }}
          >
            Show more of the {formatCount(rows.length)}
          </button>
        )}
      </div>
    </Panel>
  );
}
