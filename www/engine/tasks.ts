// One-off jobs that the page asks of the worker.
import { textOf } from "../../js/wasm/tropiscope.js";
import { planOpening } from "../files/plan";
import { modelAsText, writeExport } from "./exports";
import { changeWeight } from "./readers";

export const tasks = { planOpening, textOf, changeWeight, writeExport, modelAsText };
