import { signal } from "@preact/signals";
import type { ComponentType } from "preact";
import { messageOf } from "../state/notices";

/** A component whose code is fetched when it is first shown. */
export function later(load: () => Promise<ComponentType>): ComponentType {
  const loaded = signal<ComponentType | undefined>(undefined);
  let isRequested = false;
  const show = (component: ComponentType) => {
    loaded.value = component;
  };
  return () => {
    if (!isRequested) {
      load().then(show, (error) =>
        show(() => (
          <p class="empty">This part could not be loaded ({messageOf(error)}). Reload the page.</p>
        )),
      );
    }
    isRequested = true;
    return loaded.value ? <loaded.value /> : null;
  };
}
