// What the editor itself asks of an extension: to leave composed text alone, to mind virtual files, and to carry licences.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { compose } from "./chromium.mjs";
import { command, editor, errors, home, openNew, page, project, root, saved, sees } from "./workbench.mjs";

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
  const workspace = join(home, "virtual.code-workspace");
  writeFileSync(workspace, JSON.stringify({ folders: [{ path: project }, { uri: "tmp:/" }] }));
  const open = async (place) => {
    await page.goto(`${new URL(page.url()).origin}/?${place}&payload=${encodeURIComponent(JSON.stringify([["openFile", "tmp:/virtual.hrp"]]))}`);
    await page.getByRole("button", { name: "Create File" }).click();
    await editor().click();
  };
  await open(`folder=${project}`);
  await sees(page.locator(".statusbar"), "Harrop: not checked");
  await open(`workspace=${workspace}`);
  await sees(page.locator(".statusbar"), "Harrop running");
  await page.keyboard.type("lemma l: a by id ");
  await errors().first().waitFor();
  await command("View: Revert and Close Editor");
  await openNew("back.hrp", "lemma l: ⊤ by RTop\n");
});

test("the package has the licences of all that is built into it", () => {
  const text = execFileSync("unzip", ["-p", join(root, "editors/vscode/harrop.vsix"), "extension/dist/LICENSE.txt"], { encoding: "utf8" });
  assert.ok(text.includes(readFileSync(join(root, "server/harrop/THIRD-PARTY-NOTICES"), "utf8")) && text.includes("The Harrop authors"));
  assert.match(text, /\nvscode-jsonrpc [\d.]+\n[^]*\nvscode-languageclient [\d.]+\n/);
});
