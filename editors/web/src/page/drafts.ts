// The texts that the browser keeps. docs/playground.md gives their format.

export interface Text {
  name: string;
  text: string;
}

export interface Draft extends Text {
  key: string;
  time: number;
}

/** A text in a tab. */
export interface Shown extends Draft {
  /** It is still as in the example, the file or the list that it came from, and so needs no keeping. */
  isCopy?: boolean;
}

const PREFIX = "harrop.draft.";
const SHOWN = "harrop.shown";

/** A browser may refuse all storage, and another page of the same host may have written anything. */
function read(storage: () => Storage, key: string): Shown | undefined {
  try {
    const found = JSON.parse(storage().getItem(key) ?? "") as Partial<Shown>;
    const isWhole = [found.key, found.name, found.text].every((field) => typeof field === "string") && typeof found.time === "number";
    return isWhole ? (found as Shown) : undefined;
  } catch {
    return undefined;
  }
}

function succeeds(write: () => void): boolean {
  try {
    write();
    return true;
  } catch {
    return false;
  }
}

export function newKey(): string {
  return PREFIX + crypto.getRandomValues(new Uint32Array(2)).join("-");
}

/** For a text that is nowhere else. */
export function draftOf({ name, text }: Text): Shown {
  return { key: newKey(), time: Date.now(), name, text };
}

/** For an example or a file. */
export function copyOf(text: Text): Shown {
  return { ...draftOf(text), isCopy: true };
}

export function stored(key: string): Shown | undefined {
  const found = read(() => localStorage, key);
  return found && { ...found, isCopy: true };
}

/** The latest first. */
export function drafts(): Shown[] {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    return keys.flatMap((key) => stored(key) ?? []).sort((a, b) => b.time - a.time);
  } catch {
    return [];
  }
}

/** Says whether the browser had room. */
export function store({ key, name, text, time }: Draft): boolean {
  return succeeds(() => {
    localStorage.setItem(key, JSON.stringify({ key, name, text, time }));
  });
}

export function forget(key: string): void {
  succeeds(() => {
    localStorage.removeItem(key);
  });
}

export function hasStorage(): boolean {
  return succeeds(() => localStorage.length);
}

/** What this tab showed before a reload, or else the latest draft. */
export function lastDraft(): Shown | undefined {
  return read(() => sessionStorage, SHOWN) ?? drafts()[0];
}

/** Without room for it, a reload must not bring back an older text either. */
export function storeShown(shown: Shown): void {
  succeeds(() => {
    sessionStorage.removeItem(SHOWN);
    sessionStorage.setItem(SHOWN, JSON.stringify(shown));
  });
}
