// The results of the server's extensions to LSP. docs/protocol.md describes them.

/** A sequent's arrow, which the server spells as the author does. */
export const ARROW = /⇒|=>|⊢|\|-/;

export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

export interface Goal {
  left: string[];
  /** The formulas of the right side. */
  conclusions: string[];
  text: string;
  /** Null if a step works on it already. */
  id: number | null;
}

export interface Inference {
  sequent: string;
  brief: string;
  rule: string;
  premises: number[];
  mark: "plain" | "notConstructive" | "hole" | "error" | "premise" | "elsewhere";
  repeated: boolean;
  folded: boolean;
  current: boolean;
  /** A dead end is laid to its step. */
  blamed: boolean;
  range: Range | null;
}

export interface Goals {
  version: number;
  name: string;
  have: string | null;
  state: { kind: "proved" | "open" | "error" | "incomplete" | "checking"; summary: string; range: Range | null };
  error: { message: string; range: Range } | null;
  goals: Goal[] | null;
  count: number;
  open: (Goal & { range: Range })[];
  openCount: number;
  tree: Inference[];
  deadEnds: DeadEnd[];
}

export interface DeadEnd {
  /** The id of its open goal, or null for an `auto` that has failed. */
  goal: number | null;
  range: Range;
  sequent: string;
  countermodel: { text: string[]; svg: string | null };
  reason: string;
  blamed: Range | null;
}

export interface Link {
  number: number;
  formula: string;
  from: number[];
  reason: string;
  range: Range;
}

export interface Extraction {
  version: number;
  name: string;
  range: Range;
  result: { goal: string; isDisjunct: boolean; chain: Link[]; note: string | null; provable: string | null } | null;
  refusal: { reason: string; range: Range | null } | null;
}

/** A formula of a goal. */
export type Part = { left: number } | { right: number };

export interface Step {
  text: string;
  title?: string;
  asks: string[];
  goals: string[];
}

export interface Choice {
  goal: number;
  step: string;
  with: { letter: string; formula: string }[];
}

export interface Taken {
  version: number;
  edits: { range: Range; newText: string }[];
  selection: Range;
}
