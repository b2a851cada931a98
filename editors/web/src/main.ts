// The script of the page.
import { element } from "../../panel/dom";
import { loadProgram } from "./checker/program";
import { warmUp } from "./checker/warming";
import { draftOf, lastDraft } from "./page/drafts";
import { EXAMPLES } from "./page/examples";
import { takeLink } from "./page/links";
import { attempt, notice } from "./page/notice";
import { Playground } from "./page/playground";
import { toolbar } from "./page/toolbar";

async function openLink(page: Playground): Promise<void> {
  const text = await takeLink();
  if (text !== undefined) {
    page.open(draftOf({ name: "shared.hrp", text }));
  }
}

async function start(): Promise<void> {
  const program = await loadProgram();
  const page = new Playground(program);
  document.body.replaceChildren(toolbar(page), notice, element("main", "", page.view.dom, page.goals.root), page.status.root);
  await page.start(lastDraft() ?? draftOf(EXAMPLES[0]));
  warmUp(program, EXAMPLES.map(({ text }) => text)).catch(() => undefined);
  addEventListener("hashchange", () => {
    attempt(() => openLink(page));
  });
  await openLink(page);
}

document.body.append(notice);
attempt(start);
