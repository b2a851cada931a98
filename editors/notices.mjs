// @ts-check
// The licence notices of all that is built into a package or a page.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const root = join(import.meta.dirname, "..");

/**
 * @param {string} folder that of an npm package
 * @returns {string}
 */
function noticeOf(folder) {
  const { name, version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice|third-?party-?notices)/i.test(file));
  if (files.length === 0) {
    throw new Error(`the package ${name} has no licence file`);
  }
  return [`${"=".repeat(78)}\n${name} ${version}`, ...files.sort().map((file) => readFileSync(join(folder, file), "utf8").trim())].join("\n\n");
}

/**
 * Harrop's own licences, those of its crates, and those of the npm packages that esbuild has read.
 * @param {string} project the folder in which esbuild worked
 * @param {string[]} inputs the keys of its metafiles' `inputs`
 * @returns {string}
 */
export function notices(project, inputs) {
  const packages = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  const own = ["LICENSE-MIT", "LICENSE-APACHE", "server/harrop/THIRD-PARTY-NOTICES"].map((name) => readFileSync(join(root, name), "utf8"));
  const bundled = [...packages].sort().map((folder) => noticeOf(join(project, folder)));
  return `${["Harrop is under the MIT or the Apache 2.0 licence, at your choice.", ...own, ...bundled].join("\n\n")}\n`;
}
