// The server's extensions to LSP. docs/editors.md describes them.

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
  right: string | null;
  text: string;
}

export interface Inference {
  sequent: string;
  rule: string;
  premises: number[];
  mark: "plain" | "notConstructive" | "hole" | "error" | "premise" | "elsewhere";
  repeated: boolean;
  folded: boolean;
  current: boolean;
  range: Range | null;
}

export interface Goals {
  name: string;
  have: string | null;
  goals: Goal[] | null;
  count: number;
  tree: Inference[];
  countermodel: { text: string[]; svg: string | null } | null;
}

export interface Exported {
  name: string;
  text: string;
}

/** What the page of the goal panel sends back. */
export type PageMessage = { kind: "ready" } | { kind: "reveal"; range: Range };
