// A form to put around controls whose values change many times a second, for speed. At each change,
// Chromium's autofill scans the control's whole form, or the whole page if the control has no form.
import type { ComponentChildren } from "preact";

export function LiveFields(props: { class: string; children: ComponentChildren }) {
  return (
    <form class={props.class} autocomplete="off" onSubmit={(event) => event.preventDefault()}>
      {props.children}
    </form>
  );
}
