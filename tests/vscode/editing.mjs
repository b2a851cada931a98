// Typing, checking, actions, formatting and files.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { choose, closeSideBar, command, editor, editorHasFocus, errors, goTo, openNew, page, panel, project, root, saved, savesAs, sees } from "./workbench.mjs";

test("an example shows both kinds of label", async () => {
  await sees(editor(), "left constructive");
  await sees(editor(), "not constructive");
  await page.locator(".squiggly-warning").waitFor();
  assert.equal(await page.locator(".squiggly-info").count(), 0);
  await sees(page.locator(".codelens-decoration"), "rests on LJ");
  await sees(panel(), "Put the cursor in a proof");
  await closeSideBar();
});

test("the goal panel follows the cursor, and a click leads back", async () => {
  await editor().click();
  await goTo("17:5");
  await sees(panel().locator(".hypothesis"), /^p$/);
  await goTo("18:5");
  await sees(panel().locator(".hypothesis"), /^q$/);
  await panel().locator(".sequent", { hasText: "p ∨ q ⇒" }).click();
  await sees(page.locator(".statusbar"), "Ln 16, Col 3");
});

test("extraction replaces the goal, and leaves no error", async () => {
  await goTo("22:10");
  await choose("Replace the goal of");
  await sees(editor(), /theorem\spick:\sa,\sa\s→\sb\s⇒\sb\s\{/);
  await sees(panel().locator(".conclusion"), /^⇒ b$/);
  assert.equal(await errors().count(), 0);
});

test("the panel never empties while typing, and abbreviations keep their spaces in a file open twice", async () => {
  const body = panel().locator("body");
  await body.evaluate((element) => {
    const note = () => (element.dataset.emptied ||= element.querySelector("h1") === null ? "yes" : "");
    new globalThis.MutationObserver(note).observe(element, { childList: true, subtree: true });
  });
  await command("View: Split Editor Down");
  await editorHasFocus(page.locator(".editor-group-container", { has: editor() }).nth(1));
  await page.keyboard.press("Control+End");
  await page.keyboard.type("lemma  x: p \\wedge q \\seq \\neg r \\to p \\vee r by ?", { delay: 60 });
  await sees(panel().locator(".hole .sequent"), "p ∧ q ⇒ ¬r → p ∨ r");
  assert.notEqual(await body.getAttribute("data-emptied"), "yes");
  await command("View: Close Editor");
  await editor().click();
  await page.keyboard.press("Control+End");
  await choose("Fill the hole");
  await sees(editor(), "LAnd1");
});

test("saving formats the file", async () => {
  assert.match(await saved("tour.hrp"), /\nlemma x: p ∧ q ⇒ ¬r → p ∨ r \{\n/);
});

test("so does saving while abbreviations are still being replaced", async () => {
  for (const name of ["u", "v", "w"]) {
    await page.keyboard.press("Control+End");
    await page.keyboard.type(`lemma  ${name}: p \\seq p \\vee q by ?`);
    await savesAs("tour.hrp", `\nlemma ${name}: p ⇒ p ∨ q by ?\n`);
  }
});

test("a proof is exported", async () => {
  await goTo("16:3");
  await command("Harrop: Export Proof as LaTeX");
  await page.locator(".quick-input-widget").getByRole("button", { name: "OK" }).click();
  await sees(page.locator(".tabs-container"), "swap.tex");
  assert.match(readFileSync(join(project, "swap.tex"), "utf8"), /\\BinaryInfC/);
});

test("the panel outlives its file", async () => {
  await page.locator(".tab", { hasText: "tour.hrp" }).click({ button: "middle" });
  await sees(panel(), "Put the cursor in a proof");
});

const SYMBOLS = { "∨": "vee", "∧": "wedge", "→": "to", "⇒": "seq", "¬": "neg", "□": "Box", "◇": "Diamond", "∀": "forall", "∃": "exists", "⊤": "top", Γ: "Gamma", Δ: "Delta", Π: "Pi" };

// VS Code closes its list of suggestions at any edit that is no keystroke, even before the list is drawn.
async function abbreviationsAreReplaced() {
  await page.evaluate(() => new Promise(globalThis.requestAnimationFrame));
  await editor().filter({ hasNotText: /\\[A-Za-z]/ }).waitFor();
}

// As a person types at the end of a file. Enter must not take a word from a list that is open.
async function typeLines(lines) {
  for (const line of lines.map((line) => line.trim())) {
    // VS Code closes a block, and moves that brace to a line of its own, only if it has coloured the lines above by then.
    if (line === "}") {
      await page.keyboard.press("Control+Shift+End");
    }
    const spelt = line.replace(/([^ -~])(?=(\w?))/g, (_, symbol, next) => `\\${SYMBOLS[symbol]}${next && " "}`);
    await page.keyboard.type(spelt, { delay: 10 });
    if (/[a-z]$/.test(line) && !line.includes("//")) {
      await abbreviationsAreReplaced();
      await page.keyboard.press("Control+Space");
      await page.locator(".suggest-widget.visible").waitFor();
    }
    await page.keyboard.press("Enter");
  }
}

test("the whole tutorial can be typed into one file", async () => {
  const blocks = [...readFileSync(join(root, "docs/tutorial.md"), "utf8").matchAll(/```harrop.*\n([^`]*)```/g)];
  const start = "lemma start: ⊤ by RTop\n\n";
  const text = `${blocks.map((block) => block[1]).join("\n")}\naxiom ascii: p /\\\n  q -> p\n`;
  await openNew("first.hrp", start);
  await typeLines(text.trimEnd().split("\n"));
  await savesAs("first.hrp", start + text);
});

test("renaming a file mends its imports", async () => {
  await openNew("second.hrp", 'import "first.hrp"\nlemma again: ⊤ by start\n');
  await command("File: Focus on Files Explorer");
  await page.locator(".explorer-folders-view .monaco-list-row", { hasText: "first.hrp" }).click();
  await sees(page.locator(".tab.active"), "first.hrp");
  await page.keyboard.press("F2");
  await page.locator(".explorer-folders-view input").fill("basics.hrp");
  await page.keyboard.press("Enter");
  await page.locator(".monaco-dialog-box").getByRole("button", { name: "OK" }).click();
  await page.locator(".tab", { hasText: "second.hrp" }).click();
  await sees(editor(), /import\s"basics.hrp"/);
  assert.match(await saved("second.hrp"), /^import "basics.hrp"/);
});
