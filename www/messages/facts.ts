// A fact is a named value, such as the best path's cost, that a lesson quotes in its text or uses
// to check an answer. The engine computes facts from the current workspace; each one is defined in
// engine-worker/facts.ts.

/** The names of the facts. Lesson files contain these names, so they never change. */
export type FactName =
  | "states"
  | "arcs"
  | "arcWeight"
  | "potential"
  | "pushedWeight"
  | "weightWithoutEpsilons"
  | "theta"
  | "kappa"
  | "scale"
  | "wordPenalty"
  | "cost"
  | "output"
  | "totalSurvivors"
  | "total"
  | "totalGain"
  | "posterior"
  | "frame"
  | "best"
  | "eta"
  | "survivors"
  | "stateCost"
  | "widestGap"
  | "nu"
  | "epsilon"
  | "entropy"
  | "bestCost"
  | "costLost"
  | "deathFrame"
  | "deathMargin"
  | "safeTheta"
  | "leastExactTheta"
  | "entry"
  | "power"
  | "eigenvalue"
  | "line"
  | "softSum"
  | "allPaths"
  | "bounded"
  | "empty"
  | GeometryFactName;

/** The facts that the Rust core computes by name, from the fields of the Geometry view. */
export type GeometryFactName =
  | "valueAt"
  | "ties"
  | "terms"
  | "degree"
  | "regions"
  | "root"
  | "multiplicity"
  | "vertices"
  | "cycles"
  | "greatestWeight"
  | "crossings"
  | "crossingSum"
  | "crossingAt"
  | "pairDegree"
  | "hullPoints"
  | "statePotential"
  | "extremePoints"
  | "inHull"
  | "negativeArcs"
  | "reweighted";

/** A request for the value of one fact. */
export interface Fact {
  /** The fact as the lesson writes it, such as `entry(0,2)`. */
  text: string;
  name: FactName;
  /** The numbers in the brackets. */
  args: number[];
}

/** The value of a fact. It is null if the fact is undefined or cannot be computed. */
export type FactValue = number | string | null;
