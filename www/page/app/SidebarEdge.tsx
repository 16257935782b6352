import { useSignal } from "@preact/signals";

const NARROWEST = 260;
const KEY_PIXELS = 24;
const KEYS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 };

/** The sidebar keeps its width when the window's changes, so this divider works in pixels. */
export function SidebarEdge() {
  const percent = useSignal(24);
  const setWidth = ({ currentTarget }: Event, wanted?: number) => {
    const { style } = (currentTarget as Element).parentElement as HTMLElement;
    const width = Math.max(NARROWEST, Math.min(wanted ?? 0, innerWidth / 2));
    style.setProperty("--side", wanted === undefined ? "" : `${width}px`);
    percent.value = Math.round(
      (100 * (currentTarget as Element).getBoundingClientRect().left) / innerWidth,
    );
  };
  return (
    <hr
      class="divider between-columns sidebar-edge"
      tabIndex={0}
      aria-label="Sidebar width"
      aria-orientation="vertical"
      aria-valuenow={percent.value}
      title="Drag to resize. Double-click to put back."
      onPointerDown={(event) => {
        event.preventDefault();
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={(event) =>
        event.currentTarget.hasPointerCapture(event.pointerId) && setWidth(event, event.clientX)
      }
      onDblClick={(event) => setWidth(event)}
      onKeyDown={(event) => {
        const direction = KEYS[event.key];
        if (!direction) return;
        event.preventDefault();
        setWidth(event, event.currentTarget.getBoundingClientRect().left + direction * KEY_PIXELS);
      }}
    />
  );
}
