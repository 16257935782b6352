/** A file's text must not be able to steer the terminal. @param {string} text */
export function printable(text) {
  return text.replace(/[^\P{Cc}\n\t]/gu, "�");
}

/** @param {string} warning */
export function warn(warning) {
  console.error(printable(`Warning: ${warning}`));
}
