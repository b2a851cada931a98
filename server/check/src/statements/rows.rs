//! The contexts and the right sides of a rule's rows.

use harrop_grammar::{Span, Tree, ast};
use harrop_kernel::{Members, Node, Sequent, Store};
use rustc_hash::FxHashSet;

/// A row with any number of members on the right.
pub struct Sides {
    pub left: Members,
    pub right: Members,
}

/// What makes a rule no single-conclusion rule.
#[derive(Clone, Copy)]
pub struct Excess {
    pub row: usize,
    /// 1 for a second formula on the right, and 0 for a context variable that is on some left side too.
    pub member: usize,
}

impl Excess {
    pub fn find(store: &Store, rows: &[Sides]) -> Option<Excess> {
        let contexts = rows.iter().flat_map(|row| &row.left).filter_map(|&member| store.as_context(member));
        let on_left: FxHashSet<Node> = contexts.map(|(context, _)| store.node(context)).collect();
        rows.iter().enumerate().find_map(|(row, sides)| match store.node(*sides.right.first()?) {
            _ if sides.right.len() > 1 => Some(Excess { row, member: 1 }),
            Node::Slot(name) if on_left.contains(&Node::Context(name)) => Some(Excess { row, member: 0 }),
            _ => None,
        })
    }

    pub fn span(self, tree: &Tree, rows: &[ast::Sequent]) -> Span {
        tree[tree[rows[self.row].right][self.member]].span
    }
}

/// Gives an axiom its free context, unless it names one. Says whether it did so.
pub(super) fn give_context(store: &mut Store, sequent: &mut Sequent) -> bool {
    if sequent.left.iter().any(|&member| matches!(store.node(member), Node::Context(_))) {
        return false;
    }
    let is_named = |formula, text: &str| {
        let variable = store.as_context(formula).map_or(formula, |(context, _)| context);
        matches!(store.node(variable), Node::Context(name) | Node::Slot(name) if store.text(name) == text)
    };
    let mut text = String::from("Γ");
    while sequent.formulas().any(|formula| is_named(formula, &text)) {
        text.push('\'');
    }
    let name = store.name(&text);
    sequent.left.insert(0, store.make(Node::Context(name)));
    true
}
