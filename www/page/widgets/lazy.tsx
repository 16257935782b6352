// Lazy loading of components, which keeps large ones out of the page's first download.
import { signal } from "@preact/signals";
import type { ComponentType } from "preact";
import { messageOf } from "./notices";

/**
 * Returns a component that fetches its code when it is first rendered. It shows `Placeholder` until
 * then, and an error message if loading fails.
 */
export function lazyComponent<Props extends object>(
  load: () => Promise<ComponentType<Props>>,
  Placeholder: ComponentType<Props> = () => null,
): ComponentType<Props> {
  const loaded = signal(Placeholder);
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
