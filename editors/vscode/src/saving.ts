// Formats a file that is saved while the extension is still changing it.
//
// VS Code formats first, and silently gives up if the text or the cursor changes meanwhile. An abbreviation that has yet
// to be replaced is a syntax error besides. Extensions are asked last, so this finishes both jobs before the file is written.
import * as vscode from "vscode";

/** VS Code waits 1.5 s for an extension, and stops asking one that is often late. After this the file is saved again. */
const PATIENCE = 1200;

function wantsFormatting({ document, reason }: vscode.TextDocumentWillSaveEvent): boolean {
  const settings = vscode.workspace.getConfiguration("editor", document);
  const isWhole = settings.get<string>("formatOnSaveMode") === "file";
  return settings.get<boolean>("formatOnSave") === true && isWhole && reason !== vscode.TextDocumentSaveReason.AfterDelay;
}

async function format(document: vscode.TextDocument): Promise<void> {
  const version = document.version;
  const options: vscode.FormattingOptions = { tabSize: 2, insertSpaces: true };
  const edits = await vscode.commands.executeCommand<vscode.TextEdit[] | undefined>("vscode.executeFormatDocumentProvider", document.uri, options);
  if (edits !== undefined && edits.length > 0 && document.version === version) {
    const change = new vscode.WorkspaceEdit();
    change.set(document.uri, edits);
    await vscode.workspace.applyEdit(change);
  }
}

/** `expanded` resolves when no abbreviation of the document is waiting. */
export function finishBeforeSaving(expanded: (document: vscode.TextDocument) => Promise<unknown>): vscode.Disposable {
  const finish = async (event: vscode.TextDocumentWillSaveEvent, isLate: () => boolean): Promise<void> => {
    const { document } = event;
    const typing = { hasGoneOn: false };
    const listener = vscode.window.onDidChangeTextEditorSelection(({ textEditor, kind }) => {
      typing.hasGoneOn ||= textEditor.document === document && kind === vscode.TextEditorSelectionChangeKind.Keyboard;
    });
    try {
      await expanded(document);
      if (wantsFormatting(event) && !typing.hasGoneOn) {
        await format(document);
      }
      if (isLate() && document.isDirty && !typing.hasGoneOn) {
        await document.save();
      }
    } finally {
      listener.dispose();
    }
  };
  return vscode.workspace.onWillSaveTextDocument((event) => {
    if (event.document.languageId === "harrop") {
      let isLate = false;
      const deadline = new Promise((resolve) => setTimeout(resolve, PATIENCE)).then(() => (isLate = true));
      event.waitUntil(Promise.race([finish(event, () => isLate), deadline]));
    }
  });
}
