//! Writes formulas in the author's own notation: their spelling, and their `def`s folded back.

use crate::source::SHOWN;
use crate::statements::{Declaration, Defs, Kind, MAX_POWER, rows_of};
use harrop_grammar::ast::ExprKind;
use harrop_grammar::{Spelling, Token, tokens};
use harrop_kernel::{Formula, Members, Node, Sequent, Store};
use rustc_hash::FxHashMap;
use std::borrow::Cow;

/// How many of a declaration's tokens show which symbols its author likes.
const SAMPLE: usize = 500;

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
    pub names: FxHashMap<Formula, (String, Members)>,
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
        self.names.insert(formula, (name, Members::new()));
    }

    pub fn symbol(&self, token: Token) -> &'static str {
        let chosen = self.symbols.iter().find(|known| known.0 == token).map(|known| known.1);
        chosen.or(self.spelling.symbol(token)).unwrap_or_default()
    }

    fn folded(&self, store: &Store, formula: Formula) -> Option<View<'_>> {
        if let Some((name, arguments)) = self.names.get(&formula) {
            return Some(View::Name(name.into(), arguments.clone()));
        }
        let defs = self.defs.filter(|_| store.size(formula) > 1 && !store.is_opaque(formula))?;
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
        enum Next {
            Text(&'static str),
            /// A formula, and the connectives that need no parentheses in its place.
            Formula(Formula, &'static [Token]),
        }
        use Token::{And, Iff, Imp, Or};
        const ANY: &[Token] = &[And, Or, Imp, Iff];
        let mut stack = smallvec::SmallVec::<[Next; 16]>::from_iter([Next::Formula(formula, ANY)]);
        while let Some(next) = stack.pop() {
            if out.len() > limit {
                out.truncate(out.floor_char_boundary(limit));
                out.push('…');
                return false;
            }
            let (formula, bare) = match next {
                Next::Formula(formula, bare) => (formula, bare),
                Next::Text(text) => {
                    out.push_str(text);
                    continue;
                }
            };
            match self.view(store, formula) {
                View::Name(name, arguments) => {
                    out.push_str(&name[..name.floor_char_boundary(limit.saturating_add(4))]);
                    stack.push(Next::Text(if arguments.is_empty() { "" } else { ")" }));
                    for (at, &argument) in arguments.iter().enumerate().rev() {
                        stack.extend([Next::Formula(argument, ANY), Next::Text(if at == 0 { "(" } else { ", " })]);
                    }
                }
                View::Prefix(token, part) => {
                    let inner = |&part: &Formula| match self.view(store, part) {
                        View::Prefix(next, inner) if next == token => Some(inner),
                        _ => None,
                    };
                    let longest = if self.spells_out_powers { 0 } else { MAX_POWER as usize };
                    let run = std::iter::successors(Some(part), inner).take(longest).enumerate().last();
                    out.push_str(self.symbol(token));
                    let run = run.filter(|run| run.0 >= 4).inspect(|run| out.push_str(&format!("^{} ", run.0 + 1)));
                    stack.push(Next::Formula(run.map_or(part, |run| run.1), &[]));
                }
                View::Infix(token, left, right) => {
                    let (on_left, on_right): (&[Token], &[Token]) = match token {
                        And => (&[], &[And]),
                        Or => (&[], &[Or]),
                        Imp => (&[And, Or], &[And, Or, Imp]),
                        _ => (&[And, Or], &[And, Or]),
                    };
                    if !bare.contains(&token) {
                        out.push('(');
                        stack.push(Next::Text(")"));
                    }
                    let middle = [" ", self.symbol(token), " "].map(Next::Text);
                    stack.extend(
                        [Next::Formula(right, on_right)]
                            .into_iter()
                            .chain(middle)
                            .chain([Next::Formula(left, on_left)]),
                    );
                }
            }
        }
        true
    }

    pub fn formula(&self, store: &Store, formula: Formula, limit: usize) -> String {
        let mut out = String::new();
        self.write(store, formula, limit, &mut out);
        out
    }

    /// Each side is cut short at `limit` bytes, so that the right side always shows.
    pub fn sequent(&self, store: &Store, sequent: &Sequent, limit: usize) -> String {
        let mut out = String::new();
        for (at, &member) in sequent.left.iter().enumerate() {
            out.push_str(if at == 0 { "" } else { ", " });
            if !self.write(store, member, limit, &mut out) {
                break;
            }
        }
        out.extend([if out.is_empty() { "" } else { " " }, self.symbol(Token::Arrow)]);
        if let Some(right) = sequent.right {
            out.push(' ');
            self.write(store, right, limit.saturating_add(out.len()), &mut out);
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

/// The first spelling of each symbol in a text.
fn chosen_symbols(text: &str) -> Vec<(Token, &'static str)> {
    let mut chosen = Vec::new();
    for (token, span) in tokens(text).take(SAMPLE) {
        if chosen.iter().all(|&(known, _)| known != token) {
            let spelling = harrop_grammar::symbols::SPELLINGS.into_iter().find(|&known| known == span.of(text));
            chosen.extend(spelling.map(|spelling| (token, spelling)));
        }
    }
    chosen
}

/// The formulas that a statement writes as `def`s, each with that name and its arguments.
fn defs_in_statement(declaration: Declaration) -> FxHashMap<Formula, (String, Members)> {
    let tree = declaration.tree();
    let mut lower = declaration.lower();
    // The statement's formulas are all in the frozen store, so this copy gains none that matter.
    let mut store = declaration.store.clone();
    let mut names = FxHashMap::default();
    for &member in rows_of(tree).iter().flat_map(|row| tree[row.left].iter().chain(&tree[row.right])) {
        let Ok(_) = lower.member(&mut store, member) else { continue };
        let values: FxHashMap<u32, Formula> = lower.parts(member).map(|(id, value)| (id.0, value)).collect();
        for (id, value) in lower.parts(member) {
            if let ExprKind::Name(_, arguments) = tree[id].kind
                && !matches!(store.node(value), Node::Atom(_) | Node::Context(_))
                && let Some(name) = tree[id].name()
            {
                let arguments: Members = tree[arguments].iter().map(|argument| values[&argument.0]).collect();
                if arguments.iter().all(|&argument| store.size(argument) < store.size(value)) {
                    names.entry(value).or_insert((lower.name(name).into(), arguments));
                }
            }
        }
    }
    names
}
