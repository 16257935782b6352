// Writes a summary, warnings and a progress bar to the terminal, and makes text from files safe to print.

/**
 * Replaces control characters other than newline and tab, so that text from a file cannot send
 * escape sequences to the terminal.
 * @param {string} text
 */
export function printable(text) {
  // The class excludes whatever is not a control character, and then newline and tab.
  return text.replace(/[^\P{Cc}\n\t]/gu, "�");
}

/**
 * Prints on standard error what the files were taken for.
 * @param {string[]} summary
 */
export function printSummary(summary) {
  console.error(printable(summary.join("\n")));
}

/** @param {string} warning */
export function warn(warning) {
  console.error(printable(`Warning: ${warning}`));
}

/**
 * Draws a progress bar on standard error if that is a terminal, and erases it when `fraction`
 * reaches 1.
 * @param {number} fraction
 */
export function showProgress(fraction) {
  const WIDTH = 40;
  if (!process.stderr.isTTY) return;
  const bar = "█".repeat(Math.floor(fraction * WIDTH)).padEnd(WIDTH, "░");
  process.stderr.write(fraction < 1 ? `\r${bar} ${Math.floor(100 * fraction)}%` : "\r\u001b[K");
}

/**
 * Returns the result of `work`. If it fails, the warnings are printed, because they may say why.
 * @template T
 * @param {string[]} warnings
 * @param {() => T | Promise<T>} work
 */
export async function warnOnFailure(warnings, work) {
  try {
    return await work();
  } catch (error) {
    warnings.forEach(warn);
    throw error;
  }
}
