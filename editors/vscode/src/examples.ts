// Opens a copy of one of the examples that come with the extension.
import * as vscode from "vscode";

interface Example extends vscode.QuickPickItem {
  content: string;
}

async function examples(home: vscode.Uri): Promise<Example[]> {
  const folder = vscode.Uri.joinPath(home, "dist", "examples");
  const read = async ([file]: [string, vscode.FileType]): Promise<Example> => {
    const content = new TextDecoder().decode(await vscode.workspace.fs.readFile(vscode.Uri.joinPath(folder, file)));
    return { label: file.replace(/\.hrp$/, ""), description: /^\/\/ (.*)/.exec(content)?.[1], content };
  };
  return Promise.all((await vscode.workspace.fs.readDirectory(folder)).map(read));
}

/** The walkthrough names its example, and stays in view beside it. The result says whether one was opened. */
export async function openExample(home: vscode.Uri, name?: unknown): Promise<boolean> {
  const all = await examples(home);
  const named = all.find(({ label }) => label === name);
  const chosen = named ?? (await vscode.window.showQuickPick(all, { placeHolder: "Choose an example", matchOnDescription: true }));
  if (chosen !== undefined) {
    const document = await vscode.workspace.openTextDocument({ language: "harrop", content: chosen.content });
    await vscode.window.showTextDocument(document, named && vscode.ViewColumn.Beside);
  }
  return chosen !== undefined;
}
