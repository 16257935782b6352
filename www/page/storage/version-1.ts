// From format version 1 to version 2. Its one model and two switches are version 2's shorthand.
type Fields = Record<string, unknown>;

const RENAMED: Record<string, string> = { step: "scene", outlook: "visibleArea" };

export function isRecord(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Version 1 wrote a setting of −∞ as null, which it then could not read. */
function withoutNullSettings(pruning: unknown): unknown {
  if (!isRecord(pruning) || !isRecord(pruning.controller)) return pruning;
  const settings = Object.entries(pruning.controller).filter(([, value]) => value !== null);
  return { ...pruning, controller: Object.fromEntries(settings) };
}

/** Some or all of a workspace's fields. What is not valid is left for the schema to refuse. */
export function upgradeFields(stored: unknown): unknown {
  if (!isRecord(stored)) return stored;
  const renamed = Object.entries(stored).map(([name, value]) => [
    Object.hasOwn(RENAMED, name) ? RENAMED[name] : name,
    value,
  ]);
  const fields: Fields = Object.fromEntries(renamed);
  if (fields.view === "steps") fields.view = "walkthrough";
  if (Array.isArray(fields.pins)) fields.pins = fields.pins.map(withoutNullSettings);
  return withoutNullSettings(fields);
}

export function upgradeLesson({ steps, ...lesson }: Fields): Fields {
  const upgradePage = (page: unknown) =>
    isRecord(page) && "set" in page ? { ...page, set: upgradeFields(page.set) } : page;
  return { ...lesson, pages: Array.isArray(steps) ? steps.map(upgradePage) : steps };
}
