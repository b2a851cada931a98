// The machine's own Chromium, which can reach no other host.
import { execFileSync } from "node:child_process";
import { chromium } from "playwright-core";

export function launch() {
  return chromium.launch({
    executablePath: process.env.HARROP_CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
    args: [
      ...["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
}

/** Types as a dead key or an input method does: each stage replaces the last, and the final one ends the composition. */
export async function compose(page, stages) {
  const session = await page.context().newCDPSession(page);
  for (const text of stages.slice(0, -1)) {
    await session.send("Input.imeSetComposition", { text, selectionStart: text.length, selectionEnd: text.length });
    // As long as a person takes over the next key, and an editor over an edit.
    await page.waitForTimeout(400);
  }
  await session.send("Input.insertText", { text: stages.at(-1) });
}
