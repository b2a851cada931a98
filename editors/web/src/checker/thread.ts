// Takes requests in turn to a worker, and replaces that when it fails. A worker holds nothing but a cache: each request
// brings the text that it is about, and has that checked first if need be.
import { Fault, Line, type Program } from "./line";
import type { Checked, Features, Params, Plain, Result } from "./requests";

/** One version of the text. */
export interface Source {
  version: number;
  text: () => string;
  /** Aborted by the next edit. */
  signal: AbortSignal;
}

const MESSAGES = {
  depth: "This is nested too deeply for a browser. The program `harrop` can work on it.",
  other: "The checker crashes on this, or runs out of memory.",
  hang: "The checker hangs on this.",
  ended: "The check has been stopped.",
};

export class Thread {
  private line: Line;
  private turn: Promise<unknown> = Promise.resolve();
  /** What the worker has checked. */
  private known: { source: Source; checked: Checked } | undefined;
  /** The text that is not checked again, because that has failed or was stopped. */
  private halted: { source: Source; error: Error } | undefined;
  /** The text that the worker is busy with. */
  busyWith: Source | undefined;

  /** `changed` hears when a piece of work starts, ends or fails, and `recovered` when a new worker has done what the last could not. */
  constructor(
    private readonly program: Program,
    private readonly kind: "quick" | "patient" | "spare",
    private readonly listener: { changed(): void; recovered(): void },
  ) {
    this.line = new Line(program);
  }

  knows(source: Source): boolean {
    return this.known?.source === source;
  }

  /** Why it has given up on that text, if it has. */
  failure(source: Source): Error | undefined {
    return this.halted?.source === source ? this.halted.error : undefined;
  }

  check(source: Source): Promise<Checked> {
    return this.inTurn(() => this.checked(source), source);
  }

  ask<Method extends keyof Features>(source: Source, method: Method, params: Params<Method>, signal?: AbortSignal): Promise<Result<Method>> {
    return this.inTurn(async () => {
      signal?.throwIfAborted();
      await this.checked(source);
      return this.working(source, () => this.line.call(method, params));
    }, source);
  }

  tell<Method extends keyof Plain>(method: Method, params: Params<Method>): Promise<Result<Method>> {
    return this.inTurn(() => this.line.call(method, params));
  }

  /** Ends the work under way. Only the spare one takes its text up again. */
  stop(): void {
    if (this.busyWith !== undefined) {
      this.line.end("ended");
    }
  }

  private async checked(source: Source): Promise<Checked> {
    source.signal.throwIfAborted();
    const failure = this.failure(source);
    if (failure !== undefined) {
      throw failure;
    }
    if (this.known?.source !== source) {
      const params = { text: source.text(), version: source.version, isImpatient: this.kind !== "patient" };
      this.known = { source, checked: await this.working(source, () => this.line.call("check", params)) };
    }
    return this.known.checked;
  }

  private async working<T>(source: Source, work: () => Promise<T>): Promise<T> {
    this.busyWith = source;
    this.listener.changed();
    try {
      return await work();
    } finally {
      this.busyWith = undefined;
      this.listener.changed();
    }
  }

  /** A fault may be chance, so the work gets a second worker. */
  private inTurn<T>(work: () => Promise<T>, source?: Source): Promise<T> {
    const attempt = async (isLast: boolean): Promise<T> => {
      try {
        return await work();
      } catch (error) {
        if (!(error instanceof Fault)) {
          throw error;
        }
        const endsText = source !== undefined && (error.kind === "ended" ? this.kind !== "spare" : !this.knows(source));
        this.line = new Line(this.program);
        this.known = undefined;
        if (isLast || error.kind === "depth" || error.kind === "ended") {
          const failure = new Error(MESSAGES[error.kind]);
          this.halted = endsText ? { source, error: failure } : this.halted;
          this.listener.changed();
          throw failure;
        }
        const result = await attempt(true);
        this.listener.recovered();
        return result;
      }
    };
    const result = this.turn.then(() => attempt(false));
    this.turn = result.catch(() => undefined);
    return result;
  }
}
