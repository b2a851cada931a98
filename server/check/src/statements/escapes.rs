//! A variable that is bound in one part of a formula and free in another, as in `∀x P(x) → Q(x)`.

use super::lower::Lower;
use crate::source::{Diagnostic, Severity, quote};
use harrop_grammar::ast::ExprId;
use rustc_hash::FxHashMap;

/// The warnings for the formulas among the first so many symbols of a declaration.
pub(super) fn warnings(lower: &Lower, symbols: usize) -> Vec<Diagnostic> {
    let roots = if lower.may_have_terms == Some(true) { lower.tree.roots() } else { Vec::new() };
    roots.into_iter().take_while(|root| (root.0 as usize) < symbols).filter_map(|root| warning(lower, root)).collect()
}

fn warning(lower: &Lower, root: ExprId) -> Option<Diagnostic> {
    let tree = lower.tree;
    let name = |id: ExprId| tree[id].name().filter(|&span| span == tree[id].span).map(|span| lower.name(span));
    let mut quantifiers = FxHashMap::<_, Vec<(ExprId, ExprId)>>::default();
    for id in tree.subtree(root).filter(|&id| tree[id].sign().is_some_and(|it| it.0.is_quantifier())) {
        let (variable, _) = tree.binding(id)?;
        quantifiers.entry(name(variable)?).or_default().push((id, variable));
    }
    let mut free = tree.subtree(root).zip(tree.binders(root, lower.text)).filter(|it| it.1.is_none()).map(|it| it.0);
    let (free, own) = free.find_map(|id| Some((id, quantifiers.get(&name(id)?)?)))?;
    let (quantifier, variable) = own.iter().copied().rfind(|it| it.0 < free).unwrap_or(own[0]);
    let (shown, scope) = (quote(tree[free].span.of(lower.text)), tree[quantifier].span);
    let message = format!("{shown} is free here, and bound only within {}", quote(scope.of(lower.text)));
    let warning = |advice: &str| Diagnostic::new(Severity::Warning, "misleading", tree[free].span, message + advice);
    // A dot reaches up to the end of the parentheses that the quantifier is in.
    let between = lower.text.get(scope.end as usize..tree[free].span.start as usize).unwrap_or(")");
    let depth = |depth: usize, c: char| (depth + usize::from(c == '(')).checked_sub(usize::from(c == ')'));
    let end = tree[variable].span.at_end();
    Some(match between.chars().try_fold(0, depth) {
        Some(_) => warning("; with a dot after its variable, a quantifier takes all that follows").with_edit(
            "Add the dot".into(),
            end,
            ".",
        ),
        None => warning("; give one of them another name"),
    })
}
