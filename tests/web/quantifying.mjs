// Quantifiers and arithmetic.
import assert from "node:assert/strict";
import { sees, visiting } from "./page.mjs";

visiting("a quantified theorem is typed, proved by clicking, and gives its witness", async (tab) => {
  await tab.load("use IQC\n");
  await tab.goTo(2, 0);
  await tab.keys.type("theorem t: \\forall x P(x) \\seq \\exists y P(f(y)) by ?");
  await tab.settled();
  assert.equal(await tab.text(), "use IQC\ntheorem t: ∀x P(x) ⇒ ∃y P(f(y)) by ?");
  for (const [formula, step, term] of [["∃y P(f(y))", "REx", "g(c)"], ["∀x P(x)", "LAll", "f(g(c))"]]) {
    await tab.panel.locator(".goal.first").getByRole("button", { name: formula, exact: true }).click();
    await tab.panel.getByRole("menuitem", { name: new RegExp(`^${step}`) }).click();
    await tab.panel.getByPlaceholder("a term").fill(term);
    await tab.shoot(`a term for ${step}`);
    await tab.keys.press("Enter");
    await sees(tab.panel.locator(".tree"), step);
  }
  await tab.step("P(f(g(c)))", "id");
  await tab.editor.getByRole("button", { name: "extract the witness y := g(c)" }).click();
  await sees(tab.editor, "⇒ P(f(g(c)))");
});

visiting("a proof by induction divides 100 by 7", async (tab) => {
  await tab.openExample("arithmetic.hrp");
  await tab.goTo(85, 10);
  await sees(tab.panel, "the proof gives the witnesses q := 14, r := 2");
  await tab.editor.getByRole("button", { name: "extract the witnesses q := 14, r := 2" }).waitFor();
  await tab.shoot("division");
  await tab.press("Replace the goal");
  await tab.settled();
  assert.ok((await tab.text()).includes("theorem hundred: 100 = 7 · 14 + 2 ∧ Less(2, 7) {"));
});

visiting("a wrong witness is a dead end with its elements, and a false theorem becomes a typed model", async (tab) => {
  await tab.load("use IQC\ntheorem t: P(a), Q(c) ⇒ ∃x P(x) {\n  \n}\n");
  await tab.goTo(3, 2);
  await tab.keys.type("REx with c; ?");
  const deadEnd = tab.panel.locator(".dead-end");
  await sees(deadEnd, "went wrong at REx with c");
  await sees(deadEnd.locator(".countermodel svg"), "{d0, d1}");
  await tab.shoot("a wrong witness");
  await tab.load("use IQC\nrefute r: ¬∀x P(x) ⇒ ∃x ¬P(x) {\n  \n}\n");
  await tab.goTo(3, 2);
  await tab.keys.type("w has a, lies below v; v has a, b, forces P(a)");
  await tab.settled();
  await sees(tab.panel.locator(".countermodel svg"), "{a, b}");
  await sees(tab.panel, "∀x P(x)");
  await tab.shoot("a typed model with elements");
});
