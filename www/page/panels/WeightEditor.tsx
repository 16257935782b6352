// The small form that changes one weight where it is drawn. The text follows, as a step of undo.
import { signal, useSignal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Site } from "../../../js/wasm/tropiscope.js";
import { runTask } from "../engine/client";
import { parseNumber, spell } from "../widgets/NumberField";
import { messageOf } from "../widgets/notices";
import { commit, snapshot, workspace } from "../workspace/store";
import { isStale } from "./Panel";

export type Editable = "model" | "matrix";

interface Editing {
  opener: Element;
  source: Editable;
  site: Site;
  weight: number;
}

const WIDTH = 260;
const editing = signal<Editing | null>(null);

/** A transformed machine's weights are results, and are written nowhere. */
export function editableIfUntransformed(): Editable | undefined {
  return workspace.push || workspace.removeEpsilons ? undefined : "model";
}

export function canEdit(source: Editable | undefined): source is Editable {
  if (source === "model" && workspace.modelKind !== "machine") return false;
  return source !== undefined && typeof workspace[source].content === "string";
}

export function editWeight(opener: Element, source: Editable, site: Site, weight: number): void {
  // An old picture's arc numbers may mean other arcs in the new text.
  if (source === "model" && isStale("model")) return;
  editing.value = { opener, source, site, weight };
}

function Form({ opener, source, site, weight }: Editing) {
  const field = useRef<HTMLInputElement>(null);
  const error = useSignal("");
  useLayoutEffect(() => {
    if (field.current) field.current.value = spell(weight);
    field.current?.focus();
    field.current?.select();
  }, [site]);

  const close = () => {
    editing.value = null;
    if (opener instanceof HTMLElement || opener instanceof SVGElement) opener.focus();
  };
  const submit = async (event: Event) => {
    event.preventDefault();
    const weight = parseNumber(field.current?.value ?? "");
    try {
      const content = await runTask("changeWeight", { from: snapshot(), source, site, weight });
      commit({ [source]: { ...workspace[source], content } });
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
        if (!currentTarget.contains(relatedTarget as Node | null)) editing.value = null;
      }}
    >
      <label class="field">
        Weight <input ref={field} type="text" class="number" autocomplete="off" />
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
  return editing.value && <Form {...editing.value} />;
}
