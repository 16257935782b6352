// An error message in the page, which screen readers announce when it appears.
import type { ComponentChildren } from "preact";

export function ErrorMessage({ children }: { children: ComponentChildren }) {
  return (
    <p class="message error" role="alert">
      {children}
    </p>
  );
}
