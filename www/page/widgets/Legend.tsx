export type Swatch =
  | "survivor"
  | "theta"
  | "kappa"
  | "pointer"
  | "bow"
  | "leader"
  | "path"
  | "changed"
  | "added"
  | "removed"
  | "dead"
  | "lost"
  | "near"
  | "theta-trace"
  | "pushed"
  | "hull"
  | "hexagon"
  | "far"
  | "cycle"
  | "rival"
  | "said"
  | "chosen";

const SHAPES: Partial<Record<Swatch, string>> = {
  survivor: "M6 7a5 5 0 1010 0a5 5 0 10-10 0",
  bow: "M8 1q12 6 0 12",
  theta: "M7 3l8 8M15 3l-8 8",
  near: "M6 7a5 5 0 1010 0a5 5 0 10-10 0",
  far: "M6 7a5 5 0 1010 0a5 5 0 10-10 0",
  hexagon: "M5 13V7l6-6h6v6l-6 6z",
  chosen: "M6 2h10v10H6z",
  kappa: "M7 3h8v8H7z",
};

export function Legend({ items }: { items: Partial<Record<Swatch, string | false>> }) {
  const shown = Object.entries(items).filter(([, meaning]) => meaning) as [Swatch, string][];
  return (
    <ul class="legend">
      {shown.map(([swatch, meaning]) => (
        <li key={swatch}>
          <svg viewBox="0 0 22 14" aria-hidden="true" class={`swatch-${swatch}`}>
            <path d={SHAPES[swatch] ?? "M1 7h20"} />
          </svg>
          {meaning}
        </li>
      ))}
    </ul>
  );
}
