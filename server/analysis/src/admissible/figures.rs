//! The sequents and derivations of a case, with the letters that a logician would choose.

use crate::drawing::figure::{Figure, Mark, Node};
use harrop_check::notation::Notation;
use harrop_check::source::quote;
use harrop_check::statements::NamedCalculus;
use harrop_kernel::{Formula, Members, Proof, Proofs, Rule, Sequent, Shape, Side, Store, Substitution};
use harrop_theory::formulas::members::distinct;
use harrop_theory::formulas::walk;
use harrop_theory::structural::trusted::{Case, Given, Statement};
use std::sync::Arc;

const LETTERS: &str = "ABCDEFGH";
const ATOMS: &str = "PQRS";
const EXPONENTS: &str = "ⁿᵐᵏˡʲⁱ";

/// The most bytes of a side, and the most inferences of a figure.
const MAX_SIDE: usize = 2000;
const MAX_NODES: usize = 200;

/// How the author of a calculus writes formulas, and what their book calls its rules.
pub(super) struct Style<'a> {
    pub notation: Notation<'a>,
    pub calculus: &'a NamedCalculus,
}

impl<'a> Style<'a> {
    pub fn rule(&self, rule: &'a Arc<Rule>) -> &'a str {
        self.calculus.position_of_rule(rule).map_or(rule.name(), |at| self.calculus.members[at].printed_name())
    }

    /// For prose, in which a backtick ends what is quoted.
    pub fn quoted(&self, rule: &'a Arc<Rule>) -> String {
        quote(&self.rule(rule).replace('`', "'"))
    }
}

/// Names for the variables of one case.
pub(super) struct Naming<'a> {
    pub style: &'a Style<'a>,
    case: &'a Case,
    names: Substitution,
    /// The proofs at hand that are drawn as leaves: the premises of the last steps, and the hypotheses that have none.
    pub givens: Vec<(Given, Sequent)>,
    exponents: Vec<Formula>,
}

/// The name with this number, counted from 0, with primes once the alphabet is used up.
fn nth(alphabet: &str, number: usize) -> String {
    let count = alphabet.chars().count();
    alphabet.chars().skip(number % count).take(1).chain(std::iter::repeat_n('\'', number / count)).collect()
}

fn index(number: usize) -> String {
    number.to_string().chars().filter_map(|digit| char::from_u32('₀' as u32 + digit.to_digit(10)?)).collect()
}

impl<'a> Naming<'a> {
    pub fn new(store: &mut Store, style: &'a Style<'a>, statement: &Statement, case: &'a Case) -> Naming<'a> {
        let mut givens = case.givens(store, statement);
        givens.sort_by_key(|(given, _)| (given.hypothesis, given.premise.is_none()));
        let subject = case.instance.formula(store, statement.subject);
        let rows = statement.rule.rows().map(|row| case.instance.sequent(store, row));
        let rows: Vec<Sequent> = rows.chain(givens.iter().map(|given| given.1.clone())).collect();
        let members = || rows.iter().flat_map(Sequent::formulas);
        // Larger formulas are those that the case is about, and get the first letters.
        let mut formulas: Vec<Formula> = members().filter(|&it| !store.has_context(it)).collect();
        formulas.sort_by_key(|&formula| store.size(formula) == 1);
        let (atoms, letters): (Vec<_>, Vec<_>) = walk::atoms(store, [subject].into_iter().chain(formulas))
            .into_iter()
            .partition(|it| case.atomic.contains(it));
        let named = [(letters, LETTERS), (atoms, ATOMS)].into_iter();
        let named =
            named.flat_map(|(all, alphabet)| all.into_iter().enumerate().map(move |(at, it)| (it, nth(alphabet, at))));
        let names = Substitution::of_letters(named.map(|(letter, name)| (letter, store.atom(&name))));
        let mut exponents = walk::variables(store, members()).into_vec();
        exponents.retain(|&it| case.copies.iter().any(|copies| copies.0 == it));
        let mut naming = Naming { style, case, names, givens, exponents: Vec::new() };
        naming.exponents = distinct(&exponents).into_vec();
        naming.name_contexts(store, statement, &walk::variables(store, members()));
        naming.givens.retain(|&(given, _)| case.is_leaf(given));
        naming
    }

    /// The parts of a context of the statement have its name, with an index if there are several.
    fn name_contexts(&mut self, store: &mut Store, statement: &Statement, all: &[Formula]) {
        let own =
            walk::variables(store, statement.rule.rows().flat_map(Sequent::formulas)).into_iter().map(|variable| {
                let (Shape::Context(name) | Shape::Slot(name)) = store.shape(variable) else {
                    return Default::default();
                };
                let parts = self.case.instance.context(variable).into_iter().flatten().copied();
                (store.text(name).trim_start_matches('#').to_string(), walk::variables(store, parts))
            });
        let mut taken: Vec<String> = Vec::new();
        for (stem, mut parts) in own.chain([("Ω".into(), all.into())]).collect::<Vec<(String, Members)>>() {
            parts.retain(|part| self.names.context(*part).is_none() && !self.exponents.contains(part));
            for (at, &part) in parts.iter().enumerate() {
                let mut name = if parts.len() == 1 { stem.clone() } else { format!("{stem}{}", index(at + 1)) };
                while taken.contains(&name) {
                    name.push('\'');
                }
                let shape = Shape::Context(store.name(&name));
                self.names.set_context(part, Members::from_slice(&[store.intern(shape)]));
                taken.push(name);
            }
        }
    }

    /// A formula or a context. Copies are written as a power.
    pub fn member(&self, store: &mut Store, member: Formula) -> String {
        let named = self.named(store, member);
        self.style.notation.formula(store, named, MAX_SIDE)
    }

    fn named(&self, store: &mut Store, member: Formula) -> Formula {
        let exponent = self.exponents.iter().position(|&it| Some(it) == store.variable(member));
        let Some((exponent, element)) = exponent.zip(self.case.element(store, member)) else {
            return self.names.members(store, &[member])[0];
        };
        let text = self.member(store, element);
        let base = if store.size(element) == 1 { text } else { format!("({text})") };
        store.atom(&(base + &nth(EXPONENTS, exponent)))
    }

    /// Contexts stand on the outside, and members in the order of their names, so that one line can be compared with the next.
    pub fn sequent(&self, store: &mut Store, sequent: &Sequent) -> String {
        let named = Sequent::from_sides(|side| {
            let mut members = sequent[side].clone();
            members.sort_by_cached_key(|&member| {
                let is_context = self.case.element(store, member).is_none();
                let text = self.member(store, member);
                (is_context == (side == Side::Right), text.trim_start_matches(|c: char| !c.is_alphabetic()).to_string())
            });
            members.into_iter().map(|member| self.named(store, member)).collect()
        });
        self.style.notation.sequent(store, &named, MAX_SIDE)
    }

    fn given(&self, store: &mut Store, at: usize) -> Node {
        node(self.sequent(store, &self.givens[at].1), format!("D{}", at + 1), Mark::Elsewhere)
    }

    /// The proofs of the hypotheses as far as they are known, under a step with this label.
    pub fn before(&self, store: &mut Store, statement: &Statement, label: String) -> Figure {
        let mut figure = vec![self.conclusion(store, statement, label)];
        figure[0].repeated = true;
        for hypothesis in 0..statement.rule.premises().len() {
            let at = figure.len();
            figure[0].premises.push(at);
            self.add_hypothesis(store, statement, hypothesis, &mut figure);
        }
        figure
    }

    fn add_hypothesis(&self, store: &mut Store, statement: &Statement, hypothesis: usize, figure: &mut Figure) {
        let own: Vec<usize> = (0..self.givens.len()).filter(|&at| self.givens[at].0.hypothesis == hypothesis).collect();
        if let Some(last) = self.case.lasts.iter().find(|last| last.hypothesis == hypothesis) {
            let sequent = self.case.instance.sequent(store, &statement.rule.premises()[hypothesis]);
            let premises = (figure.len() + 1..).take(own.len()).collect();
            figure.push(Node {
                premises,
                ..node(self.sequent(store, &sequent), self.style.rule(&last.rule).into(), Mark::Plain)
            });
        }
        figure.extend(own.into_iter().map(|at| self.given(store, at)));
    }

    fn conclusion(&self, store: &mut Store, statement: &Statement, label: String) -> Node {
        let conclusion = self.case.instance.sequent(store, statement.rule.conclusion());
        node(self.sequent(store, &conclusion), label, Mark::Plain)
    }

    /// The derivation that a stuck case would need.
    pub fn needed(&self, store: &mut Store, statement: &Statement) -> Figure {
        let root =
            Node { premises: (1..=self.givens.len()).collect(), ..self.conclusion(store, statement, "?".into()) };
        [root].into_iter().chain((0..self.givens.len()).map(|at| self.given(store, at))).collect()
    }

    /// `label` has a name for each step that is not by a rule of the calculus.
    pub fn after(&self, proofs: &mut Proofs, statement: &Statement, root: Proof, label: Label) -> Figure {
        let mut figure = Vec::new();
        self.add_step(proofs, statement, root, label, &mut figure);
        figure
    }

    fn add_step(&self, proofs: &mut Proofs, statement: &Statement, step: Proof, label: Label, figure: &mut Figure) {
        let sequent = proofs.sequent(step).clone();
        if proofs.rule(step).is_some() {
            let (at, text) = (figure.len(), self.sequent(&mut proofs.store, &sequent));
            figure.push(inference(proofs, self.style, step, text, label));
            for premise in proofs.premises(step).to_vec() {
                let next = figure.len();
                figure[at].premises.push(next);
                self.add_step(proofs, statement, premise, label, figure);
            }
        } else if let Some(at) = self.givens.iter().position(|given| given.1.same(&sequent)) {
            figure.push(self.given(&mut proofs.store, at));
        } else {
            let is_it = |row: &Sequent| self.case.instance.sequent(&mut proofs.store, row).same(&sequent);
            let hypothesis = statement.rule.premises().iter().position(is_it).unwrap_or_default();
            self.add_hypothesis(&mut proofs.store, statement, hypothesis, figure);
        }
    }
}

pub(super) type Label<'a> = &'a dyn Fn(&Proofs, Proof) -> Option<String>;

fn node(sequent: String, rule: String, mark: Mark) -> Node {
    Node { sequent, rule, premises: Vec::new(), mark, repeated: false, folded: false, current: false, span: None }
}

/// An admissible step gets a double line.
fn inference(proofs: &Proofs, style: &Style, step: Proof, sequent: String, label: Label) -> Node {
    let admissible = label(proofs, step);
    let repeated = admissible.is_some();
    let own = || proofs.rule(step).map(|rule| style.rule(rule).into()).unwrap_or_default();
    Node { repeated, ..node(sequent, admissible.unwrap_or_else(own), Mark::Plain) }
}

/// A proof that has no variables. A large one is cut short.
pub(super) fn plain(proofs: &Proofs, style: &Style, root: Proof, label: Label) -> Figure {
    let (mut steps, mut figure) = (vec![root], Vec::new());
    while let Some(&step) = steps.get(figure.len()) {
        let mut node = inference(
            proofs,
            style,
            step,
            style.notation.sequent(&proofs.store, proofs.sequent(step), MAX_SIDE),
            label,
        );
        if steps.len() < MAX_NODES {
            node.premises = (steps.len()..).take(proofs.premises(step).len()).collect();
            steps.extend(proofs.premises(step));
        } else {
            (node.mark, node.rule) = (Mark::Elsewhere, "D".into());
        }
        figure.push(node);
    }
    figure
}
