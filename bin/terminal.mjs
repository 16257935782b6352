/** A file's text must not be able to steer the terminal. @param {string} text */
export function printable(text) {
  return text.replace(/[^\P{Cc}\n\t]/gu, "�");
}

/** @param {string} warning */
export function warn(warning) {
  console.error(printable(`Warning: ${warning}`));
}

/** Draws a bar on standard error if that is a terminal, and takes it away at 1. @param {number} share */
export function showProgress(share) {
  const WIDTH = 40;
  if (!process.stderr.isTTY) return;
  const bar = "█".repeat(Math.floor(share * WIDTH)).padEnd(WIDTH, "░");
  process.stderr.write(share < 1 ? `\r${bar} ${Math.floor(100 * share)}%` : "\r\u001b[K");
}
