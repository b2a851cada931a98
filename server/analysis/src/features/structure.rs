//! What is shown beside the text: the outline, folds, inlay hints and code lenses.

use super::Sort;
use harrop_check::calculi::short_label;
use harrop_check::proofs::{Status, non_constructive_rules};
use harrop_check::source::{SHOWN, clip, list};
use harrop_check::statements::Kind;
use harrop_check::workspace::{Item, Module};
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
    let outlined = |item: Item| {
        let (tree, start, entity) = (item.tree(), item.span().start, item.entity()?);
        let have = |step: &harrop_grammar::ast::Step| {
            let StepKind::Have { name, sequent, .. } = step.kind else { return None };
            let (span, name_span, detail) =
                (step.span.shifted(start), name.shifted(start), one_line(sequent.span.of(item.text())));
            Some(Outlined {
                name: name.of(item.text()).into(),
                detail,
                sort: Sort::Fact,
                span,
                name_span,
                children: Vec::new(),
            })
        };
        let detail = match &tree.declaration {
            Declaration::Theorem { sequent, .. } | Declaration::Axiom { sequent, .. } => {
                one_line(sequent.span.of(item.text()))
            }
            _ => entity.schema().map(short_label).unwrap_or_default().into(),
        };
        let (name_span, children) = (item.name_span(), tree.steps.iter().filter_map(have).collect());
        let span = Span { start: tree.span.start + start, end: (tree.span.end + start).max(name_span.end) };
        Some(Outlined { name: entity.name.to_string(), detail, sort: Sort::of(entity), span, name_span, children })
    };
    module.items().filter_map(outlined).collect()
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
    let hint = |item: Item| {
        let tree = item.tree();
        let (end, text) = match (&tree.declaration, item.entity().map(|entity| &entity.kind)) {
            (Declaration::Calculus { .. } | Declaration::Use { .. }, _) => {
                (tree.span.end, item.module.judge(item.statement().declared_calculus()?).short())
            }
            (Declaration::Theorem { .. }, _) => return None,
            (declaration, Some(kind @ (Kind::Schema(_) | Kind::Wide(_)))) => {
                let label = if let Kind::Schema(schema) = kind { short_label(schema) } else { "not constructive" };
                let rests =
                    if item.link().is_some_and(|link| link.is_not_constructive) { ", not constructive" } else { "" };
                (
                    if let Declaration::Rule { name, .. } = declaration { name.end } else { tree.span.end },
                    format!("{label}{rests}"),
                )
            }
            _ => return None,
        };
        Some((item.span().start + end, text))
    };
    module.items_in(range).filter_map(hint).collect()
}

/// What a theorem or derived rule rests on, and whether extraction applies to it.
pub struct Lens {
    pub name_span: Span,
    pub rests_on: String,
    pub can_extract: bool,
}

/// "rests on LJ and `T_a`": the rules of LJ are named together.
pub(super) fn rests_on(item: &Item) -> Option<String> {
    let link = item.link()?;
    let lj = item.lj();
    let (in_lj, others): (Vec<_>, Vec<_>) = item.dependencies().partition(|member| lj.position(member).is_some());
    let names = (!in_lj.is_empty()).then(|| "LJ".to_string()).into_iter();
    let names = names.chain(
        others.iter().filter(|member| !member.is_not_constructive()).map(|member| clip(&member.name, 40).into()),
    );
    let names =
        names.chain(link.is_not_constructive.then(|| non_constructive_rules(item.dependencies()).replace('`', "")));
    Some(match (link.status, list(names)) {
        (Status::Pending, _) => "checking…".into(),
        (Status::Incomplete, _) => "incomplete".into(),
        (_, names) => format!("rests on {}", if names.is_empty() { "its premises alone" } else { &names }),
    })
}

pub fn lenses(module: &Module) -> Vec<Lens> {
    let lens = |item: Item| {
        let Declaration::Theorem { .. } = item.tree().declaration else { return None };
        let is_disjunctive = Goal::of(item.store(), item.entity()?.schema()?.rule.conclusion()).is_some();
        Some(Lens {
            name_span: item.name_span(),
            rests_on: rests_on(&item)?,
            can_extract: is_disjunctive && item.is_complete(),
        })
    };
    module.items().filter_map(lens).collect()
}
