// The line to one worker: one request at a time, and a watch on its pulse.
import type { FromWorker, Params, Requests, Result, ToWorker } from "./requests";

/** A worker that has a request and gives no pulse for this long has hung. */
const SILENCE_MS = 10_000;

export interface Program {
  module: WebAssembly.Module;
  /** The address of the worker's script. */
  script: string;
}

/** Why a worker was lost. */
export class Fault extends Error {
  constructor(readonly kind: "depth" | "other" | "hang" | "ended") {
    super(kind);
  }
}

export class Line {
  private readonly worker: Worker;
  private waiting: { resolve(result: unknown): void; reject(error: Error): void } | undefined;
  private watch: ReturnType<typeof setTimeout> | undefined;

  constructor({ module, script }: Program) {
    this.worker = new Worker(script);
    this.worker.addEventListener("message", ({ data }: MessageEvent<FromWorker>) => {
      this.receive(data);
    });
    this.worker.addEventListener("error", () => {
      this.end("other");
    });
    this.post({ module });
  }

  call<Method extends keyof Requests>(method: Method, params: Params<Method>): Promise<Result<Method>> {
    return new Promise((resolve, reject) => {
      this.waiting = { resolve, reject };
      this.post({ method, params });
      this.receive("pulse");
    });
  }

  /** The request under way fails with that fault. */
  end(kind: Fault["kind"]): void {
    clearTimeout(this.watch);
    this.worker.terminate();
    this.waiting?.reject(new Fault(kind));
  }

  private post(message: ToWorker): void {
    this.worker.postMessage(message);
  }

  private receive(message: FromWorker): void {
    clearTimeout(this.watch);
    if (message === "pulse") {
      this.watch = setTimeout(() => {
        this.end("hang");
      }, SILENCE_MS);
    } else if ("crash" in message) {
      this.end(message.crash);
    } else if ("error" in message) {
      this.waiting?.reject(new Error(message.error));
    } else {
      this.waiting?.resolve(message.result);
    }
  }
}
