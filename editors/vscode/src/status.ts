// The server's state in the status bar, so that a dead one never looks like a clean file.
import * as vscode from "vscode";
import { checkedSchemes, type Server, type ServerState } from "./server";

const LOOKS: Record<ServerState | "unchecked", { text: string; tooltip: string }> = {
  starting: { text: "$(sync~spin) Harrop starting", tooltip: "The checker is starting." },
  running: { text: "$(pulse) Harrop running", tooltip: "The checker is running. Click to restart it." },
  unchecked: { text: "$(circle-slash) Harrop: not checked", tooltip: "This text is neither on a disk nor in the workspace. Save a copy to have it checked." },
  stopped: { text: "$(error) Harrop stopped", tooltip: "Nothing is being checked. Click to restart the checker." },
};

export function showStatus(server: Server): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("harrop.server", vscode.StatusBarAlignment.Left);
  item.name = "Harrop Server";
  item.command = "harrop.restart";
  const update = (): void => {
    const document = vscode.window.activeTextEditor?.document;
    const isLeftOut = document?.languageId === "harrop" && !checkedSchemes().includes(document.uri.scheme);
    Object.assign(item, LOOKS[isLeftOut && server.state === "running" ? "unchecked" : server.state]);
    item.backgroundColor = server.state === "stopped" ? new vscode.ThemeColor("statusBarItem.errorBackground") : undefined;
    if (vscode.window.visibleTextEditors.some(({ document }) => document.languageId === "harrop")) {
      item.show();
    } else {
      item.hide();
    }
  };
  update();
  // A change of a document's language is told as its opening.
  const events = [server.onDidChangeState, vscode.window.onDidChangeActiveTextEditor, vscode.window.onDidChangeVisibleTextEditors, vscode.workspace.onDidOpenTextDocument];
  return vscode.Disposable.from(item, ...events.map((event) => event(update)));
}
