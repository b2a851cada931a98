// Runs the built playground in real Chromium, each test as a new visitor. Screenshots go to .cache/screenshots.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { after, before, test } from "node:test";
import { launch, PATIENCE } from "../vscode/chromium.mjs";

export const root = resolve(import.meta.dirname, "../..");
export const built = join(root, "editors/web/dist/index.html");
export let address;
let server, browser;

before(async () => {
  server = spawn(process.execPath, [join(root, "editors/web/scripts/serve.mjs")], { stdio: ["ignore", "pipe", "inherit"] });
  address = /http:\S+\//.exec(await once(server.stdout, "data"))[0];
  browser = await launch();
});

after(async () => {
  await browser?.close();
  server?.kill();
});

/** A tab, with what a user does in it. */
export class Tab {
  constructor(page) {
    this.page = page;
    this.keys = page.keyboard;
    this.editor = page.locator(".cm-content");
    this.panel = page.locator("aside");
    this.notice = page.locator(".notice");
    this.warning = page.locator("body > .warning");
    this.help = page.locator(".help");
    this.footer = page.locator("footer");
  }

  async visit(url = address) {
    await this.page.goto(url);
    await this.editor.locator("span").first().waitFor();
    return this;
  }

  async another(url) {
    return new Tab(await this.page.context().newPage()).visit(url);
  }

  press = (name) => this.page.getByRole("button", { name, exact: true }).click();
  choose = (name) => this.page.getByRole("menuitem", { name }).first().click();
  settled = () => this.page.locator('footer[aria-busy="false"]').waitFor();
  shoot = (name) => this.page.screenshot({ path: join(root, ".cache/screenshots", `web ${name}.png`) });

  async open(content, name = "test.hrp") {
    const [chooser] = await Promise.all([this.page.waitForEvent("filechooser"), this.press("Open")]);
    await chooser.setFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
  }

  async load(content, name = "test.hrp") {
    await this.open(content, name);
    await sees(this.page.locator(".name"), name);
    await this.settled();
  }

  async goTo(line, column) {
    await this.editor.focus();
    await this.keys.press("Control+Alt+g");
    await this.page.locator(".cm-panels input").fill(`${line}:${column}`);
    await this.keys.press("Enter");
  }

  async write(text) {
    await this.editor.focus();
    await this.keys.press("Control+a");
    await this.keys.insertText(text);
  }

  /** Points at a rule in the first text. The lenses come last, and one that wraps moves the lines below it. */
  async pointAt(rule) {
    await sees(this.editor.locator(".lens"), "no extraction");
    await sees(this.editor.locator(".lens"), "extract the disjunct: b");
    await this.editor.locator(".token-function", { hasText: rule }).hover();
  }

  async openExample(name) {
    await this.press("Examples");
    await this.choose(name);
  }

  /** Takes a step by a formula of the first goal, and waits until the panel shows it. */
  async step(formula, step, act = "click") {
    await this.panel.locator(".goal.first").getByRole("button", { name: formula, exact: true }).last()[act]();
    // Only now is the goal on show sure to be the one with the formula.
    const goal = await this.panel.locator(".goal.first").elementHandle();
    await this.panel.getByRole("menuitem").filter({ has: this.page.getByText(step, { exact: true }) })[act]();
    await goal.waitForElementState("hidden");
  }

  /** What "Your texts" shows of each. */
  async listed() {
    await this.press("Examples");
    const entries = await this.page.getByRole("menuitem", { name: "edited" }).locator("small").allTextContents();
    await this.keys.press("Escape");
    return entries.map((entry) => entry.split("\n")[0]);
  }

  /** Gives the question of the dialog that `start` brings up, and answers it with a text, yes or no. */
  async answer(reply, start) {
    const asked = this.page.waitForEvent("dialog").then(async (dialog) => {
      await (reply === false ? dialog.dismiss() : dialog.accept(reply === true ? undefined : reply));
      return dialog.message();
    });
    return (await Promise.all([asked, start()]))[0];
  }

  async download(start) {
    const [file] = await Promise.all([this.page.waitForEvent("download"), start()]);
    return { name: file.suggestedFilename(), text: readFileSync(await file.path(), "utf8") };
  }

  async text() {
    return (await this.download(() => this.keys.press("Control+s"))).text;
  }
}

export const sees = (where, text) => where.getByText(text).first().waitFor();
export const example = (name) => readFileSync(join(root, "examples", name), "utf8");

/** Each test also holds the page to asking for nothing but itself, and to raising no error. */
export function visiting(name, body, options = {}) {
  test(name, async () => {
    const context = await browser.newContext({ viewport: { width: 1280, height: 760 }, ...options });
    context.setDefaultTimeout(PATIENCE);
    const faults = [];
    const isOwn = (url) => url === address || /^(blob:|data:|file:.*index\.html$)/.test(url);
    context.on("request", (request) => isOwn(request.url()) || faults.push(request.url()));
    context.on("weberror", (error) => faults.push(String(error.error())));
    context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    const tab = new Tab(await context.newPage());
    try {
      await body(await tab.visit());
      assert.deepEqual(faults, []);
    } finally {
      await tab.shoot(name);
      await context.close();
    }
  });
}
