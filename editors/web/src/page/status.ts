// The line at the foot: what the check has found, whether it goes on, and the buttons that stop it and start it again.
import { openLintPanel } from "@codemirror/lint";
import type { EditorView } from "@codemirror/view";
import { DiagnosticSeverity } from "vscode-languageserver-types";
import { button, count, element, prose } from "../../../panel/dom";
import type { Checker } from "../checker/checker";
import type { Diagnostic } from "../checker/requests";

/** Work that ends sooner than this is not mentioned. */
const BRIEF_MS = 400;

export class Status {
  private readonly problems = button("", "List them (Ctrl+Shift+M)", () => openLintPanel(this.view));
  private readonly state = Object.assign(element("span", "progress"), { role: "status" });
  private readonly control = button("", "", () => {
    this.press();
  });
  readonly root = element("footer", "", this.problems, this.state, this.control);
  diagnostics: Diagnostic[] = [];
  private busySince: number | undefined;

  constructor(
    private readonly view: EditorView,
    private readonly checker: Checker,
  ) {}

  readonly update = (): void => {
    const { isBusy, isSettled, failure } = this.checker;
    const isWorking = isBusy || (!isSettled && failure === undefined);
    if (isWorking && this.busySince === undefined) {
      setTimeout(this.update, BRIEF_MS + 10);
    }
    this.busySince = isWorking ? (this.busySince ?? performance.now()) : undefined;
    const isLong = isBusy && this.busySince !== undefined && performance.now() - this.busySince > BRIEF_MS;
    const message = isLong ? "Working…" : (failure?.message ?? "");
    if (this.state.textContent !== message.replaceAll("`", "")) {
      this.state.replaceChildren(...prose(message));
    }
    this.control.textContent = isLong ? "Stop" : "Check again";
    this.control.hidden = message === "";
    this.root.ariaBusy = String(isWorking);
    this.problems.textContent = this.checker.isStopped ? "Not checked" : this.summary(!isSettled && message !== "");
  };

  private press(): void {
    if (this.control.textContent === "Stop") {
      this.checker.stop();
    } else {
      this.checker.check();
    }
  }

  private summary(isPartial: boolean): string {
    const tally = (severity: DiagnosticSeverity): number => this.diagnostics.filter((it) => it.severity === severity).length;
    const [errors, warnings] = [tally(DiagnosticSeverity.Error), tally(DiagnosticSeverity.Warning)];
    return (errors === 0 ? "No errors" : count(errors, "error")) + (warnings === 0 ? "" : `, ${count(warnings, "warning")}`) + (isPartial ? " so far" : "");
  }
}
