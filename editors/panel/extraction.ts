// What extraction makes of the proof: the target with the chain that leads to it, or why there is none.
import { button, element, lineLink, link, prose, rove } from "./dom";
import type { Host } from "./host";
import type { Extraction, Link } from "./protocol";

/** A longer chain starts closed. */
const SHORT_CHAIN = 12;

export function extractionView(host: Host, { name, result, refusal }: Extraction): HTMLElement[] {
  const heading = element("h2", "", "Extraction");
  if (result === null) {
    const blamed = refusal?.range ?? null;
    const words = prose(`Nothing is extracted from \`${name}\`: ${refusal?.reason ?? ""}. `);
    return [heading, element("p", "refusal", ...words, blamed === null ? "" : lineLink(host, blamed))];
  }
  const replace = (search: boolean) => (): void => {
    host.extract(search);
  };
  const kind = result.isDisjunct ? "" : ", an antecedent and not a disjunct";
  const claim = element("span", "", ...prose(`The proof of \`${name}\` establishes `), element("code", "target", result.goal), kind);
  const chain = element("div", "chain", ...result.chain.map((it) => linkView(host, it)));
  rove(chain, ".link");
  const omitted = (result.chain[0]?.number ?? 1) > 1 ? [element("p", "note", "The start of the chain is left out.")] : [];
  const why = element("details", "", element("summary", "", "Why"), ...omitted, chain);
  why.open = result.chain.length <= SHORT_CHAIN;
  const searched = result.provable === null ? "" : button("primary", "", replace(true), "Write that proof");
  const note = result.note === null ? [] : [element("p", "claim", element("span", "note", ...prose(`Note: ${result.note}.`)), searched)];
  return [heading, element("p", "claim", claim, button("primary", "", replace(false), "Replace the goal")), ...note, why];
}

function linkView(host: Host, { number, formula, from, reason, range }: Link): HTMLElement {
  const cells = [
    element("span", "number", `${String(number)}.`),
    element("span", "formula", formula),
    element("span", "reason", from.length === 0 ? "" : `from ${from.join(", ")} `, ...prose(reason)),
    element("span", "line", `line ${String(range.start.line + 1)}`),
  ];
  return link(host, range, "link", ...cells);
}
