// Each text that is opened is an entry of the browser's history, so that Back returns to the one before.
import { type Shown, stored } from "./drafts";

/** A draft is looked up as it is by then. An example or a file is in no list, so its entry holds it. */
interface Entry {
  key: string;
  copy?: Shown;
}

export function remember(draft: Shown, how: "pushState" | "replaceState"): void {
  const entry: Entry = { key: draft.key, copy: draft.isCopy === true && stored(draft.key) === undefined ? draft : undefined };
  try {
    history[how](entry, "");
  } catch {
    // Browsers limit the size and the rate of entries. Back then skips this text, and nothing is lost.
  }
}

/** Hears of Back and Forward. The text is undefined if it has been deleted. */
export function onReturn(listener: (draft: Shown | undefined) => void): void {
  addEventListener("popstate", ({ state }) => {
    // The entry of a link has no state yet.
    const entry = state as Entry | null;
    if (entry !== null) {
      listener(stored(entry.key) ?? entry.copy);
    }
  });
}
