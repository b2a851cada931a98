//! Whether identity, weakening, contraction and cut are admissible in a calculus, and which of its premises are invertible.

mod arguments;
mod figures;
mod kinds;
mod report;
pub mod text;

pub use report::{Admissibility, Argument, Case, Finding, Group};

use arguments::Author;
use figures::Style;
use harrop_check::notation::Notation;
use harrop_check::source::{Control, count, list, quote};
use harrop_check::statements::{Kind, NamedCalculus};
use harrop_check::workspace::{Item, Module};
use harrop_grammar::Span;
use harrop_kernel::{Proof, Store};
use harrop_theory::rules::Calculus;
use harrop_theory::structural::trusted::{End, Lemma, Measure, Setting};
use harrop_theory::structural::{self, Fillers, Outcome, Property, Study};
use std::sync::Arc;

/// The calculus that a `calculus` declares, or that a `use` names, at an offset.
pub(crate) fn calculus_at(module: &Module, offset: u32) -> Option<(Item<'_>, &NamedCalculus)> {
    let (item, within) = module.item_at(offset);
    let calculus =
        item.statement().declared_calculus().filter(|it| !it.is_broken && item.tree().span.touches(within))?;
    Some((item, calculus))
}

pub fn is_at(module: &Module, offset: u32) -> bool {
    calculus_at(module, offset).is_some()
}

/// The names in the file's `calculus` declarations.
pub fn declarations(module: &Module) -> impl Iterator<Item = Span> {
    let is_calculus =
        |item: &Item| item.entity().is_some_and(|it| matches!(&it.kind, Kind::Calculus(it) if !it.is_broken));
    module.items().filter(is_calculus).map(|item| item.name_span())
}

/// For the `calculus` or the `use` at an offset. `None` if there is none, or if `control` is cancelled.
pub fn at(module: &Module, offset: u32, control: &Control) -> Option<Admissibility> {
    let (item, calculus) = calculus_at(module, offset)?;
    of(&item, calculus, control)
}

/// `None` if `control` is cancelled.
pub(crate) fn of(item: &Item, calculus: &NamedCalculus, control: &Control) -> Option<Admissibility> {
    let (rules, meter) = (calculus.rules(), &mut control.meter(u64::MAX));
    let proofs = &mut rules.arena(item.store());
    let study = Study::new(proofs, item.outline.shared.base(), rules, meter).ok()?;
    let mut notation = Notation::default();
    notation.borrow_symbols(item.module.source());
    let note = note(&proofs.store, rules, study.ledger.setting());
    let mut author =
        Author { proofs, ledger: &study.ledger, style: &Style { notation, calculus }, has_drawn_inversion: false };
    let mut findings = findings(&mut author, &study.outcomes).into_iter();
    let mut next = || findings.next().unwrap_or_default();
    let [identity, weakening, contraction, cut] = [next(), next(), next(), next()];
    Some(Admissibility {
        calculus: calculus.name.clone(),
        note,
        identity,
        weakening,
        contraction,
        cut,
        inversions: findings.collect(),
    })
}

fn note(store: &Store, rules: &Calculus, setting: &Setting) -> Option<String> {
    if let Some(rule) = structural::out_of_reach(store, rules) {
        let cause = match rule.is_first_order() {
            true => "is a first-order rule, which these proofs do not cover",
            false => "is too large to be taken apart in every way",
        };
        return Some(format!("{} {cause}, so nothing was tried.", quote(rule.name())));
    }
    let cuts: Vec<String> =
        rules.primitives.iter().filter(|it| !setting.has_rule(it)).map(|it| quote(it.name())).collect();
    let without = (!cuts.is_empty()).then(|| format!("All this is about the calculus without {}.", list(cuts)));
    let bottom =
        "`¬A` is `A → ⊥`, which the rules for `→` take apart. Without a rule for `⊥`, that may leave cases stuck.";
    without
        .into_iter()
        .chain(Fillers::lacks_bottom(store, setting).then(|| bottom.into()))
        .reduce(|first, second| first + " " + &second)
}

fn findings(author: &mut Author, outcomes: &[(Property, Outcome)]) -> Vec<Finding> {
    let (setting, lemmas) = (author.ledger.setting(), author.ledger.lemmas());
    let own = |property: Property| -> Vec<usize> {
        let roles = property.roles(setting);
        (0..lemmas.len()).filter(|&at| roles.contains(&lemmas[at].statement.role)).collect()
    };
    let mut order: Vec<usize> = (0..outcomes.len()).collect();
    order.sort_by_key(|&at| {
        own(outcomes[at].0).last().copied().filter(|_| matches!(outcomes[at].1, Outcome::Holds)).unwrap_or(usize::MAX)
    });
    let (mut findings, mut is_written) = (vec![Finding::default(); outcomes.len()], vec![false; lemmas.len()]);
    for (number, at) in order.into_iter().enumerate() {
        let (property, outcome) = &outcomes[at];
        let mut finding = Finding { order: number, ..heading(author, *property) };
        match outcome {
            Outcome::Holds => {
                let needed = needed(author, own(*property), &mut is_written);
                finding.arguments = needed.into_iter().map(|at| author.argument(&lemmas[at])).collect();
                let is_preserving =
                    own(*property).iter().all(|&at| lemmas[at].induction.measure == Measure::PreservedHeight);
                (finding.holds, finding.preserves_height) = (Some(true), is_preserving.then_some(true));
                finding.summary = if is_preserving { "and preserves height" } else { "" }.into();
            }
            Outcome::Fails(found) => {
                finding.arguments = vec![author.refutation(found)];
                let sequent =
                    author.style.notation.sequent(&author.proofs.store, author.proofs.sequent(found.proof), usize::MAX);
                (finding.holds, finding.summary) = (Some(false), format!("{} is not provable", quote(&sequent)));
                finding.counterexample = Some(sequent);
            }
            Outcome::Open(attempt) => {
                let stuck = attempt.iter().filter(|lemma| !lemma.tree.is_closed());
                finding.arguments = stuck.map(|lemma| author.argument(lemma)).collect();
                finding.summary =
                    match finding.arguments.iter().flat_map(|it| &it.groups).map(|it| it.cases.len()).sum() {
                        0 if setting.rules.iter().any(|rule| rule.is_first_order()) => "not covered".into(),
                        0 => "the work ran out".into(),
                        stuck => format!("{} stuck", count(stuck, "case")),
                    };
            }
        }
        findings[at] = finding;
    }
    findings
}

fn heading(author: &Author, property: Property) -> Finding {
    let Property::Inversion { rule, premise } = property else {
        return Finding { name: format!("{property:?}").to_lowercase(), ..Finding::default() };
    };
    let rule = &author.ledger.setting().rules[rule];
    let name = if rule.premises().len() == 1 {
        rule.name().into()
    } else {
        format!("{}, premise {}", rule.name(), premise + 1)
    };
    Finding { name, rule: Some(rule.name().into()), premise: Some(premise + 1), ..Finding::default() }
}

/// These lemmas and those that they rest on, as far as they are not written yet, each after what it needs.
fn needed(author: &Author, mut wanted: Vec<usize>, is_written: &mut [bool]) -> Vec<usize> {
    let (lemmas, mut found) = (author.ledger.lemmas(), Vec::new());
    while let Some(at) = wanted.pop() {
        if !std::mem::replace(&mut is_written[at], true) {
            found.push(at);
            let steps = derivations(&lemmas[at]).flat_map(|root| author.proofs.steps_of(root));
            for rule in steps.filter_map(|step| author.proofs.rule(step)) {
                wanted.extend(
                    lemmas.iter().position(|it| Arc::ptr_eq(&it.statement.rule, rule)).filter(|&it| !is_written[it]),
                );
            }
        }
    }
    found.sort_unstable();
    found
}

fn derivations(lemma: &Lemma) -> impl Iterator<Item = Proof> {
    lemma
        .tree
        .leaves()
        .into_iter()
        .filter_map(|leaf| if let End::Derived(proof) = leaf.end { Some(proof) } else { None })
}
