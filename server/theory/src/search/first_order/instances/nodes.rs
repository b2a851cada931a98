//! The closed terms and atoms that the search has met, indexed for matching.

use crate::formulas::terms::{self, Builtin};
use crate::work::deep;
use harrop_kernel::{Formula, Sort, Store};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// A variable of the solver.
pub(super) type Variable = u32;

/// A position in [`Nodes::all`].
pub(super) type NodeId = u32;
pub(super) type Tuple = SmallVec<[NodeId; 4]>;

/// What the new constants in a term or a formula say about it.
#[derive(Clone, Default)]
pub(super) struct Lineage {
    /// For each of them, the variable that says that it exists.
    pub guards: SmallVec<[Variable; 4]>,
    /// The depth of the deepest world that has made one.
    pub depth: u32,
    /// How many instances in a row it has taken to make its terms.
    pub age: u32,
}

pub(super) struct Node {
    pub formula: Formula,
    pub head: Formula,
    pub arguments: Tuple,
    pub lineage: Lineage,
    /// That of an atom.
    pub variable: Option<Variable>,
}

#[derive(Default)]
pub(super) struct Nodes {
    pub all: Vec<Node>,
    pub terms: Vec<NodeId>,
    /// Whether a new term is older than its arguments. Those of the goal are not.
    pub terms_age: bool,
    /// The sign `=`, once an atom has it.
    pub equal: Option<Formula>,
    numbers: FxHashMap<Formula, NodeId>,
    by_parts: FxHashMap<(Formula, Tuple), NodeId>,
    by_head: FxHashMap<Formula, Vec<NodeId>>,
    by_argument: FxHashMap<(Formula, usize, NodeId), Vec<NodeId>>,
    lineages: FxHashMap<Formula, Lineage>,
}

impl Lineage {
    fn join(&mut self, other: &Lineage) {
        for guard in &other.guards {
            if !self.guards.contains(guard) {
                self.guards.push(*guard);
            }
        }
        (self.depth, self.age) = (self.depth.max(other.depth), self.age.max(other.age));
    }
}

impl std::ops::Index<NodeId> for Nodes {
    type Output = Node;

    fn index(&self, node: NodeId) -> &Node {
        &self.all[node as usize]
    }
}

impl Nodes {
    pub fn number(&self, formula: Formula) -> Option<NodeId> {
        self.numbers.get(&formula).copied()
    }

    pub fn find(&self, head: Formula, arguments: Tuple) -> Option<NodeId> {
        self.by_parts.get(&(head, arguments)).copied()
    }

    pub fn with_head(&self, head: Formula) -> &[NodeId] {
        self.by_head.get(&head).map_or(&[], Vec::as_slice)
    }

    pub fn with_argument(&self, head: Formula, place: usize, argument: NodeId) -> &[NodeId] {
        self.by_argument.get(&(head, place, argument)).map_or(&[], Vec::as_slice)
    }

    /// A constant that occurs nowhere yet.
    pub fn constant(&mut self, store: &mut Store, lineage: Lineage) -> Formula {
        let constant = terms::unnamed(store, &format!("c{}", self.all.len()));
        self.lineages.insert(constant, lineage.clone());
        self.add(store, constant, lineage, None);
        constant
    }

    /// That of any formula or term. It takes in the closed terms that it has.
    pub fn lineage(&mut self, store: &Store, formula: Formula) -> Lineage {
        if let Some(known) = self.lineages.get(&formula) {
            return known.clone();
        }
        let mut lineage = Lineage::default();
        store.shape(formula).parts().for_each(|part| lineage.join(&deep(|| self.lineage(store, part))));
        if store.sort(formula) == Sort::TERM && store.loose(formula) == 0 {
            lineage.age += u32::from(self.terms_age);
            self.add(store, formula, lineage.clone(), None);
        }
        self.lineages.insert(formula, lineage.clone());
        lineage
    }

    /// Its arguments have been taken in.
    pub fn add(&mut self, store: &Store, formula: Formula, lineage: Lineage, variable: Option<Variable>) {
        let (node, head) = (self.all.len() as NodeId, store.head(formula));
        let arguments: Tuple = store.arguments(formula).iter().map(|argument| self.numbers[argument]).collect();
        for (place, &argument) in arguments.iter().enumerate() {
            self.by_argument.entry((head, place, argument)).or_default().push(node);
        }
        self.equal = self.equal.or((Builtin::heading(store, formula) == Some(Builtin::Equal)).then_some(head));
        self.by_head.entry(head).or_default().push(node);
        self.by_parts.insert((head, arguments.clone()), node);
        self.numbers.insert(formula, node);
        self.terms.extend(variable.is_none().then_some(node));
        self.all.push(Node { formula, head, arguments, lineage, variable });
    }
}
