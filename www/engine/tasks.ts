// One-off jobs that the page asks of the worker.
import { planOpening } from "../files/plan";
import { changeWeight } from "./readers";

export const tasks = { planOpening, changeWeight };
