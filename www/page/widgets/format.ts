// Formats numbers, counts, state names and symbol sequences for the page, and parses typed numbers.
const GROUPING = new Intl.NumberFormat("en");

/** Returns the number with thousands separators, as in "12,345". */
export function formatCount(count: number): string {
  return GROUPING.format(count);
}

/** Returns the count with its noun, as in "1 state" or "2,000 states". */
export function pluralize(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** Returns "state 4" for a numbered state, and only the name, such as "Fever", for a named one. */
export function formatStateName(name: string): string {
  return /^\d+$/.test(name) ? `state ${name}` : name;
}

/**
 * Joins symbols with spaces. If one of them is itself a space, they are taken to be letters and are
 * joined directly.
 */
export function joinSymbols(symbols: string[]): string {
  const isText = symbols.some((symbol) => symbol === " " || symbol === "␣");
  return symbols.join(isText ? "" : " ");
}

/**
 * Parses a number, including forms like `0,5`, `−1`, `1/12` and `∞`. The words `none` and `off`
 * also mean ∞, as for a limit that is not applied. Returns NaN for other text.
 */
export function parseNumber(text: string): number {
  const normalised = text.trim().replace("−", "-").replace(",", ".");
  if (/^(∞|inf(inity)?|none|off)$/i.test(normalised)) return Number.POSITIVE_INFINITY;
  const parts = normalised
    .split("/")
    .map((part) => (part.trim() === "" ? Number.NaN : Number(part)));
  return parts.length > 2
    ? Number.NaN
    : parts.reduce((numerator, denominator) => numerator / denominator);
}

/** Returns the number with up to ten significant digits, or "∞". */
export function formatNumber(value: number): string {
  return value === Number.POSITIVE_INFINITY ? "∞" : String(Number(value.toPrecision(10)));
}

/** Replaces the spaces inside points, terms and arrows with no-break spaces. */
export function keepFormulasWhole(text: string): string {
  return text
    .replace(/, (?=−?[\d.]+(, −?[\d.]+)?\))/g, ",\u00a0")
    .replace(/([^)\s]) ([+−→]) /g, "$1\u00a0$2\u00a0");
}
