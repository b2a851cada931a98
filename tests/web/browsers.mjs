// A newcomer's way through the page in Firefox and in WebKitGTK, which Playwright cannot drive as Debian builds them.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { PATIENCE } from "../vscode/chromium.mjs";
import { address, built, root } from "./page.mjs";

const load = createRequire(join(root, "tests/vscode/"));
const { Key, WebDriver } = load("selenium-webdriver");
const { Executor, HttpClient } = load("selenium-webdriver/http");
const { waitForServer } = load("selenium-webdriver/http/util");
const { findFreePort } = load("selenium-webdriver/net/portprober");

// Neither can reach another host: Firefox looks no name up, and WebKitGTK asks for nothing but the page.
const BROWSERS = {
  Firefox: {
    command: [join(root, ".cache/geckodriver/bin/geckodriver")],
    capabilities: { "moz:firefoxOptions": { binary: "/usr/bin/firefox-esr", args: ["-headless"], prefs: { "network.dns.disabled": true } } },
  },
  WebKitGTK: {
    command: ["xvfb-run", "--auto-servernum", "WebKitWebDriver"],
    capabilities: { "webkitgtk:browserOptions": { binary: "/usr/lib/x86_64-linux-gnu/webkit2gtk-4.1/MiniBrowser", args: ["--automation"] } },
  },
};

/** The driver, its browser and its display are one group of processes, which ends with the test. */
async function start({ command: [program, ...args], capabilities }, context) {
  const port = await findFreePort("127.0.0.1");
  const driver = spawn(program, [...args, `--port=${port}`], { stdio: "ignore", detached: true, env: { ...process.env, XDG_CACHE_HOME: join(root, ".cache") } });
  await once(driver, "spawn");
  context.after(() => process.kill(-driver.pid));
  await waitForServer(`http://127.0.0.1:${port}`, PATIENCE);
  return WebDriver.createSession(new Executor(new HttpClient(`http://127.0.0.1:${port}`)), capabilities);
}

/** Runs in the page. Of the elements that have a text, the one that has least beside it. */
function withText(selector, text) {
  const all = [...globalThis.document.querySelectorAll(selector)].filter((it) => it.textContent.includes(text) && it.closest("[inert]") === null);
  return all.sort((a, b) => a.textContent.length - b.textContent.length)[0];
}

async function walk(browser) {
  const find = (selector, text = "") => browser.wait(() => browser.executeScript(withText, selector, text), PATIENCE, `no ${selector} with "${text}"`, 50);
  const click = async (selector, text) => (await find(selector, text)).click();
  const settled = () => find('footer[aria-busy="false"]');

  await browser.manage().window().setRect({ width: 1280, height: 900 });
  await browser.get(address);
  await click(".welcome button", "Read the tutorial");
  await click('.help [aria-label$="turn.hrp"]');
  await find(".name", "turn.hrp");
  await settled();

  for (const [formula, step] of [["q ∧ p", "RAnd"], ["p ∧ q", "LAnd2"], ["q", "id"], ["p ∧ q", "LAnd1"], ["p", "id"]]) {
    await click(".goal.first .part", formula);
    const goal = await find(".goal.first");
    await click(".choice .step", step);
    await browser.wait(() => goal.isDisplayed().then(() => false, () => true), PATIENCE);
  }
  await find(".is-proved");

  const typed = "lemma mine: \\neg\\neg a \\seq b \\or \\neg\\neg a {\ncut with \\neg\\neg a\nid\nROr2\nid\n}";
  await browser.actions().keyDown(Key.CONTROL).sendKeys(Key.END).keyUp(Key.CONTROL).perform();
  await (await find(".cm-content")).sendKeys(typed.replaceAll("\n", Key.RETURN));
  await click("button.lens", "extract the disjunct: ¬¬a");
  await find(".cm-line", "lemma mine: ¬¬a ⇒ ¬¬a");

  await browser.navigate().refresh();
  await find(".cm-line", "lemma mine: ¬¬a ⇒ ¬¬a");
  await settled();
  await click("nav button", "Share");
  const { hash } = new URL(await (await find(".notice input")).getAttribute("value"));

  // The page on the disk has a storage of its own, so the text can come only from the link.
  await browser.get(pathToFileURL(built) + hash);
  await find(".name", "shared.hrp");
  await find(".lens", "rests on LJ");
  await find("footer", "No errors");
  assert.match(await (await find(".cm-content")).getText(), /RAnd.*LAnd2.*LAnd1.*lemma mine: ¬¬a ⇒ ¬¬a/s);
}

for (const [name, how] of Object.entries(BROWSERS)) {
  test(`in ${name} a newcomer clicks a proof, extracts, reloads and follows a link`, async (context) => {
    const browser = await start(how, context);
    try {
      await walk(browser);
    } finally {
      writeFileSync(join(root, ".cache/screenshots", `web ${name}.png`), await browser.takeScreenshot(), "base64");
      await browser.quit();
    }
  });
}
