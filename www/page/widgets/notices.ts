// The page's notice: one message at a time, such as an error, which `NoticeToast` displays.
import { signal } from "@preact/signals";

export interface Notice {
  tone: "info" | "error";
  lines: string[];
  /** The buttons to show under the message. */
  actions?: { label: string; run: () => void }[];
}

/** The current notice, or `null` if there is none. A new notice replaces the old one. */
export const notice = signal<Notice | null>(null);

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/**
 * Shows an error notice: `summary`, a sentence that says what failed, and then the error's message.
 */
export function reportFailure(summary: string, error: unknown): void {
  notice.value = { tone: "error", lines: [`${summary} ${messageOf(error)}`] };
}
