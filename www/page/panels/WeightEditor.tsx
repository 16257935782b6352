// The pop-up form that edits one weight where it is drawn, in a graph or a matrix. The new weight
// is written into the text that it came from, as a change that can be undone.

import { useSignal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import { clamp } from "../widgets/clamp";
import { messageOf } from "../widgets/notices";
import { endWeightEdit, setWeight, type WeightEdit, weightEdit } from "./weight-edits";
import { formatWeightField, parseWeightField, showsProbabilities } from "./weight-units";

/** The form's width in pixels. */
const WIDTH = 260;

/** Shows the form under the weight that was clicked, kept inside the window. */
function Form({ edit }: { edit: WeightEdit }) {
  const { opener, weightLocation, weight } = edit;
  const field = useRef<HTMLInputElement>(null);
  const error = useSignal("");
  // `weightLocation` says which weight is edited, so the field is filled again for each new weight.
  useLayoutEffect(() => {
    if (field.current) field.current.value = formatWeightField(weight);
    field.current?.focus();
    field.current?.select();
  }, [weightLocation]);

  const close = () => {
    endWeightEdit();
    // The focus returns to the weight, unless the user has moved it elsewhere while the engine
    // worked.
    if (!document.activeElement?.matches("body, .weight-editor *")) return;
    if (opener instanceof HTMLElement || opener instanceof SVGElement) opener.focus();
  };
  const submit = async (event: Event) => {
    event.preventDefault();
    try {
      await setWeight(edit, parseWeightField(field.current?.value ?? ""));
      close();
    } catch (failure) {
      error.value = messageOf(failure);
    }
  };
  const { left, bottom } = (opener.querySelector("text") ?? opener).getBoundingClientRect();
  return (
    <form
      class="weight-editor row"
      style={{
        left: `${clamp(left, 4, innerWidth - WIDTH - 4)}px`,
        top: `${Math.min(bottom + 4, innerHeight - 90)}px`,
        width: `${WIDTH}px`,
      }}
      onSubmit={submit}
      onKeyDown={(event) => event.key === "Escape" && close()}
      onFocusOut={({ currentTarget, relatedTarget }) => {
        if (!currentTarget.contains(relatedTarget as Node | null)) endWeightEdit();
      }}
    >
      <label class="field">
        {showsProbabilities.value ? "Probability" : "Weight"}{" "}
        <input ref={field} type="text" class="number" autocomplete="off" />
      </label>
      <button type="submit" class="primary" onPointerDown={(event) => event.preventDefault()}>
        Set
      </button>
      {error.value && (
        <span class="field-error" role="alert">
          {error.value}
        </span>
      )}
    </form>
  );
}

/** Shows the form while a weight is being edited. */
export function WeightEditor() {
  return weightEdit.value && <Form edit={weightEdit.value} />;
}
