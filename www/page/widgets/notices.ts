import { signal } from "@preact/signals";

export interface Notice {
  tone: "info" | "error";
  lines: string[];
  actions?: { label: string; run: () => void }[];
}

/** The message over the page. A new one replaces it. */
export const notice = signal<Notice | null>(null);

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function reportFailure(what: string, error: unknown): void {
  notice.value = { tone: "error", lines: [`${what} ${messageOf(error)}`] };
}
