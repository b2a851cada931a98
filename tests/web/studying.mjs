// The structural properties of a calculus, and cut elimination.
import assert from "node:assert/strict";
import { example, sees, visiting } from "./page.mjs";

const lens = (tab, at) => tab.editor.getByRole("button", { name: "is cut admissible?" }).nth(at);
const row = (tab, name) => tab.panel.locator(".finding").filter({ has: tab.page.locator(".property").getByText(name, { exact: true }) });

visiting("a lens asks about a calculus, and each case is a click away", async (tab) => {
  await tab.load(example("cut.hrp"));
  await lens(tab, 0).waitFor();
  assert.equal(await tab.panel.locator(".finding").count(), 0);
  await lens(tab, 0).click();
  await sees(row(tab, "cut"), "✓ holds");
  await row(tab, "cut").locator("summary").click();
  await row(tab, "cut").locator("summary", { hasText: "Box4 against Open" }).last().click();
  await row(tab, "cut").locator(".rule", { hasText: "cut(IH)" }).first().scrollIntoViewIfNeeded();
  await tab.shoot("cut in S4");
  const { name, text } = await tab.download(() => tab.press("LaTeX"));
  assert.ok(name === "S4.tex" && text.includes("Structural properties"), name);

  await lens(tab, 1).click();
  await sees(row(tab, "cut"), "✗ fails");
  await row(tab, "cut").locator("summary").click();
  await sees(row(tab, "cut"), "has a proof with this rule, and none without it");
  await tab.shoot("cut in S5");
  await tab.goTo(1, 0);
  await tab.keys.type("// ");
  await sees(tab.panel, "The text has changed since this was proved");
  await tab.press("Close");
  await tab.panel.locator(".finding").first().waitFor({ state: "detached" });
});

visiting("a cut is reduced by a step, and then eliminated", async (tab) => {
  await tab.load(example("cut.hrp"));
  for (const [action, result] of [["Reduce this cut", "cut with p ∨ r"], ["Eliminate the cuts", "{\n  ROr2\n  id\n}\n"]]) {
    const old = await tab.editor.getByText("cut", { exact: true }).last().elementHandle();
    await tab.goTo(21, 3);
    await tab.keys.press("Control+.");
    await tab.choose(action);
    await (result.includes("cut") ? sees(tab.editor, result) : old.waitForElementState("hidden"));
    await tab.settled();
    assert.ok((await tab.text()).includes(result));
  }
});
