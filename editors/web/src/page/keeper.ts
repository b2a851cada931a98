// Keeps the text on show among the drafts. A tab writes only over a draft that no other tab had open before it, and that is
// as it last saw it. Otherwise its text becomes a draft of its own.
import { forget, newKey, type Shown, store, stored, storeShown } from "./drafts";

/** A tab's right to write to a draft. The browser passes it on when the tab closes, or crashes. */
class Claim {
  private readonly ended = new AbortController();

  /** A page that is served without HTTPS has no locks, and so holds only the drafts that it has made. */
  constructor(
    key: string,
    public isHeld: boolean,
  ) {
    const { signal } = this.ended;
    const released = new Promise((resolve) => {
      signal.addEventListener("abort", resolve);
    });
    const hold = (): Promise<unknown> => {
      this.isHeld = true;
      return released;
    };
    (async () => navigator.locks.request(key, { signal }, hold))().catch(() => undefined);
  }

  end(): void {
    this.ended.abort();
  }
}

export class Keeper {
  private claim: Claim;
  /** What this tab takes to be stored under the draft's key. */
  private seen: string;

  constructor(public draft: Shown) {
    this.claim = new Claim(draft.key, stored(draft.key) === undefined);
    this.seen = draft.text;
  }

  /** Says whether the text would outlast the tab. */
  keep(text: string): boolean {
    if (text !== this.draft.text) {
      this.draft = { ...this.draft, text, time: Date.now(), isCopy: false };
    }
    const old = stored(this.draft.key);
    this.draft.name = old?.name ?? this.draft.name;
    const isSafe = this.draft.isCopy === true || old?.text === text || this.write(old?.text);
    storeShown(this.draft);
    return isSafe;
  }

  /** The tab goes on to another text. */
  end(): void {
    this.claim.end();
  }

  /** An emptied draft is forgotten. */
  private write(old: string | undefined): boolean {
    if (old !== undefined && !(this.claim.isHeld && old === this.seen)) {
      this.claim.end();
      this.draft.key = newKey();
      this.claim = new Claim(this.draft.key, true);
    }
    if (this.draft.text.trim() === "") {
      forget(this.draft.key);
    } else if (!store(this.draft)) {
      return false;
    }
    this.seen = this.draft.text;
    return true;
  }
}
