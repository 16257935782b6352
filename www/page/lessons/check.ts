// Checks a student's work on a lesson's task against facts, which are values that the engine
// computes from the workspace, such as the decode's cost.

import type { FactValue } from "../../messages/facts";
import type { Task } from "./lesson";

/** The comparison in the middle of a goal `[left, relation, right]`, such as "<=". */
type Relation = Task["goals"][number][1];

/** Added to the tolerance, so that floating-point error cannot fail an answer at its limit. */
const ROUNDING_SLACK = 1e-12;

/**
 * Returns whether `left relation right` is true. The tolerance applies only to "=" between numbers.
 * Other values can only be equal, and a fact that is not yet computed equals nothing.
 */
function holds(
  left: FactValue | undefined,
  relation: Relation,
  right: FactValue | undefined,
  tolerance: number,
): boolean {
  if (typeof left !== "number" || typeof right !== "number")
    return relation === "=" && left !== undefined && left === right;
  const isEqual = left === right || Math.abs(left - right) <= tolerance + ROUNDING_SLACK;
  return {
    "=": isEqual,
    "<": left < right,
    "<=": left <= right,
    ">": left > right,
    ">=": left >= right,
  }[relation];
}

/**
 * Returns whether a task is solved: the student's answer equals the fact that `answer` names, if it
 * names one, and every goal holds. A goal compares a fact with a constant or another fact.
 */
export function isSolved(
  { answer, goals, tolerance }: Task,
  facts: Record<string, FactValue>,
  studentAnswer: number,
): boolean {
  const evaluate = (value: Task["goals"][number][2]) => {
    if (typeof value === "string") return facts[value];
    return typeof value === "number" ? value : (value?.text ?? null);
  };
  const isAnswerRight = answer === undefined || holds(studentAnswer, "=", facts[answer], tolerance);
  return (
    isAnswerRight &&
    goals.every(([left, relation, right]) =>
      holds(facts[left], relation, evaluate(right), tolerance),
    )
  );
}
