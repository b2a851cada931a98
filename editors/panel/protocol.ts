// Generated from server/protocol/src/messages.rs by tests/structure/typescript.rs. docs/protocol.md describes it.

export type Position = { line: number, character: number, };

export type Binding = { letter: string, formula: string, };

export type Chain = { goal: string, isDisjunct: boolean, chain: Array<Link>, note: string | null, provable: string | null, };

export type Choice = { goal: number | null, step: string, with: Array<Binding>, };

export type DeadEnd = {
/**
 * The id of its open goal, or null for an `auto` that has failed.
 */
goal: number | null, range: Range, sequent: string, countermodel: Picture, reason: string, blamed: Range | null, };

/**
 * A tree as lines of text.
 */
export type Drawing = { lines: Array<string>, regions: Array<Region>, };

export type Extraction = { version: number, name: string, range: Range, result: Chain | null, refusal: Refusal | null, };

export type Failure = { message: string, range: Range, };

export type Goal = {
/**
 * Null if a step works on it already.
 */
id: number | null,
/**
 * The formulas of the right side.
 */
conclusions: Array<string>, left: Array<string>,
/**
 * The whole right side. Several formulas have commas between them.
 */
right: string | null, text: string, };

export type Goals = { version: number, name: string, have: string | null, state: Progress, error: Failure | null, goals: Array<Goal> | null, count: number, open: Array<OpenGoal>, openCount: number, tree: Array<Inference>, drawing: Drawing, countermodel: Picture | null, deadEnds: Array<DeadEnd>, };

export type Inference = { range: Range | null, brief: string,
/**
 * A dead end is laid to its step.
 */
blamed: boolean, sequent: string, rule: string,
/**
 * Positions of later nodes.
 */
premises: Array<number>, mark: Mark,
/**
 * Several weakenings or contractions at once.
 */
repeated: boolean, folded: boolean,
/**
 * The cursor is on its step.
 */
current: boolean, };

export type Link = { number: number, formula: string, from: Array<number>, reason: string, range: Range, };

export type Mark = "plain" | "notConstructive" | "hole" | "error" | "premise" | "elsewhere";

export type OpenGoal = { range: Range,
/**
 * Null if a step works on it already.
 */
id: number | null,
/**
 * The formulas of the right side.
 */
conclusions: Array<string>, left: Array<string>,
/**
 * The whole right side. Several formulas have commas between them.
 */
right: string | null, text: string, };

/**
 * A formula of a goal, by its side and its position there.
 */
export type Part = { "left": number } | { "right": number };

export type Picture = { text: Array<string>, svg: string | null, };

export type Progress = { kind: State, summary: string, range: Range | null, };

export type Range = { start: Position, end: Position };

export type Refusal = { reason: string, range: Range | null, };

/**
 * A part of a drawn line that belongs to a node. Columns count bytes.
 */
export type Region = { line: number, start: number, end: number, node: number,
/**
 * The inference line and its label, rather than the sequent.
 */
bar: boolean, };

/**
 * The state of a theorem or a derived rule. Where several apply, it is the first of these.
 */
export type State = "error" | "open" | "incomplete" | "checking" | "proved";

export type Step = {
/**
 * As it is written, apart from its `with`. A step that keeps its formula starts with a contraction and a `;`.
 */
text: string,
/**
 * What a menu calls such a step.
 */
title?: string,
/**
 * The letters for which a formula has to be supplied.
 */
asks: Array<string>,
/**
 * The goals that it leaves. In them such a letter `p` stands as `?p`.
 */
goals: Array<string>, };

export type Steps = { version: number, steps: Array<Step>, };

export type Taken = { version: number, edits: { range: Range, newText: string }[], selection: Range, };
