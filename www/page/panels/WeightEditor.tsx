// The small form that changes one weight where it is drawn. The text follows, and undo takes it back.
import { useSignal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import { messageOf } from "../widgets/notices";
import { endWeightEdit, setWeight, type WeightEdit, weightEdit } from "./weight-edits";
import { readWeight, showsProbabilities, typedWeight } from "./weight-units";

const WIDTH = 260;

function Form({ edit }: { edit: WeightEdit }) {
  const { opener, site, weight } = edit;
  const field = useRef<HTMLInputElement>(null);
  const error = useSignal("");
  useLayoutEffect(() => {
    if (field.current) field.current.value = typedWeight(weight);
    field.current?.focus();
    field.current?.select();
  }, [site]);

  const close = () => {
    endWeightEdit();
    // The user may have gone on to type elsewhere while the engine worked.
    if (!document.activeElement?.matches("body, .weight-editor *")) return;
    if (opener instanceof HTMLElement || opener instanceof SVGElement) opener.focus();
  };
  const submit = async (event: Event) => {
    event.preventDefault();
    try {
      await setWeight(edit, readWeight(field.current?.value ?? ""));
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
        left: `${Math.max(4, Math.min(left, innerWidth - WIDTH - 4))}px`,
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

export function WeightEditor() {
  return weightEdit.value && <Form edit={weightEdit.value} />;
}
