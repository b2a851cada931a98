// The structural properties of a calculus: a table, in which each row opens to its proof and each case to its derivations.
import { button, count, element, prose } from "./dom";
import type { Host, Study } from "./host";
import type { Argument, Case, Finding, Group, Node } from "./protocol";

export function studyView(host: Host, { report, failure, isStale }: Study): HTMLElement[] {
  const close = (): void => {
    host.closeStudy();
  };
  const save = (): void => {
    host.saveAppendix();
  };
  const tools = report === null || isStale ? [] : [button("tool", "Save these proofs as an appendix", save, "LaTeX")];
  const title = element("h1", "", ...(report === null ? ["Structural properties"] : prose(`\`${report.calculus}\``)));
  const head = element("div", "bar-of-tools", title, ...tools, button("tool", "Close the table", close, "Close"));
  if (report === null) {
    return [head, failure === null ? element("p", "note", "Proving the structural properties…") : element("p", "message", ...prose(failure))];
  }
  const notes = [isStale ? "The text has changed since this was proved. Ask again to bring it up to date." : null, report.note];
  const inversions = report.inversions.length === 0 ? [] : [element("h2", "", "Inversions"), table(report.inversions)];
  return [
    head,
    ...notes.filter((note) => note !== null).map((note) => element("p", "note", ...prose(note))),
    table([report.identity, report.weakening, report.contraction, report.cut]),
    ...inversions,
  ];
}

/** What is inside is drawn when it is first opened. */
function opening(className: string, summary: (HTMLElement | string)[], inside: () => HTMLElement[]): HTMLDetailsElement {
  const details = element("details", className, element("summary", "", ...summary));
  const fill = (): void => {
    details.append(...inside());
  };
  details.addEventListener("toggle", fill, { once: true });
  return details;
}

function table(findings: Finding[]): HTMLElement {
  const row = ({ name, holds, summary, arguments: all }: Finding): HTMLElement => {
    const [answer, look] = holds === null ? ["○ open", "is-open"] : holds ? ["✓ holds", "is-proved"] : ["✗ fails", "is-error"];
    const cells = [element("span", "property", name), element("span", `answer ${look}`, answer), element("span", "note", ...prose(summary))];
    return opening("finding", cells, () => all.flatMap(argumentView));
  };
  const made = element("div", "findings", ...findings.map(row));
  made.style.setProperty("--property", `${String(Math.min(24, Math.max(...findings.map(({ name }) => name.length))))}ch`);
  return made;
}

function argumentView({ title, claim, method, groups }: Argument): HTMLElement[] {
  const heading = element("p", "", element("strong", "", ...prose(title), ". "), ...prose(claim), " ", ...prose(method));
  const isPlain = groups.length === 1 && groups[0]?.text === "";
  return [heading, ...(isPlain ? (groups[0]?.cases ?? []).flatMap(caseView) : [element("ol", "cases", ...groups.map(groupView))])];
}

function groupView({ text, cases }: Group): HTMLElement {
  const one = (it: Case): HTMLElement => opening("case", [element("span", "", ...prose(it.title))], () => caseView(it));
  const list = cases.length > 4 ? [opening("many", [count(cases.length, "case")], () => cases.map(one))] : cases.map(one);
  return element("li", "", ...prose(text), ...list);
}

function caseView({ before, after }: Case): HTMLElement[] {
  const figure = (nodes: Node[]): HTMLElement => element("div", "tree", element("div", "figure", ...inference(nodes, 0)));
  const word = after[0]?.rule === "?" ? "would need" : "becomes";
  return before.length === 0 ? [figure(after)] : [figure(before), element("p", "note", word), figure(after)];
}

function inference(nodes: Node[], at: number): HTMLElement[] {
  const node = nodes[at];
  if (node === undefined) {
    return [];
  }
  const isGiven = node.mark === "elsewhere";
  const premises = element("div", "premises", ...(isGiven ? [node.rule] : node.premises.flatMap((premise) => inference(nodes, premise))));
  const parts = [element("div", node.repeated ? "bar repeated" : "bar"), element("span", "rule", isGiven ? "" : node.rule), element("span", "sequent", node.sequent)];
  return [element("div", `inference ${node.rule === "?" ? "hole" : node.mark}`, premises, ...parts)];
}
