// The script of the webview: the panel, with a host that sends each call to the extension.
import { type Host, Panel } from "../../../panel";
import type { FromPage, ToPage } from "./messages";

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

const extension = acquireVsCodeApi();
const waiting = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
let calls = 0;

function remote<Method extends keyof Host>(method: Method): Host[Method] {
  const call = (...args: unknown[]): Promise<unknown> =>
    new Promise((resolve, reject) => {
      waiting.set(++calls, { resolve, reject });
      extension.postMessage({ id: calls, method, args } as FromPage);
    });
  return call as Host[Method];
}

/**
 * For a call that gives the editor the focus. VS Code polls a webview for its focus, and a report that arrives after the call
 * would make the panel the active editor again, for Ctrl+S and every other command. So the page lets go before it calls.
 */
function leaving<Args extends unknown[]>(call: (...args: Args) => void): (...args: Args) => void {
  return (...args) => {
    window.top?.focus();
    call(...args);
  };
}

const panel = new Panel(document.body.appendChild(document.createElement("main")), {
  reveal: leaving(remote("reveal")),
  mark: remote("mark"),
  steps: remote("steps"),
  take: remote("take"),
  back: remote("back"),
  undo: leaving(remote("undo")),
  extract: leaving(remote("extract")),
  closeStudy: remote("closeStudy"),
  saveAppendix: remote("saveAppendix"),
  restart: remote("restart"),
  leave: leaving(remote("leave")),
});

window.addEventListener("message", ({ data }: MessageEvent<ToPage>) => {
  if (data.kind === "view") {
    panel.show(data.view);
  } else if (data.kind === "focus") {
    panel.focus();
  } else {
    const caller = waiting.get(data.id);
    waiting.delete(data.id);
    if (data.error === undefined) {
      caller?.resolve(data.result);
    } else {
      caller?.reject(new Error(data.error));
    }
  }
});

extension.postMessage("ready");
