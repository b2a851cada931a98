import * as vscode from "vscode";
import type { Position } from "../../panel/protocol";
import { expandAbbreviations } from "./abbreviations";
import { openExample } from "./examples";
import { exportProof } from "./export";
import { goToHole } from "./holes";
import { GoalPanel } from "./panel/panel";
import { type Place, Server, activePlace } from "./server";
import { showStatus } from "./status";

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const current = (server = new Server(context));
  const panel = new GoalPanel(context.extensionUri, current);
  const commands: Record<string, (...args: unknown[]) => unknown> = {
    showGoals: () => {
      panel.show(true);
    },
    showStructure: (asked) => panel.study(placeOf(asked)),
    nextHole: () => goToHole(current, "next"),
    previousHole: () => goToHole(current, "previous"),
    openExample: async (name) => {
      if ((await openExample(context.extensionUri, name)) && !panel.isOpen) {
        panel.show(false);
      }
    },
    getStarted: () => vscode.commands.executeCommand("workbench.action.openWalkthrough", `${context.extension.id}#start`),
    exportLatex: () => exportProof(current, "latex"),
    exportSvg: () => exportProof(current, "svg"),
    exportAppendix: () => exportProof(current, "appendix"),
    exportBareLatex: () => exportProof(current, "latex", true),
    exportBareSvg: () => exportProof(current, "svg", true),
    restart: () => current.restart(),
  };
  context.subscriptions.push(
    panel,
    showStatus(current),
    expandAbbreviations(() => current.abbreviations),
    ...Object.entries(commands).map(([name, run]) => vscode.commands.registerCommand(`harrop.${name}`, run)),
    vscode.workspace.onDidGrantWorkspaceTrust(() => current.restart()),
    vscode.workspace.onDidChangeWorkspaceFolders(async ({ added }) => {
      if (added.some(({ uri }) => uri.scheme !== "file")) {
        await current.restart();
      }
    }),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("harrop.server")) {
        await current.restart();
      }
    }),
  );
  await current.restart();
  if (current.state === "running" && vscode.workspace.getConfiguration("harrop").get<boolean>("goals.autoOpen")) {
    context.subscriptions.push(openWithFirstFile(panel));
  }
}

/** That of a lens or a code action, or else the cursor. */
function placeOf(argument: unknown): Place | undefined {
  const { textDocument, position } = (argument ?? {}) as { textDocument?: { uri: string }; position?: Position };
  const document = textDocument && vscode.workspace.textDocuments.find(({ uri }) => uri.toString() === vscode.Uri.parse(textDocument.uri).toString());
  return document && position ? { document, position: new vscode.Position(position.line, position.character) } : activePlace();
}

function openWithFirstFile(panel: GoalPanel): vscode.Disposable {
  const open = (editor: vscode.TextEditor | undefined): void => {
    if (editor?.document.languageId === "harrop") {
      listener.dispose();
      if (!panel.isOpen) {
        panel.show(false);
      }
    }
  };
  const listener = vscode.window.onDidChangeActiveTextEditor(open);
  open(vscode.window.activeTextEditor);
  return listener;
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
