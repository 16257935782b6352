// Lays settings over a workspace: those of an example, a lesson's page or a stored document.
import type { Workspace } from "../../messages/workspace";
import { changeMachine, lastId } from "./chain";
import { checkReferences, type Settings } from "./schema";
import { setSwitch } from "./switches";

function defined<T extends object>(fields: T): { [Key in keyof T]?: Exclude<T[Key], undefined> } {
  return Object.fromEntries(
    Object.entries(fields).filter(([, value]) => value !== undefined),
  ) as object;
}

export function withSettings(workspace: Workspace, settings: Settings, what = "It"): Workspace {
  const { model, modelKind, blank, inputSymbols, outputSymbols, acceptor, machineIndex, ...rest } =
    settings;
  const { removeEpsilons, trim, push, total, ...fields } = rest;

  let made: Workspace = { ...workspace, ...(fields.machines && { steps: [] }), ...defined(fields) };
  if ((fields.machines || fields.steps) && fields.shown === undefined) made.shown = lastId(made);
  checkReferences(made, what);

  const reading = {
    source: model,
    kind: modelKind,
    blank,
    inputSymbols,
    outputSymbols,
    acceptor,
    index: machineIndex,
  };
  made = { ...made, ...changeMachine(made, made.machines[0]?.id ?? "", defined(reading)) };
  made = {
    ...made,
    ...setSwitch(made, "removeEpsilons", { enabled: removeEpsilons, settings: defined({ trim }) }),
  };
  return { ...made, ...setSwitch(made, "push", { enabled: push, settings: defined({ total }) }) };
}
