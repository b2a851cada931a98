// node tests/web/bench.mjs FILE PROGRAM times the check of a file in the playground and by `PROGRAM check`, turn and turn about.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { launch } from "../vscode/chromium.mjs";

const [file, program] = process.argv.slice(2);
const built = join(import.meta.dirname, "../../editors/web/dist/index.html");
const ROUNDS = 15;

/** Runs in the page. It notes how long the quick worker takes to answer each check, as the page sees it. */
function listen() {
  const { Worker } = globalThis;
  const post = Worker.prototype.postMessage;
  Worker.prototype.postMessage = function (message) {
    const start = performance.now();
    const heard = ({ data }) => (data === "pulse" ? listenOnce() : (globalThis.took = performance.now() - start));
    const listenOnce = () => this.addEventListener("message", heard, { once: true });
    if (message.params?.isImpatient && message.params.version > (globalThis.version ?? 0)) {
      globalThis.version = message.params.version;
      globalThis.took = undefined;
      listenOnce();
    }
    post.call(this, message);
  };
}

async function check(page, path) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.getByRole("button", { name: "Open", exact: true }).click()]);
  await chooser.setFiles(path);
  await page.getByText(path.split("/").at(-1), { exact: true }).waitFor();
  await page.locator('footer[aria-busy="false"]').waitFor();
  await page.waitForTimeout(500);
  return page.evaluate("took");
}

const browser = await launch();
const times = { "native, the whole process": [], "browser, two seconds after loading": [], "browser, a page in use": [] };
const [native, first, later] = Object.values(times);
for (let round = 0; round < ROUNDS; round++) {
  const page = await browser.newPage();
  await page.addInitScript(listen);
  await page.goto(pathToFileURL(built).href);
  await page.locator('footer[aria-busy="false"]').waitFor();
  await page.waitForTimeout(2000);
  first.push(await check(page, file));
  // Another text in between leaves nothing of this one to reuse.
  await check(page, join(import.meta.dirname, "../../examples/tour.hrp"));
  later.push(await check(page, file));
  await page.close();
  await new Promise((resolve) => setTimeout(resolve, 500));
  // A shell starts a process sooner than Node.js does.
  const timed = 'TIMEFORMAT=%R; for _ in 1 2 3; do time "$0" check "$1" >/dev/null; done 2>&1';
  native.push(...execFileSync("bash", ["-c", timed, program, file], { encoding: "utf8" }).trim().split("\n").map((time) => 1000 * time));
}
await browser.close();

const median = (all) => all.toSorted((a, b) => a - b)[all.length >> 1];
for (const [name, all] of Object.entries(times)) {
  console.log(`${name}: ${median(all).toFixed(0)} ms, ${(median(all) / median(native)).toFixed(1)} times native`);
}
console.log(`size: ${readFileSync(built).length} bytes, ${gzipSync(readFileSync(built)).length} with gzip`);
