//! Parses an edited proof again, reusing the tree of the lines around the edit.
//!
//! A `have` at the start of a line begins a step whatever precedes it. So the text from one such `have`
//! of the outermost block to another parses on its own, as long as its braces pair up.
//!
//! Without this, a keystroke in the `long-proof` benchmark takes about twice as long.

use crate::ast::*;
use crate::{SyntaxError, Token, parse, tokens};
use std::ops::Range;

const OPENING: &str = "lemma x: x {";

/// Where each arena and the text stand at the start of a step.
#[derive(Clone, Copy)]
struct Mark {
    text: u32,
    exprs: u32,
    lists: u32,
    steps: u32,
}

/// The tree of `text`, which differs from the text of `old` only between its first `prefix` and its
/// last `suffix` bytes. `None` if that is not safely inside a proof's block.
pub fn reparse(old: &Tree, old_text: &str, text: &str, prefix: usize, suffix: usize) -> Option<Tree> {
    let root = old.declaration.proof()?;
    let StepKind::Block(outer) = &old[root].kind else { return None };
    let is_boundary = |&at: &usize| {
        let before = old_text[..old[outer[at]].span.start as usize].trim_end_matches([' ', '\t']);
        matches!(old[outer[at]].kind, StepKind::Have { .. }) && before.ends_with(['\n', '\r'])
    };
    // The keyword of the first `have` and the line break before the last must be untouched.
    let first = (1..outer.partition_point(|&step| old[step].span.start as usize + "have ".len() < prefix))
        .rev()
        .find(is_boundary)?;
    let untouched = old_text.len() - suffix;
    let untouched = untouched + old_text[old_text.ceil_char_boundary(untouched)..].find(['\n', '\r'])? + 4;
    let last =
        (outer.partition_point(|&step| old[step].span.start as usize <= untouched)..outer.len()).find(is_boundary)?;
    let (from, to) = (old.mark(outer[first - 1], outer[first]), old.mark(outer[last - 1], outer[last]));
    let growth = (text.len() as u32).wrapping_sub(old_text.len() as u32);
    let window = &text[from.text as usize..to.text.wrapping_add(growth) as usize];
    let is_inside = |error: &SyntaxError| from.text < error.span.start && error.span.end < to.text;
    let depth = |depth: u32, (token, _)| match token {
        Token::OpenBrace => Some(depth + 1),
        Token::CloseBrace => depth.checked_sub(1),
        _ => Some(depth),
    };
    let is_balanced = |part: &str| tokens(part).try_fold(0, depth) == Some(0);
    let has_junk = || {
        tokens(&old_text[old.span.end as usize..])
            .any(|next| !matches!(next.0, Token::Comment | Token::Newline | Token::Semicolon))
    };
    let is_closed = old[root].span.end > old[outer[outer.len() - 1]].span.end;
    if !old.errors.iter().all(is_inside)
        || !is_closed
        || has_junk()
        || !is_balanced(window)
        || !is_balanced(&old_text[from.text as usize..to.text as usize])
    {
        return None;
    }
    // A last `have` stands in for the one that follows, so that the window ends as it does in place.
    let middle = parse(&format!("{OPENING}{window}have x: x by x}}"));
    let StepKind::Block(inner) = &middle[middle.declaration.proof()?].kind else { return None };
    let (&sentinel, inner) = inner.split_last()?;
    let (start, end) =
        (Mark { text: OPENING.len() as u32, exprs: 1, lists: 1, steps: 0 }, middle.mark(*inner.last()?, sentinel));
    // A limit and the spelling of a fix depend on the whole declaration.
    if end.text as usize != OPENING.len() + window.len()
        || middle.errors.iter().any(|error| error.is_limit || error.fix.is_some())
    {
        return None;
    }

    let mut tree = Tree {
        declaration: old.declaration.clone(),
        span: Span { end: old.span.end.wrapping_add(growth), ..old.span },
        ..Tree::default()
    };
    let (origin, old_end) = (Mark { text: 0, exprs: 0, lists: 0, steps: 0 }, Mark { steps: root.0, ..old.end() });
    tree.exprs.reserve_exact(old.exprs.len() + middle.exprs.len());
    tree.steps.reserve_exact(old.steps.len() + middle.steps.len());
    tree.append(old, origin..from, 0);
    let (inside, after) =
        (tree.append(&middle, start..end, from.text.wrapping_sub(start.text)), tree.append(old, to..old_end, growth));
    tree.errors =
        middle.errors.iter().map(|error| SyntaxError { span: inside.span(error.span), ..error.clone() }).collect();
    let steps = outer[..first]
        .iter()
        .copied()
        .chain(inner.iter().map(|&step| inside.step(step)))
        .chain(outer[last..].iter().map(|&step| after.step(step)));
    tree.steps
        .push(Step { span: Span { end: tree.span.end, ..old[root].span }, kind: StepKind::Block(steps.collect()) });
    if let Declaration::Theorem { proof, .. } | Declaration::Rule { proof: Some(proof), .. } = &mut tree.declaration {
        *proof = StepId(tree.steps.len() as u32 - 1);
    }
    Some(tree)
}

impl Tree {
    /// The mark at the start of `step`, which comes straight after `previous`.
    fn mark(&self, previous: StepId, step: StepId) -> Mark {
        let text = self[step].span.start;
        let exprs = self.exprs.partition_point(|expr| expr.span.start < text) as u32;
        Mark { text, exprs, lists: self.lists.partition_point(|member| member.0 < exprs) as u32, steps: previous.0 + 1 }
    }

    fn end(&self) -> Mark {
        Mark {
            text: self.span.end,
            exprs: self.exprs.len() as u32,
            lists: self.lists.len() as u32,
            steps: self.steps.len() as u32,
        }
    }

    /// Copies a stretch of another tree, and gives the distance that it has moved.
    fn append(&mut self, other: &Tree, Range { start, end }: Range<Mark>, text: u32) -> Mark {
        let here = self.end();
        let by = Mark {
            text,
            exprs: here.exprs.wrapping_sub(start.exprs),
            lists: here.lists.wrapping_sub(start.lists),
            steps: here.steps.wrapping_sub(start.steps),
        };
        self.lists.extend(other.lists[start.lists as usize..end.lists as usize].iter().map(|&member| by.expr(member)));
        self.exprs
            .extend(other.exprs[start.exprs as usize..end.exprs as usize].iter().map(|&expr| by.whole_expr(expr)));
        self.steps.extend(
            other.steps[start.steps as usize..end.steps as usize]
                .iter()
                .map(|step| Step { span: by.span(step.span), kind: by.step_kind(&step.kind) }),
        );
        by
    }
}

/// A mark as a distance. A move backward wraps around.
impl Mark {
    fn span(self, span: Span) -> Span {
        Span { start: span.start.wrapping_add(self.text), end: span.end.wrapping_add(self.text) }
    }

    fn expr(self, id: ExprId) -> ExprId {
        ExprId(id.0.wrapping_add(self.exprs))
    }

    fn step(self, id: StepId) -> StepId {
        StepId(id.0.wrapping_add(self.steps))
    }

    fn list(self, list: Exprs) -> Exprs {
        if list.is_empty() {
            list
        } else {
            Exprs { start: list.start.wrapping_add(self.lists), end: list.end.wrapping_add(self.lists) }
        }
    }

    fn whole_expr(self, expr: Expr) -> Expr {
        let kind = match expr.kind {
            ExprKind::Name(end, arguments) => ExprKind::Name(end.wrapping_add(self.text), self.list(arguments)),
            ExprKind::Prefix(operator, power, part) => ExprKind::Prefix(operator, power, self.expr(part)),
            ExprKind::Infix(operator, left, right) => ExprKind::Infix(operator, self.expr(left), self.expr(right)),
            ExprKind::Top | ExprKind::Bot => expr.kind,
        };
        Expr { span: self.span(expr.span), kind }
    }

    fn sequent(self, sequent: Sequent) -> Sequent {
        let (span, right_span) = (self.span(sequent.span), self.span(sequent.right_span));
        Sequent { span, left: self.list(sequent.left), right: self.list(sequent.right), right_span, ..sequent }
    }

    fn reference(self, reference: &Reference) -> Reference {
        let indices = reference.indices.iter().map(|&index| self.span(index)).collect();
        Reference { span: self.span(reference.span), name: self.span(reference.name), indices }
    }

    fn step_kind(self, kind: &StepKind) -> StepKind {
        match kind {
            StepKind::Apply(step) => StepKind::Apply(Application {
                rule: self.reference(&step.rule),
                on: self.list(step.on),
                with: step
                    .with
                    .iter()
                    .map(|with| Binding {
                        letter: with.letter.map(|span| self.span(span)),
                        value: self.expr(with.value),
                    })
                    .collect(),
                from: step.from.iter().map(|reference| self.reference(reference)).collect(),
            }),
            StepKind::Block(steps) => StepKind::Block(steps.iter().map(|&step| self.step(step)).collect()),
            StepKind::Have { name, sequent, proof } => {
                StepKind::Have { name: self.span(*name), sequent: self.sequent(*sequent), proof: self.step(*proof) }
            }
            StepKind::Show(sequent) => StepKind::Show(self.sequent(*sequent)),
            StepKind::Visser(reference) => StepKind::Visser(self.reference(reference)),
            StepKind::Broken(name) => StepKind::Broken(name.map(|name| self.span(name))),
            StepKind::Hole | StepKind::Auto => kind.clone(),
        }
    }
}
