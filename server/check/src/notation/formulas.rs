//! Writes formulas in the author's own notation: their spelling, and their `def`s folded back.

use crate::source::SHOWN;
use crate::statements::{Declaration, Defs, Kind, MAX_POWER, rows_of};
use harrop_grammar::ast::ExprKind;
use harrop_grammar::spares::SPARES;
use harrop_grammar::{Spelling, Token, tokens};
use harrop_kernel::{Formula, Members, Node, Sequent, Spare, Store};
use rustc_hash::FxHashMap;
use std::borrow::Cow;

/// How many of a declaration's tokens show which symbols its author likes.
const SAMPLE: usize = 500;

/// The shortest run of one prefix operator that is written as a power.
const MIN_POWER: u32 = 5;

/// A `def`, as it is written in place of a formula.
struct Folded {
    name: String,
    arguments: Members,
}

/// How a formula is written at its top.
pub enum View<'a> {
    /// An atom, a constant or a `def`, with its arguments.
    Name(Cow<'a, str>, Members),
    Prefix(Token, Formula),
    Infix(Token, Formula, Formula),
}

impl View<'_> {
    pub fn parts(&self) -> Members {
        match *self {
            View::Name(_, ref arguments) => arguments.clone(),
            View::Prefix(_, part) => Members::from_slice(&[part]),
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
    /// The author's choice among the spellings of a symbol.
    symbols: Vec<(Token, &'static str)>,
    defs: Option<Defs<'a>>,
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
            spells_out_powers: false,
            symbols: chosen_symbols(declaration.text),
            defs: Some(defs),
        }
    }

    /// From now on, writes a formula by this name.
    pub(super) fn name(&mut self, formula: Formula, name: String) {
        self.names.insert(formula, Folded { name, arguments: Members::new() });
    }

    /// The name of an atom that has no other, if a `def` has taken it.
    pub(super) fn hidden_atom<'s>(&self, store: &'s Store, formula: Formula) -> Option<&'s str> {
        let Node::Atom(atom) = store.node(formula) else { return None };
        Some(store.text(atom))
            .filter(|name| !self.names.contains_key(&formula) && self.defs.is_some_and(|defs| defs.has(name)))
    }

    pub fn symbol(&self, token: Token) -> &'static str {
        let chosen = self.symbols.iter().find_map(|&(known, spelling)| (known == token).then_some(spelling));
        chosen.or(self.spelling.symbol(token)).unwrap_or_default()
    }

    fn folded(&self, store: &Store, formula: Formula) -> Option<View<'_>> {
        if let Some(Folded { name, arguments }) = self.names.get(&formula) {
            return Some(View::Name(name.into(), arguments.clone()));
        }
        let defs = self.defs.filter(|_| store.size(formula) > 1 && !store.has_context(formula))?;
        defs.fold(store, formula).map(|(name, arguments)| View::Name(name.into(), arguments))
    }

    pub fn view<'s>(&'s self, store: &'s Store, formula: Formula) -> View<'s> {
        let name = |text: Cow<'s, str>| View::Name(text, Members::new());
        self.folded(store, formula).unwrap_or_else(|| match store.node(formula) {
            Node::Top => name(self.symbol(Token::Top).into()),
            Node::Bot => name(self.symbol(Token::Bot).into()),
            Node::Atom(atom) => name(store.text(atom).into()),
            Node::Context(context) | Node::Slot(context) => name(self.spelling.respell(store.text(context))),
            Node::Box(inner) => View::Prefix(Token::Box, inner),
            Node::Dia(inner) => View::Prefix(Token::Dia, inner),
            Node::Prefix(spare, inner) => View::Prefix(token_of(spare), inner),
            Node::Infix(spare, a, b) => View::Infix(token_of(spare), a, b),
            Node::Imp(inner, Formula::BOT) => View::Prefix(Token::Not, inner),
            Node::Imp(a, b) => View::Infix(Token::Imp, a, b),
            Node::Or(a, b) => View::Infix(Token::Or, a, b),
            Node::And(a, b) => match store.node(a) {
                Node::Imp(p, q) if p != q && store.node(b) == Node::Imp(q, p) => View::Infix(Token::Iff, p, q),
                _ => View::Infix(Token::And, a, b),
            },
        })
    }

    /// Appends a formula, stopping with `…` once `out` has more than `limit` bytes. Says whether it is whole.
    pub fn write(&self, store: &Store, formula: Formula, limit: usize, out: &mut String) -> bool {
        let mut pending = Pending::from_iter([Next::Formula(formula, Place::Alone)]);
        while let Some(next) = pending.pop() {
            if out.len() > limit {
                out.truncate(out.floor_char_boundary(limit));
                out.push('…');
                return false;
            }
            match next {
                Next::Text(text) => out.push_str(text),
                Next::Formula(formula, place) => match self.view(store, formula) {
                    View::Name(name, arguments) => {
                        out.push_str(&name[..name.floor_char_boundary(limit.saturating_add(4))]);
                        push_arguments(&arguments, &mut pending);
                    }
                    View::Prefix(token, part) => {
                        let operand = self.write_prefix(store, token, part, out);
                        pending.push(Next::Formula(operand, Place::AfterPrefix));
                    }
                    View::Infix(token, left, right) => {
                        if !place.takes_bare(token) {
                            out.push('(');
                            pending.push(Next::Text(")"));
                        }
                        pending.push(Next::Formula(right, Place::After(token)));
                        pending.extend([" ", self.symbol(token), " "].map(Next::Text));
                        pending.push(Next::Formula(left, Place::Before(token)));
                    }
                },
            }
        }
        true
    }

    /// Whether a formula's prefix operator only raises a power, and so takes no more room.
    pub(super) fn continues_power(&self, store: &Store, formula: Formula) -> bool {
        let View::Prefix(token, _) = self.view(store, formula) else { return false };
        let inner = |&whole: &Formula| match self.view(store, whole) {
            View::Prefix(next, part) if next == token => Some(part),
            _ => None,
        };
        std::iter::successors(inner(&formula), inner).nth(MIN_POWER as usize).is_some()
    }

    /// Writes a prefix operator, or a long run of it as a power, and gives what is left to write.
    fn write_prefix(&self, store: &Store, token: Token, part: Formula, out: &mut String) -> Formula {
        out.push_str(self.symbol(token));
        let mut operand = part;
        let mut power = 1;
        while !self.spells_out_powers
            && power < MAX_POWER
            && let View::Prefix(next, inner) = self.view(store, operand)
            && next == token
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
    Formula(Formula, Place),
}

/// Where a formula stands in a larger one.
#[derive(Clone, Copy)]
enum Place {
    Alone,
    AfterPrefix,
    Before(Token),
    After(Token),
}

impl Place {
    /// Whether a connective needs no parentheses here. Different ones of a level always get them, as `∧` and `∨` do.
    fn takes_bare(self, connective: Token) -> bool {
        let is_tight = |token: Token| matches!(token.kind(), Token::And | Token::Or);
        match self {
            Place::Alone => true,
            Place::AfterPrefix => false,
            Place::After(outer) if outer == connective => connective != Token::Iff,
            Place::Before(outer) | Place::After(outer) => is_tight(connective) && !is_tight(outer),
        }
    }
}

pub fn token_of(spare: Spare) -> Token {
    SPARES.get(usize::from(spare.0)).map_or(Token::Unknown, |spare| spare.token)
}

fn push_arguments(arguments: &[Formula], pending: &mut Pending) {
    pending.push(Next::Text(if arguments.is_empty() { "" } else { ")" }));
    for (at, &argument) in arguments.iter().enumerate().rev() {
        pending.extend([Next::Formula(argument, Place::Alone), Next::Text(if at == 0 { "(" } else { ", " })]);
    }
}

/// The first spelling of each symbol in a text.
fn chosen_symbols(text: &str) -> Vec<(Token, &'static str)> {
    let mut chosen = Vec::new();
    for (token, span) in tokens(text).take(SAMPLE) {
        if chosen.iter().all(|&(known, _)| known != token) {
            let spare = token.spare().into_iter().flat_map(|spare| [spare.unicode, spare.ascii]);
            let spelling = spare.chain(harrop_grammar::symbols::SPELLINGS).find(|&known| known == span.of(text));
            chosen.extend(spelling.map(|spelling| (token, spelling)));
        }
    }
    chosen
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
                && !matches!(store.node(value), Node::Atom(_) | Node::Context(_))
                && let Some(name) = tree[id].name()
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
