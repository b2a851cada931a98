// Drives the real workbench and extension host (code-server) with the packaged extension.
// Screenshots go to .cache/screenshots.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, afterEach, before, test } from "node:test";
import { chromium } from "playwright-core";

const root = resolve(import.meta.dirname, "../..");
const home = mkdtempSync(join(tmpdir(), "harrop-vscode-"));
const project = join(home, "examples");
const file = join(project, "tour.hrp");
const shots = join(root, ".cache", "screenshots");
const entry = [
  join(import.meta.dirname, "node_modules/code-server/out/node/entry.js"),
  ...["--config", join(home, "config.yaml"), "--user-data-dir", join(home, "data"), "--extensions-dir", join(home, "extensions")],
];
// The extension must find the server that it carries, so none is on the path.
const env = { HOME: home, PATH: "/usr/bin:/bin", EXTENSIONS_GALLERY: "{}" };
let server, browser, page;

function configure(extra) {
  const settings = {
    "telemetry.telemetryLevel": "off",
    "update.mode": "none",
    "workbench.enableExperiments": false,
    "workbench.startupEditor": "none",
    "workbench.secondarySideBar.defaultVisibility": "hidden",
    "workbench.colorTheme": "Default Light Modern",
    "chat.disableAIFeatures": true,
    "editor.minimap.enabled": false,
    "editor.fontFamily": "DejaVu Sans Mono",
    "files.autoSave": "off",
    ...extra,
  };
  // The window is a remote one, so the server's path belongs with the machine's settings.
  for (const [scope, values] of Object.entries({ User: settings, Machine: { "harrop.server.path": extra["harrop.server.path"] } })) {
    mkdirSync(join(home, "data", scope), { recursive: true });
    writeFileSync(join(home, "data", scope, "settings.json"), JSON.stringify(values));
  }
}

// Without its native modules the workbench does not notice a change to its settings.
async function reconfigure(extra) {
  configure(extra);
  await page.reload();
}

const panel = () => page.frameLocator("iframe.webview").frameLocator("#active-frame");
const editor = () => page.locator(".editor-instance .view-lines").first();
const sees = (where, text) => where.getByText(text).first().waitFor();
const shoot = (name) => page.screenshot({ path: join(shots, `${name}.png`) });
const errors = () => page.locator(".squiggly-error");

async function command(name) {
  await page.keyboard.press("F1");
  await page.locator(".quick-input-widget input").fill(`>${name}`);
  await page.locator(".quick-input-list .monaco-list-row", { hasText: name }).first().click();
}

async function goTo(place) {
  await page.keyboard.press("Control+g");
  await page.locator(".quick-input-widget input").fill(`:${place}`);
  await sees(page.locator(".quick-input-list"), place.split(":")[0]);
  await page.keyboard.press("Enter");
}

async function choose(action) {
  await page.locator(".lightBulbWidget, .codicon-gutter-lightbulb").first().waitFor();
  await page.keyboard.press("Control+.");
  await sees(page.locator(".action-widget"), action);
  await shoot("actions");
  while (!(await page.locator(".action-widget .focused").textContent()).includes(action)) {
    await page.keyboard.press("ArrowDown");
  }
  await page.keyboard.press("Enter");
}

before(async () => {
  mkdirSync(project);
  copyFileSync(join(root, "examples", "tour.hrp"), file);
  configure({});
  execFileSync(process.execPath, [...entry, "--install-extension", join(root, "editors/vscode/harrop.vsix")], { env, stdio: "pipe" });
  const flags = ["--disable-telemetry", "--disable-update-check", "--disable-workspace-trust", "--disable-proxy"];
  server = spawn(process.execPath, [...entry, "--auth", "none", "--bind-addr", "127.0.0.1:0", ...flags], { env, detached: true });
  const address = await new Promise((found, failed) => {
    server.stdout.on("data", (output) => /127\.0\.0\.1:\d+/.exec(output)?.forEach(found));
    server.on("exit", () => failed(new Error("code-server has stopped")));
  });
  browser = await chromium.launch({
    executablePath: process.env.HARROP_CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
    args: [
      ...["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
  page = await browser.newPage({ viewport: { width: 1440, height: 760 } });
  page.setDefaultTimeout(Number(process.env.HARROP_PATIENCE ?? 90_000));
  const payload = encodeURIComponent(JSON.stringify([["openFile", `vscode-remote://${address}${file}`]]));
  await page.goto(`http://${address}/?folder=${project}&payload=${payload}`);
});

afterEach((context) => shoot(`after ${context.name}`));

after(async () => {
  await browser?.close();
  if (server !== undefined) {
    process.kill(-server.pid, "SIGKILL");
  }
  rmSync(home, { recursive: true, force: true, maxRetries: 5 });
});

test("an example shows both kinds of label", async () => {
  await sees(editor(), "left constructive");
  await sees(editor(), "not constructive");
  await page.locator(".squiggly-warning").waitFor();
  await sees(page.locator(".codelens-decoration"), "rests on LJ");
  await sees(panel(), "Put the cursor in a proof");
  await command("View: Close Primary Side Bar");
});

test("the goal panel follows the cursor, and a click leads back", async () => {
  await editor().click();
  await goTo("17:5");
  await sees(panel().locator(".hypothesis"), /^p$/);
  await shoot("light");
  await goTo("18:5");
  await sees(panel().locator(".hypothesis"), /^q$/);
  await panel().locator(".sequent", { hasText: "p ∨ q ⇒" }).click();
  await sees(page.locator(".statusbar"), "Ln 16, Col 3");
});

test("extraction replaces the goal, and leaves no error", async () => {
  await goTo("22:10");
  await choose("Replace the goal of");
  await sees(editor(), /theorem\spick:\sa,\sa\s→\sb\s⇒\sb\s\{/);
  await sees(panel().locator(".conclusion"), /^⇒ b$/);
  assert.equal(await errors().count(), 0);
});

test("the panel never empties while typing, and abbreviations keep their spaces in a file open twice", async () => {
  const body = panel().locator("body");
  await body.evaluate((element) => {
    const note = () => (element.dataset.emptied ||= element.querySelector("h1") === null ? "yes" : "");
    new globalThis.MutationObserver(note).observe(element, { childList: true, subtree: true });
  });
  await command("View: Split Editor Down");
  await page.keyboard.press("Control+End");
  await page.keyboard.type("lemma  x: p \\wedge q \\seq \\neg r \\to p \\vee r by ?", { delay: 60 });
  await sees(panel().locator(".hole .sequent"), "p ∧ q ⇒ ¬r → p ∨ r");
  assert.notEqual(await body.getAttribute("data-emptied"), "yes");
  await command("View: Close Editor");
  await editor().click();
  await page.keyboard.press("Control+End");
  await choose("Fill the hole");
  await sees(editor(), "LAnd1");
});

test("saving formats the file", async () => {
  await page.keyboard.press("Control+s");
  await page.locator(".tab.dirty").waitFor({ state: "detached" });
  assert.match(readFileSync(file, "utf8"), /\nlemma x: p ∧ q ⇒ ¬r → p ∨ r \{\n/);
});

test("a setting makes the check wait for a save", async () => {
  await reconfigure({ "harrop.check": "onSave", "workbench.colorTheme": "Default Dark Modern" });
  await page.locator(".codelens-decoration").first().waitFor();
  await editor().click();
  await page.keyboard.press("Control+End");
  await page.keyboard.type("\nuse CK\nlemma z: ◇(p ∨ q) ⇒ ◇p ∨ ◇q by auto ", { delay: 30 });
  await panel().locator(".countermodel circle").first().waitFor();
  assert.equal(await errors().count(), 0);
  await page.keyboard.press("Control+s");
  await errors().first().waitFor();
  await shoot("dark");
});

test("a proof is exported", async () => {
  await goTo("16:3");
  await command("Harrop: Export Proof as LaTeX");
  await page.locator(".quick-input-widget").getByRole("button", { name: "OK" }).click();
  await sees(page.locator(".tabs-container"), "swap.tex");
  assert.match(readFileSync(join(project, "swap.tex"), "utf8"), /\\BinaryInfC/);
});

test("the panel outlives its file", async () => {
  await page.locator(".tab", { hasText: "tour.hrp" }).click({ button: "middle" });
  await sees(panel(), "Put the cursor in a proof");
});

const SYMBOLS = { "∨": "vee", "∧": "wedge", "→": "to", "⇒": "seq", "¬": "neg", "□": "Box", "◇": "Diamond", "⊤": "top", Γ: "Gamma", Δ: "Delta", Π: "Pi" };

// As a person types: the editor indents and closes a block, and there is a pause before Enter, in which a list can open.
async function typeLines(lines) {
  for (const line of lines.map((line) => line.trim())) {
    if (line === "}") {
      await page.keyboard.press("Control+Shift+k");
      await page.keyboard.press("End");
    } else {
      const spelt = line.replace(/([^ -~])(?=(\w?))/g, (_, symbol, next) => `\\${SYMBOLS[symbol]}${next && " "}`);
      await page.keyboard.type(spelt, { delay: 25 });
    }
    await page.waitForTimeout(300);
    await page.keyboard.press("Enter");
  }
}

async function openNew(name, text) {
  writeFileSync(join(project, name), text);
  const payload = encodeURIComponent(JSON.stringify([["openFile", `vscode-remote://${new URL(page.url()).host}${join(project, name)}`]]));
  await page.goto(`${new URL(page.url()).origin}/?folder=${project}&payload=${payload}`);
  await sees(page.locator(".tab.active"), name);
  await page.locator(".codelens-decoration").first().waitFor();
  await editor().click();
  await page.keyboard.press("Control+End");
}

async function saved(name) {
  await page.keyboard.press("Control+s");
  await page.locator(".tab.dirty").waitFor({ state: "detached" });
  return readFileSync(join(project, name), "utf8");
}

test("the whole tutorial can be typed into one file", async () => {
  const blocks = [...readFileSync(join(root, "docs/tutorial.md"), "utf8").matchAll(/```harrop.*\n([^`]*)```/g)];
  const start = "lemma start: ⊤ by RTop\n\n";
  const text = `${blocks.map((block) => block[1]).join("\n")}\naxiom ascii: p /\\\n  q -> p\n`;
  configure({});
  await openNew("first.hrp", start);
  await typeLines(text.trimEnd().split("\n"));
  assert.equal(await saved("first.hrp"), start + text);
});

test("renaming a file mends its imports", async () => {
  await openNew("second.hrp", 'import "first.hrp"\nlemma again: ⊤ by start\n');
  await command("File: Focus on Files Explorer");
  await page.locator(".explorer-folders-view .monaco-list-row", { hasText: "first.hrp" }).click();
  await sees(page.locator(".tab.active"), "first.hrp");
  await page.keyboard.press("F2");
  await page.locator(".explorer-folders-view input").fill("basics.hrp");
  await page.keyboard.press("Enter");
  await page.locator(".monaco-dialog-box").getByRole("button", { name: "OK" }).click();
  await page.locator(".tab", { hasText: "second.hrp" }).click();
  await sees(editor(), /import\s"basics.hrp"/);
});

test("a missing server gets a message that says what to do", async () => {
  await reconfigure({ "harrop.server.path": join(home, "nothing") });
  await sees(page.locator(".notifications-toasts"), "Correct the setting");
});
