//! Released functions that have a successor. Most know only single conclusions and `□Γ`. Harrop calls none of them.

use crate::{Error, Formula, Node, Origin, Rule, Sequent, Store, Substitution, is_at_most_one};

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
