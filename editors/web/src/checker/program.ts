// The checker's code, which travels inside the page so that it opens from a disk as well.
import { inflate } from "../compression";
import type { Program } from "./line";

/** scripts/bundle.mjs fills these in. */
declare const HARROP_MODULE: string;
declare const HARROP_WORKER: string;

export async function loadProgram(): Promise<Program> {
  const module = await WebAssembly.compile(await inflate(HARROP_MODULE, Infinity));
  return { module, script: URL.createObjectURL(new Blob([HARROP_WORKER], { type: "text/javascript" })) };
}
