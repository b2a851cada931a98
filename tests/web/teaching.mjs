// The tutorial, the sheet of symbols, and what helps those who use a finger or a screen reader.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { root, sees, visiting } from "./page.mjs";

const EXAMPLES = [...readFileSync(join(root, "docs/tutorial.md"), "utf8").matchAll(/```harrop(.*)\n([^`]*)```/g)];
const TABLET = { viewport: { width: 768, height: 1024 }, hasTouch: true, isMobile: true };
const PHONE = { ...TABLET, viewport: { width: 375, height: 667 } };

async function lesson(tab, name) {
  await tab.press(`Open this example, ${name}.hrp`);
  await sees(tab.page.locator(".name"), name);
}

visiting("a first visit shows the way to the tutorial and the symbols, and a later one does not", async (tab) => {
  await tab.press("See the symbols and keys");
  await sees(tab.help.getByRole("row", { name: "\\wedge" }), "/\\");
  await sees(tab.help.getByRole("row", { name: "Go to the next hole" }), "Alt+N");
  await tab.help.getByRole("button", { name: "◇" }).click();
  await tab.shoot("symbols");
  assert.ok((await tab.text()).includes("{\n  ◇\n}"));
  await tab.page.reload();
  await sees(tab.editor, "◇");
  assert.equal(await tab.page.locator(".welcome").isVisible(), false);
});

visiting("each example of the tutorial opens alone, and checks as the tutorial says", async (tab) => {
  await tab.press("Read the tutorial");
  const buttons = await tab.help.getByRole("button", { name: "Open this example" }).all();
  assert.equal(buttons.length, EXAMPLES.length);
  for (const [at, [, marks, text]] of EXAMPLES.entries()) {
    await buttons[at].click();
    await tab.settled();
    assert.equal(await tab.text(), text);
    assert.match(await tab.footer.textContent(), marks.includes("unprovable") ? /^1 error/ : /^No errors/, text);
  }
  assert.doesNotMatch(await tab.help.innerText(), /[`*]|\]\(/);
});

visiting("the lenses say what the tutorial says that they do", async (tab) => {
  const lens = (name) => tab.editor.getByRole("button", { name });
  await tab.press("Tutorial");
  await lesson(tab, "which");
  await lens(/^no extraction: .*◇⊤/).waitFor();
  await lesson(tab, "which_with_d");
  await lens("extract the disjunct: ◇a").waitFor();
  await lesson(tab, "pick");
  await sees(tab.editor.locator(".lens"), "rests on LJ");
  await lens("extract the disjunct: b").waitFor();
  await tab.shoot("tutorial");
  await lens("extract the disjunct: b").click();
  await sees(tab.editor, "theorem pick: a, a → b ⇒ b {");
});

visiting("the tutorial's formula that is needed twice is proved by clicks", async (tab) => {
  await tab.press("Tutorial");
  await lesson(tab, "twice");
  const steps = [["¬¬(p ∨ ¬p)", "RImp"], ["¬(p ∨ ¬p)", "keep it, then LImp"], ["p ∨ ¬p", "ROr2"], ["¬p", "RImp"], ["¬(p ∨ ¬p)", "LImp"], ["p ∨ ¬p", "ROr1"]];
  for (const [formula, step] of [...steps, ["p", "id"], ["⊥", "id"], ["⊥", "id"]]) {
    await tab.step(formula, step);
    assert.equal(await tab.panel.locator(".dead-end").count(), 0);
  }
  await sees(tab.panel.locator(".is-proved"), "roved");
});

visiting(
  "on a touch screen the symbols are tapped, and the tutorial gives way to its example",
  async (tab) => {
    await tab.page.getByRole("button", { name: "Tutorial", exact: true }).tap();
    await tab.shoot("tutorial on a phone");
    await lesson(tab, "turn");
    await sees(tab.panel, "1 hole");
    for (const symbol of "{¬}⇒") {
      await tab.page.locator(".symbols").getByRole("button", { name: symbol }).tap();
    }
    assert.ok((await tab.text()).includes("{\n  {¬}⇒\n}"));
    assert.equal(await tab.page.evaluate("document.documentElement.scrollWidth"), 375);
  },
  PHONE,
);

/** Brings up each kind of thing that the page shows. */
async function eachView(tab, examine) {
  await sees(tab.panel, "1 goal at the cursor");
  await examine("a first visit");
  await tab.load("theorem u: a ⇒ b ∨ a { ROr1; ? }\ntheorem v: a ⇒ b ∨ a { cut with a; id; ROr2; id }\nlemma oops");
  await tab.panel.locator(".goal.first").getByRole("button", { name: "⇒" }).click();
  await tab.panel.getByRole("menuitem").first().waitFor();
  await examine("a dead end and its menu");
  await tab.choose(/^cut/);
  await examine("a form");
  await tab.editor.getByRole("button", { name: "extract the disjunct: a" }).waitFor();
  await tab.goTo(2, 9);
  await sees(tab.panel, "Replace the goal");
  await tab.footer.getByRole("button").first().click();
  await examine("an extraction and the list of errors");
  await tab.editor.focus();
  await tab.keys.type(" ");
  for (const name of ["Share", "Examples", "Tutorial", "Symbols"]) {
    await tab.press(name);
    await tab.page.locator({ Share: ".notice input", Examples: ".popup" }[name] ?? ".help").waitFor();
    await examine(name);
  }
}

function smallTargets() {
  const isSmall = ({ width, height }) => width > 0 && Math.min(width, height) < 23.5;
  const all = [...globalThis.document.querySelectorAll("button, summary, input")];
  return all.filter((target) => isSmall(target.getBoundingClientRect())).map((target) => target.outerHTML);
}

visiting("no target for a finger is under 24 pixels", (tab) => eachView(tab, async (view) => assert.deepEqual(await tab.page.evaluate(smallTargets), [], view)), TABLET);

const AXE = readFileSync(createRequire(join(root, "tests/vscode/")).resolve("axe-core/axe.min.js"), "utf8");

for (const colorScheme of ["light", "dark"]) {
  visiting(
    `axe-core finds nothing in ${colorScheme}`,
    async (tab) => {
      await tab.page.evaluate(AXE);
      const found = [];
      await eachView(tab, async (view) => {
        const { violations, passes } = await tab.page.evaluate("axe.run()");
        assert.ok(passes.length > 20);
        found.push(...violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${view}: ${id}: ${html.slice(0, 150)}`)));
      });
      assert.deepEqual(found, []);
    },
    { colorScheme },
  );
}

visiting("a sheet comes by a link, holds a student to its rules, and draws a model as it is typed", async (tab) => {
  await tab.load(readFileSync(join(root, "docs/course/sheet.hrp"), "utf8"), "sheet.hrp");
  await tab.press("Share");
  const student = await tab.another(await tab.notice.getByRole("textbox").inputValue());
  const fill = async (line, keys) => {
    await student.goTo(line, 2);
    await student.keys.press("Delete");
    await student.keys.type(keys, { delay: 5 });
  };
  await fill(8, "auto ");
  await sees(student.panel.locator(".message"), "auto is forbidden here");
  await student.goTo(16, 2);
  await sees(student.panel, "A model has a line for each world");
  await fill(16, "now forces no atom ");
  await sees(student.panel.locator(".message"), "the sequent holds at the first world");
  await student.keys.type("and lies below w1; w1 forces p ", { delay: 5 });
  await sees(student.panel.locator(".state"), "refuted");
  await student.panel.locator(".forcing").getByRole("button", { name: "p", exact: true }).click();
  await sees(student.panel.locator(".forced-at"), "p is forced at w1.");
  const marked = await student.panel.locator("circle.forces").evaluateAll((circles) => circles.map((circle) => circle.dataset.world));
  assert.deepEqual(marked, ["1"]);
  await student.shoot("refutation");
  await student.press("Export");
  const { name, text } = await student.download(() => student.choose("Bare LaTeX"));
  assert.deepEqual([name, text.slice(0, 19)], ["lem.tex", "\\begin{tikzpicture}"]);
});

visiting("a theorem that has a countermodel becomes a refutation", async (tab) => {
  await tab.load("theorem lem: p ∨ ¬p by auto\n");
  await tab.goTo(1, 24);
  await tab.keys.press("Control+.");
  await tab.choose("into a refute");
  await sees(tab.panel.locator(".state"), "refuted");
  assert.equal(await tab.text(), "refute lem: p ∨ ¬p {\n  w0 forces no atom, lies below w1\n  w1 forces p\n}\n");
});
