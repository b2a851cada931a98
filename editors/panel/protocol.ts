// Generated from server/protocol/src/messages.rs by tests/structure/typescript.rs. docs/protocol.md describes it.

export type Position = { line: number, character: number, };

export type Admissibility = { calculus: string,
/**
 * Which rules were left out, and what stands in the way of a proof.
 */
note: string | null, identity: Finding, weakening: Finding, contraction: Finding, cut: Finding, inversions: Array<Finding>, };

export type Argument = { title: string, claim: string,
/**
 * How it goes.
 */
method: string, groups: Array<Group>, };

export type Binding = { letter: string, formula: string, };

export type Case = { title: string,
/**
 * The derivation that uses the property. It is empty where there is nothing to replace.
 */
before: Array<Node>,
/**
 * What replaces it. In a stuck case that is a step named `?`, from what the case gives.
 */
after: Array<Node>,
/**
 * Both in characters, if that was asked for.
 */
drawing: Array<string>, };

export type Chain = {
/**
 * The new right side.
 */
goal: string,
/**
 * False for the antecedent of a hypothesis.
 */
isDisjunct: boolean,
/**
 * The last 200 links.
 */
chain: Array<Link>,
/**
 * What there is to say of an antecedent, or else the witnesses.
 */
note: string | null,
/**
 * Beside an antecedent: the right side that `search` would give.
 */
provable: string | null, };

export type Choice = { goal: number | null, step: string, with: Array<Binding>, };

export type DeadEnd = {
/**
 * The id of its open goal, or null for an `auto` that has failed.
 */
goal: number | null, range: Range, sequent: string,
/**
 * It has no text if the answer rests on a complete search.
 */
countermodel: Picture, reason: string,
/**
 * The step to blame.
 */
blamed: Range | null, };

/**
 * A tree as lines of text.
 */
export type Drawing = { lines: Array<string>, regions: Array<Region>, };

export type Extraction = { version: number,
/**
 * The theorem or `have`.
 */
name: string,
/**
 * That of the name.
 */
range: Range,
/**
 * Either this or the refusal is null.
 */
result: Chain | null, refusal: Refusal | null, };

export type Failure = { message: string, range: Range, };

export type Finding = {
/**
 * Such as "cut", or "ImpL, premise 1".
 */
name: string,
/**
 * Those of an inversion. Premises count from 1.
 */
rule: string | null, premise: number | null,
/**
 * Null where it is open.
 */
holds: boolean | null,
/**
 * True where that is proved, and otherwise null.
 */
preserves_height: boolean | null,
/**
 * The sequent that ought to be provable and is not.
 */
counterexample: string | null,
/**
 * What a table says after the answer.
 */
summary: string,
/**
 * Its proof, after the lemmas that no earlier proof needs. Or else its counterexample, or the proof as far as it goes.
 */
arguments: Array<Argument>,
/**
 * A proof rests only on those with a lower number.
 */
order: number, };

/**
 * A formula of the sequent, or a part of the one above it.
 */
export type Forced = { formula: string, role: Role,
/**
 * 0 for a whole formula.
 */
depth: number,
/**
 * The positions of the worlds that force it.
 */
worlds: Array<number>, };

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

export type Goals = { version: number,
/**
 * The theorem, the derived rule or the refutation.
 */
name: string,
/**
 * The innermost `have`.
 */
have: string | null,
/**
 * Of the whole theorem.
 */
state: Progress,
/**
 * The error at the cursor, or else one on its line, or else the theorem's first.
 */
error: Failure | null,
/**
 * The first 50 at the cursor. Null where an earlier error leaves them unknown.
 */
goals: Array<Goal> | null,
/**
 * How many there are in all.
 */
count: number,
/**
 * The same two for the open goals of the whole theorem.
 */
open: Array<OpenGoal>, openCount: number,
/**
 * The root is first.
 */
tree: Array<Inference>,
/**
 * The same tree as text.
 */
drawing: Drawing,
/**
 * It belongs to an `auto` that has failed, to the hole at the cursor, or to a `refute`.
 */
countermodel: Picture | null,
/**
 * The holes and `auto`s of the theorem that are unprovable.
 */
deadEnds: Array<DeadEnd>,
/**
 * Only in a `refute`, which has no goals and no tree.
 */
refutation: Refutation | null, };

/**
 * Cases that go the same way.
 */
export type Group = { text: string, cases: Array<Case>,
/**
 * How many of them a printed proof draws.
 */
shown: number, is_stuck: boolean, };

export type Inference = { range: Range | null,
/**
 * The sequent, with `…` for its context.
 */
brief: string,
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

export type Link = { number: number, formula: string,
/**
 * The numbers of the links that it follows from.
 */
from: Array<number>, reason: string,
/**
 * That of its step.
 */
range: Range, };

export type Mark = "plain" | "notConstructive" | "hole" | "error" | "premise" | "elsewhere";

export type Node = { sequent: string, rule: string,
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

export type OpenGoal = {
/**
 * Its hole, or the end of its block.
 */
range: Range,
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

export type Progress = { kind: State,
/**
 * The state in words.
 */
summary: string,
/**
 * The theorem's first citation of something incomplete.
 */
range: Range | null, };

export type Range = { start: Position, end: Position };

export type Refusal = { reason: string,
/**
 * The text to blame.
 */
range: Range | null, };

export type Refutation = { sequent: string,
/**
 * The names of the worlds of the `countermodel`. In its picture each circle has its position as `data-world`.
 */
worlds: Array<string>,
/**
 * The first 60.
 */
formulas: Array<Forced>, };

/**
 * A part of a drawn line that belongs to a node. Columns count bytes.
 */
export type Region = { line: number, start: number, end: number, node: number,
/**
 * The inference line and its label, rather than the sequent.
 */
bar: boolean, };

export type Role = "hypothesis" | "conclusion" | "part";

/**
 * The state of a theorem, a derived rule or a refutation. Where several apply, it is the first of these.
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
 * What its rule's book prints, such as `L∨`.
 */
label?: string,
/**
 * The letters for which a formula or a term has to be supplied.
 */
asks: Array<string>,
/**
 * Those of them that take a term.
 */
terms?: Array<string>,
/**
 * The goals that it leaves. In them such a letter `p` stands as `?p`.
 */
goals: Array<string>, };

export type Steps = { version: number, steps: Array<Step>, };

export type Taken = { version: number, edits: { range: Range, newText: string }[],
/**
 * In the new text: the first new hole, or else the theorem's next hole, or else the end of the step.
 */
selection: Range, };
