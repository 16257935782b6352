// Converts between a workspace and a link to it. A link is the page's URL with the fragment `#v2.`
// followed by the workspace's JSON, compressed with zlib and encoded in base64url.
import type { Workspace } from "../../messages/workspace";
import { sizeOf } from "../workspace/bytes";
import { sourcesIn } from "../workspace/chain";
import { compress, decompress } from "./compression";
import { checkVersion, fromJson, toJson, VERSION } from "./versioned-json";

/** The limit on a link's JSON before compression. */
const MAX_JSON_BYTES = 8 * 2 ** 20;
/** The payload's limit in characters. Browsers accept more, but mail and chat cut long links. */
const MAX_PAYLOAD_LENGTH = 32_000;

/** Returns the URL fragment for the workspace, or null if it is too large for a link. */
export async function toFragment(workspace: Workspace): Promise<string | null> {
  // Checking the sources first avoids building the JSON of a very large workspace.
  const size = sourcesIn(workspace).reduce((sum, source) => sum + sizeOf(source), 0);
  if (size > MAX_JSON_BYTES) return null;
  // A sweep's results can be found again, and must not make the link too long.
  const json = new Blob([toJson({ ...workspace, setMap: null, savedSweep: null })]);
  if (json.size > MAX_JSON_BYTES) return null;
  const payload = (await compress(json))
    .replaceAll("+", "-")
    .replaceAll("/", "_")
    .replaceAll("=", "");
  return payload.length > MAX_PAYLOAD_LENGTH ? null : `#v${VERSION}.${payload}`;
}

/** Returns the JSON in a link. */
async function jsonIn(payload: string): Promise<string> {
  const json = await decompress(payload, MAX_JSON_BYTES).catch(() => {
    throw new Error(
      "It is damaged or cut short. Ask for the whole link again, or for a workspace file.",
    );
  });
  if (json === undefined) throw new Error("It unpacks to more than the limit of 8 MB.");
  return json;
}

/**
 * Returns the workspace in a URL fragment. Throws if the fragment is damaged or too new. An
 * error's message begins with "It", because the caller first says which link it is about.
 */
export async function fromFragment(fragment: string): Promise<Workspace> {
  const [, version, payload = ""] = /^#v(\d+)\.(.*)$/.exec(fragment) ?? [];
  checkVersion(Number(version), "It");
  return fromJson(await jsonIn(payload), "It").workspace;
}
