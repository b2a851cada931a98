//! Moves quantifiers inward, so that each part has few variables and so few instances.
//!
//! Within a row of like quantifiers, the variable with the fewest neighbours is bound first, around just the conjuncts or
//! antecedents that have it. No model can tell the difference, since no domain is empty.

use crate::formulas::{terms, walk};
use crate::rules::axiom::conjunction;
use crate::work::{Meter, Stuck, deep};
use harrop_kernel::{Formula, Quantifier, Sequent, Shape, Store};
use rustc_hash::{FxHashMap, FxHashSet};

/// The work that a symbol is charged.
const SYMBOL_COST: usize = 10;

pub(super) struct Narrower<'a> {
    pub store: &'a mut Store,
    meter: &'a mut Meter,
    variables: FxHashSet<Formula>,
    done: FxHashMap<Formula, Formula>,
}

/// A formula, and those of its variables that a quantifier further out binds.
struct Part(Formula, Vec<Formula>);

impl<'a> Narrower<'a> {
    pub fn new(store: &'a mut Store, meter: &'a mut Meter) -> Self {
        Narrower { store, meter, variables: FxHashSet::default(), done: FxHashMap::default() }
    }

    pub fn sequent(&mut self, sequent: &Sequent) -> Result<Sequent, Stuck> {
        let mut side = |members: &[Formula]| members.iter().map(|&it| self.formula(it)).collect::<Result<Vec<_>, _>>();
        Ok(Sequent::new(side(&sequent.left)?, side(&sequent.right)?))
    }

    fn formula(&mut self, formula: Formula) -> Result<Formula, Stuck> {
        let shape = self.store.shape(formula);
        let narrow = match (self.done.get(&formula), terms::quantified(self.store, formula)) {
            (Some(&known), _) => known,
            (_, Some((kind, _))) => deep(|| self.row(kind, formula))?,
            _ if shape.is_first_order() || !self.store.is_first_order(formula) => formula,
            _ => {
                shape.parts().try_for_each(|part| deep(|| self.formula(part)).map(drop))?;
                self.store.intern(shape.map(|part| self.done[&part]))
            }
        };
        Ok(*self.done.entry(formula).or_insert(narrow))
    }

    fn row(&mut self, kind: Quantifier, mut body: Formula) -> Result<Formula, Stuck> {
        let mut variables = Vec::new();
        while terms::quantified(self.store, body).is_some_and(|(own, _)| own == kind) {
            let (before, variable) =
                (self.store.work(), terms::unnamed(self.store, &format!("n{}", self.variables.len())));
            body = terms::instance(self.store, body, variable);
            self.meter.charge(SYMBOL_COST * (self.store.work() - before) as usize)?;
            self.variables.insert(variable);
            variables.push(variable);
        }
        let body = self.formula(body)?;
        if kind == Quantifier::Exists {
            return self.bind(variables, &[body], None);
        }
        let mut conjuncts = Vec::new();
        for mut consequent in walk::conjuncts(self.store, &[body]) {
            let mut antecedents = Vec::new();
            while let Shape::Imp(a, b) = self.store.shape(consequent) {
                antecedents.push(a);
                consequent = b;
            }
            conjuncts.push(self.bind(variables.clone(), &antecedents, Some(consequent))?);
        }
        Ok(conjunction(self.store, &conjuncts))
    }

    fn part(&mut self, formula: Formula) -> Result<Part, Stuck> {
        let mut parts = walk::subformulas(self.store, [formula]);
        self.meter.charge(SYMBOL_COST * parts.len())?;
        parts.retain(|part| self.variables.contains(part));
        Ok(Part(formula, parts))
    }

    /// With a consequent, that the conjuncts imply it for all values. Without one, that they hold for some.
    fn bind(
        &mut self,
        mut variables: Vec<Formula>,
        given: &[Formula],
        consequent: Option<Formula>,
    ) -> Result<Formula, Stuck> {
        let conjuncts = walk::conjuncts(self.store, given).into_iter().map(|conjunct| self.part(conjunct));
        let mut conjuncts: Vec<Part> = conjuncts.collect::<Result<_, _>>()?;
        let mut consequent = consequent.map(|formula| self.part(formula)).transpose()?;
        loop {
            self.meter.charge(variables.len() * (1 + conjuncts.len()))?;
            let neighbours = |&at: &usize| {
                let parts = conjuncts.iter().chain(&consequent).filter(|part| part.1.contains(&variables[at]));
                parts.flat_map(|part| &part.1).collect::<FxHashSet<_>>().len()
            };
            let Some(variable) = (0..variables.len()).min_by_key(neighbours).map(|at| variables.remove(at)) else {
                break;
            };
            let own: Vec<Formula> =
                conjuncts.extract_if(.., |part| part.1.contains(&variable)).map(|it| it.0).collect();
            if let Some(Part(formula, _)) = consequent.take_if(|part| part.1.contains(&variable)) {
                let body = self.imply(&own, formula);
                let whole = self.store.quantify(Quantifier::All, variable, body);
                consequent = Some(self.part(whole)?);
            } else if !own.is_empty() {
                let body = conjunction(self.store, &own);
                let whole = self.store.quantify(Quantifier::Exists, variable, body);
                conjuncts.push(self.part(whole)?);
            }
        }
        let rest: Vec<Formula> = conjuncts.into_iter().map(|part| part.0).collect();
        Ok(match consequent {
            Some(Part(formula, _)) => self.imply(&rest, formula),
            None => conjunction(self.store, &rest),
        })
    }

    fn imply(&mut self, antecedents: &[Formula], consequent: Formula) -> Formula {
        let antecedent = conjunction(self.store, antecedents);
        if antecedents.is_empty() { consequent } else { self.store.intern(Shape::Imp(antecedent, consequent)) }
    }
}
