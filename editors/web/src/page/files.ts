// Files on the user's disk.
import { element } from "../../../panel/dom";
import { messageOf } from "../../../panel/host";
import type { Checker } from "../checker/checker";
import type { Text } from "./drafts";

const MAX_MIB = 8;

/** Undefined if the user chooses none. Any file is offered, since iOS greys out those whose ending it does not know. */
export function chooseFile(): Promise<File | undefined> {
  const input = Object.assign(element("input", ""), { type: "file" });
  return new Promise((resolve) => {
    input.onchange = input.oncancel = (): void => {
      resolve(input.files?.[0]);
    };
    input.click();
  });
}

export async function readFile(checker: Checker, file: File): Promise<Text> {
  if (file.size > MAX_MIB << 20) {
    throw new Error(`The file is not opened: it is larger than the playground's limit of ${String(MAX_MIB)} MiB.`);
  }
  const text = await checker.decode(new Uint8Array(await file.arrayBuffer())).catch((error: unknown) => {
    throw new Error(`The file is not opened: ${messageOf(error)}.`);
  });
  return { name: file.name, text };
}

export function download({ name, text }: Text): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(element("a", ""), { href, download: name }).click();
  setTimeout(() => {
    URL.revokeObjectURL(href);
  }, 60_000);
}
