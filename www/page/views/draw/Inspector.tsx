// The fields and buttons under the drawing editor, which change the selected state or arc.
import { useSignal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import type {
  ArcLocator,
  ArcView,
  DrawingEdit,
  StateView,
} from "../../../../js/wasm/tropiscope.js";
import { formatWeightField, parseWeightField, showsProbabilities } from "../../panels/weight-units";
import { Checkbox } from "../../widgets/Choice";
import { messageOf } from "../../widgets/notices";
import { arcSource, editError } from "./edits";

/** What the inspector can ask the drawing editor to do. */
export interface Actions {
  apply(drawingEdit: DrawingEdit): void;
  /** Deletes the selected state or arc. */
  remove(): void;
  /** Returns the keyboard focus to the drawing. */
  focusDrawing(): void;
}

const weightName = () => (showsProbabilities.value ? "Probability" : "Cost");

/**
 * Returns the edit that makes a final state non-final, or a non-final state final with weight 0.
 */
export function toggleFinalEdit({ id, finalWeight }: StateView): DrawingEdit {
  return { setFinal: [id, Number.isFinite(finalWeight) ? Number.POSITIVE_INFINITY : 0] };
}

interface FieldsProps {
  /** Each field's current text, keyed by the field's label. */
  values: Record<string, string>;
  /** Returns the edit for the fields that were changed. It throws if a weight is invalid. */
  editFor(typedTexts: Partial<Record<string, string>>): DrawingEdit;
  actions: Actions;
  /** Whether the first field takes the keyboard focus when the form appears. */
  takesFocus?: boolean;
}

/**
 * Shows a form of text fields. Enter or leaving the form applies the changes, and Escape discards
 * them.
 */
function Fields({ values, editFor, actions, takesFocus }: FieldsProps) {
  const form = useRef<HTMLFormElement>(null);
  // The text of each field that the user has changed, by label.
  const typedTexts = useSignal<Record<string, string>>({});
  // The changes that were last applied. If this is the same object as `typedTexts`, none are
  // waiting.
  const applied = useRef(typedTexts.value);
  const clearTypedTexts = () => {
    applied.current = typedTexts.value = {};
  };
  useLayoutEffect(() => {
    if (takesFocus) form.current?.querySelector("input")?.focus();
  }, []);
  useLayoutEffect(() => {
    // The typed text stays in the fields until the engine's new values arrive.
    if (applied.current === typedTexts.value) clearTypedTexts();
  }, [Object.values(values).join("\n")]);
  /** Applies the typed changes, and returns false if they are invalid. */
  const apply = () => {
    if (applied.current === typedTexts.value) return true;
    try {
      actions.apply(editFor(typedTexts.value));
      applied.current = typedTexts.value;
      return true;
    } catch (error) {
      editError.value = messageOf(error);
      return false;
    }
  };
  /**
   * Applies the typed changes. An invalid weight is discarded, since the user has left the form,
   * but the labels are still applied.
   */
  const applyOnLeaving = () => {
    if (apply()) return;
    editError.value += " It stays as it was.";
    // "Reads" and "Writes" are the fields for the input and output labels.
    const { Reads, Writes } = typedTexts.value;
    if (Reads !== undefined || Writes !== undefined) actions.apply(editFor({ Reads, Writes }));
    clearTypedTexts();
  };
  return (
    <form
      ref={form}
      class="row"
      onSubmit={(event) => {
        event.preventDefault();
        if (apply()) actions.focusDrawing();
      }}
      onKeyDown={(event) => {
        if (event.key !== "Escape") return;
        clearTypedTexts();
        editError.value = "";
        actions.focusDrawing();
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
            value={typedTexts.value[label] ?? value}
            onFocus={(event) => event.currentTarget.select()}
            onInput={(event) => {
              typedTexts.value = { ...typedTexts.value, [label]: event.currentTarget.value };
            }}
          />
        </label>
      ))}
      <button type="submit">Set</button>
    </form>
  );
}

/** Shows the controls for a state: add an arc, make it the start or final, and delete it. */
export function StateInspector({ state, actions }: { state: StateView; actions: Actions }) {
  const { id, initial, finalWeight } = state;
  const name = `Final ${weightName().toLowerCase()}`;
  return (
    <>
      <b>State {id}</b>
      <button
        type="button"
        onClick={() => {
          actions.focusDrawing();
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
      <Checkbox
        checked={Number.isFinite(finalWeight)}
        onChange={() => actions.apply(toggleFinalEdit(state))}
      >
        Final
      </Checkbox>
      {Number.isFinite(finalWeight) && (
        <Fields
          key={`${id} ${name}`}
          values={{ [name]: formatWeightField(finalWeight) }}
          editFor={(typedTexts) => ({ setFinal: [id, parseWeightField(typedTexts[name] ?? "")] })}
          actions={actions}
        />
      )}
      <button type="button" onClick={actions.remove}>
        Delete
      </button>
    </>
  );
}

/**
 * A stable Preact key for each new arc. A new arc's `ArcLocator` changes when the engine replies,
 * and a key made from it would reset the fields and lose the typed text.
 */
const newArcKeys = new WeakMap<ArcLocator, number>();
let numNewArcs = 0;

function keyOfNewArc(locator: ArcLocator): number | undefined {
  if (!newArcKeys.has(locator)) newArcKeys.set(locator, numNewArcs++);
  return newArcKeys.get(locator);
}

interface ArcProps {
  /** The arc, or `undefined` for a new arc that the engine has not returned yet. */
  arc?: ArcView;
  /**
   * The arc's source, target and index among parallel arcs. The target is negative while it is a
   * new state that has no id yet.
   */
  locator: ArcLocator;
  /** Whether the user has just added the arc, in which case its first field takes the focus. */
  isNew?: boolean;
  actions: Actions;
}

/** Shows the controls for an arc: its input label, output label and weight, and Delete. */
export function ArcInspector({ arc, locator, isNew, actions }: ArcProps) {
  const { input = "ε", output = "ε", weight = 0 } = arc ?? {};
  const name = weightName();
  const editFor = ({ Reads, Writes, [name]: weight }: Partial<Record<string, string>>) => ({
    setArc: {
      arc: locator,
      input: Reads?.trim(),
      output: Writes?.trim(),
      weight: weight === undefined ? undefined : parseWeightField(weight),
    },
  });
  return (
    <>
      <b>
        Arc {locator.source} → {locator.target < 0 ? "…" : locator.target}
      </b>
      <Fields
        key={`${isNew ? keyOfNewArc(locator) : Object.values(locator)} ${name}`}
        values={{ Reads: input, Writes: output, [name]: formatWeightField(weight) }}
        editFor={editFor}
        actions={actions}
        takesFocus={isNew}
      />
      <button type="button" onClick={actions.remove}>
        Delete
      </button>
    </>
  );
}
