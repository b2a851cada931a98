//! Writes formulas in the author's own notation: their spelling, and their `def`s folded back.

use super::symbols::{Chosen, Operator};
use super::variables::{Scope, bound_names_of};
use crate::source::SHOWN;
use crate::statements::{Argument, BoundNames, Declaration, Defs, Kind, MAX_POWER, rows_of};
use harrop_grammar::ast::ExprKind;
use harrop_grammar::signs::Sign;
use harrop_grammar::spares::needs_gap;
use harrop_grammar::{Spelling, Token};
use harrop_kernel::{Formula, Members, Name, Quantifier, Rule, Sequent, Shape, Store};
use harrop_theory::formulas::terms::{self, Builtin, Numerals};
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;
use std::cell::{OnceCell, RefCell};

/// The shortest run of one prefix operator that is written as a power.
const MIN_POWER: u32 = 5;

/// A `def`, as it is written in place of a formula.
struct Folded {
    name: String,
    arguments: Members,
}

/// How a formula is written at its top.
pub enum View<'a> {
    /// An atom, a constant, a sign, a numeral or a `def`, with its arguments.
    Name(Cow<'a, str>, Members),
    Prefix(Operator, Formula),
    Postfix(Operator, Formula),
    Infix(Operator, Formula, Formula),
    /// With its body.
    Quantified(Sign, Formula),
    Bound(u32),
}

impl View<'_> {
    pub fn parts(&self) -> Members {
        match *self {
            View::Name(_, ref arguments) => arguments.clone(),
            View::Prefix(_, part) | View::Postfix(_, part) | View::Quantified(_, part) => Members::from_slice(&[part]),
            View::Bound(_) => Members::new(),
            View::Infix(_, left, right) => Members::from_slice(&[left, right]),
        }
    }
}

#[derive(Default)]
pub struct Notation<'a> {
    pub spelling: Spelling,
    /// Names that come before any other: those that the statement uses, and those made for new text.
    names: FxHashMap<Formula, Folded>,
    /// Whether `□□□□□p` is written in full, and not as a power.
    pub spells_out_powers: bool,
    symbols: Chosen<'a>,
    defs: Option<Defs<'a>>,
    declaration: Option<Declaration<'a>>,
    reserved: FxHashSet<String>,
    bound_names: OnceCell<BoundNames>,
    numerals: RefCell<Numerals>,
}

impl<'a> Notation<'a> {
    /// Unicode, with no `def`s and no powers.
    pub fn plain() -> Notation<'a> {
        Notation { spells_out_powers: true, ..Notation::default() }
    }

    /// The notation of one declaration.
    pub fn of(declaration: Declaration<'a>) -> Notation<'a> {
        let defs = declaration.scope.defs();
        let is_sound =
            declaration.statement.entity.as_ref().is_some_and(|entity| !matches!(entity.kind, Kind::Broken(_)));
        Notation {
            spelling: Spelling::of(declaration.text),
            names: if is_sound && !defs.is_empty() { defs_in_statement(declaration) } else { FxHashMap::default() },
            declaration: Some(declaration),
            symbols: Chosen::of(declaration.text),
            defs: Some(defs),
            ..Notation::default()
        }
    }

    pub(super) fn bound_names(&self) -> &BoundNames {
        self.bound_names.get_or_init(|| self.declaration.map(bound_names_of).unwrap_or_default())
    }

    /// For the quantifiers that it has no name for, takes those of another notation.
    pub fn borrow_bound_names(&mut self, other: &Notation) {
        let mut names = self.bound_names().clone();
        names.extend(other.bound_names());
        self.bound_names = names.into();
    }

    /// Takes these names for those of symbols, whatever its scope is.
    pub fn reserve(&mut self, symbols: &[&str]) {
        self.reserved.extend(symbols.iter().map(|&name| name.into()));
    }

    /// Whether a `def` or a symbol has this name.
    pub(super) fn is_declared(&self, name: &str) -> bool {
        self.defs.is_some_and(|defs| defs.has(name)) || self.reserved.contains(name)
    }

    /// The name that has been made for a formula or a letter.
    pub(super) fn given_name(&self, formula: Formula) -> Option<&str> {
        self.names.get(&formula).map(|folded| &*folded.name)
    }

    pub(super) fn numeral(&self, store: &Store, term: Formula) -> Option<usize> {
        store.is_first_order(term).then(|| self.numerals.borrow_mut().value(store, term))?
    }

    /// For a symbol that the declaration does not have, takes the spelling of its file.
    pub fn borrow_symbols(&mut self, file: &str) {
        self.symbols.borrow(file, self.spelling);
    }

    /// From now on, writes a formula by this name.
    pub(super) fn name(&mut self, formula: Formula, name: String) {
        self.names.insert(formula, Folded { name, arguments: Members::new() });
    }

    /// The name of an atom that has no other, if a `def` has taken it.
    pub(super) fn hidden_atom<'s>(&self, store: &'s Store, formula: Formula) -> Option<&'s str> {
        let Shape::Atom(atom) = store.shape(formula) else { return None };
        Some(store.text(atom))
            .filter(|name| !self.names.contains_key(&formula) && self.defs.is_some_and(|defs| defs.has(name)))
    }

    pub fn symbol(&self, token: Token) -> &'static str {
        self.symbols.built_in(token).or(self.spelling.symbol(token)).unwrap_or_default()
    }

    pub fn spare<'s>(&'s self, store: &'s Store, name: Name) -> Cow<'s, str> {
        self.symbols.spare(store.text(name), self.spelling)
    }

    pub fn sign(&self, sign: Sign) -> &'static str {
        self.symbols.sign(sign, self.spelling)
    }

    fn operator<'s>(&'s self, store: &'s Store, operator: Operator) -> Cow<'s, str> {
        match operator {
            Operator::BuiltIn(token) => self.symbol(token).into(),
            Operator::Spare(name) => self.spare(store, name),
            Operator::Sign(sign) => self.sign(sign).into(),
        }
    }

    fn folded(&self, store: &Store, formula: Formula) -> Option<View<'_>> {
        if let Some(Folded { name, arguments }) = self.names.get(&formula) {
            return Some(View::Name(name.into(), arguments.clone()));
        }
        let defs = self.defs.filter(|_| store.size(formula) > 1 && !store.has_context(formula))?;
        defs.fold(store, formula).map(|(name, arguments)| View::Name(name.into(), arguments))
    }

    /// For a formula with variables that are bound around it.
    fn folded_in_scope(&self, store: &Store, formula: Formula) -> Option<(&str, Vec<Argument>)> {
        self.defs.filter(|_| store.loose(formula) > 0 && !store.has_context(formula))?.fold_anywhere(store, formula)
    }

    pub fn view<'s>(&'s self, store: &'s Store, formula: Formula) -> View<'s> {
        use Operator::{BuiltIn, Spare};
        let name = |text: Cow<'s, str>| View::Name(text, Members::new());
        self.folded(store, formula).unwrap_or_else(|| match store.shape(formula) {
            Shape::Top => name(self.symbol(Token::Top).into()),
            Shape::Bot => name(self.symbol(Token::Bot).into()),
            Shape::Atom(atom) | Shape::Constant(atom) => name(store.text(atom).into()),
            Shape::Context(context) | Shape::Slot(context) => name(self.spelling.respell(store.text(context))),
            Shape::Box(inner) => View::Prefix(BuiltIn(Token::Box), inner),
            Shape::Dia(inner) => View::Prefix(BuiltIn(Token::Dia), inner),
            Shape::Prefix(spare, inner) if Spare(spare).is_postfix(store) => View::Postfix(Spare(spare), inner),
            Shape::Prefix(spare, inner) => View::Prefix(Spare(spare), inner),
            Shape::Infix(spare, a, b) => View::Infix(Spare(spare), a, b),
            Shape::Sign(_) | Shape::Apply(..) | Shape::Arguments(..) => self.applied(store, formula),
            Shape::Bound(number) => View::Bound(number),
            Shape::Quantified(Quantifier::All, body) => View::Quantified(Sign::ForAll, body),
            Shape::Quantified(Quantifier::Exists, body) => View::Quantified(Sign::Exists, body),
            Shape::Imp(inner, Formula::BOT) if let Some((a, b)) = terms::sides(store, inner) => {
                View::Infix(Operator::Sign(Sign::Unequal), a, b)
            }
            Shape::Imp(inner, Formula::BOT) => View::Prefix(BuiltIn(Token::Not), inner),
            Shape::Imp(a, b) => View::Infix(BuiltIn(Token::Imp), a, b),
            Shape::Or(a, b) => View::Infix(BuiltIn(Token::Or), a, b),
            Shape::And(a, b) => match store.shape(a) {
                Shape::Imp(p, q) if p != q && store.shape(b) == Shape::Imp(q, p) => {
                    View::Infix(BuiltIn(Token::Iff), p, q)
                }
                _ => View::Infix(BuiltIn(Token::And), a, b),
            },
        })
    }

    /// For a sign with its arguments.
    fn applied<'s>(&'s self, store: &'s Store, formula: Formula) -> View<'s> {
        let arguments = store.arguments(formula);
        let infix = |sign| View::Infix(Operator::Sign(sign), arguments[0], arguments[1]);
        match Builtin::heading(store, formula) {
            Some(Builtin::Successor) if let Some(value) = self.numeral(store, formula) => {
                View::Name(value.to_string().into(), Members::new())
            }
            Some(Builtin::Equal) if arguments.len() == 2 => infix(Sign::Equal),
            Some(Builtin::Plus) if arguments.len() == 2 => infix(Sign::Plus),
            Some(Builtin::Times) if arguments.len() == 2 => infix(Sign::Times),
            _ => View::Name(self.name_of(store, store.head(formula)).into(), arguments),
        }
    }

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

/// The formulas that a statement writes as `def`s, each with that name and its arguments.
fn defs_in_statement(declaration: Declaration) -> FxHashMap<Formula, Folded> {
    let tree = declaration.tree();
    let mut lower = declaration.lower();
    // The statement's formulas are all in the frozen store, so this copy gains none that matter.
    let mut store = declaration.store.clone();
    let mut names = FxHashMap::default();
    for &member in rows_of(tree).iter().flat_map(|row| tree[row.left].iter().chain(&tree[row.right])) {
        let Ok(_) = lower.member(&mut store, member) else { continue };
        for id in tree.subtree(member) {
            let value = lower.value(id);
            if let ExprKind::Name(_, arguments) = tree[id].kind
                && !matches!(store.shape(value), Shape::Atom(_) | Shape::Context(_) | Shape::Constant(_))
                && let Some(name) = tree[id].name().filter(|&name| lower.def(name).is_some())
            {
                let arguments: Members = tree[arguments].iter().map(|&argument| lower.value(argument)).collect();
                if arguments.iter().all(|&argument| store.size(argument) < store.size(value)) {
                    names.entry(value).or_insert(Folded { name: lower.name(name).into(), arguments });
                }
            }
        }
    }
    names
}
