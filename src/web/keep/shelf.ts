/**
 * The programs that the browser keeps. They are in IndexedDB, which unlike localStorage is on the disk at once.
 *
 * No entry is ever changed. A save adds one under a new key and deletes the one that it came from, in one transaction.
 * So two tabs that start from the same entry end with one each, and a save that fails has deleted nothing.
 */

import { type Entry, readEntry, Unreadable, writeJson } from "./format.js";

const databaseName = "civicc";
const storeName = "programs";
/** Milliseconds. Another tab saves at every key that is pressed in it. */
const rereadPause = 300;

export interface Kept extends Entry {
  readonly key: string;
}

export interface ShelfListener {
  /** The outcome of the latest save. */
  saved(trouble: "full" | "blocked" | undefined): void;
  /** Another tab has deleted these entries. */
  taken(keys: readonly string[]): void;
  reread(): void;
}

function resultOf<Result>(request: IDBRequest<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** `randomUUID` is missing from pages that are served without TLS. */
export function newKey(): string {
  return crypto.getRandomValues(new Uint32Array(3)).join("-");
}

export class Shelf {
  private database: IDBDatabase | undefined;
  private stored = new Map<string, Kept>();
  /** Saves that are under way or have failed, each with the keys that it replaces. */
  private readonly unsaved = new Map<string, { entry: Kept; replaces: readonly string[]; hasFailed: boolean }>();
  private readonly otherTabs = new BroadcastChannel(databaseName);
  private pause: ReturnType<typeof setTimeout> | undefined;
  /** What this release cannot read, and so leaves alone. */
  unreadable: { readonly reason: Unreadable["reason"]; readonly value: unknown }[] = [];

  constructor(private readonly listener: ShelfListener) {}

  /** Without storage the entries last as long as the tab. */
  async open(): Promise<void> {
    try {
      // With no version asked for, a database that a later release has upgraded opens too.
      const request = indexedDB.open(databaseName);
      request.onupgradeneeded = () => request.result.createObjectStore(storeName);
      const database = await resultOf(request);
      database.onversionchange = () => database.close();
      this.database = database;
      await this.read();
    } catch {
      this.database = undefined;
      this.listener.saved("blocked");
    }
    this.otherTabs.onmessage = ({ data }: MessageEvent<string[]>) => {
      this.listener.taken(data);
      clearTimeout(this.pause);
      this.pause = setTimeout(() => this.read().then(this.listener.reread, () => {}), rereadPause);
    };
  }

  /** The newest first. */
  entries(): Kept[] {
    const unsaved = [...this.unsaved.values()];
    const replaced = new Set(unsaved.flatMap(({ replaces }) => replaces));
    const stored = [...this.stored.values()].filter(({ key }) => !replaced.has(key) && !this.unsaved.has(key));
    return [...stored, ...unsaved.map(({ entry }) => entry)].sort((first, second) => second.savedAt - first.savedAt);
  }

  /** What closing the browser now would lose: it does not wait for a save that is under way. */
  unsavedEntries(): Kept[] {
    return [...this.unsaved.values()].map(({ entry }) => entry);
  }

  private failedEntries(): Kept[] {
    return [...this.unsaved.values()].filter(({ hasFailed }) => hasFailed).map(({ entry }) => entry);
  }

  async save(entry: Kept, olderKeys: readonly string[] = []): Promise<void> {
    const save = { entry, replaces: this.giveUp(olderKeys), hasFailed: false };
    this.unsaved.set(entry.key, save);
    const { key, ...content } = entry;
    try {
      await this.write(save.replaces, (store) => store.put(writeJson(content), key));
    } catch (error) {
      save.hasFailed = true;
      const isFull = error instanceof DOMException && error.name === "QuotaExceededError";
      this.listener.saved(isFull ? "full" : "blocked");
      return;
    }
    this.stored.set(key, entry);
    this.unsaved.delete(key);
    if (this.unsaved.size === 0) this.listener.saved(undefined);
  }

  /** Then tries again what there was no room for. */
  async remove(keys: readonly string[]): Promise<void> {
    await this.write(this.giveUp(keys)).catch(() => this.listener.saved("blocked"));
    await Promise.all(this.failedEntries().map((entry) => this.save(entry, this.unsaved.get(entry.key)?.replaces)));
  }

  /** Drops the saves of these keys. Gives the keys, and those that the saves were to replace. */
  private giveUp(keys: readonly string[]): string[] {
    const all = keys.flatMap((key) => [key, ...(this.unsaved.get(key)?.replaces ?? [])]);
    for (const key of keys) this.unsaved.delete(key);
    return all;
  }

  /** The transaction waits for nothing from the page, so it goes through even if the tab closes at once. */
  private async write(deleted: readonly string[], add?: (store: IDBObjectStore) => void): Promise<void> {
    if (!this.database) throw new Error("no storage");
    const transaction = this.database.transaction(storeName, "readwrite", { durability: "strict" });
    const store = transaction.objectStore(storeName);
    add?.(store);
    for (const key of deleted) store.delete(key);
    transaction.commit();
    this.otherTabs.postMessage(deleted);
    await new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error);
    });
    for (const key of deleted) this.stored.delete(key);
  }

  private async read(): Promise<void> {
    if (!this.database) return;
    const store = this.database.transaction(storeName).objectStore(storeName);
    const [keys, values] = await Promise.all([resultOf(store.getAllKeys()), resultOf(store.getAll())]);
    this.stored = new Map();
    this.unreadable = [];
    for (const [index, value] of values.entries()) {
      const key = `${keys[index]}`;
      try {
        this.stored.set(key, { ...readEntry(value), key });
      } catch (error) {
        this.unreadable.push({ reason: error instanceof Unreadable ? error.reason : "damaged", value });
      }
    }
  }
}
