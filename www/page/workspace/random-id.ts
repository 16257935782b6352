// Random ids for documents, tabs and stored files. `crypto.randomUUID` is not used, because it is
// unavailable on pages that are not served securely.

/** Returns an id of letters and digits that is made from 96 random bits. */
export function randomId(): string {
  const numbers = crypto.getRandomValues(new Uint32Array(3));
  return Array.from(numbers, (number) => number.toString(36)).join("");
}
