import type { ComponentChildren } from "preact";

/**
 * For controls whose values change many times a second. At each change Chromium's autofill looks
 * through the control's whole form, which is the whole page for one that has none.
 */
export function LiveFields(props: { class: string; children: ComponentChildren }) {
  return (
    <form class={props.class} autocomplete="off" onSubmit={(event) => event.preventDefault()}>
      {props.children}
    </form>
  );
}
