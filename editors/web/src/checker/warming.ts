// A browser compiles the module piece by piece as it is used, and at first quickly and badly. All workers share the result.
import { Line, type Program } from "./line";

/** Only what has run this often is compiled well. */
const ROUNDS = 8;

/** Checks some texts in a worker of its own. Without this, the first check in tests/web/bench.mjs takes half as long again. */
export async function warmUp(program: Program, texts: string[]): Promise<void> {
  const line = new Line(program);
  for (const text of Array<string[]>(ROUNDS).fill(texts).flat()) {
    await line.call("check", { text, version: 0, isImpatient: true });
  }
  line.end("ended");
}
