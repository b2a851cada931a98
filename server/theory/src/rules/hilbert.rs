//! The rules of a Hilbert system, which make theorems from theorems.

use harrop_kernel::{Formula, Rule, Sequent, Shape, Store};

/// Whether each row is a formula, alone or beside one context.
pub(crate) fn is_hilbert_rule(store: &Store, rule: &Rule) -> bool {
    let is_formula = |row: &Sequent| {
        row.sole().is_some_and(|right| !store.has_context(right))
            && row.left.len() <= 1
            && row.left.iter().all(|&member| store.variable(member) == Some(member))
    };
    rule.rows().all(is_formula) && rule.conditions().is_empty()
}

pub(crate) struct ModusPonens {
    /// The position of the premise that is the implication.
    pub major: usize,
    /// Its letters.
    pub antecedent: Formula,
    pub consequent: Formula,
}

impl ModusPonens {
    pub fn of(store: &Store, rule: &Rule) -> Option<ModusPonens> {
        let ([first, second], consequent) = (rule.premises(), rule.conclusion().sole()?) else { return None };
        let is_letter = |formula| matches!(store.shape(formula), Shape::Atom(_));
        [(0, first, second), (1, second, first)].into_iter().find_map(|(major, implication, argument)| {
            let antecedent =
                argument.sole().filter(|&it| is_letter(it) && is_letter(consequent) && it != consequent)?;
            let fits = store.shape(implication.sole()?) == Shape::Imp(antecedent, consequent);
            (fits && is_hilbert_rule(store, rule)).then_some(ModusPonens { major, antecedent, consequent })
        })
    }
}
