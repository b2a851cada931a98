//! Why a model is no countermodel, in words.

use crate::notation::Notation;
use crate::source::{list, quote};
use crate::statements::NamedCalculus;
use harrop_kernel::{Formula, Quantifier, Rule, Sequent, Shape, Side, Store};
use harrop_theory::formulas::walk;
use harrop_theory::semantics::{Defect, FALSITY, Kripke, Objection, Truth, Violation, deciding_element};

/// How far an explanation follows conjunctions and disjunctions inward.
const MAX_DEPTH: usize = 3;

pub struct Explainer<'a> {
    pub store: &'a Store,
    pub notation: &'a Notation<'a>,
    pub calculus: &'a NamedCalculus,
    pub model: &'a Kripke,
}

impl Explainer<'_> {
    /// The world to point at, and the message.
    pub fn objection(&self, goal: &Sequent, objection: &Objection) -> (usize, String) {
        match objection {
            Objection::Defect(defect) => self.defect(defect),
            Objection::Falsity => {
                let has_it = |at: &usize| self.model.worlds[*at].atoms.iter().any(|atom| atom == FALSITY);
                let world = (0..self.model.worlds.len()).find(has_it).unwrap_or(0);
                let line = quote(&format!("{} is fallible", self.model.name(world)));
                (world, format!("`⊥` is no atom here, and a world that forces it forces everything; write {line}"))
            }
            Objection::RuleFails(rule, violation) => (violation.world, self.invalid(rule, violation)),
            Objection::Holds => (0, self.holds(goal)),
            Objection::Symbols | Objection::FactFails => (0, "this is no model of the calculus".into()),
        }
    }

    fn world(&self, at: usize) -> String {
        quote(&self.model.name(at))
    }

    fn element(&self, at: usize) -> String {
        quote(&self.model.elements[at])
    }

    fn formula(&self, formula: Formula) -> String {
        self.notation.quote(self.store, formula)
    }

    fn defect(&self, defect: &Defect) -> (usize, String) {
        match *defect {
            Defect::LostAtom(ref atom, below, at) => {
                let (atom, below, above) = (quote(atom), self.world(below), self.world(at));
                (
                    at,
                    format!(
                        "{atom} is lost on the way up: {below} forces it and lies below {above}, so {above} has to force it too"
                    ),
                )
            }
            Defect::LostFallibility(from, at) => {
                let (from, next) = (self.world(from), self.world(at));
                (at, format!("{from} is fallible and leads to {next}, so {next} has to be fallible too"))
            }
            Defect::Blind(at) => (at, format!("{} is fallible, so it has to see some world", self.world(at))),
            Defect::Empty(at) => {
                let line = quote(&format!("{} has d0", self.model.name(at)));
                (at, format!("{} has no element; a first-order model needs some, as in {line}", self.world(at)))
            }
            Defect::LostElement(element, from, at) => {
                let (element, from, next) = (self.element(element), self.world(from), self.world(at));
                (
                    at,
                    format!(
                        "{element} is lost on the way: {from} has it and leads to {next}, so {next} has to have it too"
                    ),
                )
            }
            Defect::NoValue(ref term, None, at) => {
                let line = quote(&format!("{term} is {}", self.model.elements[self.model.worlds[at].domain[0]]));
                (at, format!("{} has no value; give it one, as in {line}", quote(term)))
            }
            Defect::NoValue(ref term, Some(value), at) => {
                let (term, value, world) = (quote(term), self.element(value), self.world(at));
                (at, format!("{term} is {value}, so {world} has to have {value} too"))
            }
            Defect::Incongruent(ref equation, ref other, ref wanted, at) => {
                let given = list([equation].into_iter().chain(other).map(|atom| quote(atom)));
                (at, format!("{} forces {given}, so it has to force {} too", self.world(at), quote(wanted)))
            }
        }
    }

    /// A context is left out if it may as well be empty: it is only on the left, and holds everywhere or has no other occurrence.
    fn invalid(&self, rule: &Rule, Violation { world, valuation, elements, atoms }: &Violation) -> String {
        let is_everywhere = |worlds: &[usize]| worlds.len() == self.model.worlds.len();
        let [left, right] =
            Side::BOTH.map(|side| walk::variables(self.store, rule.rows().flat_map(|row| &row[side]).copied()));
        let is_alone =
            |context| left.iter().filter(|&it| it == context).count() == 1 && rule.conclusion().left.contains(context);
        let is_idle = |letter, worlds| {
            left.contains(letter) && !right.contains(letter) && (is_everywhere(worlds) || is_alone(letter))
        };
        let values = valuation.iter().filter(|(letter, worlds)| !is_idle(letter, worlds));
        let values = values.map(|(letter, worlds)| (self.formula(*letter), worlds));
        let values = values.chain(atoms.iter().map(|(atom, worlds)| (quote(atom), worlds)));
        let values = values.map(|(letter, worlds)| match &worlds[..] {
            [] => format!("{letter} holds nowhere"),
            _ if is_everywhere(worlds) => format!("{letter} holds everywhere"),
            _ => format!("{letter} holds at just {}", list(worlds.iter().map(|&at| self.world(at)))),
        });
        let values =
            elements.iter().map(|&(it, at)| format!("{} is {}", self.formula(it), self.element(at))).chain(values);
        let values = Some(list(values)).filter(|values| !values.is_empty()).map(|values| format!("if {values}, "));
        let premises = if rule.premises().is_empty() { "" } else { "its premises hold at all worlds and " };
        format!(
            "the rule {} of {} fails on this frame: {}{premises}{} fails at {}",
            quote(rule.name()),
            quote(&self.calculus.name),
            values.unwrap_or_default(),
            self.conclusion(rule),
            self.world(*world)
        )
    }

    fn conclusion(&self, rule: &Rule) -> String {
        match (rule.conclusion().sole(), &rule.conclusion().left[..]) {
            (Some(formula), &[context]) if self.store.variable(context) == Some(context) => self.formula(formula),
            _ => self.notation.quote_sequent(self.store, rule.conclusion()),
        }
    }

    fn holds(&self, goal: &Sequent) -> String {
        let first = self.world(0);
        let Some(truth) = self.model.truth(self.store, goal) else {
            return format!("the sequent holds at the first world, {first}");
        };
        let is_forced = |formula: &&Formula| truth.get(formula).is_some_and(|worlds| worlds[0]);
        let cause = match (goal.left.iter().find(|it| !is_forced(it)), goal.right.iter().find(is_forced)) {
            _ if self.model.worlds[0].is_fallible => "it is fallible, and so forces everything".into(),
            (Some(&lost), _) => {
                format!("it does not force the hypothesis {}{}", self.formula(lost), self.why(&truth, lost, 0))
            }
            (_, Some(&forced)) => format!("it forces {}{}", self.formula(forced), self.why(&truth, forced, 0)),
            (None, None) => "nothing fails there".into(),
        };
        let other = self.model.failing_world(self.store, goal).map(|other| self.world(other));
        let advice = other.map(|other| format!(". It fails at {other}, so put that line first"));
        format!("the sequent holds at the first world, {first}: {cause}{}", advice.unwrap_or_default())
    }

    /// Why world 0 forces a formula, or why it does not, as the end of a sentence.
    fn why(&self, truth: &Truth, formula: Formula, depth: usize) -> String {
        let (is_forced, shape) = (truth[&formula][0], self.store.shape(formula));
        let verb = if is_forced { "forces" } else { "does not force" };
        let cause = match shape {
            Shape::And(a, b) | Shape::Or(a, b) if is_forced == matches!(shape, Shape::Or(..)) => {
                let part = if truth[&a][0] == is_forced { a } else { b };
                let further = if depth < MAX_DEPTH { self.why(truth, part, depth + 1) } else { String::new() };
                Some(format!("it {verb} {}{further}", self.formula(part)))
            }
            Shape::And(a, b) => Some(format!("it forces both {} and {}", self.formula(a), self.formula(b))),
            Shape::Or(a, b) => Some(format!("it forces neither {} nor {}", self.formula(a), self.formula(b))),
            Shape::Imp(a, b) => Some(self.why_implication(truth, a, b)),
            Shape::Box(part) | Shape::Dia(part) | Shape::Prefix(_, part) => self.why_modal(&truth[&part], shape, part),
            Shape::Quantified(kind, _) => Some(self.why_quantified(formula, kind, is_forced)),
            Shape::Top
            | Shape::Bot
            | Shape::Atom(_)
            | Shape::Context(_)
            | Shape::Slot(_)
            | Shape::Constant(_)
            | Shape::Sign(_)
            | Shape::Apply(..)
            | Shape::Arguments(..)
            | Shape::Bound(_)
            | Shape::Infix(..) => None,
        };
        cause.map(|cause| format!(", since {cause}")).unwrap_or_default()
    }

    fn why_implication(&self, truth: &Truth, a: Formula, b: Formula) -> String {
        let later = self.model.later_worlds(0);
        let (antecedent, consequent, first) = (self.formula(a), self.formula(b), self.world(0));
        match later.iter().find(|&&at| truth[&a][at] && !truth[&b][at]) {
            Some(&at) if b == Formula::BOT => format!("{} forces {antecedent}", self.world(at)),
            Some(&at) => format!("{} forces {antecedent} and not {consequent}", self.world(at)),
            None if later.iter().all(|&at| !truth[&a][at]) => {
                format!("no world from {first} upward forces {antecedent}")
            }
            None => format!("every world from {first} upward that forces {antecedent} forces {consequent}"),
        }
    }

    fn why_quantified(&self, formula: Formula, kind: Quantifier, is_forced: bool) -> String {
        let first = self.world(0);
        match (kind, deciding_element(self.store, self.model, formula)) {
            (Quantifier::All, Some((at, element))) => {
                format!("it fails for {} at {}", self.element(element), self.world(at))
            }
            (Quantifier::Exists, Some((_, element))) => format!("{} is a witness", self.element(element)),
            _ if is_forced => format!("it holds of every element of every world from {first} upward"),
            _ => format!("no element of {first} is a witness"),
        }
    }

    fn why_modal(&self, forces_part: &[bool], shape: Shape, part: Formula) -> Option<String> {
        let (by, is_diamond) = self.model.relation(self.store, shape)?;
        let (part, first) = (self.formula(part), self.world(0));
        let mut later = self.model.later_worlds(0).into_iter().map(|at| (at, &self.model.worlds[at].sees[by]));
        Some(if is_diamond {
            match later.find(|(_, seen)| seen.iter().all(|&other| !forces_part[other])) {
                Some((at, _)) => format!("{} sees no world that forces {part}", self.world(at)),
                None => format!("every world from {first} upward sees one that forces {part}"),
            }
        } else {
            match later.find_map(|(at, seen)| Some((at, *seen.iter().find(|&&other| !forces_part[other])?))) {
                Some((at, other)) => {
                    format!("{} sees {}, which does not force {part}", self.world(at), self.world(other))
                }
                None => format!("no world from {first} upward sees one that fails to force {part}"),
            }
        })
    }
}
