// The structural properties of a calculus, and cut elimination.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { choose, closeSideBar, command, editor, goTo, openNew, page, panel, root, savesAs, sees, shoot } from "./workbench.mjs";

const row = (name) => panel().locator(".finding").filter({ has: panel().locator(".property").getByText(name, { exact: true }) });

test("a lens asks about a calculus, and each case is a click away", async () => {
  await openNew("cut.hrp", readFileSync(join(root, "examples", "cut.hrp"), "utf8"));
  await closeSideBar();
  await goTo("15:11");
  await command("Harrop: Show Structural Properties of the Calculus");
  await sees(row("cut"), "✗ fails");
  await page.locator(".codelens-decoration a", { hasText: "is cut admissible?" }).first().click();
  await sees(row("cut"), "✓ holds");
  await row("cut").locator("summary").click();
  await row("cut").locator("summary", { hasText: "Box4 against Open" }).last().click();
  await row("cut").locator(".rule", { hasText: "cut(IH)" }).first().scrollIntoViewIfNeeded();
  await shoot("structure");
  await panel().getByRole("button", { name: "Close" }).click();
  await row("cut").waitFor({ state: "detached" });
});

test("a cut is reduced by a step, and then eliminated", async () => {
  await editor().click();
  await goTo("21:4");
  await choose("Reduce this cut");
  await sees(editor(), "cut with p ∨ r");
  await goTo("20:10");
  await choose("Eliminate the cuts");
  await editor().getByText("cut with").waitFor({ state: "detached" });
  await savesAs("cut.hrp", "{\n  ROr2\n  id\n}\n");
});
