// Keeps texts in the browser. No text is written over by an example, a file, a link or another tab.

export interface Text {
  name: string;
  text: string;
}

export interface Draft extends Text {
  key: string;
  time: number;
}

const PREFIX = "harrop.draft.";
/** What this tab shows, edited or not. It outlasts a reload. */
const SHOWN = "harrop.shown";

/** A browser may refuse all storage, and another page of the same host may have written anything. */
function read(storage: () => Storage, key: string): Draft | undefined {
  try {
    const found = JSON.parse(storage().getItem(key) ?? "") as Partial<Draft>;
    const isWhole = [found.key, found.name, found.text].every((field) => typeof field === "string") && typeof found.time === "number";
    return isWhole ? (found as Draft) : undefined;
  } catch {
    return undefined;
  }
}

function newKey(): string {
  return PREFIX + crypto.getRandomValues(new Uint32Array(2)).join("-");
}

export function draftOf(text: Text): Draft {
  return { key: newKey(), time: Date.now(), ...text };
}

/** Those that have been edited, the latest first. */
export function drafts(): Draft[] {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    return keys.flatMap((key) => read(() => localStorage, key) ?? []).sort((a, b) => b.time - a.time);
  } catch {
    return [];
  }
}

export function lastDraft(): Draft | undefined {
  return read(() => sessionStorage, SHOWN) ?? drafts()[0];
}

/** Gives the draft with that text. An emptied one is forgotten. It throws if the browser has no room. */
export function keep(old: Draft, text: string): Draft {
  const isEdited = text !== old.text;
  const isTaken = (read(() => localStorage, old.key)?.text ?? old.text) !== old.text;
  const draft = isEdited ? { ...old, key: isTaken ? newKey() : old.key, text, time: Date.now() } : old;
  sessionStorage.setItem(SHOWN, JSON.stringify(draft));
  if (isEdited && text.trim() === "") {
    localStorage.removeItem(draft.key);
  } else if (isEdited) {
    localStorage.setItem(draft.key, JSON.stringify(draft));
  }
  return draft;
}
