// The page as an editor.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { compose } from "../vscode/chromium.mjs";
import { built, example, root, sees, visiting } from "./page.mjs";

test("the page is under 2.2 MB compressed", () => {
  assert.ok(gzipSync(readFileSync(built)).length < 2_200_000);
});

visiting("it works from a disk, with no server", async (tab) => {
  await tab.visit(pathToFileURL(built).href);
  await sees(tab.panel, "1 goal at the cursor");
});

visiting("rules are labelled, and names explained", async (tab) => {
  await sees(tab.editor.locator(".label"), "left constructive");
  await sees(tab.editor.locator(".label"), "not constructive");
  await tab.pointAt("LImp");
  await sees(tab.page.locator(".hover pre"), "p → q");
});

visiting("what a jump of the cursor brings into view is coloured and labelled", async (tab) => {
  await tab.load(`${"//\n".repeat(2000)}axiom far: p ∨ ¬p`);
  await tab.keys.press("Control+End");
  await sees(tab.editor.locator(".label"), "not constructive");
  await sees(tab.editor.locator(".token-declaration"), "far");
});

visiting("an error is underlined and listed until it is mended", async (tab) => {
  await tab.load("// 𝔸 wide letter\ntheorem 𝔸: p ∧ q ⇒ p { LAnd1; idd }\n");
  assert.equal(await tab.page.locator(".cm-lintRange-error").textContent(), "idd");
  await tab.press("1 error");
  await sees(tab.page.locator(".cm-panel-lint"), "idd");
  await tab.goTo(2, 32);
  await tab.keys.press("Control+.");
  await tab.choose(/\bid\b/);
  await sees(tab.footer, "No errors");
  assert.equal(await tab.text(), "// 𝔸 wide letter\ntheorem 𝔸: p ∧ q ⇒ p { LAnd1; id }\n");
});

visiting("of very many diagnostics all are counted, and the gravest listed", async (tab) => {
  await tab.load(`${Array.from({ length: 1500 }, (_, n) => `axiom a${n}: p ∨ ¬p\n`).join("")}oops`);
  await tab.press("1 error, 1500 warnings");
  await tab.page.locator(".cm-panel-lint .cm-diagnostic-error").waitFor();
  assert.equal(await tab.page.locator(".cm-panel-lint li").count(), 1000);
});

visiting("abbreviations become symbols, except in a comment", async (tab) => {
  await tab.press("Examples");
  await tab.choose("An empty text");
  await tab.keys.type("// \\to stays\ntheorem t: \\Box(p /\\q) \\seq p \\to \\top\n{\nauto");
  await sees(tab.panel, "t");
  assert.equal(await tab.text(), "// \\to stays\ntheorem t: □(p /\\q) ⇒ p → ⊤\n{\n  auto\n}");
});

visiting("completion fills a hole, and writes symbols and snippets", async (tab) => {
  const take = async (label) => {
    await sees(tab.page.locator(".cm-tooltip-autocomplete [aria-selected]"), label);
    // CodeMirror takes no key in the instant after its list appears, so the page's clock is put forward.
    await tab.page.evaluate((now = Date.now) => void (Date.now = () => now() + 1000));
    await tab.keys.press("Tab");
  };
  await tab.load("theorem t: p ⇒ p {\n  ?\n}\n");
  await tab.goTo(2, 3);
  await tab.keys.press("Control+Space");
  await take("id");
  await tab.keys.press("Control+End");
  await tab.keys.type("theore");
  await sees(tab.page.locator(".cm-tooltip-autocomplete"), "A theorem, with a hole");
  await tab.page.locator(".cm-tooltip-autocomplete li", { hasText: "A theorem, with a hole" }).click();
  await tab.keys.type("mine");
  await tab.keys.press("Tab");
  await tab.keys.type("\\bot");
  await take("bot");
  assert.equal(await tab.text(), "theorem t: p ⇒ p {\n  id\n}\ntheorem mine: ⊥ {\n  ?\n}");
});

visiting("the text is formatted, and the cursor's place explained, by keys", async (tab) => {
  await tab.load("theorem   t:p⇒p {id}");
  await tab.keys.press("Alt+Shift+F");
  await sees(tab.editor, "theorem t: p ⇒ p { id }");
  await tab.goTo(1, 20);
  await tab.keys.press("Alt+i");
  await sees(tab.page.locator(".hover"), "p ⇒ p");
  await tab.keys.press("Escape");
  await tab.page.locator(".hover").waitFor({ state: "detached" });
});

visiting("every example is there, with the errors and warnings that the program finds", async (tab) => {
  for (const name of readdirSync(join(root, "examples")).filter((name) => name.endsWith(".hrp"))) {
    await tab.press("Examples");
    await tab.choose(new RegExp(`^${name}`));
    await tab.settled();
    const { diagnostics } = JSON.parse(execFileSync(process.env.HARROP_SERVER, ["check", "--format", "json", "-"], { input: example(name) }));
    const warnings = diagnostics.filter(({ severity }) => severity === "warning").length;
    const expected = ["No errors", "No errors, 1 warning"][warnings] ?? `No errors, ${warnings} warnings`;
    assert.equal(await tab.footer.getByRole("button").first().textContent(), expected, name);
  }
});

visiting("exports are those of the program", async (tab) => {
  await tab.load(example("tour.hrp"));
  await tab.press("Export");
  await tab.choose("SVG");
  await sees(tab.notice, "Put the cursor in a theorem");
  await tab.goTo(22, 9);
  for (const [label, format, name] of [["LaTeX", "latex", "pick.tex"], ["SVG", "svg", "pick.svg"], ["Certificate", "json", "pick.json"]]) {
    await tab.press("Export");
    const text = execFileSync(process.env.HARROP_SERVER, ["export", "--format", format, "-", "pick"], { input: example("tour.hrp"), encoding: "utf8" });
    assert.deepEqual(await tab.download(() => tab.choose(label)), { name, text });
  }
});

/** The least contrast of any text in view with the page's background. */
function leastContrast() {
  const light = (colour) => {
    const [r, g, b] = colour.match(/[\d.]+/g).map((part) => ((part / 255 + 0.055) / 1.055) ** 2.4);
    return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
  };
  const { document, getComputedStyle } = globalThis;
  const paper = light(getComputedStyle(document.body).backgroundColor);
  const inks = [...document.querySelectorAll("body :not(script, .primary)")].filter((it) => it.textContent !== "").map((it) => light(getComputedStyle(it).color));
  return { isDark: paper < 0.2, contrast: Math.min(...inks.map((ink) => Math.max(ink / paper, paper / ink))) };
}

for (const colorScheme of ["light", "dark"]) {
  visiting(
    `it reads in ${colorScheme}`,
    async (tab) => {
      await tab.goTo(20, 9);
      await sees(tab.panel, "Replace the goal");
      const { isDark, contrast } = await tab.page.evaluate(leastContrast);
      assert.equal(isDark, colorScheme === "dark");
      assert.ok(contrast >= 4.5, String(contrast));
    },
    { colorScheme },
  );
}

visiting("an abbreviation waits for the dead key that ends it", async (tab) => {
  await tab.load("");
  await tab.editor.focus();
  await tab.keys.type("def d := \\Box");
  await compose(tab.page, ["^", "^2"]);
  await sees(tab.editor, "□^2");
  await tab.keys.type(" \\neg");
  await compose(tab.page, ["ｎ", "に", "に"]);
  await sees(tab.editor, "¬に");
  assert.equal(await tab.text(), "def d := □^2 ¬に");
});

visiting("beside an antecedent, the panel writes the disjunct that a search proves", async (tab) => {
  await tab.load("theorem t: a, a → b ∨ c, c → b ⇒ c ∨ b { LImp on a → b ∨ c; id; LOr; ROr2; id; ROr1; id }");
  await tab.goTo(1, 10);
  await sees(tab.panel, "A short search proves");
  await tab.shoot("antecedent");
  await tab.press("Write that proof");
  await sees(tab.editor, "c → b ⇒ b {");
});

visiting("the page has the licences of all that is built into it", async (tab) => {
  await tab.press("More");
  const { text } = await tab.download(() => tab.choose("Save the licences"));
  assert.ok(text.includes(readFileSync(join(root, "server/harrop/THIRD-PARTY-NOTICES"), "utf8")) && text.includes("The Harrop authors"));
  const { dependencies } = JSON.parse(readFileSync(join(root, "editors/web/package.json"), "utf8"));
  for (const [name, version] of Object.entries(dependencies)) {
    assert.ok(text.includes(`\n${name} ${version}\n`), name);
  }
});
