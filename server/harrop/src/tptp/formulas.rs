//! Writes `fof` formulas as Harrop's.
//!
//! A name keeps its spelling where it can. One that Harrop reserves, or that has another kind or arity elsewhere, gains a `_`.

use super::Fault;
use harrop_analysis::names;
use std::collections::{HashMap, HashSet};
use tptp::common::{self, AtomicWord, NonassocConnective};
use tptp::fof::*;

type Written<'a> = Result<String, Fault<'a>>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    Variable,
    Function(usize),
    Predicate(usize),
}

#[derive(Default)]
pub(super) struct Translator {
    pub has_equality: bool,
    names: HashMap<(String, Kind), String>,
    taken: HashSet<String>,
    /// The variables that are bound at the place that is being written, and those that have been free so far.
    bound: Vec<String>,
    free: Vec<String>,
}

impl Translator {
    /// TPTP allows no free variable, but some problems of the ILTP library have one. It is universal.
    pub fn formula<'a>(&mut self, formula: &Formula<'a>) -> Written<'a> {
        let mut logic = &formula.0;
        while let LogicFormula::Unitary(UnitaryFormula::Parenthesised(inner)) = logic {
            logic = inner;
        }
        let body = self.logic(logic)?;
        let binders: String = self.free.drain(..).map(|name| format!("∀{name} ")).collect();
        Ok(if binders.is_empty() { body } else { format!("{binders}({body})") })
    }

    fn name(&mut self, given: &str, kind: Kind) -> String {
        let new = |(given, _): &(String, Kind)| {
            let plain = given.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
            let stem = if plain.starts_with(|c: char| c.is_ascii_alphabetic()) { plain } else { format!("n{plain}") };
            let is_reserved = |name: &str| {
                !names::is_name(name) || !names::is_atom(name) || matches!(name, "S" | "forall" | "exists")
            };
            let mut spellings =
                ["", "_"].into_iter().map(String::from).chain((2..).map(|number| format!("_v{number}")));
            let is_free = |name: &String| !is_reserved(name) && self.taken.insert(name.clone());
            spellings.by_ref().map(|end| format!("{stem}{end}")).find(is_free).unwrap_or_default()
        };
        self.names.entry((given.into(), kind)).or_insert_with_key(new).clone()
    }

    fn logic<'a>(&mut self, formula: &LogicFormula<'a>) -> Written<'a> {
        let mut joined = |parts: &[UnitFormula<'a>], between| {
            parts.iter().map(|part| self.unit(part)).collect::<Result<Vec<_>, _>>().map(|parts| parts.join(between))
        };
        match formula {
            LogicFormula::Unary(unary) => self.unary(unary),
            LogicFormula::Unitary(unitary) => self.unitary(unitary),
            LogicFormula::Binary(BinaryFormula::Assoc(BinaryAssoc::And(parts))) => joined(&parts.0, " ∧ "),
            LogicFormula::Binary(BinaryFormula::Assoc(BinaryAssoc::Or(parts))) => joined(&parts.0, " ∨ "),
            LogicFormula::Binary(BinaryFormula::Nonassoc(BinaryNonassoc { left, op, right })) => {
                let (a, b) = (self.unit(left)?, self.unit(right)?);
                Ok(match op {
                    NonassocConnective::LRImplies => format!("{a} → {b}"),
                    NonassocConnective::RLImplies => format!("{b} → {a}"),
                    NonassocConnective::Equivalent => format!("{a} ↔ {b}"),
                    NonassocConnective::NotEquivalent => format!("¬({a} ↔ {b})"),
                    NonassocConnective::NotOr => format!("¬({a} ∨ {b})"),
                    NonassocConnective::NotAnd => format!("¬({a} ∧ {b})"),
                })
            }
        }
    }

    fn unit<'a>(&mut self, formula: &UnitFormula<'a>) -> Written<'a> {
        match formula {
            UnitFormula::Unary(unary) => self.unary(unary),
            UnitFormula::Unitary(unitary) => self.unitary(unitary),
        }
    }

    fn unary<'a>(&mut self, formula: &UnaryFormula<'a>) -> Written<'a> {
        match formula {
            UnaryFormula::Unary(_, operand) => Ok(format!("¬{}", self.unit(operand)?)),
            UnaryFormula::InfixUnary(InfixUnary { left, right, .. }) => self.equation(left, "≠", right),
        }
    }

    fn unitary<'a>(&mut self, formula: &UnitaryFormula<'a>) -> Written<'a> {
        match formula {
            UnitaryFormula::Parenthesised(inner) if matches!(**inner, LogicFormula::Binary(_)) => {
                Ok(format!("({})", self.logic(inner)?))
            }
            UnitaryFormula::Parenthesised(inner) => self.logic(inner),
            UnitaryFormula::Atomic(atom) => self.atom(atom),
            UnitaryFormula::Quantified(QuantifiedFormula { quantifier, bound, formula }) => {
                let (sign, outer) = (if *quantifier == Quantifier::Forall { '∀' } else { '∃' }, self.bound.len());
                let names: Vec<String> = bound.0.iter().map(|it| self.name(it.0.0, Kind::Variable)).collect();
                let binders: String = names.iter().map(|name| format!("{sign}{name} ")).collect();
                self.bound.extend(names);
                let body = self.unit(formula)?;
                self.bound.truncate(outer);
                Ok(binders + &body)
            }
        }
    }

    fn atom<'a>(&mut self, atom: &AtomicFormula<'a>) -> Written<'a> {
        match atom {
            AtomicFormula::Plain(plain) => self.applied(&plain.0, Kind::Predicate),
            AtomicFormula::System(system) => Err(interpreted(system_word(&system.0))),
            AtomicFormula::Defined(DefinedAtomicFormula::Infix(infix)) => self.equation(&infix.left, "=", &infix.right),
            AtomicFormula::Defined(DefinedAtomicFormula::Plain(plain)) => match (defined_word(&plain.0), &plain.0) {
                ("true", DefinedPlainTerm::Constant(_)) => Ok("⊤".into()),
                ("false", DefinedPlainTerm::Constant(_)) => Ok("⊥".into()),
                (word, _) => Err(interpreted(word)),
            },
        }
    }

    fn equation<'a>(&mut self, left: &Term<'a>, sign: &str, right: &Term<'a>) -> Written<'a> {
        self.has_equality = true;
        Ok(format!("({} {sign} {})", self.term(left)?, self.term(right)?))
    }

    fn term<'a>(&mut self, term: &Term<'a>) -> Written<'a> {
        match term {
            Term::Variable(variable) => {
                let name = self.name(variable.0.0, Kind::Variable);
                if !self.bound.contains(&name) && !self.free.contains(&name) {
                    self.free.push(name.clone());
                }
                Ok(name)
            }
            Term::Function(function) => match &**function {
                FunctionTerm::Plain(plain) => self.applied(plain, Kind::Function),
                FunctionTerm::System(system) => Err(interpreted(system_word(system))),
                FunctionTerm::Defined(DefinedTerm::Atomic(atomic)) => Err(interpreted(defined_word(&atomic.0))),
                FunctionTerm::Defined(DefinedTerm::Defined(defined)) => Err(interpreted(match defined {
                    common::DefinedTerm::Distinct(object) => object.0,
                    common::DefinedTerm::Number(common::Number::Integer(number)) => number.0,
                    common::DefinedTerm::Number(common::Number::Rational(number)) => number.0,
                    common::DefinedTerm::Number(common::Number::Real(number)) => number.0,
                })),
            },
        }
    }

    fn applied<'a>(&mut self, term: &PlainTerm<'a>, kind: fn(usize) -> Kind) -> Written<'a> {
        let (functor, arguments) = match term {
            PlainTerm::Constant(constant) => (&constant.0, &[][..]),
            PlainTerm::Function(functor, arguments) => (functor, &arguments.0[..]),
        };
        let word = match &functor.0 {
            AtomicWord::Lower(word) => word.0,
            AtomicWord::SingleQuoted(word) => word.0,
        };
        let name = self.name(word, kind(arguments.len()));
        let arguments: Vec<String> = arguments.iter().map(|argument| self.term(argument)).collect::<Result<_, _>>()?;
        Ok(if arguments.is_empty() { name } else { format!("{name}({})", arguments.join(", ")) })
    }
}

fn defined_word<'a>(term: &DefinedPlainTerm<'a>) -> &'a str {
    match term {
        DefinedPlainTerm::Constant(constant) => constant.0.0.0.0.0,
        DefinedPlainTerm::Function(functor, _) => functor.0.0.0.0,
    }
}

fn system_word<'a>(term: &SystemTerm<'a>) -> &'a str {
    match term {
        SystemTerm::Constant(constant) => constant.0.0.0.0.0,
        SystemTerm::Function(functor, _) => functor.0.0.0.0,
    }
}

fn interpreted(place: &str) -> Fault<'_> {
    let message = "this has a fixed meaning in TPTP, and Harrop knows only that of `=`, `$true` and `$false`";
    Fault { status: "Inappropriate", place, message: message.into() }
}
