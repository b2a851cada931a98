//! Writes formulas in a notation, with no more parentheses than a reader needs.

use super::formulas::{Notation, View};
use super::symbols::Operator;
use super::variables::Scope;
use crate::source::SHOWN;
use crate::statements::{Argument, MAX_POWER};
use harrop_grammar::Token;
use harrop_grammar::signs::Sign;
use harrop_grammar::spares::needs_gap;
use harrop_kernel::{Formula, Members, Rule, Sequent, Store};

/// The shortest run of one prefix operator that is written as a power.
const MIN_POWER: u32 = 5;

impl Notation<'_> {
    /// A part of `whole` that stands under these of its quantifiers, and the names of their variables.
    pub fn within(
        &self,
        store: &Store,
        whole: Formula,
        above: &[Formula],
        part: Formula,
        limit: usize,
    ) -> (String, Vec<String>) {
        let (mut scope, mut out) = (Scope::default(), String::new());
        let names = above.iter().map(|&quantified| scope.enter(self, store, whole, quantified).into()).collect();
        self.write_in(store, (whole, scope), part, limit, &mut out);
        (out, names)
    }

    /// The value of a letter, after the list of its places, such as `(x)` and `P(x) ∧ q`. Without places the list is empty.
    pub fn value(&self, store: &Store, letter: Formula, value: Formula, limit: usize) -> (String, String) {
        let arity = store.sign(letter).map_or(0, |sign| sign.arity);
        let (scope, mut out) = (Scope::of_places(self, store, value, arity.into()), String::new());
        let places: Vec<&str> = (0..arity.into()).map(|number| scope.name(number)).collect();
        let places = if arity == 0 { String::new() } else { format!("({})", places.join(", ")) };
        self.write_in(store, (value, scope), value, limit, &mut out);
        let is_bare = store.sign(value).is_some_and(|sign| sign.arity > 0);
        (places.clone(), if is_bare { out + &places } else { out })
    }

    /// Appends a formula, stopping with `…` once `out` has more than `limit` bytes. Says whether it is whole.
    pub fn write(&self, store: &Store, formula: Formula, limit: usize, out: &mut String) -> bool {
        self.write_in(store, (formula, Scope::default()), formula, limit, out)
    }

    fn write_in(
        &self,
        store: &Store,
        (whole, mut scope): (Formula, Scope),
        formula: Formula,
        limit: usize,
        out: &mut String,
    ) -> bool {
        let mut pending = Pending::from_iter([Next::Formula(formula, Place::Alone)]);
        // Where the last piece starts, if it is a prefix.
        let mut prefix = None;
        while let Some(next) = pending.pop() {
            if out.len() > limit {
                out.truncate(out.floor_char_boundary(limit));
                out.push('…');
                return false;
            }
            let (start, last) = (out.len(), prefix.take());
            match next {
                Next::Text(text) => out.push_str(text),
                Next::Operator(operator) => out.push_str(&self.operator(store, operator)),
                Next::EndOfScope => scope.leave(),
                Next::Argument(Argument { value, depth }) => {
                    (0..depth).for_each(|_| scope.pass());
                    pending.extend((0..depth).map(|_| Next::EndOfScope).chain([Next::Formula(value, Place::Alone)]));
                }
                Next::Formula(formula, _) if let Some((name, arguments)) = self.folded_in_scope(store, formula) => {
                    out.push_str(name);
                    push_arguments(arguments.into_iter(), &mut pending);
                }
                Next::Formula(formula, place) => {
                    let view = self.view(store, formula);
                    if !place.takes_bare(store, &view) {
                        out.push('(');
                        pending.push(Next::Text(")"));
                    }
                    prefix = matches!(view, View::Prefix(..)).then_some(start);
                    let variable = match view {
                        View::Quantified(..) => scope.enter(self, store, whole, formula),
                        View::Bound(number) => scope.name(number),
                        _ => "",
                    };
                    self.write_top(store, view, variable, limit, &mut pending, out);
                }
            }
            match last {
                Some(last) if out.len() == start => prefix = Some(last),
                Some(last) if needs_gap(&out[last..start], &out[start..]) => out.insert(start, ' '),
                _ => {}
            }
        }
        true
    }

    /// Writes what comes before a formula's first part, and leaves the rest pending. `variable` is the one that it binds or is.
    fn write_top(
        &self,
        store: &Store,
        view: View,
        variable: &str,
        limit: usize,
        pending: &mut Pending,
        out: &mut String,
    ) {
        match view {
            View::Name(name, arguments) => {
                out.push_str(&name[..name.floor_char_boundary(limit.saturating_add(4))]);
                push_arguments(arguments.iter().map(|&value| Argument { value, depth: 0 }), pending);
            }
            View::Bound(_) => out.push_str(variable),
            View::Quantified(sign, body) => {
                let written = self.sign(sign);
                out.extend([written, if written.is_ascii() { " " } else { "" }, variable, " "]);
                pending.extend([Next::EndOfScope, Next::Formula(body, Place::AfterPrefix)]);
            }
            View::Prefix(operator, part) => {
                let operand = self.write_prefix(store, operator, part, out);
                pending.push(Next::Formula(operand, Place::AfterPrefix));
            }
            View::Postfix(operator, part) => {
                pending.extend([Next::Operator(operator), Next::Formula(part, Place::BeforePostfix)]);
            }
            View::Infix(operator, left, right) => {
                pending.push(Next::Formula(right, Place::After(operator)));
                pending.extend([Next::Text(" "), Next::Operator(operator), Next::Text(" ")]);
                pending.push(Next::Formula(left, Place::Before(operator)));
            }
        }
    }

    /// Whether a formula's prefix operator only raises a power, and so takes no more room.
    pub(super) fn continues_power(&self, store: &Store, formula: Formula) -> bool {
        let View::Prefix(operator, _) = self.view(store, formula) else { return false };
        let inner = |&whole: &Formula| match self.view(store, whole) {
            View::Prefix(next, part) if next == operator => Some(part),
            _ => None,
        };
        std::iter::successors(inner(&formula), inner).nth(MIN_POWER as usize).is_some()
    }

    /// Writes a prefix operator, or a long run of it as a power, and gives what is left to write.
    fn write_prefix(&self, store: &Store, operator: Operator, part: Formula, out: &mut String) -> Formula {
        out.push_str(&self.operator(store, operator));
        let mut operand = part;
        let mut power = 1;
        while !self.spells_out_powers
            && power < MAX_POWER
            && let View::Prefix(next, inner) = self.view(store, operand)
            && next == operator
        {
            operand = inner;
            power += 1;
        }
        if power < MIN_POWER {
            return part;
        }
        out.push_str(&format!("^{power} "));
        operand
    }

    pub fn formula(&self, store: &Store, formula: Formula, limit: usize) -> String {
        let mut out = String::new();
        self.write(store, formula, limit, &mut out);
        out
    }

    /// A side of a sequent, cut short at `limit` bytes.
    pub fn members(&self, store: &Store, members: &[Formula], limit: usize) -> String {
        let mut out = String::new();
        for (at, &member) in members.iter().enumerate() {
            out.push_str(if at == 0 { "" } else { ", " });
            if !self.write(store, member, limit, &mut out) {
                break;
            }
        }
        out
    }

    /// Each side is cut short at `limit` bytes, so that the right side always shows.
    pub fn sequent(&self, store: &Store, sequent: &Sequent, limit: usize) -> String {
        let mut out = self.members(store, &sequent.left, limit);
        out.extend([if out.is_empty() { "" } else { " " }, self.symbol(Token::Arrow)]);
        if !sequent.right.is_empty() {
            out.extend([" ", &self.members(store, &sequent.right, limit)]);
        }
        out
    }

    /// Such as `atomic P, Q` or `fresh y`, unless the rule has no side condition.
    pub fn conditions(&self, store: &Store, rule: &Rule) -> Option<String> {
        let lists: [(&str, Members); 2] = [("atomic", rule.atomic().collect()), ("fresh", rule.fresh().collect())];
        let written =
            |(word, letters): &(&str, Members)| format!("{word} {}", self.members(store, letters, usize::MAX));
        lists.iter().filter(|list| !list.1.is_empty()).map(written).reduce(|first, second| format!("{first} {second}"))
    }

    /// A formula for a message.
    pub fn quote(&self, store: &Store, formula: Formula) -> String {
        format!("`{}`", self.formula(store, formula, SHOWN))
    }

    pub fn quote_sequent(&self, store: &Store, sequent: &Sequent) -> String {
        format!("`{}`", self.sequent(store, sequent, 2 * SHOWN))
    }
}

/// What is still to be written of a formula, last first.
type Pending = smallvec::SmallVec<[Next; 16]>;

enum Next {
    Text(&'static str),
    Operator(Operator),
    Formula(Formula, Place),
    Argument(Argument),
    EndOfScope,
}

/// Where a formula stands in a larger one.
#[derive(Clone, Copy)]
enum Place {
    Alone,
    AfterPrefix,
    BeforePostfix,
    Before(Operator),
    After(Operator),
}

impl Place {
    /// Whether a formula needs no parentheses here. Different infixes of a level always get them, as `∧` and `∨` do.
    fn takes_bare(self, store: &Store, view: &View) -> bool {
        match (self, view) {
            (Place::Alone, _) | (_, View::Name(..) | View::Postfix(..) | View::Bound(_)) => true,
            (Place::BeforePostfix, _) => false,
            (_, View::Prefix(..) | View::Quantified(..)) => true,
            // An equation needs none there, and is easier to read with them.
            (Place::AfterPrefix, _) => false,
            (Place::Before(Operator::Sign(outer)), &View::Infix(Operator::Sign(own), ..)) => level(own) >= level(outer),
            (Place::After(Operator::Sign(outer)), &View::Infix(Operator::Sign(own), ..)) => level(own) > level(outer),
            (_, View::Infix(Operator::Sign(_), ..)) => true,
            (Place::After(outer), &View::Infix(own, ..)) if outer == own => own != Operator::BuiltIn(Token::Iff),
            (Place::Before(outer) | Place::After(outer), View::Infix(own, ..)) => {
                own.is_tight(store) && !outer.is_tight(store)
            }
        }
    }
}

/// How tightly a sign between terms binds.
fn level(sign: Sign) -> u8 {
    u8::from(matches!(sign, Sign::Plus | Sign::Times)) + u8::from(sign == Sign::Times)
}

fn push_arguments(arguments: impl DoubleEndedIterator<Item = Argument> + ExactSizeIterator, pending: &mut Pending) {
    pending.push(Next::Text(if arguments.len() == 0 { "" } else { ")" }));
    for (at, argument) in arguments.enumerate().rev() {
        pending.extend([Next::Argument(argument), Next::Text(if at == 0 { "(" } else { ", " })]);
    }
}
