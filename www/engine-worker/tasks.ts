// One-off jobs that the page asks of the worker.
import { textOf } from "../../js/wasm/tropiscope.js";
import { model } from "./decoding";
import { modelAsText, writeExport } from "./exports";
import { planOpening } from "./files";
import { changeWeight } from "./readers";

const findState = (query: string) => model.value.findState(query);

export const tasks = { planOpening, findState, textOf, changeWeight, writeExport, modelAsText };
