// Saves the proof, the countermodel or the calculus at the cursor as LaTeX or SVG.
import * as vscode from "vscode";
import { messageOf } from "../../panel/host";
import { type Server, activePlace } from "./server";

interface Exported {
  name: string;
  text: string;
}

export async function exportProof(server: Server, format: "latex" | "svg" | "appendix", bare = false, place = activePlace()): Promise<void> {
  if (place === undefined) {
    void vscode.window.showInformationMessage("Put the cursor in a Harrop theorem, refutation, rule or calculus to export it.");
    return;
  }
  try {
    const options = { location: vscode.ProgressLocation.Notification, title: "Exporting the proof", cancellable: true };
    const { name, text } = await vscode.window.withProgress(options, (_, token) => server.ask<Exported>("harrop/export", place, { format, bare }, token));
    const file = `${name}.${format === "svg" ? "svg" : "tex"}`;
    const defaultUri = place.document.isUntitled ? undefined : vscode.Uri.joinPath(place.document.uri, "..", file);
    const target = await vscode.window.showSaveDialog({ defaultUri });
    if (target !== undefined) {
      await vscode.workspace.fs.writeFile(target, new TextEncoder().encode(text));
      await vscode.commands.executeCommand("vscode.open", target, { preview: true });
    }
  } catch (error) {
    void vscode.window.showErrorMessage(`Harrop could not export the proof: ${messageOf(error)}`);
  }
}
