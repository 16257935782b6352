// A link is the page's address with `#v2.` and the workspace's JSON, zlib-compressed, in base64url.
import type { Workspace } from "../../messages/workspace";
import { sizeOf } from "../workspace/bytes";
import { sourcesIn } from "../workspace/chain";
import { fromBase64, toBase64 } from "./base64";
import { checkVersion, fromJson, toJson, VERSION } from "./document";

const LARGEST_UNPACKED = 8 * 2 ** 20;
/** Browsers take more, but mail and chat programs cut links well before they do. */
const LONGEST_LINK = 32_000;

/** Null if the workspace is too large for a link. */
export async function toFragment(workspace: Workspace): Promise<string | null> {
  const size = sourcesIn(workspace).reduce((sum, source) => sum + sizeOf(source), 0);
  if (size > LARGEST_UNPACKED) return null;
  const json = new Blob([toJson(workspace)]);
  if (json.size > LARGEST_UNPACKED) return null;
  const packed = await new Response(
    json.stream().pipeThrough(new CompressionStream("deflate")),
  ).arrayBuffer();
  const text = toBase64(new Uint8Array(packed))
    .replaceAll("+", "-")
    .replaceAll("/", "_")
    .replaceAll("=", "");
  return text.length > LONGEST_LINK ? null : `#v${VERSION}.${text}`;
}

/** It stops at the limit, so a small link cannot unpack into all of memory. */
async function unpack(payload: string): Promise<string> {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  try {
    const reader = new Blob([fromBase64(payload)])
      .stream()
      .pipeThrough(new DecompressionStream("deflate"))
      .getReader();
    for (
      let next = await reader.read();
      !next.done && size <= LARGEST_UNPACKED;
      next = await reader.read()
    ) {
      chunks.push(next.value);
      size += next.value.length;
    }
    await reader.cancel();
  } catch {
    throw new Error(
      "It is damaged or cut short. Ask for the whole link again, or for a workspace file.",
    );
  }
  if (size > LARGEST_UNPACKED) throw new Error("It unpacks to more than the limit of 8 MB.");
  return new Blob(chunks).text();
}

export async function fromFragment(fragment: string): Promise<Workspace> {
  const [, version, payload = ""] = /^#v(\d+)\.(.*)$/.exec(fragment) ?? [];
  checkVersion(Number(version), "It");
  return fromJson(await unpack(payload), "It").workspace;
}
