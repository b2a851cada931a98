//! Tells the routine cases from the others, and says in words what a case is.

use super::figures::Naming;
use harrop_check::source::{list_all, quote};
use harrop_kernel::{Formula, Inference, Proof, Proofs, Rule, Sequent, Shape, Side, Store};
use harrop_theory::formulas::walk;
use harrop_theory::structural::trusted::{Case, End, Last, Lemma, Role, Setting, Statement, Tree};
use std::sync::Arc;

/// Cases of one kind are printed as one.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Kind {
    /// How the last step of this hypothesis, which does not act on the formula in question, is got past.
    Routine(usize, Routine),
    /// The last step of this hypothesis acts on the formula, and the same is done whatever the other hypothesis ends in.
    Alike(usize, String, Vec<String>),
    Single,
    Stuck,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Routine {
    Axiom,
    Permuted,
    Again,
    Skipped,
    Untouched,
}

/// The formulas of a row, but for a letter on the right that the rule only passes on.
fn active<'a>(store: &'a Store, rule: &'a Rule, row: &'a Sequent) -> impl Iterator<Item = (Side, Formula)> + 'a {
    let is_passed_on = move |side, member| {
        let stands_alone = |row: &Sequent| row.left.iter().all(|&it| !walk::atoms(store, [it]).contains(&member));
        side == Side::Right
            && matches!(store.shape(member), Shape::Atom(_))
            && rule.conclusion().right[..] == [member]
            && rule.rows().all(stands_alone)
    };
    let members = Side::BOTH.into_iter().flat_map(|side| row[side].iter().map(move |&member| (side, member)));
    members.filter(move |&(side, member)| !is_passed_on(side, member))
}

/// Whether a last step acts on a formula that the statement is about.
fn is_principal(store: &mut Store, statement: &Statement, case: &Case, last: &Last) -> bool {
    let row = &statement.rule.premises()[last.hypothesis];
    let marked = |(side, member)| match statement.copies.contains(&member) {
        true => Some((side, statement.subject)),
        false => (!store.has_context(member)).then_some((side, member)),
    };
    let marked: Vec<_> = active(store, &statement.rule, row).filter_map(marked).collect();
    let principals: Vec<_> =
        active(store, &last.rule, last.rule.conclusion()).filter(|it| !store.has_context(it.1)).collect();
    marked.into_iter().any(|(side, formula)| {
        let formula = case.instance.formula(store, formula);
        principals.iter().any(|&(at, it)| at == side && last.instance.formula(store, it) == formula)
    })
}

pub(super) fn kind(proofs: &mut Proofs, setting: &Setting, lemma: &Lemma, Tree { case, end }: &Tree) -> Kind {
    let End::Derived(root) = *end else { return Kind::Stuck };
    let Some((last, earlier)) = case.lasts.split_last() else { return Kind::Single };
    let (mut rules, mut recurs) = (Vec::new(), false);
    let subject = case.instance.formula(&mut proofs.store, lemma.statement.subject);
    for step in proofs.steps_of(root) {
        let Inference::Instance(rule, values) = proofs.inference(step).clone() else { continue };
        if let Some(own) = lemma.induction.statements.iter().find(|it| Arc::ptr_eq(&it.rule, &rule)) {
            if values.formula(&mut proofs.store, own.subject) != subject || own.role != lemma.statement.role {
                return Kind::Single;
            }
            recurs = true;
        } else if setting.has_rule(&rule) && !is_rebuilt(proofs, step, earlier) {
            rules.push(rule);
        }
    }
    if is_principal(&mut proofs.store, &lemma.statement, case, last) {
        let names = rules.iter().map(|rule| rule.name().to_string()).chain(recurs.then(String::new));
        return if earlier.is_empty() {
            Kind::Single
        } else {
            Kind::Alike(last.hypothesis, last.rule.name().into(), names.collect())
        };
    }
    let routine = match (&rules[..], recurs) {
        ([], true) => Routine::Skipped,
        ([], false) => Routine::Untouched,
        ([rule], _) if !Arc::ptr_eq(rule, &last.rule) => return Kind::Single,
        ([rule], _) if rule.premises().is_empty() => Routine::Axiom,
        ([_], true) => Routine::Permuted,
        ([_], false) => Routine::Again,
        _ => return Kind::Single,
    };
    Kind::Routine(last.hypothesis, routine)
}

/// Whether a step is an earlier last step once more, with less in its contexts.
fn is_rebuilt(proofs: &Proofs, step: Proof, earlier: &[Last]) -> bool {
    let is_of_last = |last: &Last| proofs.rule(step).is_some_and(|rule| Arc::ptr_eq(rule, &last.rule));
    let premises = proofs.premises(step);
    earlier.iter().any(is_of_last) && !premises.is_empty() && premises.iter().all(|&it| proofs.rule(it).is_none())
}

/// What a proof calls the proof of a hypothesis.
fn proof_name(statement: &Statement, hypothesis: usize) -> &'static str {
    if statement.rule.premises().len() == 1 {
        "the proof"
    } else {
        ["the left proof", "the right proof"][hypothesis.min(1)]
    }
}

/// What sets a case apart, in short.
pub(super) fn title(store: &mut Store, statement: &Statement, case: &Case, naming: &Naming) -> String {
    if !case.lasts.is_empty() {
        return case.lasts.iter().map(|last| naming.style.quoted(&last.rule)).collect::<Vec<_>>().join(" against ");
    }
    let members = case.instance.members(store, &[statement.counted.unwrap_or(statement.subject)]);
    match (&members[..], statement.counted) {
        ([], _) => "the context is empty".into(),
        (_, Some(_)) => "the context has a first member".into(),
        ([subject, ..], None) => quote(&naming.member(store, *subject)),
    }
}

/// The sentences that start some cases of one kind.
pub(super) fn text(store: &mut Store, statement: &Statement, kind: &Kind, cases: &[&Case], naming: &Naming) -> String {
    let case = cases[0];
    let rules = |depth: usize| {
        let mut names: Vec<String> = Vec::new();
        for name in cases.iter().filter_map(|case| case.lasts.get(depth)).map(|last| naming.style.quoted(&last.rule)) {
            names.extend((!names.contains(&name)).then_some(name));
        }
        let all = list_all(&names);
        all.rsplit_once(" and ").map_or(all.clone(), |(most, last)| format!("{most} or {last}"))
    };
    if *kind == Kind::Stuck {
        return "No derivation was found from what these cases give.".into();
    } else if case.lasts.is_empty() {
        let title = title(store, statement, case, naming);
        return match statement.counted {
            _ if case.refinement == Default::default() => String::new(),
            Some(_) => format!("{}{}.", title[..1].to_uppercase(), &title[1..]),
            None => format!(
                "The formula is {}{title}.",
                if case.atomic.contains(&case.instance.letter(statement.subject)) { "an atom " } else { "" }
            ),
        };
    }
    let has_formula = !matches!(statement.role, Role::Weakening(_));
    let mut clauses = Vec::new();
    for (depth, last) in case.lasts.iter().enumerate() {
        let is_it = cases
            .iter()
            .map(|case| case.lasts.get(depth).is_some_and(|last| is_principal(store, statement, case, last)));
        let role = match Vec::from_iter(is_it) {
            all if has_formula && all.iter().all(|&it| it) => ", with the formula principal",
            all if has_formula && all.iter().all(|&it| !it) => ", with the formula not principal",
            _ => "",
        };
        clauses.push(format!("{} ends in {}{role}", proof_name(statement, last.hypothesis), rules(depth)));
    }
    let mut sentence = clauses.join("; ");
    sentence[..1].make_ascii_uppercase();
    sentence + "." + advice(kind)
}

fn advice(kind: &Kind) -> &'static str {
    match kind {
        Kind::Routine(_, Routine::Axiom) => " The conclusion is an instance of that axiom too.",
        Kind::Routine(_, Routine::Permuted) => {
            " Apply the induction hypothesis above that rule, and then the rule again."
        }
        Kind::Routine(_, Routine::Again) => " That rule gives the conclusion from the same premises.",
        Kind::Routine(_, Routine::Skipped) => " The induction hypothesis gives the conclusion without that rule.",
        Kind::Routine(_, Routine::Untouched) => " The conclusion follows without the induction hypothesis.",
        _ => "",
    }
}
