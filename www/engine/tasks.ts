// One-off jobs that the page asks of the worker.
import { planOpening } from "../files/plan";

export const tasks = { planOpening };
