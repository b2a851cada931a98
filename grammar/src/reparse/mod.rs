//! Parses an edited proof again, reusing the tree of the lines around the edit.
//!
//! A `have` at the start of a line begins a step whatever precedes it. So the text from one such `have`
//! of the outermost block to another parses on its own, as long as its braces pair up.
//!
//! Without this, a keystroke in the `long-proof` benchmark takes about twice as long.

mod splice;

use crate::ast::*;
use crate::{SyntaxError, Token, parse, tokens};
use splice::Mark;
use std::ops::Range;

/// The edited steps are parsed between these. The last `have` stands in for the one that follows them.
const OPENING: &str = "lemma x: x {";
const CLOSING: &str = "have x: x by x}";

/// Where the arenas stand after [`OPENING`].
const OPENED: Mark = Mark { text: OPENING.len() as u32, exprs: 1, lists: 1, steps: 0 };

/// A declaration whose proof is a block, before the edit.
struct Old<'a> {
    tree: &'a Tree,
    text: &'a str,
    root: StepId,
    steps: &'a [StepId],
}

/// The steps that take the place of the edited ones, in a tree of their own.
struct Patch {
    tree: Tree,
    steps: Vec<StepId>,
    end: Mark,
}

/// The tree of `text`, which differs from the text of `old` only between its first `prefix` and its
/// last `suffix` bytes. `None` if that is not safely inside a proof's block.
pub fn reparse(old: &Tree, old_text: &str, text: &str, prefix: usize, suffix: usize) -> Option<Tree> {
    let root = old.declaration.proof()?;
    let StepKind::Block(steps) = &old[root].kind else { return None };
    let old = Old { tree: old, text: old_text, root, steps };
    let edited = old.steps_around(prefix, suffix)?;
    let window = Span { start: old.mark(edited.start).text, end: old.mark(edited.end).text };
    if !old.is_sound_outside(window) {
        return None;
    }
    let growth = (text.len() as u32).wrapping_sub(old_text.len() as u32);
    let patch = Patch::parse(Span { end: window.end.wrapping_add(growth), ..window }.of(text))?;
    Some(old.patched(edited, &patch, growth))
}

impl Old<'_> {
    /// The mark at the start of one of the block's steps, but not the first.
    fn mark(&self, at: usize) -> Mark {
        self.tree.mark(self.steps[at - 1], self.steps[at])
    }

    fn start_of(&self, step: StepId) -> usize {
        self.tree[step].span.start as usize
    }

    fn is_have_on_new_line(&self, step: StepId) -> bool {
        let before = self.text[..self.start_of(step)].trim_end_matches([' ', '\t']);
        matches!(self.tree[step].kind, StepKind::Have { .. }) && before.ends_with(['\n', '\r'])
    }

    /// The positions of the steps from a `have` before the edit up to one after it. The keyword of
    /// the first and the line break before the second are untouched.
    fn steps_around(&self, prefix: usize, suffix: usize) -> Option<Range<usize>> {
        let is_boundary = |&at: &usize| self.is_have_on_new_line(self.steps[at]);
        let before = self.steps.partition_point(|&step| self.start_of(step) + "have ".len() < prefix);
        let edit_end = self.text.ceil_char_boundary(self.text.len() - suffix);
        let line_end = edit_end + self.text[edit_end..].find(['\n', '\r'])?;
        let after = self.steps.partition_point(|&step| self.start_of(step) <= line_end);
        Some((1..before).rev().find(is_boundary)?..(after..self.steps.len()).find(is_boundary)?)
    }

    /// Whether nothing outside the window is wrong, and nothing in it reaches out.
    fn is_sound_outside(&self, window: Span) -> bool {
        let tree = self.tree;
        let is_inside = |error: &SyntaxError| window.start < error.span.start && error.span.end < window.end;
        let is_closed = self.steps.last().is_some_and(|&last| tree[last].span.end < tree[self.root].span.end);
        let mut rest = tokens(&self.text[tree.span.end as usize..]);
        tree.errors.iter().all(is_inside)
            && is_closed
            && rest.all(|(token, _)| matches!(token, Token::Comment | Token::Newline | Token::Semicolon))
            && is_balanced(window.of(self.text))
    }

    fn patched(&self, edited: Range<usize>, patch: &Patch, growth: u32) -> Tree {
        let old = self.tree;
        let from = self.mark(edited.start);
        let span = Span { end: old.span.end.wrapping_add(growth), ..old.span };
        let mut tree = Tree {
            declaration: old.declaration.clone(),
            span,
            label: old.label,
            atomic: old.atomic,
            fresh: old.fresh,
            ..Tree::default()
        };
        tree.exprs.reserve_exact(old.exprs.len() + patch.tree.exprs.len());
        tree.steps.reserve_exact(old.steps.len() + patch.tree.steps.len());
        tree.append(old, Mark::default()..from, 0);
        let inside = tree.append(&patch.tree, OPENED..patch.end, from.text.wrapping_sub(OPENED.text));
        let after = tree.append(old, self.mark(edited.end)..Mark { steps: self.root.0, ..old.end() }, growth);
        let moved = |error: &SyntaxError| SyntaxError { span: inside.span(error.span), ..error.clone() };
        tree.errors = patch.tree.errors.iter().map(moved).collect();

        let steps = (self.steps[..edited.start].iter().copied())
            .chain(patch.steps.iter().map(|&step| inside.step(step)))
            .chain(self.steps[edited.end..].iter().map(|&step| after.step(step)));
        let root = StepId(tree.steps.len() as u32);
        tree.steps
            .push(Step { span: Span { end: span.end, ..old[self.root].span }, kind: StepKind::Block(steps.collect()) });
        if let Declaration::Theorem { proof, .. } | Declaration::Rule { proof: Some(proof), .. } = &mut tree.declaration
        {
            *proof = root;
        }
        tree
    }
}

impl Patch {
    /// `None` if the text might parse otherwise in its place.
    fn parse(text: &str) -> Option<Patch> {
        if !is_balanced(text) {
            return None;
        }
        let tree = parse(&format!("{OPENING}{text}{CLOSING}"));
        let StepKind::Block(steps) = &tree[tree.declaration.proof()?].kind else { return None };
        let (&closing, steps) = steps.split_last()?;
        let end = tree.mark(*steps.last()?, closing);
        // A limit and the spelling of a fix depend on the whole declaration.
        let depends_on_whole = tree.errors.iter().any(|error| error.is_limit || error.fix.is_some());
        let steps = steps.to_vec();
        (end.text as usize == OPENING.len() + text.len() && !depends_on_whole).then_some(Patch { tree, steps, end })
    }
}

fn is_balanced(text: &str) -> bool {
    let depth = |depth: u32, (token, _)| match token {
        Token::OpenBrace => Some(depth + 1),
        Token::CloseBrace => depth.checked_sub(1),
        _ => Some(depth),
    };
    tokens(text).try_fold(0, depth) == Some(0)
}
