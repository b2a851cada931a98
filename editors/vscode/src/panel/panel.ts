// The tab of the goal panel. package.json has its group locked, so that no file opens on top of it.
import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import { type Host, messageOf } from "../../../panel/host";
import type { Place, Server } from "../server";
import { EditorFollower } from "./follower";
import { EditorHost } from "./host";
import type { Call, FromPage, ToPage } from "./messages";

const VIEW_TYPE = "harrop.goals";

export class GoalPanel implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private follower: EditorFollower | undefined;
  /** A page that is still loading takes the focus once it is ready. */
  private wantsFocus = false;
  private readonly serializer: vscode.Disposable;

  constructor(
    private readonly home: vscode.Uri,
    private readonly server: Server,
  ) {
    const deserializeWebviewPanel = (panel: vscode.WebviewPanel): Promise<void> => {
      this.adopt(panel);
      return Promise.resolve();
    };
    this.serializer = vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, { deserializeWebviewPanel });
  }

  /** A tab from before a reload counts, though it may not have been handed over yet. */
  get isOpen(): boolean {
    const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
    return tabs.some(({ input }) => input instanceof vscode.TabInputWebview && input.viewType.endsWith(VIEW_TYPE));
  }

  show(takesFocus: boolean): void {
    this.wantsFocus = takesFocus && this.panel?.visible !== true;
    if (this.panel === undefined) {
      this.adopt(vscode.window.createWebviewPanel(VIEW_TYPE, "Harrop Goals", { viewColumn: vscode.ViewColumn.Beside, preserveFocus: !takesFocus }));
    } else {
      this.panel.reveal(undefined, !takesFocus);
      this.post(takesFocus ? { kind: "focus" } : undefined);
    }
  }

  /** Shows the structural properties of the calculus at a place. */
  async study(place: Place | undefined): Promise<void> {
    if (place === undefined) {
      void vscode.window.showInformationMessage("Put the cursor on a Harrop calculus to see its structural properties.");
      return;
    }
    this.show(false);
    await this.follower?.study({ ...place, column: undefined });
  }

  dispose(): void {
    this.serializer.dispose();
  }

  private adopt(panel: vscode.WebviewPanel): void {
    this.panel?.dispose();
    this.panel = panel;
    const follower = new EditorFollower(this.server, (view) => {
      this.post({ kind: "view", view });
      host.mark(null);
      host.blame(view.isStale ? null : (view.extraction?.refusal?.range ?? null));
    });
    this.follower = follower;
    const host: EditorHost = new EditorHost(this.server, follower);
    panel.iconPath = vscode.Uri.joinPath(this.home, "media", "icon.svg");
    panel.webview.options = { enableScripts: true, enableForms: true, localResourceRoots: ["dist", "media"].map((folder) => vscode.Uri.joinPath(this.home, folder)) };
    panel.webview.html = this.page(panel.webview);
    panel.webview.onDidReceiveMessage(async (message: FromPage) => {
      if (message === "ready") {
        this.post({ kind: "view", view: follower.view });
        this.post(this.wantsFocus ? { kind: "focus" } : undefined);
        this.wantsFocus = false;
      } else {
        this.post(await answer(host, message));
      }
    });
    panel.onDidDispose(() => {
      vscode.Disposable.from(follower, host).dispose();
      this.panel = this.follower = undefined;
    });
  }

  private post(message: ToPage | undefined): void {
    if (message !== undefined) {
      void this.panel?.webview.postMessage(message);
    }
  }

  private page(webview: vscode.Webview): string {
    const address = (...path: string[]): string => webview.asWebviewUri(vscode.Uri.joinPath(this.home, ...path)).toString();
    const nonce = randomUUID();
    return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'">
<link rel="stylesheet" href="${address("dist", "panel.css")}">
<link rel="stylesheet" href="${address("media", "theme.css")}">
</head>
<body><script nonce="${nonce}" src="${address("dist", "page.js")}"></script></body>
</html>`;
  }
}

async function answer(host: Host, { id, method, args }: Call): Promise<ToPage> {
  try {
    return { kind: "answer", id, result: await (host[method] as (...args: unknown[]) => unknown).apply(host, args) };
  } catch (error) {
    return { kind: "answer", id, error: messageOf(error) };
  }
}
