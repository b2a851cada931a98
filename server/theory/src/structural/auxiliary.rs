//! The statements that are proved on the way: stronger forms of the five properties, and rules that are repeated.

use super::trusted::{Ledger, Role, Rows, Setting, Statement};
use crate::formulas::members::{difference, is_empty, is_subset, minus, placed, plus, those};
use crate::formulas::walk;
use harrop_kernel::{Error, Formula, Members, Origin, Rule, Sequent, Shape, Side, Store};
use std::sync::Arc;

type Made = Result<Statement, Error>;

/// The contexts of copies on each side. No file can spell them.
fn copies(store: &mut Store, setting: &Setting, side: Side) -> Formula {
    setting.variable(store, side, if side == Side::Left { "#n" } else { "#m" })
}

/// The sides on which a formula can stand twice.
pub(super) fn sides(setting: &Setting) -> &'static [Side] {
    &Side::BOTH[..1 + usize::from(setting.is_wide)]
}

pub(super) fn contractions(store: &mut Store, setting: &Setting, side: Side) -> Made {
    let theta = setting.variable(store, side, "Θ");
    let rows = setting.change(store, side, &[theta, theta], &[theta]);
    let statement = Statement::new(store, "contraction", Role::Contractions(side), Formula::TOP, rows)?;
    Ok(Statement { counted: Some(theta), ..statement })
}

/// From any number of copies of a formula of this form to one. Without weakening there has to be at least one.
pub(super) fn merging(store: &mut Store, setting: &Setting, side: Side, form: Formula, may_be_none: bool) -> Made {
    let (copies, form) = (copies(store, setting, side), with_letter_a(store, form));
    let rows = setting.change(store, side, &[form, copies][usize::from(may_be_none)..], &[form]);
    let statement = Statement::new(store, "merging", Role::Merging(side), form, rows)?;
    Ok(Statement { copies: vec![copies], counted: Some(copies), ..statement })
}

/// Its letters get names that no other statement uses for something else.
fn with_letter_a(store: &mut Store, form: Formula) -> Formula {
    let letters = walk::atoms(store, [form]);
    let names: Vec<Formula> = (0..letters.len()).map(|at| store.atom(&format!("A{}", "'".repeat(at)))).collect();
    store.replace_atoms(form, &|letter| letters.iter().position(|&it| it == letter).map_or(letter, |at| names[at]))
}

/// A rule with one premise and one letter that stands behind prefixes alone, with a context in the place of that letter.
pub(super) fn repetition(store: &mut Store, setting: &Setting, at: usize) -> Option<Statement> {
    let rule = &setting.rules[at];
    let ([premise], true) = (rule.premises(), rule.conditions().is_empty() && rule.structural().is_none()) else {
        return None;
    };
    let (side, principal) = principal(store, rule)?;
    let letter = std::iter::successors(Some(principal), |&it| store.shape(it).operand()).last()?;
    if !matches!(store.shape(letter), Shape::Atom(_)) || !sides(setting).contains(&side) {
        return None;
    }
    let theta = setting.variable(store, side, "#Θ");
    let mut lift = |row: &Sequent| {
        Sequent::from_sides(|side| {
            row[side]
                .iter()
                .map(|&it| store.replace_atoms(it, &|atom| if atom == letter { theta } else { atom }))
                .collect()
        })
    };
    let rows = (vec![lift(premise)], lift(rule.conclusion()));
    let statement =
        Statement::new(store, &format!("{}*", rule.name()), Role::Repetition(at), Formula::TOP, rows).ok()?;
    Some(Statement { counted: Some(theta), ..statement }).filter(|it| setting.is_wide || !it.rule.is_wide())
}

/// The one formula of a rule's conclusion, besides a letter that is passed on.
fn principal(store: &Store, rule: &Rule) -> Option<(Side, Formula)> {
    let is_passed_on = |side, member| {
        let is_letter = side == Side::Right && matches!(store.shape(member), Shape::Atom(_));
        is_letter && rule.premises().iter().any(|row| row.right[..] == [member])
    };
    let mut formulas =
        placed(rule.conclusion()).filter(|&(side, it)| !store.has_context(it) && !is_passed_on(side, it));
    formulas.next().filter(|_| formulas.next().is_none())
}

/// Whether a rule only drops or copies formulas.
pub(crate) fn is_structural(rule: &Rule) -> bool {
    let is_part = |premise: &Sequent| Side::BOTH.into_iter().all(|it| is_subset(&premise[it], &rule.conclusion()[it]));
    matches!(rule.premises(), [premise] if is_part(premise))
}

/// Whether some rule makes one formula of two. Then one cut at a time does not get smaller.
pub(super) fn has_contraction(setting: &Setting) -> bool {
    setting.rules.iter().any(|rule| is_structural(rule) && !is_empty(&minus(&rule.premises()[0], rule.conclusion())))
}

/// The context that a statement of weakening adds.
pub(crate) fn added(weakening: &Statement) -> Option<Formula> {
    minus(weakening.rule.conclusion(), &weakening.rule.premises()[0]).formulas().next()
}

/// An inversion with copies in the place of the principal formula.
pub(super) fn inversions(store: &mut Store, setting: &Setting, plain: &Statement) -> Option<Statement> {
    let Role::Inversion { rule: at, premise } = plain.role else { return None };
    let rule = &setting.rules[at];
    let (side, subject) = principal(store, rule).filter(|it| sides(setting).contains(&it.0))?;
    let (copies, mut hypothesis) = (copies(store, setting, side), rule.conclusion().clone());
    hypothesis[side].iter_mut().filter(|it| **it == subject).for_each(|it| *it = copies);
    let (role, rows) = (Role::Inversions { rule: at, premise }, (vec![hypothesis], plain.rule.conclusion().clone()));
    let statement = Statement::new(store, plain.rule.name(), role, subject, rows).ok()?;
    Some(Statement { copies: vec![copies], ..statement }).filter(|_| rule.conditions().is_empty())
}

/// An inversion without the formulas that its premise and its conclusion have in common, and for any right side if that is one.
pub(super) fn wider_inversion(store: &mut Store, setting: &Setting, plain: &Statement) -> Option<Statement> {
    let (Role::Inversion { rule, premise }, [from]) = (plain.role, plain.rule.premises()) else { return None };
    let to = plain.rule.conclusion();
    let mut common = those(&minus(from, &minus(from, to)), |_, member| !store.has_context(member));
    let is_passed_on = |member: &mut Formula| !setting.is_wide && matches!(store.shape(*member), Shape::Atom(_));
    common.right.retain(|member| !is_passed_on(member));
    let is_freed = !setting.is_wide && !common.right.is_empty();
    let any = Sequent::new([], is_freed.then(|| setting.any_right(store, "#Δ")));
    let rows = (vec![plus(&minus(from, &common), &any)], plus(&minus(to, &common), &any));
    let wider = Rule::of_rows(store, plain.rule.name(), Origin::Primitive, rows.0, rows.1).ok()?;
    let wider = Arc::new(wider.provided(plain.rule.conditions().to_vec()));
    (!is_empty(&common)).then(|| Statement::of_rule(wider, Role::Inversions { rule, premise }))
}

/// Gentzen's mix. Without weakening there has to be at least one copy.
pub(super) fn mix(store: &mut Store, setting: &Setting, may_be_none: bool) -> Made {
    let a = store.atom("A");
    let [left, right] = Side::BOTH.map(|side| copies(store, setting, side));
    let mut rows = setting.join(store, if setting.is_wide { right } else { a }, left);
    if !may_be_none {
        rows.0[1].left.insert(1, a);
        rows.0[0].right.extend(setting.is_wide.then_some(a));
    }
    let copies = [left, right][..sides(setting).len()].to_vec();
    Ok(Statement { copies, ..Statement::new(store, "mix", Role::Mix, a, rows)? })
}

pub(super) struct MixAfter {
    pub mix: Statement,
    /// That of the copies which it cuts.
    pub merging: Statement,
}

impl MixAfter {
    pub fn can_merge(&self, ledger: &Ledger) -> bool {
        let is_it = |known: &Statement| known.role == self.merging.role && known.subject == self.merging.subject;
        ledger.lemmas().iter().any(|lemma| is_it(&lemma.statement))
    }
}

/// For a rule like promotion, all of whose contexts have prefixes: cut on any number of copies of its principal formula. The
/// hypotheses are the rule's premises, and then the sequent with the copies.
pub(super) fn mix_after(store: &mut Store, setting: &Setting, at: usize) -> Option<MixAfter> {
    let rule = &setting.rules[at];
    let (side, subject) = principal(store, rule).filter(|it| sides(setting).contains(&it.0.other()))?;
    let is_bare = |&member: &Formula| store.variable(member) == Some(member);
    let has_contexts = rule.conclusion().formulas().any(|member| store.has_context(member));
    if rule.premises().len() != 1 || !has_contexts || rule.conclusion().formulas().any(|it| is_bare(&it)) {
        return None;
    }
    let (copies, sigma) = (copies(store, setting, side.other()), setting.variable(store, Side::Left, "#Σ"));
    let rest = Sequent::new([sigma], [setting.any_right(store, "#Π")]);
    let (mut other, mut kept) = (rest.clone(), rule.conclusion().clone());
    other[side.other()].push(copies);
    kept[side] = difference(&kept[side], &[subject]);
    let conclusion = Sequent::from_sides(|at| kept[at].iter().chain(&rest[at]).copied().collect::<Members>());
    let rows: Rows = (vec![rule.premises()[0].clone(), other], conclusion);
    let statement =
        Statement::new(store, &format!("mix after {}", rule.name()), Role::MixAfter(at), subject, rows).ok()?;
    let merging = merging(store, setting, side.other(), subject, true).ok()?;
    Some(MixAfter { mix: Statement { copies: vec![copies], ..statement }, merging })
}
