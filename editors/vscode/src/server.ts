// Finds the server and keeps its client.
import { execFile } from "node:child_process";
import { chmod } from "node:fs/promises";
import { homedir } from "node:os";
import { promisify } from "node:util";
import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

const PROGRAM = process.platform === "win32" ? "harrop.exe" : "harrop";

/** The path in the settings. An untrusted workspace has no say in it. */
function configuredPath(): string {
  const settings = vscode.workspace.getConfiguration("harrop");
  const path = vscode.workspace.isTrusted ? settings.get<string>("server.path") : settings.inspect<string>("server.path")?.globalValue;
  return (path ?? "").trim().replace(/^~(?=[/\\])/, () => homedir());
}

async function runs(program: string): Promise<boolean> {
  try {
    const { stdout } = await promisify(execFile)(program, ["--version"], { timeout: 10_000 });
    return stdout.startsWith("harrop ");
  } catch {
    return false;
  }
}

async function explainMissing(configured: string): Promise<void> {
  const cause =
    configured === ""
      ? "Harrop has no server that runs on this machine. Install one with `cargo install --locked --path server/harrop` in a checkout of Harrop, or set harrop.server.path."
      : "Harrop cannot run the server that the setting harrop.server.path names. Correct the setting, or clear it to use the server that comes with the extension.";
  if ((await vscode.window.showErrorMessage(cause, "Open Settings")) !== undefined) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "harrop.server.path");
  }
}

export class Server {
  private client: LanguageClient | undefined;
  /** Restarts take turns, so that two never leave two servers running. */
  private turn: Promise<void> = Promise.resolve();

  constructor(private readonly context: vscode.ExtensionContext) {}

  get isRunning(): boolean {
    return this.client?.isRunning() ?? false;
  }

  get abbreviations(): Record<string, string> {
    const extras = this.client?.initializeResult?.capabilities.experimental as { abbreviations?: Record<string, string> } | undefined;
    return extras?.abbreviations ?? {};
  }

  restart(): Promise<void> {
    const again = async (): Promise<void> => {
      await this.stop();
      await this.start();
    };
    this.turn = this.turn.then(again, again);
    return this.turn;
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    await client?.dispose().catch(() => undefined);
  }

  /** Sends one of Harrop's own requests about the cursor of an editor. */
  async ask<T>(method: string, editor: vscode.TextEditor, extra: object, token: vscode.CancellationToken): Promise<T> {
    if (this.client === undefined) {
      throw new Error("the server is not running");
    }
    const place = this.client.code2ProtocolConverter.asTextDocumentPositionParams(editor.document, editor.selection.active);
    return this.client.sendRequest<T>(method, { ...place, ...extra }, token);
  }

  private async find(): Promise<string | undefined> {
    const configured = configuredPath();
    const bundled = vscode.Uri.joinPath(this.context.extensionUri, "server", PROGRAM).fsPath;
    // Some installers drop the permission to execute.
    await chmod(bundled, 0o755).catch(() => undefined);
    for (const program of configured === "" ? [bundled, PROGRAM] : [configured]) {
      if (await runs(program)) {
        return program;
      }
    }
    void explainMissing(configured);
    return undefined;
  }

  private async start(): Promise<void> {
    const command = await this.find();
    if (command === undefined) {
      return;
    }
    const settings = vscode.workspace.getConfiguration("harrop");
    const options = {
      documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "harrop" })),
      initializationOptions: { check: settings.get<string>("check"), spelling: settings.get<string>("spelling") },
      synchronize: { configurationSection: "harrop" },
    };
    this.client = new LanguageClient("harrop", "Harrop", { command, args: ["lsp"] }, options);
    await this.client.start();
  }
}
