// @ts-check
// Packs the page, its worker, the examples and the WebAssembly module that the argument names into dist/index.html.
// A page that is opened from a disk can fetch nothing. Its content security policy allows its own script and no connection.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { deflateSync } from "node:zlib";
import { buildSync } from "esbuild";
import { notices } from "../../notices.mjs";

const here = join(import.meta.dirname, "..");
const root = join(here, "..", "..");

/** @type {string[]} the files that have gone into the page */
const inputs = [];

/**
 * esbuild escapes whatever would end a `script` or a `style` element.
 * @param {string} entry
 * @param {Record<string, unknown>} constants
 * @returns {string}
 */
function bundle(entry, constants = {}) {
  const define = Object.fromEntries(Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)]));
  const target = ["chrome123", "firefox125", "safari17.5"];
  const { outputFiles, metafile } = buildSync({ absWorkingDir: here, entryPoints: [entry], bundle: true, minify: true, write: false, metafile: true, define, target });
  inputs.push(...Object.keys(metafile.inputs));
  return outputFiles.map(({ text }) => text).join("");
}

const examples = readdirSync(join(root, "examples")).filter((name) => name.endsWith(".hrp")).map((name) => join(root, "examples", name));
examples.unshift(join(root, "editors", "vscode", "walkthrough", "exercises.hrp"));

const script = bundle("src/main.ts", {
  HARROP_MODULE: deflateSync(readFileSync(process.argv[2] ?? ""), { level: 9 }).toString("base64url"),
  HARROP_WORKER: bundle("src/checker/worker.ts"),
  HARROP_TUTORIAL: readFileSync(join(root, "docs", "tutorial.md"), "utf8"),
  HARROP_EXAMPLES: examples.map((path) => ({ name: basename(path), text: readFileSync(path, "utf8") })),
});

// No other script runs, and nothing is fetched from anywhere.
const hash = createHash("sha256").update(script).digest("base64");
const policy = `default-src 'none'; script-src 'sha256-${hash}' 'wasm-unsafe-eval'; worker-src blob:; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'`;

// The page may be being served, so it is replaced in one step.
const spare = join(here, "dist", `${String(process.pid)}.html`);
mkdirSync(join(here, "dist"), { recursive: true });
writeFileSync(
  spare,
  `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1, interactive-widget=resizes-content">
<title>Harrop</title>
<link rel="icon" href="data:image/svg+xml;base64,${readFileSync(join(root, "editors", "vscode", "media", "icon.svg"), "base64")}">
<style>${bundle("src/page.css")}</style>
<template id="licences">${notices(here, inputs).replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</template>
</head>
<body>
<p class="loading">Harrop is starting. It needs JavaScript and WebAssembly.</p>
<script>${script}</script>
</body>
</html>
`,
);
renameSync(spare, join(here, "dist", "index.html"));
