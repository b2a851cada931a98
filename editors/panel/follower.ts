// Follows the cursor, and keeps the panel's view true. Outside a proof it stays with the last one.
import { messageOf, type View } from "./host";
import type { Admissibility, Extraction, Goals } from "./protocol";

const DELAY_MS = 30;

/** Why a step that was chosen in the view is not taken. */
export const CHANGED = "The text has changed. Choose the step again.";

/** What is followed. A `Place` is a position in a document. */
export interface Editor<Place> {
  cursor(): Place | undefined;
  /** Whether the document of the last view is closed, or the cursor is in another. */
  hasLeft(last: Place, cursor: Place | undefined): boolean;
  /** That of the place's document, as it is now. */
  version(place: Place): number;
  isStopped(): boolean;
  goals(place: Place, signal: AbortSignal): Promise<Goals | null>;
  extraction(place: Place, version: number, signal: AbortSignal): Promise<Extraction | null>;
  admissible(place: Place, signal: AbortSignal): Promise<Admissibility>;
}

export class Follower<Place> {
  view: View = { study: null, goals: null, extraction: null, isStale: false, isStopped: false };
  /** Where the view came from. */
  source: Place | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private request: AbortController | undefined;
  /** The request for an extraction, and what it is about. It goes on while the cursor moves within that. */
  private extracting: { proof: string; have: string | null; request: AbortController } | undefined;
  /** The calculus of the study on show, in the version that was asked about. */
  studied: { place: Place; version: number; request: AbortController } | undefined;
  private studies = 0;

  constructor(
    private readonly editor: Editor<Place>,
    private readonly changed: (view: View) => void,
  ) {}

  /** To be called whenever the cursor, the text or what is known of it may have changed. */
  readonly refresh = (): void => {
    this.request?.abort();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.update(), DELAY_MS);
  };

  /** Asks about the calculus at a place. The answer stays until it is closed, wherever the cursor goes. */
  async study(place: Place): Promise<void> {
    this.studied?.request.abort();
    const { request, version } = (this.studied = { place, version: this.editor.version(place), request: new AbortController() });
    const asked = { serial: ++this.studies, report: null, failure: null, isStale: false };
    this.show({ study: asked });
    const answer = await this.editor.admissible(place, request.signal).then(
      (report) => ({ report }),
      (error: unknown) => ({ failure: this.editor.version(place) === version ? messageOf(error) : "The text has changed. Ask again." }),
    );
    if (!request.signal.aborted) {
      this.show({ study: { ...asked, ...answer } });
    }
  }

  closeStudy(): void {
    this.studied?.request.abort();
    this.studied = undefined;
    this.show({ study: null });
  }

  dispose(): void {
    this.studied?.request.abort();
    clearTimeout(this.timer);
    this.request?.abort();
    this.extracting?.request.abort();
  }

  private show(change: Partial<View>): void {
    this.view = { ...this.view, ...change };
    this.changed(this.view);
  }

  private async update(): Promise<void> {
    const { signal } = (this.request = new AbortController());
    const cursor = this.editor.cursor();
    const { study } = this.view;
    if (study?.isStale === false && this.studied !== undefined && this.studied.version !== this.editor.version(this.studied.place)) {
      this.show({ study: { ...study, isStale: true } });
    }
    if (this.source !== undefined && this.editor.hasLeft(this.source, cursor)) {
      this.extracting?.request.abort();
      this.source = this.extracting = undefined;
      this.show({ goals: null, extraction: null, isStale: false });
    }
    if (this.view.isStopped !== this.editor.isStopped()) {
      this.show({ isStopped: !this.view.isStopped });
    }
    const isUnchanged = this.source !== undefined && this.view.goals?.version === this.editor.version(this.source);
    for (const source of [cursor, isUnchanged ? this.source : undefined].filter((place) => place !== undefined)) {
      // A request that an edit has overtaken fails, and the next one is already on its way.
      const goals = await this.editor.goals(source, signal).catch(() => undefined);
      if (goals === undefined || signal.aborted) {
        return;
      }
      if (goals !== null) {
        this.source = source;
        await this.accept(goals, source);
        return;
      }
    }
    this.show({ isStale: this.source !== undefined });
  }

  private async accept(goals: Goals, source: Place): Promise<void> {
    const { version, name, have, state } = goals;
    const proof = JSON.stringify([version, name, state]);
    const isKnown = this.extracting?.proof === proof && (this.extracting.have === have || this.view.extraction?.name === name);
    this.show({ goals, isStale: false, extraction: isKnown ? this.view.extraction : null });
    if (isKnown) {
      return;
    }
    this.extracting?.request.abort();
    const { request } = (this.extracting = { proof, have, request: new AbortController() });
    const extraction = await this.editor.extraction(source, version, request.signal).catch(() => null);
    if (!request.signal.aborted) {
      this.show({ extraction });
    }
  }
}
