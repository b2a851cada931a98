// The checker, as the page sees it. A worker cannot be interrupted, only ended, so there are two. The quick one puts long
// searches off and answers at once. The patient one does them, and is ended when the text has moved on.
import type { Program } from "./line";
import type { Diagnostic, Features, Params, Result, Symbols } from "./requests";
import { type Source, Thread } from "./thread";

/** Slow work waits for this long a pause in the typing, and that on an old text gets this long to end by itself. */
const PAUSE_MS = 150;

const SLOW = new Set<keyof Features>(["extract", "extraction", "export"]);

export interface Listener {
  /** They are those of the text as it is now. */
  diagnosed(diagnostics: Diagnostic[]): void;
  /** Work has started, ended or failed. */
  changed(): void;
  recovered(): void;
}

export class Checker {
  private readonly quick: Thread;
  private readonly patient: Thread;
  private overtaken = new AbortController();
  private source: Source = { version: 0, text: () => "", signal: this.overtaken.signal };
  /** Whether the quick check has left something for the patient one to say. */
  private isProvisional = false;
  /** Whether all diagnostics of this version are out. */
  isSettled = false;

  constructor(
    program: Program,
    private readonly listener: Listener,
  ) {
    this.quick = new Thread(program, true, listener);
    this.patient = new Thread(program, false, listener);
  }

  get version(): number {
    return this.source.version;
  }

  get isBusy(): boolean {
    return this.quick.busyWith !== undefined || this.patient.busyWith !== undefined;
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
    this.isSettled = false;
    // A failure is told through `failure`, and a version that is overtaken is of no interest.
    this.diagnose(this.source).catch(() => undefined);
  }

  /** It fails if the text changes before the answer is there. */
  async ask<Method extends keyof Features>(method: Method, params: Params<Method>, signal?: AbortSignal): Promise<Result<Method>> {
    const { source } = this;
    const isSlow = SLOW.has(method) || (this.isProvisional && this.patient.knows(source));
    const result = await (isSlow ? this.patient : this.quick).ask(source, method, params, signal);
    source.signal.throwIfAborted();
    return result;
  }

  symbols(): Promise<Symbols> {
    return this.quick.tell("symbols", null);
  }

  decode(file: Uint8Array): Promise<string> {
    return this.quick.tell("decode", file);
  }

  stop(): void {
    this.quick.stop();
    this.patient.stop();
  }

  private async diagnose(source: Source): Promise<void> {
    const publish = (diagnostics: Diagnostic[]): void => {
      source.signal.throwIfAborted();
      this.listener.diagnosed(diagnostics);
    };
    const first = await this.quick.check(source);
    this.isProvisional = !first.isFinal;
    publish(first.diagnostics);
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    source.signal.throwIfAborted();
    if (this.patient.busyWith?.signal.aborted === true) {
      this.patient.stop();
    }
    const { diagnostics } = await this.patient.check(source);
    if (!first.isFinal) {
      publish(diagnostics);
    }
    // They are only advice, so the check is whole without them.
    const deadEnds = await this.patient.ask(source, "deadEnds", null).catch(() => []);
    if (deadEnds.length > 0) {
      publish([...diagnostics, ...deadEnds]);
    }
    source.signal.throwIfAborted();
    this.isSettled = true;
    this.listener.changed();
  }
}
