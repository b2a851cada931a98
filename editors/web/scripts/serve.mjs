// @ts-check
// Serves dist to this machine alone, at the port that the argument names or at a free one.
import { join } from "node:path";
import { context } from "esbuild";

const port = process.argv[2] === undefined ? undefined : Number(process.argv[2]);
const served = await (await context({})).serve({ servedir: join(import.meta.dirname, "..", "dist"), host: "127.0.0.1", port });
console.log(`The playground is at http://127.0.0.1:${String(served.port)}/. Ctrl-C stops it.`);
