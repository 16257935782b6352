import { useComputed } from "@preact/signals";
import { type ComponentChildren, createContext } from "preact";
import { useEffect, useId } from "preact/hooks";
import type { Results } from "../../messages/results";
import { isStale } from "../engine/results";
import { isTerm } from "../widgets/glossary";
import { IconButton } from "../widgets/IconButton";
import { Term } from "../widgets/Term";
import { type PanelId, panel } from "../workspace/panel-ids";
import { enlarged } from "./room";
import { useSteadyHeight } from "./steady";

interface Props {
  id: PanelId;
  title: string;
  /** Its accessible name, if that is not its title. */
  label?: string;
  class: string;
  /** The result on show. While it cannot be renewed, the last good picture stays, dimmed. */
  shows?: keyof Results;
  /** Beside the title: a legend or controls. */
  aside?: ComponentChildren;
  children: ComponentChildren;
}

/** The result that the surrounding panel shows. */
export const ResultShown = createContext<keyof Results | undefined>(undefined);

export function Panel({ id, title, label = title, class: name, shows, aside, children }: Props) {
  const key = useId();
  const head = useSteadyHeight<HTMLDivElement>();
  const isEnlarged = useComputed(() => enlarged.value === key).value;
  const restore = () => {
    if (enlarged.peek() === key) enlarged.value = null;
  };
  useEffect(() => restore, []);
  return (
    <section
      class={`panel ${name}${isEnlarged ? " enlarged" : ""}`}
      aria-label={label}
      {...panel(id)}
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
            enlarged.value = isEnlarged ? null : key;
          }}
        />
      </span>
      <div class={shows && isStale(shows) ? "panel-body stale" : "panel-body"}>
        <ResultShown value={shows}>{children}</ResultShown>
      </div>
    </section>
  );
}
