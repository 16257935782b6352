// One-off jobs that the page asks of the worker.
import { textOf } from "../../js/wasm/tropiscope.js";
import { planOpening } from "../files/plan";
import { modelAsText, writeExport } from "./exports";
import { model } from "./pipeline";
import { changeWeight } from "./readers";

const findState = (query: string) => model.value.findState(query);

export const tasks = { planOpening, findState, textOf, changeWeight, writeExport, modelAsText };
