//! What is shown beside the text: the outline, folds, inlay hints and code lenses.

use super::Sort;
use crate::calculi::{Judged, short_label};
use crate::proofs::{Status, non_constructive_rules};
use crate::source::{SHOWN, clip, list};
use crate::statements::Kind;
use crate::workspace::{Env, Module};
use harrop_grammar::ast::{Declaration, StepKind};
use harrop_grammar::{Span, Token, tokens};
use harrop_theory::extract::Goal;

/// A declaration, or a `have` in one.
pub struct Outlined {
    pub name: String,
    pub detail: String,
    pub sort: Sort,
    pub span: Span,
    pub name_span: Span,
    pub children: Vec<Outlined>,
}

fn one_line(text: &str) -> String {
    clip(text, SHOWN).split_whitespace().collect::<Vec<_>>().join(" ")
}

pub fn outline(module: &Module) -> Vec<Outlined> {
    let outlined = |env: Env| {
        let (tree, start, entity) = (env.tree(), env.span().start, env.entity()?);
        let have = |step: &harrop_grammar::ast::Step| {
            let StepKind::Have { name, sequent, .. } = step.kind else { return None };
            let (span, name_span, detail) =
                (step.span.shifted(start), name.shifted(start), one_line(sequent.span.of(env.text())));
            Some(Outlined {
                name: name.of(env.text()).into(),
                detail,
                sort: Sort::Fact,
                span,
                name_span,
                children: Vec::new(),
            })
        };
        let detail = match &tree.declaration {
            Declaration::Theorem { sequent, .. } | Declaration::Axiom { sequent, .. } => {
                one_line(sequent.span.of(env.text()))
            }
            _ => entity.schema().map(short_label).unwrap_or_default().into(),
        };
        let (name_span, children) = (module.outline.name_span(env.at), tree.steps.iter().filter_map(have).collect());
        let span = Span { start: tree.span.start + start, end: (tree.span.end + start).max(name_span.end) };
        Some(Outlined { name: entity.name.to_string(), detail, sort: Sort::of(entity), span, name_span, children })
    };
    (0..module.outline.items.len()).filter_map(|at| outlined(module.env(at))).collect()
}

/// Each pair of braces, and each run of comment lines, which is marked `true`.
pub fn folds(module: &Module) -> Vec<(Span, bool)> {
    let (mut folds, mut open, mut comment) = (Vec::new(), Vec::new(), None::<Span>);
    let mut previous = Token::Newline;
    for (token, span) in tokens(module.source()) {
        match token {
            Token::Comment if previous == Token::Newline => comment = Some(comment.unwrap_or(span).to(span)),
            Token::Newline if previous == Token::Comment => {}
            _ => folds.extend(comment.take().map(|run| (run, true))),
        }
        match token {
            Token::OpenBrace => open.push(span),
            Token::CloseBrace => folds.extend(open.pop().map(|first| (first.to(span), false))),
            _ if token.starts_declaration() && previous == Token::Newline => open.clear(),
            _ => {}
        }
        previous = token;
    }
    folds.extend(comment.map(|run| (run, true)));
    folds
}

/// The labels of rules and the verdicts on calculi in a range, each with the offset that it follows.
pub fn inlay_hints(module: &Module, range: Span) -> Vec<(u32, String)> {
    let hint = |env: Env| {
        let tree = env.tree();
        let (end, text) = match (&tree.declaration, env.entity().map(|entity| &entity.kind)) {
            (Declaration::Calculus { .. } | Declaration::Use { .. }, _) => {
                (tree.span.end, Judged::calculus(env, env.declared_calculus()?).short())
            }
            (Declaration::Theorem { .. }, _) => return None,
            (declaration, Some(kind @ (Kind::Schema(_) | Kind::Wide(_)))) => {
                let label = if let Kind::Schema(schema) = kind { short_label(schema) } else { "not constructive" };
                let rests =
                    if env.link().is_some_and(|link| link.is_not_constructive) { ", not constructive" } else { "" };
                (
                    if let Declaration::Rule { name, .. } = declaration { name.end } else { tree.span.end },
                    format!("{label}{rests}"),
                )
            }
            _ => return None,
        };
        Some((env.span().start + end, text))
    };
    (module.outline.item_at(range.start)..=module.outline.item_at(range.end))
        .filter_map(|at| hint(module.env(at)))
        .collect()
}

/// What a theorem or derived rule rests on, and whether extraction applies to it.
pub struct Lens {
    pub name_span: Span,
    pub rests_on: String,
    pub can_extract: bool,
}

/// "rests on LJ and `T_a`": the rules of LJ are named together.
pub(super) fn rests_on(env: &Env) -> Option<String> {
    let link = env.link()?;
    let lj = env.lj();
    let (in_lj, others): (Vec<_>, Vec<_>) = env.dependencies().partition(|member| lj.position(member).is_some());
    let names = (!in_lj.is_empty()).then(|| "LJ".to_string()).into_iter();
    let names = names.chain(
        others.iter().filter(|member| !member.is_not_constructive()).map(|member| clip(&member.name, 40).into()),
    );
    let names =
        names.chain(link.is_not_constructive.then(|| non_constructive_rules(env.dependencies()).replace('`', "")));
    Some(match (link.status, list(names)) {
        (Status::Pending, _) => "checking…".into(),
        (Status::Incomplete, _) => "incomplete".into(),
        (_, names) => format!("rests on {}", if names.is_empty() { "its premises alone" } else { &names }),
    })
}

pub fn lenses(module: &Module) -> Vec<Lens> {
    let lens = |env: Env| {
        let Declaration::Theorem { .. } = env.tree().declaration else { return None };
        let is_disjunctive = Goal::of(env.store(), env.entity()?.schema()?.rule.conclusion()).is_some();
        Some(Lens {
            name_span: module.outline.name_span(env.at),
            rests_on: rests_on(&env)?,
            can_extract: is_disjunctive && env.is_complete(),
        })
    };
    (0..module.outline.items.len()).filter_map(|at| lens(module.env(at))).collect()
}
