// @ts-check
// Builds the server and the extension, and packs both into harrop.vsix for this platform.
// HARROP_SERVER names a server that is already built, HARROP_PLATFORM the platform that it is for, and HARROP_PACKAGE another file.
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";
import { notices } from "../../notices.mjs";

const here = join(dirname(fileURLToPath(import.meta.url)), "..");
const root = join(here, "..", "..");
const platform = process.env.HARROP_PLATFORM ?? `${process.platform}-${process.arch}`;
const program = platform.startsWith("win32") ? "harrop.exe" : "harrop";

/** @returns {string} the path of a server built for release */
function buildServer() {
  execFileSync("cargo", ["build", "--release", "--locked", "--package", "harrop"], { cwd: root, stdio: "inherit" });
  return join(process.env.CARGO_TARGET_DIR ?? join(root, "target"), "release", program);
}

const server = process.env.HARROP_SERVER ?? buildServer();
rmSync(join(here, "server"), { recursive: true, force: true });
mkdirSync(join(here, "server"));
copyFileSync(server, join(here, "server", program));
chmodSync(join(here, "server", program), 0o755);

const dist = join(here, "dist");
rmSync(dist, { recursive: true, force: true });
cpSync(join(root, "examples"), join(dist, "examples"), { recursive: true, filter: (path) => basename(path) !== "run" });
copyFileSync(join(here, "walkthrough", "exercises.hrp"), join(dist, "examples", "exercises.hrp"));
// These are for "Insert Snippet". Completion has them from the server, where they fit, and a prefix would list them twice.
const snippets = JSON.parse(readFileSync(join(root, "server", "analysis", "src", "features", "snippets.json"), "utf8"));
writeFileSync(join(dist, "snippets.json"), JSON.stringify(snippets, (key, value) => (key === "prefix" ? undefined : value)));

const common = { absWorkingDir: here, bundle: true, minify: true };
const { metafile } = await build({ ...common, entryPoints: ["src/extension.ts"], outfile: "dist/extension.js", platform: "node", external: ["vscode"], metafile: true });
const page = await build({ ...common, entryPoints: ["src/panel/page.ts"], outfile: "dist/page.js", metafile: true });
await build({ ...common, entryPoints: ["../panel/panel.css"], outfile: "dist/panel.css", target: "chrome122" });
writeFileSync(join(dist, "LICENSE.txt"), notices(here, Object.keys({ ...metafile.inputs, ...page.metafile.inputs })));

await createVSIX({
  cwd: here,
  packagePath: process.env.HARROP_PACKAGE ?? join(here, "harrop.vsix"),
  target: platform,
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
});
