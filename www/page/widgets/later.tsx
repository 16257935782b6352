import { signal } from "@preact/signals";
import type { ComponentType } from "preact";
import { messageOf } from "./notices";

/** A component whose code is fetched when it is first shown. */
export function later<Props extends object>(
  load: () => Promise<ComponentType<Props>>,
  Meanwhile: ComponentType<Props> = () => null,
): ComponentType<Props> {
  const loaded = signal(Meanwhile);
  let isRequested = false;
  const show = (component: ComponentType<Props>) => {
    loaded.value = component;
  };
  return (props) => {
    if (!isRequested) {
      load().then(show, (error) =>
        show(() => (
          <p class="empty">This part could not be loaded ({messageOf(error)}). Reload the page.</p>
        )),
      );
    }
    isRequested = true;
    return <loaded.value {...props} />;
  };
}
