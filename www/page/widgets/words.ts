// Formats counts, state names and symbol sequences for the page's text.
const GROUPING = new Intl.NumberFormat("en");

/** Returns the number with thousands separators, as in "12,345". */
export function grouped(count: number): string {
  return GROUPING.format(count);
}

/** Returns the count with its noun, as in "1 state" or "2,000 states". */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** Returns "state 4" for a numbered state, and only the name, such as "Fever", for a named one. */
export function stateCalled(name: string): string {
  return /^\d+$/.test(name) ? `state ${name}` : name;
}

/**
 * Joins symbols with spaces. If one of them is itself a space, they are taken to be letters and are
 * joined directly.
 */
export function spelled(symbols: string[]): string {
  const isText = symbols.some((symbol) => symbol === " " || symbol === "␣");
  return symbols.join(isText ? "" : " ");
}
