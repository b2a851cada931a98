// What the editor itself asks of an extension: to leave composed text alone, to mind virtual files, and to carry licences.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { compose } from "./chromium.mjs";
import { command, editor, errors, openNew, page, panel, root, saved, sees, shoot } from "./workbench.mjs";

test("an abbreviation waits for the dead key that ends it", async () => {
  await openNew("dead.hrp", "lemma l: ⊤ by RTop\n");
  await page.keyboard.type("def d := \\Box");
  await compose(page, ["^", "^2"]);
  await sees(editor(), "□^2");
  await page.keyboard.type(" \\neg");
  await compose(page, ["ｎ", "に", "に"]);
  await page.keyboard.type(" ");
  await sees(editor(), "¬に");
  assert.match(await saved("dead.hrp"), /\ndef d := □\^2 ¬に\s*$/);
});

test("a virtual file is checked in its workspace, and elsewhere said not to be", async () => {
  // The scheme `tmp` is a file system that the workbench keeps in memory.
  await page.goto(`${new URL(page.url()).origin}/?folder=tmp:/`);
  await page.locator(".explorer-folders-view").click();
  await page.locator(".part.sidebar .codicon-new-file").click();
  await page.locator(".explorer-folders-view input").fill("virtual.hrp");
  await page.keyboard.press("Enter");
  await sees(page.locator(".statusbar"), "Harrop running");
  await editor().click();
  await page.keyboard.type("lemma l: a by id ");
  await errors().first().waitFor();
  await sees(panel(), "⇒ a");
  await shoot("virtual");
  await command("View: Revert and Close Editor");

  await command("Preferences: Open Default Keyboard Shortcuts (JSON)");
  await sees(page.locator(".tab.active"), "Default Keybindings");
  await command("Change Language Mode");
  await page.locator(".quick-input-widget input").fill("Harrop");
  await page.locator(".quick-input-list .monaco-list-row", { hasText: "(harrop)" }).click();
  await sees(page.locator(".statusbar"), "Harrop: not checked");
});

test("the package has the licences of all that is built into it", () => {
  const text = execFileSync("unzip", ["-p", join(root, "editors/vscode/harrop.vsix"), "extension/dist/LICENSE.txt"], { encoding: "utf8" });
  assert.ok(text.includes(readFileSync(join(root, "server/harrop/THIRD-PARTY-NOTICES"), "utf8")) && text.includes("The Harrop authors"));
  assert.match(text, /\nvscode-jsonrpc [\d.]+\n[^]*\nvscode-languageclient [\d.]+\n/);
});
