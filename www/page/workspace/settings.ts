// Applies settings to a workspace. Settings are any subset of its fields, as given by an example, a
// page of a lesson or a saved document, and may use the shorthand that schema.ts defines. That
// shorthand sets the first machine's fields, and the two switches: the tick boxes that add an
// ε-removal and a pushing to the end of the chain of steps.
import type { Workspace } from "../../messages/workspace";
import { changeMachine, lastId } from "./chain";
import { checkReferences, type Settings } from "./schema";
import { setSwitch } from "./switches";
import { reconcileTopic } from "./topics";

/** Returns the object without the fields whose value is undefined. */
function withoutUndefined<T extends object>(
  fields: T,
): { [Key in keyof T]?: Exclude<T[Key], undefined> } {
  return Object.fromEntries(
    Object.entries(fields).filter(([, value]) => value !== undefined),
  ) as object;
}

/**
 * Returns the workspace with the settings applied. Throws if they leave an id that refers to
 * nothing; `subject` begins that error's message.
 */
export function withSettings(workspace: Workspace, settings: Settings, subject = "It"): Workspace {
  const { model, modelKind, blank, inputSymbols, outputSymbols, acceptor, machineIndex, ...rest } =
    settings;
  const { removeEpsilons, trim, push, total, ...fields } = rest;

  // The old steps refer to the old machines, so new machines start without them.
  let result: Workspace = {
    ...workspace,
    ...(fields.machines && { steps: [] }),
    ...withoutUndefined(fields),
  };
  Object.assign(result, reconcileTopic(result, fields));
  // Unless the settings say which machine or step to show, a new chain shows its last one.
  if ((fields.machines || fields.steps) && fields.shown === undefined)
    result.shown = lastId(result);
  checkReferences(result, subject);

  const machineFields = {
    source: model,
    kind: modelKind,
    blank,
    inputSymbols,
    outputSymbols,
    acceptor,
    index: machineIndex,
  };
  result = {
    ...result,
    ...changeMachine(result, result.machines[0]?.id ?? "", withoutUndefined(machineFields)),
  };
  result = {
    ...result,
    ...setSwitch(result, "removeEpsilons", {
      enabled: removeEpsilons,
      settings: withoutUndefined({ trim }),
    }),
  };
  return {
    ...result,
    ...setSwitch(result, "push", { enabled: push, settings: withoutUndefined({ total }) }),
  };
}
