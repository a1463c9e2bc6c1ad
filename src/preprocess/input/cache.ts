// Lexed headers, kept from call to call.
import { Limit } from "../setup/limits.ts";
import type { SourceFile } from "./source-file.ts";

/** Null where there is no such file. */
export type Entry = SourceFile | null;

/** What an entry costs beside its text, in characters. */
const ENTRY_SIZE = 256;

/**
 * Pass one as the option `cache` to many calls, and each header is read and lexed once.
 * It does not notice when a reader's files change: call `clear` then.
 */
export class HeaderCache {
  clear(): void {
    stores.delete(this);
  }
}

// Kept outside the class, so that `clear` is all that users see of it.
const stores: WeakMap<HeaderCache, Store> = /* @__PURE__ */ new WeakMap();

export function storeOf(cache: HeaderCache): Store {
  const store = stores.get(cache) ?? new Store();
  stores.set(cache, store);
  return store;
}

export class Store {
  private readonly entries = new Map<string, Entry>();
  private size = 0;

  get(key: string): Entry | undefined {
    return this.entries.get(key);
  }

  /** Makes room by dropping the oldest entries. */
  set(key: string, entry: Entry): void {
    this.delete(key);
    this.entries.set(key, entry);
    this.size += sizeOf(entry);
    for (const oldest of this.entries.keys()) {
      if (this.size <= Limit.CachedText) break;
      this.delete(oldest);
    }
  }

  private delete(key: string): void {
    const entry = this.entries.get(key);
    if (entry !== undefined) this.size -= sizeOf(entry);
    this.entries.delete(key);
  }
}

function sizeOf(entry: Entry): number {
  return ENTRY_SIZE + (entry?.text.length ?? 0);
}
