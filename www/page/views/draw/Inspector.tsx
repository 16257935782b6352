// The fields and buttons of the state or arc that is selected.
import { useSignal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { ArcPlace, ArcView, StateView, Stroke } from "../../../../js/wasm/tropiscope.js";
import { readWeight, showsProbabilities, typedWeight } from "../../panels/weight-units";
import { Check } from "../../widgets/Choice";
import { messageOf } from "../../widgets/notices";
import { arcSource, refusal } from "./strokes";

export interface Actions {
  apply(stroke: Stroke): void;
  remove(): void;
  /** Gives the keyboard back to the drawing. */
  leave(): void;
}

const weightName = () => (showsProbabilities.value ? "Probability" : "Cost");

export function finalToggled({ id, finalWeight }: StateView): Stroke {
  return { setFinal: [id, Number.isFinite(finalWeight) ? Number.POSITIVE_INFINITY : 0] };
}

interface FieldsProps {
  /** By their labels. */
  values: Record<string, string>;
  /** It gets only those that were changed. */
  strokeFor(typed: Partial<Record<string, string>>): Stroke;
  actions: Actions;
  takesFocus?: boolean;
}

/** What is typed is applied on Enter, or when the fields are left. */
function Fields({ values, strokeFor, actions, takesFocus }: FieldsProps) {
  const form = useRef<HTMLFormElement>(null);
  const typed = useSignal<Record<string, string>>({});
  const sent = useRef(typed.value);
  useLayoutEffect(() => {
    if (takesFocus) form.current?.querySelector("input")?.focus();
  }, []);
  useLayoutEffect(() => {
    if (sent.current === typed.value) sent.current = typed.value = {};
  }, [Object.values(values).join("\n")]);
  const apply = () => {
    if (sent.current === typed.value) return true;
    try {
      actions.apply(strokeFor(typed.value));
      sent.current = typed.value;
      return true;
    } catch (error) {
      refusal.value = messageOf(error);
      return false;
    }
  };
  /** Nobody is left to mend a wrong weight, but the labels beside it are kept. */
  const applyOnLeaving = () => {
    if (apply()) return;
    refusal.value += " It stays as it was.";
    const { Reads, Writes } = typed.value;
    if (Reads !== undefined || Writes !== undefined) actions.apply(strokeFor({ Reads, Writes }));
    sent.current = typed.value = {};
  };
  return (
    <form
      ref={form}
      class="row"
      onSubmit={(event) => {
        event.preventDefault();
        if (apply()) actions.leave();
      }}
      onKeyDown={(event) => {
        if (event.key !== "Escape") return;
        sent.current = typed.value = {};
        refusal.value = "";
        actions.leave();
      }}
      onFocusOut={({ currentTarget, relatedTarget }) =>
        currentTarget.contains(relatedTarget as Node | null) || applyOnLeaving()
      }
    >
      {Object.entries(values).map(([label, value]) => (
        <label key={label} class="field">
          {label}
          <input
            type="text"
            autocomplete="off"
            autocapitalize="off"
            value={typed.value[label] ?? value}
            onFocus={(event) => event.currentTarget.select()}
            onInput={(event) => {
              typed.value = { ...typed.value, [label]: event.currentTarget.value };
            }}
          />
        </label>
      ))}
      <button type="submit">Set</button>
    </form>
  );
}

export function StateInspector({ state, actions }: { state: StateView; actions: Actions }) {
  const { id, initial, finalWeight } = state;
  const name = `Final ${weightName().toLowerCase()}`;
  return (
    <>
      <b>State {id}</b>
      <button
        type="button"
        onClick={() => {
          actions.leave();
          arcSource.value = id;
        }}
      >
        Add an arc
      </button>
      <button
        type="button"
        disabled={initial !== undefined}
        onClick={() => actions.apply({ setStart: id })}
      >
        Start here
      </button>
      <Check
        checked={Number.isFinite(finalWeight)}
        onChange={() => actions.apply(finalToggled(state))}
      >
        Final
      </Check>
      {Number.isFinite(finalWeight) && (
        <Fields
          key={`${id} ${name}`}
          values={{ [name]: typedWeight(finalWeight) }}
          strokeFor={(typed) => ({ setFinal: [id, readWeight(typed[name] ?? "")] })}
          actions={actions}
        />
      )}
      <button type="button" onClick={actions.remove}>
        Delete
      </button>
    </>
  );
}

/** A new arc's place is filled in later, and its fields must keep what has been typed by then. */
const numbers = new WeakMap<ArcPlace, number>();
let newArcs = 0;

function numberOf(place: ArcPlace): number | undefined {
  if (!numbers.has(place)) numbers.set(place, newArcs++);
  return numbers.get(place);
}

interface ArcProps {
  /** A new one has its fields before it is drawn. */
  arc?: ArcView;
  place: ArcPlace;
  isNew?: boolean;
  actions: Actions;
}

export function ArcInspector({ arc, place, isNew, actions }: ArcProps) {
  const { input = "ε", output = "ε", weight = 0 } = arc ?? {};
  const name = weightName();
  const strokeFor = ({ Reads, Writes, [name]: weight }: Partial<Record<string, string>>) => ({
    setArc: {
      arc: place,
      input: Reads?.trim(),
      output: Writes?.trim(),
      weight: weight === undefined ? undefined : readWeight(weight),
    },
  });
  return (
    <>
      <b>
        Arc {place.source} → {place.target < 0 ? "…" : place.target}
      </b>
      <Fields
        key={`${isNew ? numberOf(place) : Object.values(place)} ${name}`}
        values={{ Reads: input, Writes: output, [name]: typedWeight(weight) }}
        strokeFor={strokeFor}
        actions={actions}
        takesFocus={isNew}
      />
      <button type="button" onClick={actions.remove}>
        Delete
      </button>
    </>
  );
}
