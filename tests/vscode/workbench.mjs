// Runs the real workbench and extension host (code-server) with the packaged extension.
// Screenshots go to .cache/screenshots.
import { execFileSync, spawn } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, readlinkSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, afterEach, before } from "node:test";
import { launch } from "./chromium.mjs";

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
const PATIENCE = Number(process.env.HARROP_PATIENCE ?? 90_000);
let server, browser;
export let page;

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
    ...extra,
  };
  // The window is a remote one, so the server's path belongs with the machine's settings.
  for (const [scope, values] of Object.entries({ User: settings, Machine: { "harrop.server.path": extra["harrop.server.path"] } })) {
    mkdirSync(join(home, "data", scope), { recursive: true });
    writeFileSync(join(home, "data", scope, "settings.json"), JSON.stringify(values));
  }
}

// Without its native modules the workbench does not notice a change to its settings.
export async function reconfigure(extra) {
  configure(extra);
  await page.reload();
}

export const panel = () => page.frameLocator("iframe.webview").frameLocator("#active-frame");
export const editor = () => page.locator(".editor-instance .view-lines").first();
export const sees = (where, text) => where.getByText(text).first().waitFor();
export const shoot = (name) => page.screenshot({ path: join(shots, `${name}.png`) });
export const editorHasFocus = (group = page) => group.locator(".editor-instance .monaco-editor.focused").waitFor();
export const errors = () => page.locator(".squiggly-error");

// A key is lost, and the palette closes, if the focus is just moving. A person would press it again.
export async function insist(attempt) {
  for (let left = 5; ; left--) {
    try {
      return await attempt({ timeout: PATIENCE / 6 });
    } catch (error) {
      if (left === 0) {
        throw error;
      }
    }
  }
}

/** Text and Enter would go into the file if the palette closed just then. So no key is sent but the one that opens it. */
async function pick(key, query, row, soon) {
  const input = page.locator(".quick-input-widget input");
  await page.keyboard.press(key);
  await input.waitFor(soon);
  await input.evaluate((field, value) => Object.assign(field, { value }).dispatchEvent(new Event("input")), query);
  await page.locator(".quick-input-list .monaco-list-row", { hasText: row }).first().click(soon);
}

export const command = (name) => insist((soon) => pick("F1", `>${name}`, name, soon));

export function goTo(place) {
  const [line, column] = place.split(":");
  return insist(async (soon) => {
    await pick("Control+g", `:${place}`, line, soon);
    await page.locator(".statusbar").getByText(`Ln ${line}, Col ${column}`).waitFor(soon);
  });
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

export async function choose(action) {
  await page.locator(".lightBulbWidget, .codicon-gutter-lightbulb").first().waitFor();
  await insist(async (soon) => {
    await page.keyboard.press("Control+.");
    await page.locator(".action-widget").getByText(action).first().waitFor(soon);
  });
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

export async function openNew(name, text) {
  writeFileSync(join(project, name), text);
  const payload = encodeURIComponent(JSON.stringify([["openFile", `vscode-remote://${new URL(page.url()).host}${join(project, name)}`]]));
  await page.goto(`${new URL(page.url()).origin}/?folder=${project}&payload=${payload}`);
  await sees(page.locator(".tab.active"), name);
  await page.locator(".codelens-decoration").first().waitFor({ state: "attached" });
  await editor().click();
  await page.keyboard.press("Control+End");
}

export async function saved(name) {
  await insist(async (soon) => {
    await page.keyboard.press("Control+s");
    await page.locator(`.tab.dirty[data-resource-name="${name}"]`).waitFor({ state: "detached", ...soon });
  });
  return readFileSync(join(project, name), "utf8");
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
