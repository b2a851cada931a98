// Moves to the next or the previous hole.
import * as vscode from "vscode";
import type { Range } from "../../panel/protocol";
import { select } from "./ranges";
import { type Server, cursorOf } from "./server";

export async function goToHole(server: Server, direction: "next" | "previous"): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  if (editor?.document.languageId !== "harrop") {
    return;
  }
  const hole = await server.ask<Range | null>("harrop/hole", cursorOf(editor), { direction });
  if (hole === null) {
    vscode.window.setStatusBarMessage("This file has no hole.", 3000);
  } else {
    select(editor, hole);
  }
}
