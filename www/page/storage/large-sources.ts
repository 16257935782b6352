// Sources too large for localStorage go to IndexedDB, and the autosave names them by key.
import { createStore, delMany, get, keys, set } from "idb-keyval";
import { blobOf, readBytes } from "../workspace/bytes";
import type { Source } from "../workspace/workspace";

const LARGE = 100_000;

const keyOf = new WeakMap<Source, string>();
const stored = new Set<string>();
const store = createStore("tropiscope", "sources");

function isSource(value: unknown): value is Source {
  return typeof value === "object" && value !== null && "content" in value;
}

/** For one autosave: swaps each large source for its key, and then stores those that are missing. */
export class Shelving {
  readonly #used = new Map<string, Source>();

  swap(value: unknown): unknown {
    if (!isSource(value) || value.content.length < LARGE) return value;
    const key = keyOf.get(value) ?? crypto.getRandomValues(new Uint32Array(3)).join("-");
    keyOf.set(value, key);
    this.#used.set(key, value);
    return { name: value.name, shelved: key };
  }

  get isStored(): boolean {
    return [...this.#used.keys()].every((key) => stored.has(key));
  }

  /** It looks each time, because another tab may have swept. */
  async storeMissing(): Promise<void> {
    if (this.#used.size === 0) return;
    const present = await keys(store);
    for (const [key, { content }] of this.#used) {
      if (!present.includes(key))
        await set(key, typeof content === "string" ? content : blobOf(content), store);
      stored.add(key);
    }
  }
}

/** Replaces each key among a stored workspace's fields by its source. */
export async function unshelve(workspace: unknown): Promise<unknown> {
  const restore = async ([field, value]: [string, { name?: string; shelved?: string } | null]) => {
    if (!value?.shelved) return [field, value];
    const kept = await get<string | Blob>(value.shelved, store);
    if (kept === undefined) throw new Error(`The browser no longer has the file “${value.name}”.`);
    const content = typeof kept === "string" ? kept : await readBytes(kept);
    return [field, { name: value.name, content }];
  };
  return Object.fromEntries(await Promise.all(Object.entries(workspace as object).map(restore)));
}

/** Drops what none of the autosaves names. */
export async function sweep(autosaves: string): Promise<void> {
  await delMany(
    (await keys(store)).filter((key) => !autosaves.includes(`"${key}"`)),
    store,
  );
}
