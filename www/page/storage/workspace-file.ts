// Downloads a workspace as a JSON file that includes its sources (files and typed text).
import type { Workspace } from "../../messages/workspace";
import { download } from "../widgets/download";
import { notice, reportFailure } from "../widgets/notices";
import { hasPlaceholderContent } from "../workspace/bytes";
import { sourcesIn } from "../workspace/chain";
import { toJson } from "./versioned-json";

/** The limit in bytes. The file is read as one string, and Chromium limits a string to 512 MB. */
export const MAX_WORKSPACE_FILE_BYTES = 500 * 2 ** 20;

const TOO_LARGE = "With its sources it would be over the limit of 500 MB for a workspace file.";

/** Downloads the workspace under the given name, or tells the user why that is not possible. */
export function downloadWorkspace(workspace: Workspace, name?: string): void {
  try {
    // The size is estimated first, to avoid building a huge string. Base64 takes 4 characters for 3
    // bytes.
    const sizes = sourcesIn(workspace).map(({ content }) =>
      typeof content === "string" ? content.length : (content.length * 4) / 3,
    );
    if (sizes.reduce((sum, size) => sum + size) > MAX_WORKSPACE_FILE_BYTES)
      throw new Error(TOO_LARGE);
    const file = new Blob([toJson(workspace, { name, indent: 1 }), "\n"]);
    if (file.size > MAX_WORKSPACE_FILE_BYTES) throw new Error(TOO_LARGE);
    download(`${name?.slice(0, 80) || "workspace"}.tropiscope.json`, file);
    // Scores that are too large to store are listed in the file only by name and size.
    if (hasPlaceholderContent(workspace.scores))
      notice.value = {
        tone: "info",
        lines: [
          "The scores are too large to go in the file. Keep them beside it, and open them after it.",
        ],
      };
  } catch (error) {
    reportFailure("No file was saved.", error);
  }
}
