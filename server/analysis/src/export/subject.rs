//! What a name exports: a proof, a countermodel, or a table of rules.

use crate::queries::theorems::unknown_theorem;
use harrop_check::proofs::Status;
use harrop_check::source::{Control, Diagnostic, Space, line_number, quote};
use harrop_check::statements::{Entity, Kind, NamedCalculus};
use harrop_check::workspace::{Elaboration, Item, Module};
use harrop_grammar::names;
use harrop_kernel::Proof;

pub(super) enum Subject<'a> {
    /// A theorem or a derived rule.
    Proof(Item<'a>),
    /// The same with no error but its open goals.
    Unfinished(Item<'a>),
    Refutation(Item<'a>),
    Rule(&'a Entity),
    Calculus(&'a NamedCalculus),
}

/// What a file knows by this name, its own or imported. A `use` is named by its sum.
pub(super) fn find<'a>(module: &'a Module, name: &str) -> Result<Subject<'a>, String> {
    let compact = |name: &str| names::normal(name).split_whitespace().collect::<String>();
    let named = module.end().lookup(Space::Rules, &names::normal(name));
    let Some(entity) = named.or_else(|| module.outline().shared.families.get(&compact(name))) else {
        let used =
            module.outline().declared_calculi().filter(|calculus| compact(&calculus.name) == compact(name)).last();
        return used.map(Subject::Calculus).ok_or_else(|| unknown_theorem(module, name));
    };
    match (&entity.kind, module.home_of(entity.id)) {
        (Kind::Calculus(calculus), _) if !calculus.is_broken => Ok(Subject::Calculus(calculus)),
        _ if entity.is_primitive() => Ok(Subject::Rule(entity)),
        (_, Some(home)) if home.is_complete() && home.tree().declaration.proof().is_some() => Ok(Subject::Proof(home)),
        (_, Some(home)) if home.tree().declaration.proof().is_some() => {
            if is_only_open(home) {
                Ok(Subject::Unfinished(home))
            } else {
                Err(not_complete(module, home, name))
            }
        }
        (Kind::Refutation(_), Some(home)) if home.is_complete() => Ok(Subject::Refutation(home)),
        (Kind::Refutation(_), Some(home)) => {
            Err(format!("{} has no countermodel yet{}", quote(name), obstacle(module, home)))
        }
        (_, home) => {
            let cause = home.map(|home| obstacle(module, home)).unwrap_or_default();
            Err(format!("{} has an error{cause}", quote(name)))
        }
    }
}

/// Without an open goal of its own, a proof that rests on an unfinished one would look finished, and is not drawn.
fn is_only_open(item: Item) -> bool {
    let failures: Vec<Diagnostic> = item.diagnostics().into_iter().filter(Diagnostic::is_failure).collect();
    !failures.is_empty() && failures.iter().all(|found| matches!(found.code, "hole" | "unsolved"))
}

fn not_complete(module: &Module, item: Item, name: &str) -> String {
    format!("the proof of {} is not complete{}", quote(name), obstacle(module, item))
}

/// The first thing that is wrong with a declaration, as the end of a sentence.
fn obstacle(module: &Module, item: Item) -> String {
    let source = item.module.source();
    let failure = item.diagnostics().into_iter().find(Diagnostic::is_failure);
    let cited = item.link().and_then(|link| link.incomplete).map(|span| span.of(item.text()));
    match (failure, cited) {
        (Some(Diagnostic { span, message, .. }), _) => {
            let file = if std::ptr::eq(item.module, module) { "" } else { " of its file" };
            format!("; on line {}{file}: {message}", line_number(source, span.start))
        }
        (None, Some(cited)) => format!(": it rests on {}, which is incomplete", quote(cited)),
        (None, None) if item.link().is_some_and(|link| link.status == Status::Pending) => {
            ": its check has not come to an end".into()
        }
        (None, None) => ": it rests on something that has an error".into(),
    }
}

/// The declaration with a proof that has this name.
pub(super) fn find_proof<'a>(module: &'a Module, name: &str) -> Result<Item<'a>, String> {
    match find(module, name)? {
        Subject::Proof(item) => Ok(item),
        Subject::Unfinished(item) => Err(not_complete(module, item, name)),
        _ => Err(format!("{} has no proof, and so no certificate; export it as LaTeX or SVG", quote(name))),
    }
}

/// The declaration's steps, and the last of them.
pub(super) fn elaborated<'a>(item: Item<'a>, control: &Control) -> Result<(Elaboration<'a>, Proof), String> {
    let elaboration = item.elaborate(control);
    let root = elaboration.trace.root.filter(|_| !control.cancel.is_set()).ok_or("the export was cancelled")?;
    Ok((elaboration, root))
}
