// What the panel is given, and what it needs of the editor around it.
import type { Admissibility, Choice, Extraction, Goals, Part, Range, Step } from "./protocol";

/** What was last asked of a calculus. While the answer is being worked out, both `report` and `failure` are null. */
export interface Study {
  /** Counts the questions. */
  serial: number;
  report: Admissibility | null;
  failure: string | null;
  isStale: boolean;
}

export interface View {
  /** Null until it is asked for, and once it is closed. */
  study: Study | null;
  /** Null until the cursor has been in a proof. */
  goals: Goals | null;
  /** It comes later than its goals. */
  extraction: Extraction | null;
  /** The text has changed since the goals were worked out, and the cursor is in no proof. */
  isStale: boolean;
  isStopped: boolean;
}

/** All is about the view on show. A promise is rejected with an error whose message is for the user. */
export interface Host {
  /** Selects a range, and gives the editor the focus. */
  reveal(range: Range): void;
  /** Points at a range, or with null at none, and leaves the cursor where it is. */
  mark(range: Range | null): void;
  /** Without a part, the steps for the whole goal. */
  steps(goal: number, part: Part | null): Promise<Step[]>;
  /** The focus stays where it is. */
  take(choice: Choice): Promise<void>;
  /** Puts a hole in place of a step and of what follows from it. The focus stays where it is. */
  back(step: Range): Promise<void>;
  undo(way: "undo" | "redo"): void;
  /** With `search`, it writes the disjunct that a search proves, and not the antecedent that was extracted. */
  extract(search: boolean): void;
  closeStudy(): void;
  /** Exports the proofs of the study on show. */
  saveAppendix(): void;
  restart(): void;
  /** Gives the focus back to the editor. */
  leave(): void;
}

/** Where a step for an open goal will go. It is selected before the edit, so that undo leads back to that goal. */
export function placeOf({ goals }: View, goal: number | null): Range | undefined {
  return goals?.open.find(({ id }) => id === goal)?.range;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
