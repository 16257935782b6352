// A button that shows an icon in place of text, and the page's set of icons.

/** The icons as SVG paths on a 20 × 20 grid. A path that ends in `z` is filled. */
const PATHS = {
  first: "M5 4v12M15 4l-7 6 7 6z",
  back: "M13 4l-6 6 6 6",
  play: "M6 4l10 6-10 6z",
  pause: "M6 4h2v12H6zM12 4h2v12h-2z",
  next: "M7 4l6 6-6 6",
  last: "M15 4v12M5 4l7 6-7 6z",
  undo: "M7 4L3 8l4 4M3 8h9a4 4 0 010 8H9",
  redo: "M13 4l4 4-4 4M17 8H8a4 4 0 000 8h3",
  close: "M5 5l10 10M15 5L5 15",
  plus: "M10 4v12M4 10h12",
  minus: "M4 10h12",
  edit: "M4 16l1-4 8-8 3 3-8 8-4 1M11 6l3 3",
  enlarge: "M12 3h5v5M17 3l-6 6M8 17H3v-5M3 17l6-6",
  shrink: "M16 9h-5V4M11 9l6-6M4 11h5v5M9 11l-6 6",
  fold: "M3 4v12M15 5l-5 5 5 5M10 10h7",
  unfold: "M3 4v12M12 5l5 5-5 5M8 10h9",
  fit: "M3 7V3h4M13 3h4v4M17 13v4h-4M7 17H3v-4",
  pan: "M10 2v16M2 10h16M7.5 4.5L10 2l2.5 2.5M7.5 15.5L10 18l2.5-2.5M4.5 7.5L2 10l2.5 2.5M15.5 7.5L18 10l-2.5 2.5",
};

interface Props {
  icon: keyof typeof PATHS;
  /** The accessible name, which is also the tooltip. */
  label: string;
  disabled?: boolean;
  /** Whether the button is styled as the main action. */
  primary?: boolean;
  /** For a button that shows and hides a section, whether the section is shown. */
  expanded?: boolean;
  /** For a button that switches a mode on and off, whether the mode is on. */
  pressed?: boolean;
  onClick(): void;
}

export function IconButton({ icon, label, primary, expanded, pressed, disabled, onClick }: Props) {
  return (
    <button
      type="button"
      class={primary ? "icon primary" : "icon"}
      aria-label={label}
      aria-expanded={expanded}
      aria-pressed={pressed}
      title={label}
      // The `disabled` attribute would drop the focus from a button that its own press disables.
      aria-disabled={disabled || undefined}
      tabIndex={disabled ? -1 : undefined}
      onClick={disabled ? undefined : onClick}
    >
      <svg viewBox="0 0 20 20" aria-hidden="true" class={PATHS[icon].endsWith("z") ? "solid" : ""}>
        <path d={PATHS[icon]} />
      </svg>
    </button>
  );
}
