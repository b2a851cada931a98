// The first five minutes, and a server that is not there.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { until } from "./chromium.mjs";
import { command, configure, editor, errors, goTo, home, openFile, openNew, page, panel, reload, saved, sees, servers, shoot, take } from "./workbench.mjs";

const status = (text) => sees(page.locator(".statusbar"), text);

test("a snippet is offered once, and is filled in", async () => {
  await reload("tour.hrp");
  await openNew("snippet.hrp", "lemma l: ⊤ by RTop\n\n");
  await page.keyboard.type("theo", { delay: 100 });
  const rows = page.locator(".suggest-widget .monaco-list-row");
  await rows.locator(".codicon-symbol-keyword").waitFor();
  assert.equal(await rows.locator(".suggest-icon.codicon-symbol-snippet").count(), 1);
  await rows.locator(".codicon-symbol-snippet").click();
  await page.keyboard.type("mine");
  await page.keyboard.press("Escape");
  await page.keyboard.press("Control+Home");
  await command("Snippets: Insert Snippet");
  await page.locator(".quick-input-list .monaco-list-row", { hasText: "A calculus" }).click();
  await sees(editor(), /use\sMine/);
  await page.keyboard.press("Control+z");
  await goTo("4:3");
  assert.match(await saved("snippet.hrp"), /^lemma.*\n\ntheorem mine: p ∧ q ⇒ q ∧ p \{\n {2}\?\n\}/);
});

test("a server that keeps dying is shown as stopped, and a click restarts it", async () => {
  await status("Harrop running");
  await until("the server stays dead", async () => {
    const alive = servers();
    alive.forEach((id) => process.kill(Number(id), "SIGKILL"));
    return alive.length === 0 && (await page.locator(".statusbar").innerText()).includes("Harrop stopped");
  });
  await sees(panel(), "The checker has stopped");
  await shoot("stopped");
  await page.locator(".statusbar").getByText("Harrop stopped").click();
  await status("Harrop running");
  await panel().getByText("The checker has stopped").waitFor({ state: "detached" });
  await command("Notifications: Clear All Notifications");
});

test("the walkthrough leads to an extraction", async () => {
  await page.locator(".tab", { hasText: "Harrop Goals" }).click({ button: "middle" });
  await command("Harrop: Get Started");
  const step = (title) => page.locator(".getting-started-step", { hasText: title });
  const isDone = (title) => step(title).locator(".complete").waitFor();
  await page.getByRole("button", { name: "Open the Exercises", exact: true }).click();
  await isDone("Open the exercises");
  await editor().click();
  await goTo("5:3");
  const goals = page.frameLocator("iframe.webview[src*=harrop]").frameLocator("#active-frame");
  await goals.getByRole("button", { name: "q ∧ p", exact: true }).click();
  await take(goals.getByRole("menuitem").first());
  await isDone("Prove by clicking");
  await goTo("23:3");
  await goals.getByRole("button", { name: "Replace the goal" }).click();
  await isDone("Extract a disjunct");
  await sees(editor(), /pick:\sa,\sa\s→\sb\s⇒\sb\s\{/);
  await shoot("walkthrough");
  await command("View: Revert and Close Editor");
});

test("a setting makes the check wait for a save", async () => {
  // The goal panel may still be taking the focus from the editor that was closed, and VS Code then asks for no lenses.
  await openFile("saved.hrp", "lemma l: ⊤ by RTop\n");
  configure({ "harrop.check": "onSave", "workbench.colorTheme": "Default Dark Modern" });
  await reload("saved.hrp");
  await editor().click();
  await page.keyboard.press("Control+End");
  await page.keyboard.type("\nuse CK\nlemma z: ◇(p ∨ q) ⇒ ◇p ∨ ◇q by auto ", { delay: 30 });
  await panel().locator(".countermodel circle").first().waitFor();
  assert.equal(await errors().count(), 0);
  await page.keyboard.press("Control+s");
  await errors().first().waitFor();
  await shoot("countermodel");
});

test("a missing server gets a message that says what to do", async () => {
  configure({ "harrop.server.path": join(home, "nothing") });
  await page.reload();
  await sees(page.locator(".notifications-toasts"), "Correct the setting");
  await status("Harrop stopped");
});
