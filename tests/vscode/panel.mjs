// The goal panel: its state, clicking, extraction, the tree, and the themes.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { choose, closeSideBar, command, editor, editorHasFocus, errors, goTo, openFile, openNew, page, panel, root, saved, sees, shoot, take } from "./workbench.mjs";

const example = (name) => readFileSync(join(root, "examples", `${name}.hrp`), "utf8");
const state = (text) => sees(panel().locator(".state"), text);
const cursorIs = (place) => sees(page.locator(".statusbar"), place);
const lenses = () => page.locator(".codelens-decoration");
const formula = (text) => panel().locator(".goal.first").getByRole("button", { name: text, exact: true }).last();
const choice = (step) => panel().getByRole("menuitem").filter({ has: panel().getByText(step, { exact: true }) });
const focused = (text) => panel().locator(":focus", { hasText: text }).waitFor();

const STATES = `lemma half: a ⇒ a ∧ b ∧ c {
  RAnd
  { id }
  { RAnd; ?; ? }
}
lemma user: a ⇒ a ∧ b ∧ c by half
lemma wrong: a ⇒ a ∧ a { RAnd; id; RImp }
lemma right: ⊤ by RTop

`;

test("the panel gives the state of the whole theorem, its open goals and its error", async () => {
  await openNew("states.hrp", STATES);
  await goTo("3:8");
  await state("2 holes");
  await sees(panel(), "No goal at the cursor");
  assert.deepEqual(await panel().locator(".conclusion").allTextContents(), ["⇒ b", "⇒ c"]);
  await goTo("6:3");
  await state("rests on half, which is incomplete");
  await goTo("7:38");
  await state("1 error");
  await sees(panel().locator(".message"), "RImp");
  await shoot("error");
  await goTo("8:3");
  await state("proved");
  await page.keyboard.press("Control+End");
  await page.keyboard.type("// a change");
  await sees(panel(), "The text has changed");
});

test("commands go round the holes, and completion replaces one", async () => {
  await page.keyboard.press("Alt+n");
  await cursorIs("Ln 4, Col 12 (1 selected)");
  await command("Harrop: Go to Previous Hole");
  await cursorIs("Ln 4, Col 15 (1 selected)");
  for (const key of ["ArrowRight", "ArrowLeft"]) {
    await page.keyboard.press(key);
    await page.keyboard.press("Control+Space");
    await page.locator(".suggest-widget .focused").waitFor();
    await page.keyboard.type("aut");
    await sees(page.locator(".suggest-widget .focused"), "auto");
    await page.keyboard.press("Tab");
    await state(key === "ArrowRight" ? "1 error" : "2 errors");
    await page.keyboard.press("Alt+n");
    await (key === "ArrowRight" ? cursorIs("(1 selected)") : sees(page.locator(".statusbar"), "no hole"));
  }
  assert.match(await saved("states.hrp"), /\{ RAnd; auto; auto \}/);
});

test("each of several conclusions can be clicked", async () => {
  await openNew("several.hrp", "rule next { Γ ⇒ Δ --- ○Γ ⇒ ○Δ }\nuse LK + next\ntheorem t: ○a, b ⇒ c ∨ d, ○c, ○a ∨ d {\n  ?\n}\n");
  await goTo("4:3");
  await formula("○a ∨ d").click();
  await choice("LK_ROr on ○a ∨ d").waitFor();
  await shoot("conclusions");
  await take(choice("LK_ROr on ○a ∨ d"));
  // The goal before the step has `○c` too, and its menu goes when it does.
  await sees(panel().locator(".tree"), "LK_ROr");
  await formula("○c").click();
  await take(choice("next"));
  await sees(panel().locator(".goal.first .conclusion"), /^⇒ ac$/);
});

test("a proof is made by clicking, and undo takes a step back", async () => {
  await openNew("click.hrp", "theorem t: a ∧ b ⇒ b ∧ a {\n  ?\n}\n");
  await goTo("2:3");
  await formula("b ∧ a").click();
  await choice("RAnd").waitFor();
  await shoot("menu");
  await take(choice("RAnd"));
  await state("2 holes");
  await cursorIs("Ln 3, Col 6 (1 selected)");
  await page.keyboard.press("Control+z");
  await state("1 hole");

  await formula("⇒").click();
  await choice("cut with …").click();
  await panel().locator("input").fill("<img src=x> a");
  await page.keyboard.press("Enter");
  await sees(panel().locator(".problem"), "<");
  assert.equal(await panel().locator("img").count(), 0);
  await shoot("ask");
  await panel().locator("input").fill("b \\wedge a");
  await page.keyboard.press("Enter");
  await editorHasFocus();
  await state("2 holes");
  await choose("Apply `RAnd`");
  await cursorIs("Ln 5, Col 8 (1 selected)");
});

test("the same works by keyboard alone", async () => {
  await state("3 holes");
  await page.keyboard.press("Control+Shift+Enter");
  // The keys that reach a formula from the first of its goal, that formula, and the keys that reach a step in its menu.
  for (const [toFormula, text, toStep, step, then] of [
    [[], "a ∧ b", ["ArrowDown"], "LAnd2", "b"],
    [["End"], "b", [], "id", "a ∧ b"],
    [[], "a ∧ b", [], "LAnd1", "a"],
    [[], "a", [], "id", "a ∧ b"],
    [["ArrowDown"], "b ∧ a", [], "id", undefined],
  ]) {
    await panel().locator(".goal.first .part:focus").waitFor();
    for (const [keys, reached] of [[toFormula, text], [toStep, step]]) {
      for (const key of keys) {
        await page.keyboard.press(key);
      }
      await focused(reached);
      await page.keyboard.press("Enter");
      await panel().locator(".choice:focus").waitFor({ state: reached === step ? "detached" : "visible" });
    }
    await (then === undefined ? state("proved") : focused(new RegExp(`^${then}$`)));
  }
  await page.keyboard.press("Escape");
  await editorHasFocus();
  assert.match(await saved("click.hrp"), /cut with b ∧ a\n {2}\{\n {4}RAnd\n {4}\{ LAnd2; id \}\n {4}\{ LAnd1; id \}\n {2}\}\n {2}\{ id \}/);
});

test("a dead end has a way back, a formula can be kept, and undo works in the panel", async () => {
  await openNew("twice.hrp", "theorem t: ¬(p ∨ ¬p) ⇒ ⊥ {\n  LImp\n  { ? }\n  { id }\n}\n");
  await goTo("3:5");
  await sees(panel().locator(".goal + .dead-end"), "went wrong at LImp");
  await sees(panel().locator(".blamed > .rule"), "LImp");
  await shoot("dead end");
  await take(panel().getByRole("button", { name: "Go back to before it" }));
  await panel().locator(".dead-end").waitFor({ state: "detached" });
  await formula("¬(p ∨ ¬p)").click();
  await take(choice("keep it, then LImp"));
  await state("2 holes");
  await page.keyboard.press("Control+Shift+Enter");
  await panel().locator(".part:focus").waitFor();
  await page.keyboard.press("Control+z");
  await state("1 hole");
  await editorHasFocus();
  assert.equal(await saved("twice.hrp"), "theorem t: ¬(p ∨ ¬p) ⇒ ⊥ {\n  ?\n}\n");
});

test("a refusal is in the lens, the menu and the panel, and leads to its step", async () => {
  await openNew("classical.hrp", example("classical"));
  await closeSideBar();
  await lenses().locator("a", { hasText: "no extraction: the step that proves" }).click({ position: { x: 20, y: 6 } });
  await cursorIs("(29 selected)");
  await sees(page.locator(".notifications-toasts"), "Nothing is extracted");
  await sees(panel().locator(".refusal"), "uses the non-constructive rule linearity");
  await command("Notifications: Clear All Notifications");
  await goTo("34:10");
  await shoot("refusal");
  await choose("No extraction");
  await cursorIs("(29 selected)");
  await command("Notifications: Clear All Notifications");
});

test("the lens and the panel show the disjunct, and each link leads to its step", async () => {
  await openNew("pick.hrp", example("tour"));
  await goTo("1:1");
  await sees(lenses(), "extract the disjunct: b");
  await editor().getByText("cut", { exact: true }).click();
  await sees(panel().locator(".target"), "b");
  const last = panel().locator(".link", { hasText: "modus ponens" });
  await last.hover();
  await editor().locator("..").locator(".cdr[class*=TextEditorDecorationType]").first().waitFor({ state: "attached" });
  // This is the picture in the README.
  await shoot("light");
  // VS Code polls the panel for its focus, and must find none once the editor has been asked for.
  const focusAroundClick = (link) => {
    link.focus();
    const before = link.ownerDocument.hasFocus();
    link.click();
    return [before, link.ownerDocument.hasFocus()];
  };
  assert.deepEqual(await last.evaluate(focusAroundClick), [true, false]);
  await cursorIs("Ln 23, Col 26");
  await panel().getByRole("button", { name: "Replace the goal" }).click();
  await sees(editor(), /theorem\spick:\sa,\sa\s→\sb\s⇒\sb\s\{/);
  await saved("pick.hrp");
  assert.equal(await errors().count(), 0);
});

test("a hover says the label once, and the library adds no problems", async () => {
  for (const [place, label] of [["4:8", /left constructive/gi], ["11:8", /not constructive/gi]]) {
    await goTo(place);
    await command("Show or Focus Hover");
    // A button under the resting pointer may show its tooltip too.
    const hover = page.locator(".monaco-hover:not(.workbench-hover):visible");
    await sees(hover, "Ax_R");
    assert.equal((await hover.innerText()).match(label).length, 1);
    await page.keyboard.press("Escape");
  }
  const problems = () => page.locator("#status\\.problems").getAttribute("aria-label");
  const before = await problems();
  await goTo("16:4");
  await page.keyboard.press("F12");
  await sees(page.locator(".tab.active"), "library.hrp");
  await page.locator(".squiggly-hint").first().waitFor();
  assert.equal(await problems(), before);
});

test("a file does not open on top of the panel", async () => {
  await panel().locator("h1, pre").first().click();
  await command("Harrop: Open an Example");
  await page.getByPlaceholder("Choose an example").fill("serial");
  await page.locator(".quick-input-list .monaco-list-row", { hasText: "serial" }).first().click();
  await sees(page.locator(".tab.active"), "Untitled");
  const group = page.locator(".editor-group-container", { has: page.locator(".tab", { hasText: "Harrop Goals" }) });
  assert.equal(await group.locator(".tab").count(), 1);
  await command("View: Revert and Close Editor");
  await page.locator(".tab", { hasText: "Untitled" }).waitFor({ state: "detached" });
});

const WIDE = `theorem wide: rain → wet, wet → slippery, slippery → danger, rain ∨ sprinkler, sprinkler → wet ⇒ danger ∧ wet ∧ slippery {
  LOr
  {
    RAnd
    { LImp on rain → wet; id; LImp on wet → slippery; id; LImp on slippery → danger; id; id }
    RAnd
    { LImp on rain → wet; id; id }
    { LImp on rain → wet; id; LImp on wet → slippery; id; ? }
  }
  {
    LImp on sprinkler → wet; id; RAnd
    { LImp on wet → slippery; id; LImp on slippery → danger; id; id }
    RAnd; id; LImp on wet → slippery; id; id
  }
}
`;

/** The contrast of each text and line of the tree against what lies behind it, as WCAG defines it. */
function lowestContrast(tree) {
  const canvas = new globalThis.OffscreenCanvas(1, 1).getContext("2d");
  const style = (element) => globalThis.getComputedStyle(element);
  const luminance = (layers) => {
    for (const layer of [style(tree).getPropertyValue("--vscode-editor-background"), ...layers]) {
      canvas.fillStyle = layer;
      canvas.fillRect(0, 0, 1, 1);
    }
    const [r, g, b] = [...canvas.getImageData(0, 0, 1, 1).data].map((part) => ((part / 255 + 0.055) / 1.055) ** 2.4);
    return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
  };
  const contrast = (element) => {
    const { backgroundColor, color, borderTopColor } = style(element);
    const pair = [luminance([backgroundColor]), luminance([backgroundColor, element.matches(".bar") ? borderTopColor : color])];
    return Math.max(...pair) / Math.min(...pair);
  };
  return Math.min(...[...tree.querySelectorAll(".sequent, .rule, .bar")].map(contrast));
}

const THEMES = { "Dark Modern": "vscode-dark", "Dark High Contrast": "vscode-high-contrast", "Light High Contrast": "vscode-high-contrast-light", "Light Modern": "vscode-light" };

for (const [theme, kind] of Object.entries(THEMES)) {
  test(`a wide tree can be read in ${theme}`, async () => {
    await openNew("wide.hrp", WIDE);
    await command("Preferences: Color Theme");
    await page.getByPlaceholder("Select Color Theme").fill(theme);
    await page.locator(".quick-input-list .monaco-list-row", { hasText: theme }).first().click();
    await panel().locator(`body[data-vscode-theme-kind=${kind}]`).waitFor();
    await goTo("8:59");
    await state("1 hole");
    await panel().locator(".hole > .current").waitFor();
    await shoot(`tree in ${theme}`);
    assert.ok((await panel().locator(".tree").evaluate(lowestContrast)) >= 4.5);
  });
}

test("the tree writes its context once, folds, zooms and fits", async () => {
  const widths = () => panel().locator(".tree").evaluate((tree) => [tree.firstChild.getBoundingClientRect().width, tree.clientWidth]);
  const sequents = await panel().locator(".sequent").allTextContents();
  assert.equal(sequents.filter((sequent) => sequent.includes("sprinkler → wet")).length, 2);
  for (let clicks = 0; (await panel().locator(".unfold").count()) > 0; clicks++) {
    assert.ok(clicks < WIDE.length, "the tree keeps unfolding");
    await panel().locator(".unfold").first().click();
  }
  assert.ok((await panel().locator(".sequent").count()) > sequents.length);
  const [before, room] = await widths();
  await page.keyboard.press("+");
  assert.ok((await widths())[0] > 1.2 * before && before > room);
  await panel().getByRole("button", { name: "Fit the tree" }).click();
  assert.ok((await widths())[0] <= room);
  await panel().locator(".figure > .inference > .rule").click();
  assert.equal(await panel().locator(".sequent").count(), 1);
});

test("the model of a refutation is drawn, and a click shows the worlds of a formula", async () => {
  await openNew("refuted.hrp", "lemma l: ⊤ by RTop\nrefute lem: p ∨ ¬p {\n  w0 forces no atom, lies below w1\n  w1 forces p\n}\n");
  await goTo("3:3");
  await state("refuted");
  await panel().locator(".forcing").getByRole("button", { name: "p", exact: true }).click();
  await sees(panel().locator(".forced-at"), "p is forced at w1.");
  assert.equal(await panel().locator("circle.forces").count(), 1);
  await shoot("refutation");
});

test("a harrop block in Markdown has Harrop's colours, and the text after it has not", async () => {
  await openFile("notes.md", "theorem before\n\n```harrop fails=hole\ntheorem inside: p by ?\n```\n\ntheorem after\n");
  const colours = (name) => page.locator('.monaco-editor[data-uri$="/notes.md"] .view-line', { hasText: name }).locator("[class^=mtk]");
  await colours("inside").nth(2).waitFor();
  assert.deepEqual([await colours("before").count(), await colours("after").count()], [1, 1]);
});
