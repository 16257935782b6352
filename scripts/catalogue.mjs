// Writes what the core declares as TypeScript, for the package and the page.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { root } from "./setup/shell.mjs";

/**
 * @typedef {{ kind: "flag", default: boolean } | { kind: "stateWeights" }
 *   | { kind: "number", default: number }
 *   | { kind: "choice", options: [name: string, title: string][] }} Form
 * @typedef {{ name: string, title: string, form: Form, isPositional: boolean }} Setting
 * @typedef {{ name: string, summary: string, operands: string[], settings: Setting[] }} Operation
 */

/** JSON, but with Infinity. @param {unknown} value */
function literal(value) {
  const marked = JSON.stringify(value, (_, item) => (item === Infinity ? "∞" : item), 2);
  return marked.replaceAll('"∞"', "Infinity");
}

/** @param {Setting} setting */
function settingType({ name, title, form }) {
  if (form.kind === "flag")
    return `/** ${title}; ${form.default} if not given. */ ${name}?: boolean`;
  if (form.kind === "number")
    return `/** ${title}; ${form.default} if not given. */ ${name}?: number`;
  if (form.kind === "stateWeights")
    return `/** ${title}, by state id. */ ${name}?: Iterable<readonly [number, number]>`;
  const meanings = form.options.map(([option, meaning]) => `${meaning} (\`${option}\`)`);
  const options = form.options.map(([option]) => `"${option}"`);
  return `/** ${title} ${meanings.join(" or ")}; the first if not given. */ ${name}?: ${options.join(" | ")}`;
}

/** @param {Operation} operation */
function method({ name, summary, operands, settings }) {
  const named = settings.filter(({ isPositional }) => !isPositional).map(settingType);
  const parameters = [
    ...operands.slice(1).map((operand) => `${operand}: Machine`),
    ...settings.filter(({ isPositional }) => isPositional).map(settingType),
    `options?: OperationOptions${named.length > 0 ? ` & { ${named.join("; ")} }` : ""}`,
  ];
  return `  /** ${summary} */\n  ${name}(${parameters.join(", ")}): Machine;`;
}

/** @param {string} bindings The folder of the built engine. */
export async function writeCatalogue(bindings) {
  const core = await import(pathToFileURL(join(bindings, "tropiscope.js")).href);
  core.initSync({ module: readFileSync(join(bindings, "tropiscope_bg.wasm")) });
  const { operations, controllers, landscapeBudget } = core.catalogue();
  const folder = join(root, "js", "generated");
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    join(folder, "catalogue.ts"),
    `// Written by scripts/catalogue.mjs from the declarations in the crate.
import type { ControllerOptions } from "../wasm/tropiscope.js";

export type SettingForm =
  | { kind: "flag"; default: boolean }
  | { kind: "choice"; options: [name: string, title: string][] }
  | { kind: "number"; default: number; range: "width" | "count" | "finite" }
  | { kind: "stateWeights" };

export interface Setting {
  name: string;
  title: string;
  form: SettingForm;
  isPositional: boolean;
}

export interface OperationOptions {
  /** Is told the share done, from 0 to 1. If it returns false, the operation throws \`cancelled\`. */
  onProgress?(share: number): unknown;
}

export type OperationName = keyof OperationMethods<unknown>;

export interface Operation {
  name: OperationName;
  title: string;
  doing: string;
  summary: string;
  /** String pairs keep their weights unless it changes them, and states their ids if it adjusts. */
  effect: "adjusts" | "rebuilds" | "changes";
  operands: string[];
  settings: Setting[];
}

export interface OperationMethods<Machine> {
${operations.map(method).join("\n")}
}

export const OPERATIONS: Operation[] = ${literal(operations)};

export const CONTROLLERS: { defaults: ControllerOptions; suggestion: ControllerOptions }[] = ${literal(controllers)};

export const LANDSCAPE_BUDGET = ${landscapeBudget};
`,
  );
}
