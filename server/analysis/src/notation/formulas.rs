//! Writes formulas in the author's own notation: their spelling, and their `def`s folded back.

use crate::source::SHOWN;
use crate::statements::{Def, Entity, Kind, MAX_POWER, Outline};
use crate::workspace::Env;
use harrop_grammar::ast::{Declaration, ExprKind};
use harrop_grammar::{Spelling, Token};
use harrop_kernel::{Formula, Members, Node, Sequent, Store};
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;

/// How many `def`s with parameters are tried on one formula, the latest first.
const MAX_PATTERNS: usize = 32;

/// How many symbols the match of one `def` may compare.
const MAX_MATCH: usize = 500;

/// A file's `def`s, indexed for folding. The numbers are positions in its scope.
#[derive(Default)]
pub struct Folding {
    constants: FxHashMap<Formula, u32>,
    patterns: Vec<u32>,
}

impl Folding {
    fn new(outline: &Outline) -> Folding {
        let mut folding = Folding::default();
        for (at, entry) in outline.scope.entries.iter().enumerate() {
            match &entry.entity.kind {
                // A name for a single symbol would hide more than it shows.
                Kind::Def(def) if outline.shared.store.size(def.body) == 1 => {}
                Kind::Def(def) if def.parameters.is_empty() => {
                    _ = folding.constants.entry(def.body).or_insert(at as u32)
                }
                Kind::Def(_) => folding.patterns.push(at as u32),
                _ => {}
            }
        }
        folding
    }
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
    pub names: FxHashMap<Formula, (String, Members)>,
    /// Whether `□□□□□p` is written in full, and not as a power.
    pub spells_out_powers: bool,
    /// The author's choice among the spellings of a symbol.
    symbols: Vec<(Token, &'static str)>,
    scope: Option<(&'a Outline, usize)>,
}

impl<'a> Notation<'a> {
    /// Unicode, with no `def`s and no powers.
    pub fn plain() -> Notation<'a> {
        Notation { spells_out_powers: true, ..Notation::default() }
    }

    /// The notation of one declaration.
    pub fn of(env: &Env<'a>) -> Notation<'a> {
        let (tree, mut lower) = (env.tree(), env.lower());
        let mut notation =
            Notation { spelling: Spelling::of(env.text()), scope: Some((env.outline, env.at)), ..Notation::default() };
        for (token, span) in harrop_grammar::tokens(env.text()).take(500) {
            if notation.symbols.iter().all(|known| known.0 != token) {
                notation.symbols.extend(
                    harrop_grammar::symbols::SPELLINGS
                        .iter()
                        .find(|&&known| known == span.of(env.text()))
                        .map(|&known| (token, known)),
                );
            }
        }
        let rows = match &tree.declaration {
            Declaration::Theorem { sequent, .. } | Declaration::Axiom { sequent, .. } => vec![*sequent],
            Declaration::Rule { rows, .. } => rows.iter().map(|row| row.sequent).collect(),
            _ => Vec::new(),
        };
        // The statement's formulas are all in the frozen store, so this copy gains none that matter.
        let mut store = env.store().clone();
        let is_sound =
            env.item().defs != 0 && env.entity().is_some_and(|entity| !matches!(entity.kind, Kind::Broken(_)));
        for &member in rows.iter().filter(|_| is_sound).flat_map(|row| tree[row.left].iter().chain(&tree[row.right])) {
            let Ok(_) = lower.member(&mut store, member) else { continue };
            let values: FxHashMap<u32, Formula> = lower.parts(member).map(|(id, value)| (id.0, value)).collect();
            for (id, value) in lower.parts(member) {
                if let ExprKind::Name(_, arguments) = tree[id].kind
                    && !matches!(store.node(value), Node::Atom(_) | Node::Context(_))
                    && let Some(name) = tree[id].name()
                {
                    let arguments: Members = tree[arguments].iter().map(|argument| values[&argument.0]).collect();
                    if arguments.iter().all(|&argument| store.size(argument) < store.size(value)) {
                        notation.names.entry(value).or_insert((lower.name(name).into(), arguments));
                    }
                }
            }
        }
        notation
    }

    pub fn symbol(&self, token: Token) -> &'static str {
        let chosen = self.symbols.iter().find(|known| known.0 == token).map(|known| known.1);
        chosen.or(self.spelling.symbol(token)).unwrap_or_default()
    }

    fn folded(&self, store: &Store, formula: Formula) -> Option<View<'_>> {
        if let Some((name, arguments)) = self.names.get(&formula) {
            return Some(View::Name(name.into(), arguments.clone()));
        }
        let (outline, at) = self.scope.filter(|_| store.size(formula) > 1 && !store.is_opaque(formula))?;
        let (folding, entries) = (outline.folding.get_or_init(|| Folding::new(outline)), &outline.scope.entries);
        let is_visible = |entry: &u32| (entries[*entry as usize].since as usize) < at;
        let entity = |entry: &u32| -> &Entity { &entries[*entry as usize].entity };
        if let Some(constant) = folding.constants.get(&formula).filter(|entry| is_visible(entry)) {
            return Some(View::Name((&*entity(constant).name).into(), Members::new()));
        }
        let visible = &folding.patterns[..folding.patterns.partition_point(is_visible)];
        let matches = visible.iter().rev().take(MAX_PATTERNS).map(entity).filter_map(|entity| {
            let Kind::Def(def) = &entity.kind else { return None };
            Some((store.size(def.body), &*entity.name, arguments(store, def, formula)?))
        });
        matches.max_by_key(|found| found.0).map(|(_, name, arguments)| View::Name(name.into(), arguments))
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

/// The arguments with which a `def` is `formula`.
fn arguments(store: &Store, def: &Def, formula: Formula) -> Option<Members> {
    let kind = |formula| std::mem::discriminant(&store.node(formula));
    if kind(def.body) != kind(formula) || store.size(def.body) > store.size(formula) {
        return None;
    }
    let mut values = vec![None; def.parameters.len()];
    let (mut stack, mut seen) = (vec![(def.body, formula)], FxHashSet::default());
    while let Some((pattern, value)) = stack.pop() {
        let (ours, theirs) = (store.node(pattern), store.node(value));
        let fits = match def.parameters.iter().position(|&parameter| parameter == pattern) {
            Some(at) => *values[at].get_or_insert(value) == value,
            None if !store.has_atoms(pattern) || matches!(ours, Node::Atom(_)) => pattern == value,
            None => {
                stack.extend(ours.parts().zip(theirs.parts()).filter(|&pair| seen.insert(pair)));
                kind(pattern) == kind(value) && seen.len() <= MAX_MATCH
            }
        };
        if !fits {
            return None;
        }
    }
    values.into_iter().collect()
}
