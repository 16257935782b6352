// Migrates workspaces and lessons from format version 1 to version 2. Version 1 had a single model,
// and flags for ε-removal and pushing. Those fields need no migration, because version 2 accepts
// them as shorthand (see workspace/schema.ts).
import { isRecord } from "./is-record";

type Fields = Record<string, unknown>;

/** Version 2's name for each field that was renamed, by its name in version 1. */
const RENAMED: Record<string, string> = { step: "scene", outlook: "visibleArea" };

/**
 * Removes the null settings of a beam controller (a rule that adapts the beam from frame to frame),
 * so that they take their defaults. Version 1 wrote a setting of −∞ as null, which is not valid.
 */
function withoutNullSettings(pruning: unknown): unknown {
  if (!isRecord(pruning) || !isRecord(pruning.controller)) return pruning;
  const settings = Object.entries(pruning.controller).filter(([, value]) => value !== null);
  return { ...pruning, controller: Object.fromEntries(settings) };
}

/** Migrates some or all of a workspace's fields. Invalid ones are left for the schema to reject. */
export function upgradeFields(stored: unknown): unknown {
  if (!isRecord(stored)) return stored;
  const renamed = Object.entries(stored).map(([name, value]) => [
    Object.hasOwn(RENAMED, name) ? RENAMED[name] : name,
    value,
  ]);
  const fields: Fields = Object.fromEntries(renamed);
  if (fields.view === "steps") fields.view = "walkthrough";
  // `pins` holds further pruning settings, which the user has kept for comparison.
  if (Array.isArray(fields.pins)) fields.pins = fields.pins.map(withoutNullSettings);
  return withoutNullSettings(fields);
}

/** Migrates a lesson. Its `steps` become `pages`, and each page's settings are migrated. */
export function upgradeLesson({ steps, ...lesson }: Fields): Fields {
  const upgradePage = (page: unknown) =>
    isRecord(page) && "set" in page ? { ...page, set: upgradeFields(page.set) } : page;
  return { ...lesson, pages: Array.isArray(steps) ? steps.map(upgradePage) : steps };
}
