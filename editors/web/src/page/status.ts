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
  /** Undefined until a text that has been opened has its first result. */
  diagnostics: Diagnostic[] | undefined;
  private isPartial = false;
  private busySince: number | undefined;

  constructor(
    private readonly view: EditorView,
    private readonly checker: Checker,
  ) {}

  readonly update = (): void => {
    const { isBusy, stage, failure } = this.checker;
    const isWorking = isBusy || (stage !== "settled" && failure === undefined);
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
    this.problems.textContent = this.summary(isLong);
  };

  private press(): void {
    if (this.control.textContent === "Stop") {
      this.checker.stop();
    } else {
      this.checker.check();
    }
  }

  /** The last version's count stands in for a moment, so that the line does not flicker with every key. */
  private summary(isLong: boolean): string {
    const { diagnostics, checker: { stage, isStopped } } = this;
    if (isStopped || diagnostics === undefined || (stage === "begun" && isLong)) {
      return isStopped ? "Not checked" : "Checking…";
    }
    const tally = (severity: DiagnosticSeverity): number => diagnostics.filter((it) => it.severity === severity).length;
    const [errors, warnings] = [tally(DiagnosticSeverity.Error), tally(DiagnosticSeverity.Warning)];
    this.isPartial = stage === "begun" ? this.isPartial : stage === "partial";
    return (errors === 0 ? "No errors" : count(errors, "error")) + (warnings === 0 ? "" : `, ${count(warnings, "warning")}`) + (this.isPartial ? " so far" : "");
  }
}
