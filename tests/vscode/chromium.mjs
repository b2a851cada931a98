// The machine's own Chromium, which can reach no other host.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { setTimeout } from "node:timers/promises";
import { chromium } from "playwright-core";

export const PATIENCE = Number(process.env.HARROP_PATIENCE ?? 90_000);

/** Waits for a condition that is no state of an element. */
export async function until(what, holds) {
  for (const deadline = Date.now() + PATIENCE; !(await holds()); await setTimeout(50)) {
    assert.ok(Date.now() < deadline, `waited in vain until ${what}`);
  }
}

export function launch() {
  return chromium.launch({
    executablePath: process.env.HARROP_CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
    args: [
      ...["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
}

/** How long a person holds a dead key. It is part of the input: an editor that edits meanwhile doubles the text. */
const HOLD = 400;

/** Types as a dead key or an input method does: each stage replaces the last, and the final one ends the composition. */
export async function compose(page, stages) {
  const session = await page.context().newCDPSession(page);
  for (const text of stages.slice(0, -1)) {
    await session.send("Input.imeSetComposition", { text, selectionStart: text.length, selectionEnd: text.length });
    await setTimeout(HOLD);
  }
  await session.send("Input.insertText", { text: stages.at(-1) });
}
