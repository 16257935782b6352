// What the chain implies for the machine on show. The engine is told, and the views ask.
import type { Total } from "../../../js/wasm/tropiscope.js";
import type { Ancestry, Recogniser, Subject, TableRow } from "../../messages/engine";
import type { Construction, Step } from "../../messages/workspace";
import { type Chain, endOf, feeding, lineage, modelOf, operationOf, stepOf } from "./chain";
import { isSimple, switchSettings, switchSteps } from "./switches";

const effectOf = (step: Step) => (step.enabled ? operationOf(step.operation).effect : "adjusts");

/** The machine or step nearest the head that has the same weighted strings as `id`. */
function equivalentRoot(chain: Chain, id: string): string {
  const step = stepOf(chain, id);
  return step && effectOf(step) !== "changes" ? equivalentRoot(chain, step.operands[0] ?? "") : id;
}

function compositionsIn({ steps }: Chain, id: string): Step[] {
  return lineage({ steps, shown: id }).filter(
    (step) => step.enabled && step.operation === "compose",
  );
}

/** A composition of a topology with something made from a lexicon for that topology. */
function recogniserIn(chain: Chain, id: string): Recogniser | null {
  for (const { id: graphId, operands } of compositionsIn(chain, id)) {
    const [topologyId = "", shown = ""] = operands;
    const lexicon = lineage({ steps: chain.steps, shown }).find(
      (step) => ["spell", "fitLexicon"].includes(step.operation) && step.operands[1] === topologyId,
    );
    if (lexicon) return { topologyId, lexiconId: lexicon.id, graphId };
  }
  return null;
}

/** The recogniser that the machine on show is made from, or shares a part with. */
export function recogniserAround(chain: Chain): Recogniser | null {
  const sharesHead = (id: string) => feeding(chain, id).has(modelOf(chain).id);
  const ends = [endOf(chain), ...chain.steps.map(({ id }) => id).filter(sharesHead)];
  return ends.map((id) => recogniserIn(chain, id)).find(Boolean) ?? null;
}

/** What reads tokens or words, and so cannot read frames by itself. */
function isInnerPart(chain: Chain): boolean {
  const recogniser = recogniserAround(chain);
  if (!recogniser) return false;
  const isIn = (id: string) => feeding(chain, id).has(modelOf(chain).id);
  return isIn(recogniser.graphId) && !isIn(recogniser.topologyId);
}

/** What to decode: the machine on show, or if that is an inner part, the end of its recogniser. */
export function wholeOf(chain: Chain): string {
  const graphId = isInnerPart(chain) && recogniserAround(chain)?.graphId;
  return graphId ? endOf({ ...chain, shown: graphId }) : chain.shown;
}

function tableRows(chain: Chain, endId: string): TableRow[] {
  const used = feeding(chain, endId);
  const own = lineage({ steps: chain.steps, shown: endId });
  const readers = [own[0]?.operands[0] ?? endId, ...own.map(({ id }) => id)];
  const frontOf = (id: string) =>
    compositionsIn(chain, endId).find(
      ({ operands: [, second = ""] }) =>
        equivalentRoot(chain, second) === equivalentRoot(chain, id) &&
        feeding(chain, second).has(id),
    )?.operands[0] ?? null;
  return [...chain.machines, ...chain.steps.filter(({ enabled }) => enabled)]
    .filter(({ id }) => used.has(id))
    .map(({ id }) => ({ id, readsInput: readers.includes(id), frontId: frontOf(id) }));
}

/** The step on show, or else the nearest such step, or else the machines as they are. */
function subjectOf(chain: Chain, operation: Construction): Subject {
  const { steps, machines, shown } = chain;
  const such = steps.filter((step) => step.operation === operation);
  const step =
    such.findLast(({ id }) => feeding(chain, shown).has(id)) ??
    such.find(({ id }) => feeding(chain, id).has(shown));
  if (step) return { stepId: step.id, operands: step.operands };
  const operands = operation === "compose" ? machines.slice(0, 2).map(({ id }) => id) : [shown];
  return { stepId: null, operands };
}

export function ancestryOf(chain: Chain): Ancestry {
  const { removeEpsilons, push } = switchSteps(chain);
  const unpushedId = push?.operands[0] ?? chain.shown;
  const [step, modelId, endId] = [stepOf(chain, chain.shown), modelOf(chain).id, endOf(chain)];
  const recogniser = recogniserIn(chain, endId);
  return {
    modelId,
    baseId: removeEpsilons?.operands[0] ?? unpushedId,
    trim: switchSettings(chain, "removeEpsilons").trim as boolean,
    total: switchSettings(chain, "push").total as Total,
    unpushedId,
    pushStepId: push?.id ?? null,
    isPushed: push?.enabled ?? false,
    readerId: equivalentRoot(chain, chain.shown),
    keepsModelsStates: lineage(chain).every((step) => effectOf(step) === "adjusts"),
    beforeId: isSimple(chain) ? modelId : (step?.operands[0] ?? chain.shown),
    isDerivation: step !== undefined && effectOf(step) !== "adjusts",
    endId,
    endReaderId: equivalentRoot(chain, endId),
    recogniser,
    isInnerPart: isInnerPart(chain),
    tableRows: tableRows(chain, endId),
    subjects: {
      compose: subjectOf(chain, "compose"),
      determinize: subjectOf(chain, "determinize"),
      minimize: subjectOf(chain, "minimize"),
    },
  };
}
