// The checker, as the page sees it. A worker cannot be interrupted, only ended, so there are three. The quick one puts long
// searches off and answers at once. The patient one does them. The spare one extracts, exports and studies a calculus, which may take long too.
// Those two are ended when the text has moved on.
import type { Program } from "./line";
import type { Diagnostic, Features, Params, Result, Symbols } from "./requests";
import { type Source, Thread } from "./thread";

/** Slow work waits for this long a pause in the typing, and that on an old text gets this long to end by itself. */
const PAUSE_MS = 150;

export interface Listener {
  /** A check has begun, of a new text or of the same again. */
  begun(): void;
  /** They are those of the text as it is now. */
  diagnosed(diagnostics: Diagnostic[]): void;
  /** Work has started, ended or failed. */
  changed(): void;
  recovered(): void;
}

export class Checker {
  private readonly quick: Thread;
  private readonly patient: Thread;
  private readonly spare: Thread;
  private overtaken = new AbortController();
  private stopped = new AbortController();
  private source: Source = { version: 0, text: () => "", signal: this.overtaken.signal };
  /** Whether the quick check has left something for the patient one to say. */
  private isProvisional = false;
  /** Which diagnostics of this version are out: none, those that take no long search, all but the dead ends, or all. */
  stage: "begun" | "partial" | "checked" | "settled" = "begun";

  constructor(
    program: Program,
    private readonly listener: Listener,
  ) {
    this.quick = new Thread(program, "quick", listener);
    this.patient = new Thread(program, "patient", listener);
    this.spare = new Thread(program, "spare", listener);
  }

  get version(): number {
    return this.source.version;
  }

  get isBusy(): boolean {
    return [this.quick, this.patient, this.spare].some(({ busyWith }) => busyWith !== undefined);
  }

  /** Why the check of this version has not come to its end. */
  get failure(): Error | undefined {
    return this.quick.failure(this.source) ?? this.patient.failure(this.source);
  }

  /** Whether nothing at all can be asked about this version. */
  get isStopped(): boolean {
    return this.quick.failure(this.source) !== undefined;
  }

  /** Checks a new text, or the same again. */
  check(text = this.source.text): void {
    this.overtaken.abort(new Error("The text has changed."));
    this.overtaken = new AbortController();
    this.source = { version: this.version + 1, text, signal: this.overtaken.signal };
    this.stage = "begun";
    this.listener.begun();
    // A failure is told through `failure`, and a version that is overtaken is of no interest.
    this.diagnose(this.source).catch(() => undefined);
  }

  /** It fails if the text changes before the answer is there. */
  ask<Method extends keyof Features>(method: Method, params: Params<Method>, signal?: AbortSignal): Promise<Result<Method>> {
    return this.askOf(this.isProvisional && this.patient.knows(this.source) ? this.patient : this.quick, method, params, signal);
  }

  /** The same for slow work on a declaration. It waits for long searches only if that needs one, and then calls `waiting`. */
  async work<Method extends "extract" | "eliminate" | "admissible" | "extraction" | "preview" | "export">(
    method: Method,
    params: Params<Method>,
    { signal, waiting }: { signal?: AbortSignal; waiting?: () => void } = {},
  ): Promise<Result<Method>> {
    const wanted = AbortSignal.any([this.stopped.signal, ...(signal === undefined ? [] : [signal])]);
    const isSettled = await this.askOf(this.spare, "isSettled", { position: params.position }, wanted);
    if (!isSettled && !this.patient.knows(this.source)) {
      waiting?.();
    }
    return this.askOf(isSettled ? this.spare : this.patient, method, params, wanted);
  }

  symbols(): Promise<Symbols> {
    return this.quick.tell("symbols", null);
  }

  decode(file: Uint8Array): Promise<string> {
    return this.quick.tell("decode", file);
  }

  stop(): void {
    this.stopped.abort(new Error("The work has been stopped."));
    this.stopped = new AbortController();
    for (const thread of [this.quick, this.patient, this.spare]) {
      thread.stop();
    }
  }

  private askOf<Method extends keyof Features>(thread: Thread, method: Method, params: Params<Method>, signal?: AbortSignal): Promise<Result<Method>> {
    const { source } = this;
    return thread.ask(source, method, params, signal).finally(() => {
      source.signal.throwIfAborted();
    });
  }

  private async diagnose(source: Source): Promise<void> {
    const publish = (diagnostics: Diagnostic[], stage: Checker["stage"]): void => {
      source.signal.throwIfAborted();
      this.stage = stage;
      this.listener.diagnosed(diagnostics);
    };
    const first = await this.quick.check(source);
    this.isProvisional = !first.isFinal;
    publish(first.diagnostics, first.isFinal ? "checked" : "partial");
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    source.signal.throwIfAborted();
    for (const thread of [this.patient, this.spare].filter(({ busyWith }) => busyWith?.signal.aborted)) {
      thread.stop();
    }
    const { diagnostics } = await this.patient.check(source);
    if (!first.isFinal) {
      publish(diagnostics, "checked");
    }
    // They are only advice, so the check is whole without them.
    const deadEnds = await this.patient.ask(source, "deadEnds", null).catch(() => []);
    if (deadEnds.length > 0) {
      publish([...diagnostics, ...deadEnds], "checked");
    }
    source.signal.throwIfAborted();
    this.stage = "settled";
    this.listener.changed();
  }
}
