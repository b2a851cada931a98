// No key destroys work, and the keys work on other machines.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root, sees, visiting } from "./page.mjs";

const HOLE = "theorem t: p ∧ q ⇒ q ∧ p {\n  ?\n}\n";
const holding = (step) => HOLE.replace("?", step);

visiting("formatting leaves the hole selected", async (tab) => {
  await tab.load(`lemma   a:⊤ by RTop\n${HOLE}lemma   b:⊤ by RTop`);
  await tab.keys.press("Alt+Shift+F");
  await sees(tab.editor, "lemma b: ⊤");
  await tab.keys.type("auto");
  assert.equal(await tab.text(), `lemma a: ⊤ by RTop\n${holding("auto")}lemma b: ⊤ by RTop\n`);
});

visiting("no action, undo or redo leaves more than a hole selected", async (tab) => {
  const typesOnly = async () => {
    const before = await tab.text();
    await tab.keys.type("§");
    assert.equal((await tab.text()).replace("§", ""), before);
    await tab.keys.press("Control+z");
  };
  await tab.load(HOLE);
  await tab.keys.press("Control+.");
  await tab.choose("Fill the hole");
  await sees(tab.editor, "RAnd");
  await typesOnly();
  await tab.keys.press("Control+z");
  await tab.keys.press("Control+y");
  await sees(tab.editor, "RAnd");
  await typesOnly();
  await tab.write("gone");
  await tab.keys.press("Control+z");
  await typesOnly();
  await tab.load("axiom lem: p ∨ ¬p\nuse LJ + lem\ntheorem choice: p ∨ ¬p by lem\n", "other.hrp");
  await tab.editor.getByRole("button", { name: "no extraction" }).click();
  await sees(tab.notice, "Nothing is extracted");
  await typesOnly();
});

visiting("after a click on a button the keys go to the text", async (tab) => {
  await tab.load("// one");
  await tab.keys.press("End");
  await tab.keys.type(" two");
  await tab.press("Undo");
  await tab.keys.type(" a b");
  await tab.download(() => tab.press("Save"));
  await tab.keys.type(" c");
  await tab.panel.click();
  await tab.press("Tutorial");
  await tab.press("Tutorial");
  await tab.keys.type(" d");
  assert.equal(await tab.text(), "// one a b c d");
});

visiting("undo and redo work in the panel, which then shows the goal again", async (tab) => {
  await tab.load(`${HOLE}\n// outside\n`);
  await sees(tab.panel, "1 hole");
  await tab.keys.press("Control+End");
  await tab.step("q ∧ p", "RAnd");
  await tab.keys.press("Control+Shift+Enter");
  for (const [key, state] of [["Control+z", "1 hole"], ["Control+Shift+Z", "2 holes"], ["Control+z", "1 hole"]]) {
    await tab.panel.locator(".part:focus").waitFor();
    await tab.keys.press(key);
    await sees(tab.panel.locator(".state"), state);
  }
  assert.equal(await tab.panel.locator("[inert]").count(), 0);
});

/** Runs in the page. CodeMirror takes typed text from the DOM, a moment after each key. */
async function typeAll(text) {
  const { document, KeyboardEvent } = globalThis;
  for (const character of text) {
    if (character === "\n") {
      document.activeElement.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", bubbles: true, cancelable: true }));
    } else {
      document.execCommand("insertText", false, character);
    }
    await Promise.resolve();
  }
}

const PRINTED = readdirSync(join(root, "docs"))
  .filter((name) => name.endsWith(".md"))
  .flatMap((name) => [...readFileSync(join(root, "docs", name), "utf8").matchAll(/^```harrop.*\n([^]*?)\n```/gm)].map((block) => block[1]));

for (const [way, typed] of Object.entries({ with: (text) => text, without: (text) => text.replace(/^ +/gm, "") })) {
  visiting(`every example of the docs comes out as printed, ${way} its indentation typed`, async (tab) => {
    await tab.openExample("An empty text");
    const text = PRINTED.join("\n\n");
    await tab.page.evaluate(typeAll, typed(text));
    assert.ok(PRINTED.length > 10);
    assert.equal(await tab.text(), text);
  });
}

visiting("a proof is typed key by key as it is printed", async (tab) => {
  await tab.openExample("An empty text");
  await tab.keys.type("theorem t: \\neg\\neg p \\seq a\\/\\neg b /\\top {\n  RAnd\n  {\n    ?\n  }\n  {\n? }\n}\ndef d := \\Box\\circle (a)");
  assert.equal(await tab.text(), "theorem t: ¬¬p ⇒ a\\/¬b /\\top {\n  RAnd\n  {\n    ?\n  }\n  {\n    ? }\n}\ndef d := □○(a)");
});

visiting("the snippet of a calculus writes its name twice", async (tab) => {
  await tab.openExample("An empty text");
  await tab.keys.type("calcul");
  await tab.page.locator(".cm-tooltip-autocomplete li", { hasText: "A calculus" }).click();
  await tab.keys.type("Ours");
  assert.equal(await tab.text(), "calculus Ours = CK + T\nuse Ours");
});

/** Says whether the page has taken the key. */
const strike = (tab, event) =>
  tab.page.evaluate((init) => !globalThis.document.activeElement.dispatchEvent(new globalThis.KeyboardEvent("keydown", { bubbles: true, cancelable: true, ...init })), event);

async function opensActions(tab, event) {
  await strike(tab, event);
  await sees(tab.page.locator(".popup"), "RAnd");
  await tab.keys.press("Escape");
}

visiting("the keys work on AZERTY, Russian and Dvorak layouts", async (tab) => {
  await tab.load(HOLE);
  for (const [key, code, shiftKey] of [[".", "Comma", true], [":", "Period", false], ["ю", "Period", false], [".", "KeyE", false]]) {
    await opensActions(tab, { key, code, shiftKey, ctrlKey: true });
  }
  assert.equal((await tab.download(() => strike(tab, { key: "ы", code: "KeyS", ctrlKey: true }))).text, HOLE);
  // Dvorak's paste, and a Polish letter that takes AltGr.
  assert.equal(await strike(tab, { key: "v", code: "Period", ctrlKey: true }), false);
  assert.equal(await strike(tab, { key: "ś", code: "KeyS", ctrlKey: true, altKey: true }), false);
});

visiting(
  "a Mac has its own keys, and keeps those that type",
  async (tab) => {
    await tab.load(`${HOLE}lemma u: ⊤ by ?`);
    await opensActions(tab, { key: ".", code: "Period", metaKey: true });
    assert.equal(await strike(tab, { key: "Dead", code: "KeyN", altKey: true }), false);
    await strike(tab, { key: "Dead", code: "KeyN", altKey: true, ctrlKey: true });
    await sees(tab.panel.locator("h1"), /^u$/);
    await tab.press("Symbols");
    await sees(tab.help, "⌘+S");
    await sees(tab.help, "Control+Option+N");
  },
  { userAgent: "Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/130.0.0.0 Safari/537.36" },
);

visiting("a second click closes a menu, and Escape a tooltip wherever the focus is", async (tab) => {
  for (const count of [1, 0, 1]) {
    await tab.press("Export");
    assert.equal(await tab.page.locator(".popup").count(), count);
  }
  await tab.panel.getByRole("heading", { name: "turn" }).click();
  assert.equal(await tab.page.locator(".popup").count(), 0);
  await tab.press("Tutorial");
  await tab.pointAt("LImp");
  await tab.page.locator(".cm-tooltip-hover").waitFor();
  await tab.keys.press("Escape");
  await tab.page.locator(".cm-tooltip-hover").waitFor({ state: "detached" });
});

visiting("the dialog for a file greys none out", async (tab) => {
  const [chooser] = await Promise.all([tab.page.waitForEvent("filechooser"), tab.press("Open")]);
  assert.equal(await chooser.element().getAttribute("accept"), null);
});
