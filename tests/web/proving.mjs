// The goal panel, and the actions.
import assert from "node:assert/strict";
import { example, sees, visiting } from "./page.mjs";

const HOLE = "theorem t: p ∧ q ⇒ q {\n  ?\n}\n";
const PICKED = "theorem pick: a, a → b ⇒ b {\n  LImp\n  id\n  id\n}";

async function clickThrough(tab, act) {
  await tab.load(HOLE);
  for (const [formula, step] of [["p ∧ q", "LAnd2"], ["q", "id"]]) {
    await tab.panel.locator(".goal.first").getByRole("button", { name: formula, exact: true }).first()[act]();
    await tab.panel.getByRole("menuitem", { name: new RegExp(`^${step}`) }).waitFor();
    await tab.shoot(`${act} ${step}`);
    await tab.panel.getByRole("menuitem", { name: new RegExp(`^${step}`) })[act]();
    await sees(tab.panel.locator(".tree"), step);
  }
  await sees(tab.panel.locator(".is-proved"), "roved");
}

visiting("a proof is written by clicking, and undone step by step", async (tab) => {
  await clickThrough(tab, "click");
  assert.equal(await tab.text(), "theorem t: p ∧ q ⇒ q {\n  LAnd2\n  id\n}\n");
  await tab.press("Undo");
  assert.equal(await tab.text(), "theorem t: p ∧ q ⇒ q {\n  LAnd2\n  ?\n}\n");
});

visiting(
  "a proof is written by touch, at the width of a tablet",
  async (tab) => {
    await clickThrough(tab, "tap");
    const [text, goals] = await Promise.all([tab.page.locator(".cm-editor").boundingBox(), tab.panel.boundingBox()]);
    assert.ok(text.width > 700 && goals.width > 700 && goals.y + goals.height <= 1024);
    assert.equal(await tab.page.evaluate("document.documentElement.scrollWidth"), 768);
  },
  { viewport: { width: 768, height: 1024 }, hasTouch: true, isMobile: true },
);

visiting("a proof is written by keys alone, and Tab is never trapped", async (tab) => {
  const focused = (selector) => tab.page.locator(`${selector}:focus`).waitFor();
  await tab.load("theorem t: ⇒ p → p {\n  ?\n}\n");
  await sees(tab.panel, "1 goal at the cursor");
  await tab.keys.press("Control+Shift+Enter");
  for (const step of ["RImp", "id"]) {
    await focused(".part");
    await tab.keys.press("End");
    await tab.keys.press("Enter");
    await focused(`.choice:has-text("${step}")`);
    await tab.keys.press("Enter");
    await sees(tab.panel.locator(".tree"), step);
  }
  await tab.keys.press("Escape");
  await focused(".cm-content");
  await tab.keys.press("Shift+Tab");
  await focused('.welcome :text("Not now")');
  await tab.keys.press("Enter");
  await focused(".cm-content");
  await tab.keys.press("Shift+Tab");
  await tab.keys.press("Enter");
  await focused('.popup :has-text("Redo")');
  await tab.keys.press("Escape");
  await focused('nav :text("More")');
  assert.equal(await tab.text(), "theorem t: ⇒ p → p {\n  RImp\n  id\n}\n");
});

visiting("keys lead from hole to hole", async (tab) => {
  await tab.load(["one", "two", "three"].map((name) => `lemma ${name}: p ⇒ p { ? }\n`).join(""));
  for (const [name, key] of [["one", "Alt+p"], ["three", "Alt+n"], ["one", "Alt+n"]]) {
    await sees(tab.panel.locator("h1"), name);
    await tab.keys.press(key);
  }
  await sees(tab.panel.locator("h1"), "two");
});

visiting("extraction is the first action", async (tab) => {
  await tab.load(example("tour.hrp"));
  await tab.goTo(22, 9);
  await tab.keys.press("Control+.");
  await tab.page.locator(".popup button:focus").waitFor();
  await tab.shoot("actions");
  await tab.keys.press("Enter");
  await sees(tab.editor, "a, a → b ⇒ b {");
  assert.ok((await tab.text()).includes(PICKED));
});

visiting("the panel extracts, or says why not", async (tab) => {
  await tab.load(`${example("tour.hrp")}\nuse LJ + lem\ntheorem choice: ⇒ p ∨ ¬p by lem\n`);
  await tab.goTo(29, 9);
  await sees(tab.panel.locator(".refusal"), "lem");
  await sees(tab.editor.locator(".blamed"), "lem");
  await tab.press("Actions");
  await tab.choose("No extraction");
  await sees(tab.notice, "Nothing is extracted");
  await tab.goTo(22, 9);
  await tab.press("Replace the goal");
  await tab.panel.locator(".claim").waitFor({ state: "detached" });
  assert.ok((await tab.text()).includes(PICKED));
});

visiting("a dead end stands under its own goal, names its step, and has a way back", async (tab) => {
  const text = (step) => `theorem t: ¬¬p ⇒ ¬¬p ∧ (p ∨ ¬¬p) {\n  RAnd\n  { ? }\n  { ${step} }\n}\n`;
  await tab.load(text("ROr1; ?"));
  const deadEnd = tab.panel.locator(".goal:not(.first) + .dead-end");
  await deadEnd.locator(".countermodel svg").waitFor();
  await sees(deadEnd, "went wrong at ROr1");
  assert.deepEqual(await tab.panel.locator(".blamed > .rule").allTextContents(), ["ROr1"]);
  await tab.press("No errors, 3 warnings");
  await sees(tab.page.locator(".cm-panel-lint"), "ROr1");
  await tab.shoot("dead end");
  await tab.press("Go back to before it");
  await deadEnd.waitFor({ state: "detached" });
  assert.equal(await tab.text(), text("?"));
  await tab.write(text("ROr1; auto"));
  await tab.goTo(3, 4);
  await sees(tab.panel.locator("h2 + .dead-end"), "¬¬p ⇒ p");
});

visiting("linear logic is typed, clicked and refuted in the notation of its book", async (tab) => {
  await tab.load(example("linear.hrp"));
  await tab.keys.press("Control+End");
  await tab.keys.type("\ntheorem t: a, !b \\vdash a \\otimes 1 \\oplus a \\otimes a by ?");
  await sees(tab.panel.locator(".goal.first"), "(a ⊗ 1) ⊕ (a ⊗ a)");
  await tab.step("(a ⊗ 1) ⊕ (a ⊗ a)", "RPlus2 (⊕R₂)");
  await sees(tab.panel.locator(".dead-end"), "The search was complete");
  assert.equal(await tab.panel.locator(".dead-end details").count(), 0);
  assert.deepEqual(await tab.panel.locator(".blamed > .rule").allTextContents(), ["⊕R₂"]);
  await tab.shoot("linear logic");
});

visiting("the arrow stands beside the first line of a conclusion, and a step's new goal comes into view", async (tab) => {
  const atoms = Array.from({ length: 40 }, (_, n) => `atom${n}`);
  await tab.load(`theorem t: ${atoms.join(", ")} ⇒ ⊤ ∧ ⊤ ∧ (${atoms.join(" ∨ ")}) {\n  RAnd\n  { ? }\n  { ? }\n}\n`);
  const last = tab.panel.locator(".goal").nth(1).locator(".conclusion");
  const [arrow, formula] = await Promise.all([".arrow", ".formula"].map((part) => last.locator(part).boundingBox()));
  assert.ok(formula.height > 3 * arrow.height && Math.abs(arrow.y - formula.y) < 2);
  await tab.load(`theorem t: ${"a ∧ ".repeat(29)}a {${" RAnd; ?;".repeat(29)} ? }\n`, "many.hrp");
  await tab.panel.locator(".goal").last().getByRole("button", { name: "⇒" }).click();
  await tab.choose(/^absurd/);
  await sees(tab.panel.locator(".goal.first"), "⊥");
  const [panel, goal] = await Promise.all([tab.panel.boundingBox(), tab.panel.locator(".goal.first").boundingBox()]);
  assert.ok(goal.y > panel.y - 1 && goal.y + goal.height < panel.y + panel.height + 1);
});

visiting("a branch stays folded while the cursor moves", async (tab) => {
  await tab.load(example("tour.hrp"));
  await tab.goTo(16, 3);
  await tab.panel.getByRole("button", { name: "ROr2" }).click();
  await tab.goTo(18, 6);
  await sees(tab.panel.locator(".sequent.current"), /^q ⇒/);
  assert.equal(await tab.panel.getByRole("button", { name: "ROr2" }).getAttribute("aria-expanded"), "false");
});
