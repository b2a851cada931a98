// Runs the real workbench and extension host (code-server) with the packaged extension.
// Screenshots go to .cache/screenshots.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, readlinkSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, afterEach, before } from "node:test";
import { launch, PATIENCE, until } from "./chromium.mjs";

export const root = resolve(import.meta.dirname, "../..");
export const home = mkdtempSync(join(tmpdir(), "harrop-vscode-"));
export const project = join(home, "examples");
export const file = join(project, "tour.hrp");
const shots = join(root, ".cache", "screenshots");
const entry = [
  join(import.meta.dirname, "node_modules/code-server/out/node/entry.js"),
  ...["--config", join(home, "config.yaml"), "--user-data-dir", join(home, "data"), "--extensions-dir", join(home, "extensions")],
];
// The extension must find the server that it carries, so none is on the path.
const env = { HOME: home, PATH: "/usr/bin:/bin", EXTENSIONS_GALLERY: "{}" };
let server, browser;
export let page;

/** Without its native modules, the workbench notices new settings only when it is reloaded. */
export function configure(extra) {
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
    // The goal panel may hand the focus back just as the palette opens.
    "workbench.quickOpen.closeOnFocusLost": false,
    ...extra,
  };
  // The window is a remote one, so the server's path belongs with the machine's settings.
  for (const [scope, values] of Object.entries({ User: settings, Machine: { "harrop.server.path": extra["harrop.server.path"] } })) {
    mkdirSync(join(home, "data", scope), { recursive: true });
    writeFileSync(join(home, "data", scope, "settings.json"), JSON.stringify(values));
  }
}

export const panel = () => page.frameLocator("iframe.webview").frameLocator("#active-frame");
export const editor = () => page.locator(".editor-instance .view-lines").first();
export const sees = (where, text) => where.getByText(text).first().waitFor();
export const shoot = (name) => page.screenshot({ path: join(shots, `${name}.png`) });
export const editorHasFocus = (group = page) => group.locator(".editor-instance .monaco-editor.focused").waitFor();
export const errors = () => page.locator(".squiggly-error");

async function pick(key, query, row) {
  await page.keyboard.press(key);
  await page.locator(".quick-input-widget input").fill(query);
  await page.locator(".quick-input-list .monaco-list-row", { hasText: row }).first().click();
}

export const command = (name) => pick("F1", `>${name}`, name);

export async function goTo(place) {
  const [line, column] = place.split(":");
  await pick("Control+g", `:${place}`, line);
  await page.locator(".statusbar").getByText(`Ln ${line}, Col ${column}`).waitFor();
  await page.locator(".editor-instance .monaco-editor.focused").waitFor();
}

/** The panel hands the focus back a moment after its step is written, and a key before that would go astray. */
export async function take(step) {
  await step.click();
  await editorHasFocus();
}

export async function closeSideBar() {
  if (await page.locator(".part.sidebar .composite.title").isVisible()) {
    await command("View: Close Primary Side Bar");
  }
}

/**
 * VS Code asks for the actions by itself 250 ms after the cursor has moved, and so cancels a slow request from the keyboard.
 * The light bulb may still be that of the last place. A later timer of the same page is sure to fire after that one.
 */
export async function choose(action) {
  await page.evaluate(() => new Promise((resolve) => globalThis.setTimeout(resolve, 250)));
  await page.locator(".lightBulbWidget, .codicon-gutter-lightbulb").first().waitFor();
  await page.keyboard.press("Control+.");
  await sees(page.locator(".action-widget"), action);
  await shoot("actions");
  const rows = await page.locator(".action-widget .monaco-list-row").count();
  for (let row = 0; !(await page.locator(".action-widget .focused").textContent()).includes(action); row++) {
    assert.ok(row < rows, `${action} cannot be reached`);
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
  browser = await launch();
  page = await browser.newPage({ viewport: { width: 1440, height: 760 } });
  page.setDefaultTimeout(PATIENCE);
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

/** Starts the workbench anew, on the project. */
export async function reload(name) {
  const { origin, host } = new URL(page.url());
  const payload = encodeURIComponent(JSON.stringify([["openFile", `vscode-remote://${host}${join(project, name)}`]]));
  await page.goto(`${origin}/?folder=${project}&payload=${payload}`);
  await sees(page.locator(".statusbar"), "Harrop running");
  await panel().locator("h1, p").first().waitFor();
}

export async function openFile(name, text) {
  writeFileSync(join(project, name), text);
  await pick("F1", join(project, name), name);
  await sees(page.locator(".tab.active"), name);
}

export async function openNew(name, text) {
  await openFile(name, text);
  await page.locator(`.monaco-editor[data-uri$="/${name}"] .codelens-decoration`).first().waitFor({ state: "attached" });
  await editor().click();
  await page.keyboard.press("Control+End");
}

export async function saved(name) {
  await page.keyboard.press("Control+s");
  await page.locator(`.tab.dirty[data-resource-name="${name}"]`).waitFor({ state: "detached" });
  return readFileSync(join(project, name), "utf8");
}

/** Saves once, for a file whose last edits may still be on their way. It must come to end in `text`. */
export async function savesAs(name, text) {
  const end = () => readFileSync(join(project, name), "utf8").slice(-text.length);
  await page.keyboard.press("Control+s");
  await until("the file is saved", () => end() === text).catch(() => assert.equal(end(), text));
}

/** The ids of the Harrop servers that this workbench has started. */
export function servers() {
  const isOurs = (id) => readlinkSync(`/proc/${id}/exe`).startsWith(home) && readFileSync(`/proc/${id}/cmdline`, "utf8").includes("lsp");
  return readdirSync("/proc").filter((id) => {
    try {
      return isOurs(id);
    } catch {
      return false;
    }
  });
}
