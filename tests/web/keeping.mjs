// Reloads, files and links.
import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { deflateSync } from "node:zlib";
import { address, sees, visiting } from "./page.mjs";

const TEXT = "theorem mine: p ∧ q ⇒ p ∧ q by id\n";
const linkTo = (text) => `${address}#text=${deflateSync(text).toString("base64url")}`;

visiting("the text survives a reload at once, and the closing of its tab", async (tab) => {
  await tab.write(TEXT);
  await tab.page.reload();
  await sees(tab.editor, "mine");
  const second = await tab.another();
  assert.equal(await second.text(), TEXT);
});

visiting("no example, link or other tab writes over a text", async (tab) => {
  await tab.write("// first");
  await tab.page.reload();
  const second = await tab.another();
  await second.write("// second");
  await second.page.reload();
  await tab.write("// third");
  await tab.press("Examples");
  await tab.choose("tour.hrp");
  await tab.visit(linkTo("// fourth"));
  await sees(tab.editor, "fourth");
  await tab.write("// fifth");
  const texts = [];
  for (const at of [0, 1, 2]) {
    await tab.press("Examples");
    await tab.page.getByRole("menuitem", { name: "edited" }).nth(at).click();
    texts.push(await tab.text());
  }
  assert.deepEqual(texts, ["// fifth", "// third", "// second"]);
});

for (const [leaving, leave] of Object.entries({ "is closed": (tab) => tab.page.close(), "opens an example": (tab) => tab.openExample("tour.hrp") })) {
  visiting(`a second tab that is typed over loses nothing when the first ${leaving}`, async (tab) => {
    const first = await tab.another();
    await first.write("// homework");
    await first.page.reload();
    await sees(first.editor, "homework");
    const second = await tab.another();
    await sees(second.editor, "homework");
    await second.write("// doodle");
    assert.deepEqual(await second.listed(), ["// doodle", "// homework"]);
    await leave(first);
    assert.deepEqual(await second.listed(), ["// doodle", "// homework"]);
  });
}

visiting("work on one text over several visits stays one text", async (tab) => {
  for (const word of ["one", "two", "three"]) {
    await tab.write(`// ${word}`);
    await tab.page.reload();
    await sees(tab.editor, word);
    await tab.settled();
  }
  assert.deepEqual(await tab.listed(), ["// three"]);
});

function fillStorage() {
  for (let [count, size] = [0, 1 << 20]; size > 0; count++) {
    try {
      localStorage.setItem(`other${count}`, "x".repeat(size));
    } catch {
      size >>= 1;
    }
  }
}

visiting("without room the warning lasts, and no text goes unasked", async (tab) => {
  await tab.page.evaluate(fillStorage);
  await tab.write(TEXT);
  await sees(tab.warning, "no room");
  await tab.answer(true, () => tab.page.reload());
  await sees(tab.editor, "mine");
  assert.match(await tab.answer(false, () => tab.openExample("tour.hrp")), /cannot keep the text/);
  assert.equal(await tab.text(), TEXT);
  await sees(tab.warning, "no room");
  await tab.page.evaluate("localStorage.clear()");
  assert.deepEqual(await tab.listed(), [TEXT.trim()]);
  assert.equal(await tab.warning.isVisible(), false);
});

visiting("a shared text is listed once, and Back and Forward go from text to text", async (tab) => {
  const shared = await tab.another(linkTo(TEXT));
  await sees(shared.editor, "mine");
  await shared.openExample("tour.hrp");
  assert.deepEqual(await shared.listed(), [TEXT.trim()]);
  await shared.page.goBack();
  await sees(shared.editor, "mine");
  await shared.page.goForward();
  await sees(shared.editor, "pick");
  await shared.write("// edited");
  await shared.visit(linkTo(TEXT));
  await sees(shared.editor, "mine");
  await shared.page.goBack();
  await sees(shared.editor, "edited");
  assert.deepEqual(await shared.listed(), ["// edited", TEXT.trim()]);
});

visiting("a text shows what is new in it, and is renamed and deleted", async (tab) => {
  await tab.openExample("tour.hrp");
  await tab.keys.press("Control+End");
  await tab.keys.insertText("// <b>week</b> 3");
  assert.deepEqual(await tab.listed(), ["// <b>week</b> 3"]);
  await tab.answer("week 3", () => tab.openExample("Rename tour.hrp"));
  await sees(tab.page.locator(".name"), "week 3.hrp");
  await tab.keys.insertText("!");
  await tab.press("Examples");
  await sees(tab.page.locator(".popup"), /Safari .* seven days .* on a disk/);
  await tab.shoot("texts");
  await tab.answer(false, () => tab.choose("Delete week 3.hrp"));
  assert.deepEqual(await tab.listed(), ["// <b>week</b> 3!"]);
  await tab.answer(true, () => tab.openExample("Delete week 3.hrp"));
  await tab.page.reload();
  await sees(tab.page.locator(".name"), "untitled.hrp");
  assert.deepEqual(await tab.listed(), []);
});

visiting("a draft and a link of the first release open", async (tab) => {
  const draft = { key: "harrop.draft.1-2", name: "old.hrp", text: TEXT, time: 1 };
  await tab.page.evaluate(([key, value]) => localStorage.setItem(key, value), [draft.key, JSON.stringify(draft)]);
  assert.deepEqual(await (await tab.another()).text(), TEXT);
  await sees((await tab.another(`${address}#text=eJzT11fIz0kBAAUUAb4`)).editor, "// old");
});

visiting("a link opens though its signs were escaped, and no other address is passed over in silence", async (tab) => {
  for (const [sign, word] of [["%3D", "once"], ["%253d", "twice"]]) {
    await tab.visit(linkTo(`// ${word}`).replace("=", sign));
    await sees(tab.editor, word);
  }
  await tab.visit(`${address}#txet=abc`);
  await sees(tab.notice, "No text is opened");
});

visiting("a browser that keeps nothing says so, and still checks", async (tab) => {
  await tab.page.addInitScript(`for (const name of ["localStorage", "sessionStorage"]) Object.defineProperty(window, name, { get() { throw new Error(); } })`);
  await tab.page.reload();
  await sees(tab.warning, "Save it to a file");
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
  await tab.write(TEXT);
  await tab.press("Share");
  const link = await tab.page.getByLabel("Link").inputValue();
  await tab.keys.type(" ");
  assert.equal(await tab.notice.isVisible(), false);
  await tab.page.evaluate("localStorage.clear()");
  const other = await tab.another(link);
  await sees(other.page.locator(".name"), "shared.hrp");
  assert.equal(await other.text(), TEXT);
  await other.write("// changed");
  await other.page.reload();
  await sees(other.editor, "changed");
});

visiting("a link that is damaged or too large is refused, and the text stays", async (tab) => {
  await tab.write(TEXT);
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
