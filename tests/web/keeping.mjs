// Reloads, files and links.
import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { deflateSync } from "node:zlib";
import { address, sees, visiting } from "./page.mjs";

const TEXT = "theorem mine: p ∧ q ⇒ p ∧ q by id\n";
const linkTo = (text) => `${address}#text=${deflateSync(text).toString("base64url")}`;

async function write(tab, text) {
  await tab.editor.focus();
  await tab.keys.press("Control+a");
  await tab.keys.insertText(text);
}

visiting("the text survives a reload at once, and the closing of its tab", async (tab) => {
  await write(tab, TEXT);
  await tab.page.reload();
  await sees(tab.editor, "mine");
  const second = await tab.another();
  assert.equal(await second.text(), TEXT);
});

visiting("no example, link or other tab writes over a text", async (tab) => {
  await write(tab, "// first");
  await tab.page.reload();
  const second = await tab.another();
  await write(second, "// second");
  await second.page.reload();
  await write(tab, "// third");
  await tab.press("Examples");
  await tab.choose("tour.hrp");
  await tab.visit(linkTo("// fourth"));
  await sees(tab.editor, "fourth");
  await write(tab, "// fifth");
  const texts = [];
  for (const at of [0, 1, 2]) {
    await tab.press("Examples");
    await tab.page.getByRole("menuitem", { name: "edited" }).nth(at).click();
    texts.push(await tab.text());
  }
  assert.deepEqual(texts, ["// fifth", "// third", "// second"]);
});

visiting("a browser that keeps nothing says so, and still checks", async (tab) => {
  await tab.page.addInitScript(`for (const name of ["localStorage", "sessionStorage"]) Object.defineProperty(window, name, { get() { throw new Error(); } })`);
  await tab.page.reload();
  await sees(tab.notice, "Save it to a file");
  await sees(tab.panel, "1 goal at the cursor");
});

visiting("a file is opened as people save it, and saved under its name", async (tab) => {
  await tab.load(Buffer.from(`\uFEFF${TEXT.replace("\n", "\r\n")}`, "utf16le"), "from notepad.hrp");
  await sees(tab.footer, "No errors");
  assert.deepEqual(await tab.download(() => tab.press("Save")), { name: "from notepad.hrp", text: TEXT });
  for (const [content, cause] of [[Buffer.from([0xff, 0xfe, 0x41]), "is damaged"], [Buffer.alloc((8 << 20) + 1, " "), "limit of 8 MiB"]]) {
    await tab.open(content);
    await sees(tab.notice, cause);
  }
  assert.equal(await tab.text(), TEXT);
  await tab.load(Buffer.from("// Gödel", "latin1"));
  await sees(tab.notice, "not UTF-8");
});

visiting("a link carries the text, and edits to that outlast a reload", async (tab) => {
  await write(tab, TEXT);
  await tab.press("Share");
  const link = await tab.page.getByLabel("Link").inputValue();
  await tab.page.evaluate("localStorage.clear()");
  const other = await tab.another(link);
  await sees(other.page.locator(".name"), "shared.hrp");
  assert.equal(await other.text(), TEXT);
  await write(other, "// changed");
  await other.page.reload();
  await sees(other.editor, "changed");
});

visiting("a link that is damaged or too large is refused, and the text stays", async (tab) => {
  await write(tab, TEXT);
  const noise = `// ${randomBytes(80_000).toString("hex")}`;
  const links = [[linkTo(TEXT).slice(0, -5), "damaged"], [linkTo(" ".repeat(50 << 20)), "limit"], [`${address}#text=%<>`, "damaged"], [linkTo(noise), "limit"]];
  for (const [link, cause] of links) {
    await tab.visit(link);
    await sees(tab.notice, cause);
    await tab.press("Close");
  }
  assert.equal(await tab.text(), TEXT);
  await tab.load(noise);
  await tab.press("Share");
  await sees(tab.notice, "too long for a link");
});

visiting("what a link carries stays text", async (tab) => {
  const markup = "<img src=x onerror=alert(1)> ![a](b) [c](d) </script><b>";
  await tab.visit(linkTo(`/// ${markup}\ntheorem t: ⇒ p { ? }\nimport "${markup}"\n// \u202e`));
  await sees(tab.panel, "Countermodel");
  await tab.press("1 error, 2 warnings");
  await sees(tab.page.locator(".cm-panel-lint"), "the playground holds one file");
  await tab.editor.locator(".token-declaration").hover();
  await sees(tab.page.locator(".hover"), markup);
  assert.equal(await tab.page.locator("body :is(img[src], a, b)").count(), 0);
  assert.equal(await tab.page.locator(".cm-specialChar").count(), 1);
});
