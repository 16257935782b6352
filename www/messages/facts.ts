// What a lesson can ask the engine.
export type FactName =
  | "states"
  | "arcs"
  | "arcWeight"
  | "potential"
  | "pushedWeight"
  | "weightWithoutEpsilons"
  | "theta"
  | "kappa"
  | "cost"
  | "output"
  | "totalSurvivors"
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
  | "empty";

export interface Fact {
  /** As the lesson writes it, such as `entry(0,2)`. */
  text: string;
  name: FactName;
  args: number[];
}

/** Null where it is undefined, or cannot be worked out. */
export type FactValue = number | string | null;
