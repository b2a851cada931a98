// The server's state in the status bar, so that a dead one never looks like a clean file.
import * as vscode from "vscode";
import type { Server, ServerState } from "./server";

const LOOKS: Record<ServerState, { text: string; tooltip: string }> = {
  starting: { text: "$(sync~spin) Harrop starting", tooltip: "The checker is starting." },
  running: { text: "$(pulse) Harrop running", tooltip: "The checker is running. Click to restart it." },
  stopped: { text: "$(error) Harrop stopped", tooltip: "Nothing is being checked. Click to restart the checker." },
};

export function showStatus(server: Server): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("harrop.server", vscode.StatusBarAlignment.Left);
  item.name = "Harrop Server";
  item.command = "harrop.restart";
  const update = (): void => {
    Object.assign(item, LOOKS[server.state]);
    item.backgroundColor = server.state === "stopped" ? new vscode.ThemeColor("statusBarItem.errorBackground") : undefined;
    if (vscode.window.visibleTextEditors.some(({ document }) => document.languageId === "harrop")) {
      item.show();
    } else {
      item.hide();
    }
  };
  update();
  // A change of a document's language is told as its opening.
  const events = [server.onDidChangeState, vscode.window.onDidChangeVisibleTextEditors, vscode.workspace.onDidOpenTextDocument];
  return vscode.Disposable.from(item, ...events.map((event) => event(update)));
}
