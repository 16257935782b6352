// The legend of a plot or a graph: a list of small sample marks (swatches), each with its meaning.

/**
 * The kinds of swatch. The style sheets give each its colour and dashes, by the class
 * `swatch-<kind>`. The caller supplies the text that says what it means.
 */
export type Swatch =
  | "survivor" // A state that pruning kept.
  | "theta" // A state pruned by the beam θ.
  | "kappa" // A state pruned by the max-active limit κ.
  | "pointer" // A back-pointer.
  | "bow" // An ε arc within one frame of the trellis.
  | "leader" // The best path up to the current frame.
  | "path" // The final best path.
  | "changed" // An arc that a transform reweighted.
  | "added" // A state or an arc that a transform added.
  | "removed" // One that a transform removed, or that was just pruned.
  | "dead" // A state or an arc from which no final state can be reached.
  | "lost" // The true best path, which pruning lost.
  | "near" // A point on a near-best path, or a recommended setting.
  | "theta-trace" // θ over time.
  | "pushed" // A variant, such as the weight-pushed machine or an alternative path.
  | "hull" // A tropical convex hull.
  | "hexagon" // The costs of three states that lie within θ of each other.
  | "first-curve" // The first of two tropical curves.
  | "second-curve" // The second of them.
  | "zero" // An arc whose weight is 0.
  | "negative" // An arc whose weight is negative.
  | "far" // A plotted subset that has an infinite residual weight.
  | "cycle" // A cycle that caused an error.
  | "rival" // The second of two cycles.
  | "posterior" // The shade of a state that holds much of the total.
  | "said" // The path of the reference transcript.
  | "chosen"; // The setting that the user has selected.

const CIRCLE = "M6 7a5 5 0 1010 0a5 5 0 10-10 0";

/** The SVG path of each swatch that is not a horizontal line. */
const SHAPES: Partial<Record<Swatch, string>> = {
  survivor: CIRCLE,
  bow: "M8 1q12 6 0 12",
  theta: "M7 3l8 8M15 3l-8 8",
  near: CIRCLE,
  far: CIRCLE,
  hexagon: "M5 13V7l6-6h6v6l-6 6z",
  chosen: "M6 2h10v10H6z",
  posterior: "M3 1h16v12H3z",
  kappa: "M7 3h8v8H7z",
};

/** Shows each swatch with its text. An item whose text is `false` or missing is left out. */
export function Legend({ items }: { items: Partial<Record<Swatch, string | false>> }) {
  const entries = Object.entries(items).filter(([, meaning]) => meaning) as [Swatch, string][];
  return (
    <ul class="legend">
      {entries.map(([swatch, meaning]) => (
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
