// Long searches, and workers that crash or hang.
import assert from "node:assert/strict";
import { until } from "../vscode/chromium.mjs";
import { sees, visiting } from "./page.mjs";

const EASY = "theorem easy: p ⇒ p { ? }\n";

/** The pigeonhole principle for so many holes. */
function pigeons(name, size) {
  const upTo = (count) => [...Array(count).keys()];
  const somewhere = upTo(size + 1).map((pigeon) => upTo(size).map((hole) => `${name}${pigeon}_${hole}`).join(" ∨ "));
  const clashes = upTo(size).flatMap((hole) => upTo(size + 1).flatMap((a) => upTo(a).map((b) => `${name}${a}_${hole} ∧ ${name}${b}_${hole}`)));
  return `theorem ${name}: ${somewhere.join(", ")} ⇒ ${clashes.join(" ∨ ")} by auto\n`;
}

/** The quick, the patient and the spare one, once any others have ended. */
async function threeWorkers({ page }) {
  await until("three workers are left", () => page.workers().length === 3);
  return page.workers();
}

visiting("a long search holds up no goal, and is stopped and started again", async (tab) => {
  await tab.open(EASY + [..."abcdefgh"].map((name) => pigeons(name, 12)).join(""));
  await sees(tab.footer, "Working");
  await tab.panel.getByRole("button", { name: "⇒", exact: true }).click();
  await tab.choose(/^id/);
  await sees(tab.panel.locator(".is-proved"), "roved");
  await tab.shoot("searching");
  for (const stop of [() => tab.press("Stop"), () => tab.keys.press("Alt+x")]) {
    await sees(tab.footer, "Working");
    await stop();
    await sees(tab.footer, "has been stopped");
    await sees(tab.footer, "so far");
    await tab.press("Check again");
  }
  await tab.load(EASY, "other.hrp");
  await threeWorkers(tab);
});

visiting("a proved theorem is extracted from and exported during a long search, and after it is stopped", async (tab) => {
  await tab.open(`theorem easy: a ⇒ b ∨ a { cut with a; id; ROr2; id }\n${[..."abcdefgh"].map((name) => pigeons(name, 12)).join("")}`);
  const exportSvg = async () => {
    await tab.press("Export");
    await tab.choose("SVG");
  };
  await sees(tab.footer, "Working");
  await sees(tab.panel, "Replace the goal");
  await tab.editor.getByRole("button", { name: "extract the disjunct: a" }).waitFor();
  assert.equal((await tab.download(exportSvg)).name, "easy.svg");
  await tab.goTo(2, 9);
  await sees(tab.panel.locator(".state"), "checking…");
  await exportSvg();
  await sees(tab.notice, "still being checked");
  await tab.press("Stop");
  await sees(tab.notice, "has been stopped");
  await sees(tab.panel.locator(".state"), "not checked");
  await sees(tab.editor.locator(".lens"), "not checked");
  await tab.goTo(1, 9);
  assert.equal((await tab.download(exportSvg)).name, "easy.svg");
  await tab.goTo(2, 9);
  await exportSvg();
  await sees(tab.notice, "has been stopped");
  await tab.press("Check again");
  assert.doesNotMatch(await tab.notice.textContent() + await tab.footer.textContent(), /stopped/);
  await sees(tab.footer, "Working");
  await tab.press("Stop");
  await tab.goTo(1, 9);
  await tab.press("Replace the goal");
  await sees(tab.editor, "theorem easy: a ⇒ a ");
});

visiting("a text is not said to have no errors before it is checked", async (tab) => {
  await tab.load("oops");
  await tab.footer.evaluate((footer) => {
    const note = () => (footer.dataset.said += `|${footer.firstChild.textContent}`);
    new globalThis.MutationObserver(note).observe(footer, { childList: true, subtree: true });
  });
  await tab.load("oops again", "other.hrp");
  assert.match(await tab.footer.getAttribute("data-said"), /^undefined(\|1 error)*(\|Checking…)+(\|1 error)+$/);
});

visiting("a search that was put off comes to its end", async (tab) => {
  await tab.load(pigeons("p", 7));
  await tab.goTo(1, 9);
  await sees(tab.panel.locator(".is-proved"), "roved");
});

const SPOILERS = {
  crashes: "TextDecoder.prototype.decode = () => { throw new WebAssembly.RuntimeError('unreachable'); }; 0",
  hangs: "TextDecoder.prototype.decode = () => { for (;;); }; 0",
};

for (const [fault, spoiler] of Object.entries(SPOILERS)) {
  visiting(`a worker that ${fault} is replaced, and no text is lost`, async (tab) => {
    await tab.load(EASY);
    await Promise.all((await threeWorkers(tab)).map((worker) => worker.evaluate(spoiler)));
    await tab.keys.press("Control+End");
    await tab.keys.insertText("oops");
    await sees(tab.notice, "has been started again");
    await sees(tab.footer, "1 error");
    await tab.settled();
    assert.equal(await tab.text(), `${EASY}oops`);
  });
}

visiting("a proof that overflows the browser's stack is reported, and the next text is checked", async (tab) => {
  const deep = `theorem t: p ⇒ p ${"{".repeat(100_000)} id ${"}".repeat(100_000)}\n`;
  await tab.load(deep);
  await sees(tab.footer, "nested too deeply for a browser");
  await sees(tab.footer, "Not checked");
  await sees(tab.panel, "The checker has stopped");
  assert.equal(await tab.text(), deep);
  await tab.load(EASY, "other.hrp");
  await sees(tab.panel, "1 goal at the cursor");
});
