import type { FactValue } from "../../messages/facts";
import type { Task } from "./lesson";

type Relation = Task["goals"][number][1];

function holds(
  left: FactValue | undefined,
  relation: Relation,
  right: FactValue | undefined,
  tolerance: number,
): boolean {
  if (typeof left !== "number" || typeof right !== "number")
    return relation === "=" && left !== undefined && left === right;
  const isEqual = left === right || Math.abs(left - right) <= tolerance + 1e-12;
  return {
    "=": isEqual,
    "<": left < right,
    "<=": left <= right,
    ">": left > right,
    ">=": left >= right,
  }[relation];
}

export function isSolved(
  { answer, goals, tolerance }: Task,
  facts: Record<string, FactValue>,
  given: number,
): boolean {
  const isRight = answer === undefined || holds(given, "=", facts[answer], tolerance);
  return (
    isRight &&
    goals.every(([left, relation, right]) =>
      holds(facts[left], relation, typeof right === "string" ? facts[right] : right, tolerance),
    )
  );
}
