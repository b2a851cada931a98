// Quantifiers.
import assert from "node:assert/strict";
import { test } from "node:test";
import { editor, goTo, openNew, page, panel, saved, sees, shoot } from "./workbench.mjs";

test("a click asks for a term, and the lens shows the witness", async () => {
  await openNew("witness.hrp", "use HA\nlemma start: ⊤ by RTop\n");
  await page.keyboard.type("theorem t: \\exists k 12 = k \\cdot 3 by ?");
  await panel().locator(".goal.first").getByRole("button", { name: "∃k (12 = k · 3)", exact: true }).click();
  await panel().getByRole("menuitem", { name: /^REx/ }).click();
  await panel().getByPlaceholder("a term").fill("4");
  await shoot("term");
  await page.keyboard.press("Enter");
  await sees(panel().locator(".tree"), "REx");
  await editor().click();
  await goTo("5:3");
  await page.keyboard.press("Delete");
  await page.keyboard.type("auto ");
  await sees(panel(), "the proof gives the witness k := 4");
  await shoot("witness");
  await page.locator(".codelens-decoration a", { hasText: "extract the witness k := 4" }).click();
  await sees(editor(), "t: 12 = 4 · 3");
  assert.ok((await saved("witness.hrp")).includes("theorem t: 12 = 4 · 3 {"));
});
