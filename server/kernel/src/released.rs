//! Released items that have a successor. Most know only single conclusions and `□Γ`. Harrop calls none of them.

use crate::spares::NUMBERED;
use crate::{
    Error, Formula, Name, Origin, Rule, Sequent, Shape, Spare, Store, Substitution, first_order, is_at_most_one,
};

/// The outermost symbol of a formula. A spare constant shows as an atom, and so does whatever starts with a
/// quantifier or a sign, though without a name of its own.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Node {
    Top,
    Bot,
    Atom(Name),
    /// A variable for a multiset, such as `Γ`.
    Context(Name),
    /// A variable for at most one formula on the right, such as `Δ`.
    Slot(Name),
    And(Formula, Formula),
    Or(Formula, Formula),
    Imp(Formula, Formula),
    Box(Formula),
    Dia(Formula),
    Prefix(Spare, Formula),
    Infix(Spare, Formula, Formula),
}

impl Node {
    fn of(shape: Shape, spare: impl Fn(Name) -> Spare) -> Node {
        match shape {
            Shape::Top => Node::Top,
            Shape::Bot => Node::Bot,
            Shape::Atom(name) | Shape::Constant(name) => Node::Atom(name),
            Shape::Context(name) => Node::Context(name),
            Shape::Slot(name) => Node::Slot(name),
            Shape::And(a, b) => Node::And(a, b),
            Shape::Or(a, b) => Node::Or(a, b),
            Shape::Imp(a, b) => Node::Imp(a, b),
            Shape::Box(a) => Node::Box(a),
            Shape::Dia(a) => Node::Dia(a),
            Shape::Prefix(name, a) => Node::Prefix(spare(name), a),
            Shape::Infix(name, a, b) => Node::Infix(spare(name), a, b),
            first_order!() => Node::Atom(Name(0)),
        }
    }

    fn shape(self, name: impl FnOnce(Spare) -> Name) -> Shape {
        match self {
            Node::Top => Shape::Top,
            Node::Bot => Shape::Bot,
            Node::Atom(name) => Shape::Atom(name),
            Node::Context(name) => Shape::Context(name),
            Node::Slot(name) => Shape::Slot(name),
            Node::And(a, b) => Shape::And(a, b),
            Node::Or(a, b) => Shape::Or(a, b),
            Node::Imp(a, b) => Shape::Imp(a, b),
            Node::Box(a) => Shape::Box(a),
            Node::Dia(a) => Shape::Dia(a),
            Node::Prefix(spare, a) => Shape::Prefix(name(spare), a),
            Node::Infix(spare, a, b) => Shape::Infix(name(spare), a, b),
        }
    }

    /// Outside a store, with a number in the place of a name.
    fn bare(self) -> Shape {
        self.shape(|spare| Name(spare.0.into()))
    }

    /// The immediate parts, left to right.
    pub fn parts(self) -> impl DoubleEndedIterator<Item = Formula> {
        self.bare().parts()
    }

    /// What follows a prefix.
    pub fn operand(self) -> Option<Formula> {
        self.bare().operand()
    }

    /// The same symbol over other parts.
    pub fn map(self, part: impl FnMut(Formula) -> Formula) -> Node {
        Node::of(self.bare().map(part), |name| Spare(name.0 as u8))
    }

    /// What is left of it without its parts.
    pub fn symbol(self) -> Node {
        self.map(|_| Formula::TOP)
    }
}

impl Sequent {
    /// Whether context variables stand only where they may in a single-conclusion sequent.
    pub fn is_well_formed(&self, store: &Store) -> bool {
        self.has_variables_in_place(store) && self.is_single(store) && is_at_most_one(store, &self.right)
    }
}

impl Rule {
    /// [`Rule::of_rows`], for single-conclusion rows alone.
    pub fn new(
        store: &Store,
        name: &str,
        origin: Origin,
        premises: Vec<Sequent>,
        conclusion: Sequent,
    ) -> Result<Rule, Error> {
        let rule = Rule::of_rows(store, name, origin, premises, conclusion)?;
        if rule.rows().all(|row| row.is_well_formed(store)) { Ok(rule) } else { Err(Error::MisplacedContext) }
    }
}

impl Substitution {
    /// The instance of a right side with at most one formula.
    pub fn right(&self, store: &mut Store, right: Option<Formula>) -> Option<Formula> {
        self.members(store, right.as_slice()).first().copied()
    }
}

impl Store {
    /// The one formula with this outermost symbol and these parts.
    pub fn make(&mut self, node: Node) -> Formula {
        let text = |Spare(number)| NUMBERED.get(usize::from(number)).map_or(format!("#{number}"), |&it| it.into());
        let shape = node.shape(|spare| self.name(&text(spare)));
        self.intern(shape)
    }

    pub fn node(&self, formula: Formula) -> Node {
        Node::of(self.shape(formula), |name| Spare::named(self.text(name)))
    }

    /// The prefixes that a formula starts with, the outermost first.
    pub fn prefixes(&self, formula: Formula) -> impl Iterator<Item = Node> {
        self.leading(formula).map(|shape| Node::of(shape, |name| Spare::named(self.text(name))))
    }

    /// [`Store::has_context`].
    pub fn is_opaque(&self, formula: Formula) -> bool {
        self.has_context(formula)
    }

    /// Reads `□ⁿΓ` as `Γ` and `n`.
    pub fn as_context(&self, formula: Formula) -> Option<(Formula, usize)> {
        let context = self.variable(formula).filter(|&variable| matches!(self.node(variable), Node::Context(_)))?;
        let has_only_boxes = self.prefixes(formula).all(|prefix| matches!(prefix, Node::Box(_)));
        has_only_boxes.then(|| (context, self.prefixes(formula).count()))
    }
}
