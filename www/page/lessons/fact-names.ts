// Parses references to facts. A fact is a value that a lesson can ask the engine to compute from
// the workspace, written as a name with any numeric arguments, such as `cost` or `entry(0,2)`.
// docs/lessons.md defines each fact.

import type { Fact, FactName } from "../../messages/facts";

/** The number of arguments that each fact takes. */
const FACT_ARITIES: Record<FactName, number> = {
  states: 0,
  arcs: 0,
  arcWeight: 2,
  potential: 1,
  pushedWeight: 2,
  weightWithoutEpsilons: 2,
  theta: 0,
  kappa: 0,
  scale: 0,
  wordPenalty: 0,
  cost: 0,
  output: 0,
  totalSurvivors: 0,
  total: 0,
  totalGain: 0,
  posterior: 2,
  frame: 0,
  best: 0,
  eta: 0,
  survivors: 0,
  stateCost: 1,
  widestGap: 0,
  nu: 0,
  epsilon: 0,
  entropy: 0,
  bestCost: 0,
  costLost: 0,
  deathFrame: 0,
  deathMargin: 0,
  safeTheta: 0,
  leastExactTheta: 0,
  entry: 2,
  power: 3,
  eigenvalue: 0,
  line: 1,
  softSum: 2,
  allPaths: 0,
  bounded: 0,
  empty: 0,
  valueAt: 2,
  ties: 2,
  terms: 0,
  degree: 0,
  regions: 0,
  root: 1,
  multiplicity: 1,
  vertices: 0,
  cycles: 0,
  greatestWeight: 0,
  crossings: 0,
  crossingSum: 0,
  crossingAt: 2,
  pairDegree: 1,
  hullPoints: 0,
  statePotential: 1,
  extremePoints: 0,
  inHull: 0,
  negativeArcs: 0,
  reweighted: 2,
};

/** Splits a fact's text into its name and arguments, without validating them. */
export function parseFact(text: string): Fact {
  const [name, ...args] = text.split(/[(),\s]+/).filter(Boolean);
  return { text, name: name as FactName, args: args.map(Number) };
}

/** Returns whether the text names a known fact, with the right number of finite arguments. */
export function isFact(text: string): boolean {
  const { name, args } = parseFact(text);
  return FACT_ARITIES[name] === args.length && args.every(Number.isFinite);
}
