//! The author's own notation for formulas: their spelling, and their `def`s folded back.

use super::symbols::{Chosen, Operator};
use crate::statements::{Argument, BoundNames, Declaration, Defs, Kind, WORK_PER_BYTE, rows_of};
use harrop_grammar::ast::{ExprId, ExprKind};
use harrop_grammar::signs::Sign;
use harrop_grammar::{Spelling, Token};
use harrop_kernel::{Formula, Members, Name, Quantifier, Shape, Store};
use harrop_theory::formulas::terms::{self, Builtin, Numerals};
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;
use std::cell::{OnceCell, RefCell};

/// The formulas that reading a declaration again may make, besides those by the byte.
const WORK: u64 = 1_000_000;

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

    pub(super) fn operator<'s>(&'s self, store: &'s Store, operator: Operator) -> Cow<'s, str> {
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
    pub(super) fn folded_in_scope(&self, store: &Store, formula: Formula) -> Option<(&str, Vec<Argument>)> {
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

/// Those of a declaration's own text, and then those of the rules and theorems that it names.
fn bound_names_of(declaration: Declaration) -> BoundNames {
    let (tree, mut lower, mut store) = (declaration.tree(), declaration.lower(), declaration.store.clone());
    lower.work_limit = store.work() + WORK + WORK_PER_BYTE * declaration.text.len() as u64;
    for root in tree.roots() {
        let may_bind = |id: ExprId| {
            let is_def = |end| lower.def(harrop_grammar::Span { end, ..tree[id].span }).is_some();
            tree.binding(id).is_some() || matches!(tree[id].kind, ExprKind::Name(end, _) if is_def(end))
        };
        if tree.subtree(root).any(may_bind) {
            _ = lower.member(&mut store, root);
        }
    }
    let mut names = lower.bound_names(&store);
    lower.cited().for_each(|schema| names.extend(&schema.bound_names));
    names
}
