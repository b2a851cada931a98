// The script of the page.
import { element } from "../../panel/dom";
import { loadProgram } from "./checker/program";
import { warmUp } from "./checker/warming";
import { Help } from "./help/help";
import { commands } from "./page/commands";
import { copyOf, draftOf, drafts, lastDraft } from "./page/drafts";
import { EXAMPLES } from "./page/examples";
import { remember } from "./page/history";
import { takeLink } from "./page/links";
import { attempt, notice, warning } from "./page/notice";
import { Playground } from "./page/playground";
import { leaveFocus, toolbar } from "./page/toolbar";

/** A link has its entry in the history already. One that is opened twice is listed once. */
async function openLink(page: Playground): Promise<void> {
  try {
    const text = await takeLink();
    if (text !== undefined) {
      page.open(drafts().find((draft) => draft.text === text) ?? draftOf({ name: "shared.hrp", text }), "replaceState");
    }
  } finally {
    remember(page.draft, "replaceState");
  }
}

async function start(): Promise<void> {
  const program = await loadProgram();
  const page = new Playground(program);
  await page.prepare();
  const own = commands(page);
  const help = new Help(page, own.filter((command) => "run" in command));
  const bars = [toolbar(page.name, [...help.commands, ...own]), warning, notice, help.welcome, help.symbolRow];
  document.body.replaceChildren(...bars, element("main", "", help.root, page.view.dom, page.goals.root), page.status.root);
  leaveFocus(page.view, [...bars, page.status.root]);
  const last = lastDraft();
  page.start(last ?? copyOf(EXAMPLES[0]));
  if (last === undefined) {
    help.greet();
  }
  warmUp(program, EXAMPLES.map(({ text }) => text)).catch(() => undefined);
  addEventListener("hashchange", () => {
    attempt(() => openLink(page));
  });
  await openLink(page);
}

document.body.append(notice);
attempt(start);
