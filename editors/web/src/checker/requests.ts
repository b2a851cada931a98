// What the checker can be asked. server/web/src/session.rs answers, in the terms of the Language Server Protocol.
import type { CodeAction, CodeLens, Command, CompletionList, Diagnostic as AnyDiagnostic, DiagnosticSeverity, Hover, InlayHint, Location, TextEdit, WorkspaceEdit } from "vscode-languageserver-types";
import type { Table } from "../../../panel/abbreviations";
import type { Admissibility, Choice, Extraction, Goals, Part, Position, Range, Steps, Taken } from "../../../panel/protocol";

export type Diagnostic = Omit<AnyDiagnostic, "message"> & { message: string; severity: DiagnosticSeverity };

export interface Symbols {
  typing: Table;
  /** That of the tokens. */
  legend: { types: string[]; modifiers: string[] };
  sheet: { symbol: string; words: string[]; ascii: string | null }[];
}

export interface Checked {
  diagnostics: Diagnostic[];
  /** False if long searches or verdicts were put off. */
  isFinal: boolean;
}

/** The argument of the command `harrop.reveal`. */
export interface Shown extends Location {
  message: string | null;
}

export interface At {
  position: Position;
}

/** The argument of the command `harrop.extract`. */
export interface Site extends At {
  mode: "replace" | "add";
  search?: boolean;
}

/** The argument of the command `harrop.eliminate`. */
export interface Cuts extends At {
  reach: "all" | "step";
}

export type Rewritten = { edit: WorkspaceEdit } | { refused: Shown };

export type Format = "latex" | "svg" | "json" | "appendix";

/** The parameters and the result of each request that needs no text. */
export interface Plain {
  symbols: [null, Symbols];
  decode: [Uint8Array, string];
  check: [{ text: string; version: number; isImpatient: boolean }, Checked];
}

/** The same for those about the text that was checked last. */
export interface Features {
  deadEnds: [null, Diagnostic[]];
  tokens: [{ range: Range }, { data: number[] }];
  hints: [{ range: Range }, (InlayHint & { label: string })[]];
  hover: [At, (Hover & { contents: { value: string }; range: Range }) | null];
  completion: [At, CompletionList];
  formatting: [null, TextEdit[] | null];
  actions: [{ range: Range }, CodeAction[]];
  extract: [Site, Rewritten];
  eliminate: [Cuts, Rewritten];
  admissible: [At, Admissibility];
  export: [At & { format: Format; bare: boolean }, { name: string; text: string }];
  isSettled: [At, boolean];
  lenses: [{ range: Range; isStopped: boolean }, (CodeLens & { command: Command })[]];
  preview: [At, Command | null];
  goals: [At & { isStopped: boolean }, Goals | null];
  extraction: [At, Extraction | null];
  steps: [At & { goal: number; formula: Part | null; keeping: boolean }, Steps];
  step: [At & Choice, Taken];
  back: [At, Taken];
  hole: [At & { direction: "next" | "previous" }, Range | null];
}

export type Requests = Plain & Features;
export type Params<Method extends keyof Requests> = Requests[Method][0];
export type Result<Method extends keyof Requests> = Requests[Method][1];

export interface Request {
  method: keyof Requests;
  params: unknown;
}

/** A worker's first message is the module, and each of the others a request. */
export type ToWorker = { module: WebAssembly.Module } | Request;

/** A pulse says that the work goes on. An `error` is for the user, and after a `crash` the worker is of no more use. */
export type FromWorker = "pulse" | { result: unknown } | { error: string } | { crash: "depth" | "other" };
