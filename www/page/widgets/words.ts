const GROUPING = new Intl.NumberFormat("en");

export function grouped(count: number): string {
  return GROUPING.format(count);
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** "state 4", but just "Fever". */
export function stateCalled(name: string): string {
  return /^\d+$/.test(name) ? `state ${name}` : name;
}

/** Letters that spell words with spaces among them are joined without more spaces. */
export function spelled(symbols: string[]): string {
  const isText = symbols.some((symbol) => symbol === " " || symbol === "␣");
  return symbols.join(isText ? "" : " ");
}
