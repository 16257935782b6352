import { type ComponentChildren, createContext } from "preact";
import type { Results } from "../../messages/results";
import { isStale } from "../engine/results";
import { isTerm } from "../widgets/glossary";
import { Term } from "../widgets/Term";
import { type PanelId, panel } from "../workspace/panel-ids";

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
  return (
    <section class={`panel ${name}`} aria-label={label} {...panel(id)}>
      <div class="panel-head">
        <h2>{isTerm(id) ? <Term name={id}>{title}</Term> : title}</h2>
        {aside}
      </div>
      <div class={shows && isStale(shows) ? "panel-body stale" : "panel-body"}>
        <ResultShown value={shows}>{children}</ResultShown>
      </div>
    </section>
  );
}
