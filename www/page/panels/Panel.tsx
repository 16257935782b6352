// The frame around each part of a view: a title, optional controls, and a button that enlarges it.
import { useComputed } from "@preact/signals";
import { type ComponentChildren, createContext } from "preact";
import { useEffect, useId } from "preact/hooks";
import type { Results } from "../../messages/results";
import { isStale } from "../engine/results";
import { isTerm } from "../widgets/glossary";
import { IconButton } from "../widgets/IconButton";
import { Term } from "../widgets/Term";
import { type PanelId, panelAttributes } from "../workspace/panel-ids";
import { enlargedPanelKey } from "./enlarge";
import { useStableHeight } from "./stable-height";

interface Props {
  /**
   * The id by which lessons and embeds refer to the panel. If the glossary has it, the title shows
   * the definition.
   */
  id: PanelId;
  title: string;
  /** The accessible name, if it differs from the title. */
  label?: string;
  class: string;
  /**
   * The name of the result, computed in the engine's worker, that the panel shows. While an error
   * prevents that result from being recomputed, the last good contents stay, dimmed.
   */
  resultName?: keyof Results;
  /** Whether the contents are older than what the user has typed. They are then dimmed too. */
  isOutdated?: boolean;
  /** A legend or controls to put beside the title. */
  aside?: ComponentChildren;
  children: ComponentChildren;
}

/** The name of the engine result that the enclosing panel shows. */
export const PanelResultContext = createContext<keyof Results | undefined>(undefined);

export function Panel({
  id,
  title,
  label = title,
  class: className,
  resultName,
  isOutdated,
  aside,
  children,
}: Props) {
  // Several panels can have the same `id`, so the enlarged one is identified by this key.
  const key = useId();
  const head = useStableHeight<HTMLDivElement>();
  const isEnlarged = useComputed(() => enlargedPanelKey.value === key).value;
  const restore = () => {
    if (enlargedPanelKey.peek() === key) enlargedPanelKey.value = null;
  };
  // If the enlarged panel is removed, the others are shown again.
  useEffect(() => restore, []);
  return (
    <section
      class={`panel ${className}${isEnlarged ? " enlarged" : ""}`}
      aria-label={label}
      {...panelAttributes(id)}
    >
      <div ref={head} class="panel-head">
        <h2>{isTerm(id) ? <Term name={id}>{title}</Term> : title}</h2>
        {aside}
      </div>
      <span class="enlarge">
        <IconButton
          icon={isEnlarged ? "shrink" : "enlarge"}
          label={isEnlarged ? "Show all panels" : "Enlarge"}
          onClick={() => {
            enlargedPanelKey.value = isEnlarged ? null : key;
          }}
        />
      </span>
      <div
        class={
          isOutdated || (resultName && isStale(resultName)) ? "panel-body stale" : "panel-body"
        }
      >
        <PanelResultContext value={resultName}>{children}</PanelResultContext>
      </div>
    </section>
  );
}
