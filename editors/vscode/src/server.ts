// Finds the server and keeps its client.
import { execFile } from "node:child_process";
import { chmod } from "node:fs/promises";
import { homedir } from "node:os";
import { promisify } from "node:util";
import * as vscode from "vscode";
import { LanguageClient, type Middleware, State } from "vscode-languageclient/node";
import type { Table } from "../../panel/abbreviations";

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
      ? "Harrop has no server that runs on this machine. Install the program `harrop` on the path, or set harrop.server.path."
      : "Harrop cannot run the server that the setting harrop.server.path names. Correct the setting, or clear it to use the server that comes with the extension.";
  if ((await vscode.window.showErrorMessage(cause, "Open Settings")) !== undefined) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "harrop.server.path");
  }
}

/** Those of the texts that are checked: on a disk, unsaved, or in a virtual workspace. An old version in a diff is none of these. */
export function checkedSchemes(): string[] {
  return [...new Set(["file", "untitled", ...(vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri.scheme)])];
}

export interface Place {
  document: vscode.TextDocument;
  position: vscode.Position;
}

export function cursorOf({ document, selection }: vscode.TextEditor): Place {
  return { document, position: selection.active };
}

export type ServerState = "starting" | "running" | "stopped";

const STATES: Record<State, ServerState> = {
  [State.Starting]: "starting",
  [State.Running]: "running",
  [State.Stopped]: "stopped",
  [State.StartFailed]: "stopped",
};

/** The cursor, if the active editor has a Harrop text. */
export function activePlace(): Place | undefined {
  const editor = vscode.window.activeTextEditor;
  return editor?.document.languageId === "harrop" ? cursorOf(editor) : undefined;
}

const MIDDLEWARE: Middleware = {
  // VS Code resolves only the lenses in view, so it can have them all resolved.
  async provideCodeLenses(document, token, next) {
    const lenses = await next(document, token);
    lenses?.filter((lens) => "data" in lens && lens.data !== undefined).forEach((lens) => delete lens.command);
    return lenses;
  },
  // The answer about a calculus goes into the panel. The walkthrough does not see a command that the extension itself runs.
  async executeCommand(command, args, next) {
    if (command === "harrop.admissible") {
      await vscode.commands.executeCommand("harrop.showStructure", ...(args as unknown[]));
      return;
    }
    await next(command, args);
    if (command === "harrop.extract") {
      await vscode.commands.executeCommand("setContext", "harrop.hasExtracted", true);
    }
  },
};

export class Server {
  state: ServerState = "starting";
  private readonly stateChange = new vscode.EventEmitter<void>();
  readonly onDidChangeState = this.stateChange.event;
  private readonly longCheck = new vscode.EventEmitter<void>();
  /** One that the user has cancelled brings no diagnostics. */
  readonly onDidEndLongCheck = this.longCheck.event;
  private client: LanguageClient | undefined;
  /** Restarts take turns, so that two never leave two servers running. */
  private turn: Promise<void> = Promise.resolve();

  constructor(private readonly context: vscode.ExtensionContext) {}

  get abbreviations(): Table {
    return { abbreviations: {}, prefixes: [], ...(this.client?.initializeResult?.capabilities.experimental as Partial<Table> | undefined) };
  }

  restart(): Promise<void> {
    const again = async (): Promise<void> => {
      this.enter("starting");
      await this.stop();
      await this.start().catch(() => {
        this.enter("stopped");
      });
    };
    this.turn = this.turn.then(again, again);
    return this.turn;
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    await client?.dispose().catch(() => undefined);
  }

  /** Sends one of Harrop's own requests. */
  async ask<T>(method: string, { document, position }: Place, extra: object, token?: vscode.CancellationToken): Promise<T> {
    if (this.client === undefined || this.state !== "running") {
      throw new Error("the server is not running");
    }
    const params = { ...this.client.code2ProtocolConverter.asTextDocumentPositionParams(document, position), ...extra };
    return token === undefined ? this.client.sendRequest<T>(method, params) : this.client.sendRequest<T>(method, params, token);
  }

  private enter(state: ServerState): void {
    this.state = state;
    this.stateChange.fire();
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
      this.enter("stopped");
      return;
    }
    const handleWorkDoneProgress: Middleware["handleWorkDoneProgress"] = (token, progress, next) => {
      next(token, progress);
      if (progress.kind === "end") {
        this.longCheck.fire();
      }
    };
    const options = {
      documentSelector: checkedSchemes().map((scheme) => ({ scheme, language: "harrop" })),
      // The client starts a server that has crashed again, which then needs the settings of that moment.
      initializationOptions: (): object => ({ ...vscode.workspace.getConfiguration().get<object>("harrop"), hoverShowsDiagnostics: true }),
      synchronize: { configurationSection: "harrop" },
      middleware: { ...MIDDLEWARE, handleWorkDoneProgress },
    };
    const client = (this.client = new LanguageClient("harrop", "Harrop", { command, args: ["lsp"] }, options));
    client.onDidChangeState(({ newState }) => {
      if (client === this.client) {
        this.enter(STATES[newState]);
      }
    });
    await client.start();
  }
}
