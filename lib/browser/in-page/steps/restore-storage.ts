// Gives a document the storage that its origin had in the user's session, before any of its scripts runs.
import type { OriginStorage, StoredDatabase } from '../../../contracts/request/storage-state.ts';
import { decodeRecord } from '../../../contracts/request/stored-values.ts';

let failure: Promise<string | undefined> = Promise.resolve(undefined);

function fill(database: IDBDatabase, { stores }: StoredDatabase): void {
  for (const { name, autoIncrement, keyPath, keyPathArray, indexes, records } of stores) {
    const store = database.createObjectStore(name, { autoIncrement, keyPath: keyPathArray ?? keyPath });
    for (const { unique, multiEntry, ...index } of indexes) {
      store.createIndex(index.name, index.keyPathArray ?? index.keyPath ?? '', { unique, multiEntry });
    }
    for (const { key, value } of records.map(decodeRecord)) store.add(value, key as IDBValidKey | undefined);
  }
}

/** All is written while the database is created, and the page's own `open` has to wait in line for that. */
function restoreDatabase(saved: StoredDatabase): Promise<void> {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open(saved.name, saved.version);
    opening.onupgradeneeded = ({ oldVersion }) => {
      try {
        if (oldVersion === 0) fill(opening.result, saved);
      } catch (thrown) {
        reject(thrown);
        opening.transaction?.abort();
      }
    };
    opening.onsuccess = () => resolve(opening.result.close());
    // After an earlier document got it, the site has moved it on to a later version.
    opening.onerror = () => (opening.error?.name === 'VersionError' ? resolve() : reject(opening.error));
  });
}

async function restoreItems(area: Storage, items: OriginStorage['localStorage']): Promise<void> {
  for (const { name, value } of items) if (area.getItem(name) === null) area.setItem(name, value);
}

async function restoreOrigin(saved: OriginStorage): Promise<string | undefined> {
  // The error's message could quote a value.
  const attempt = (what: string, restoring: Promise<void>): Promise<string | undefined> =>
    restoring.then(
      () => undefined,
      (thrown: Error | null) => `${what} of ${saved.origin} (${thrown?.name})`,
    );
  const failures = await Promise.all([
    attempt('the local storage', restoreItems(localStorage, saved.localStorage)),
    attempt('the session storage', restoreItems(sessionStorage, saved.sessionStorage)),
    ...(saved.indexedDB ?? []).map((database) =>
      attempt(`the IndexedDB "${database.name}"`, restoreDatabase(database)),
    ),
  ]);
  return failures.find(Boolean);
}

/** Fills in what this origin's storage lacks. */
export function restoreStorage(origins: OriginStorage[]): void {
  const own = origins.filter(({ origin }) => origin === self.origin);
  failure = Promise.all(own.map(restoreOrigin)).then((failures) => failures.find(Boolean));
}

/** What could not be restored, as a phrase. */
export function unrestoredStorage(): Promise<string | undefined> {
  return failure;
}
