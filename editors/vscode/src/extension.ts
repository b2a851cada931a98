import * as vscode from "vscode";
import { expandAbbreviations } from "./abbreviations";
import { exportProof } from "./export";
import { GoalPanel } from "./panel/panel";
import { Server } from "./server";

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const current = new Server(context);
  const panel = new GoalPanel(context.extensionUri, current);
  const restart = async (): Promise<void> => {
    await current.restart();
    panel.refresh();
  };
  server = current;
  context.subscriptions.push(
    panel,
    expandAbbreviations(() => current.abbreviations),
    vscode.commands.registerCommand("harrop.showGoals", () => {
      panel.show();
    }),
    vscode.commands.registerCommand("harrop.exportLatex", () => exportProof(current, "latex")),
    vscode.commands.registerCommand("harrop.exportSvg", () => exportProof(current, "svg")),
    vscode.commands.registerCommand("harrop.restart", restart),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("harrop.server")) {
        await restart();
      }
    }),
  );
  await restart();
  if (current.isRunning && vscode.workspace.getConfiguration("harrop").get<boolean>("goals.autoOpen")) {
    panel.show();
  }
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
