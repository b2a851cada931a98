// The script of a worker, which hands requests to the WebAssembly module of server/web.
import type { FromWorker, Request, ToWorker } from "./requests";

interface Exports {
  memory: WebAssembly.Memory;
  harrop_reserve(length: number): void;
  harrop_bytes(): number;
  harrop_answer(): number;
  harrop_decode(): number;
}

const PULSE_MS = 500;

let started: Promise<Exports>;
let began = 0;
let lastPulse = 0;

function post(message: FromWorker): void {
  postMessage(message);
}

function pulse(): number {
  const now = performance.now();
  if (now - lastPulse > PULSE_MS) {
    lastPulse = now;
    post("pulse");
  }
  return now - began;
}

function call(wasm: Exports, entry: "harrop_answer" | "harrop_decode", input: Uint8Array): FromWorker {
  // The memory moves when it grows, and its upper half has addresses that come out negative.
  const bytes = (length: number): Uint8Array => new Uint8Array(wasm.memory.buffer, wasm.harrop_bytes() >>> 0, length);
  began = lastPulse = performance.now();
  wasm.harrop_reserve(input.length);
  bytes(input.length).set(input);
  return JSON.parse(new TextDecoder().decode(bytes(wasm[entry]()))) as FromWorker;
}

/** A half of a surrogate pair is no JSON to Rust. The character that stands for it is as long. */
function wellFormed(_: string, value: unknown): unknown {
  return typeof value === "string" ? value.toWellFormed() : value;
}

async function answer({ method, params }: Request): Promise<FromWorker> {
  try {
    const wasm = await started;
    return params instanceof Uint8Array
      ? call(wasm, "harrop_decode", params)
      : call(wasm, "harrop_answer", new TextEncoder().encode(JSON.stringify({ method, params }, wellFormed)));
  } catch (error) {
    const isOverflow = error instanceof Error && /call stack|recursion/i.test(error.message);
    return { crash: isOverflow ? "depth" : "other" };
  }
}

addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  if ("module" in data) {
    started = WebAssembly.instantiate(data.module, { host: { pulse } }).then(({ exports }) => exports as unknown as Exports);
  } else {
    void answer(data).then(post);
  }
});
