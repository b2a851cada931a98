//! A second judge of countermodels with domains. It follows the definitions word for word, and is slow.

use super::parse;
use super::tree::{Row, Tree, name};
use harrop_analysis::prove::{Answer, Report};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Debug)]
pub struct World {
    pub domain: Vec<Tree>,
    pub atoms: BTreeSet<Tree>,
    pub above: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct Model {
    pub worlds: Vec<World>,
    pub terms: BTreeMap<Tree, Tree>,
}

type Bound = BTreeMap<String, Tree>;

fn equation(a: &Tree, b: &Tree) -> Tree {
    Tree::Apply("=".into(), vec![a.clone(), b.clone()])
}

/// The constants and functions of a formula or a term, with their arities.
fn functions(tree: &Tree, is_term: bool, bound: &[String]) -> BTreeSet<(String, usize)> {
    let bound =
        &[bound, &Vec::from_iter(if let Tree::Bind(_, variable, _) = tree { Some(variable.clone()) } else { None })]
            .concat();
    let inner = tree.parts().iter().flat_map(|part| functions(part, is_term || tree.is_atom(), bound));
    inner.chain((is_term && !bound.contains(&tree.head())).then(|| (tree.head(), tree.parts().len()))).collect()
}

fn tuples(domain: &[Tree], length: usize) -> Vec<Vec<Tree>> {
    let longer = |tuples: Vec<Vec<Tree>>, _| {
        tuples
            .iter()
            .flat_map(|tuple| domain.iter().map(|it| [&tuple[..], std::slice::from_ref(it)].concat()))
            .collect()
    };
    (0..length).fold(vec![Vec::new()], longer)
}

impl Model {
    /// `None` unless the report has one, without fallible worlds.
    pub fn of(report: &Report) -> Option<Model> {
        let Answer::Unprovable(Some(model)) = &report.answer else { return None };
        let world = |(world, domain): (&harrop_analysis::prove::World, &Vec<String>)| {
            let (domain, atoms) = (domain.iter().map(|it| name(it)), world.atoms.iter().map(|it| parse::tree(it)));
            (!world.fallible).then(|| World {
                domain: domain.collect(),
                atoms: atoms.collect(),
                above: world.above.clone(),
            })
        };
        let terms = report.terms.iter().map(|(term, value)| (parse::tree(term), name(value))).collect();
        Some(Model { worlds: model.worlds.iter().zip(&report.domains).map(world).collect::<Option<_>>()?, terms })
    }

    /// As the body of a `refute`.
    pub fn lines(&self) -> String {
        let bare = |tree: &Tree| {
            if tree.head() == "=" { format!("{} = {}", tree.parts()[0], tree.parts()[1]) } else { tree.to_string() }
        };
        let mut lines = Vec::new();
        for (at, world) in self.worlds.iter().enumerate() {
            lines.push(format!("w{at} forces no atom"));
            lines.extend(world.domain.iter().map(|element| format!("w{at} has {element}")));
            lines.extend(world.atoms.iter().map(|atom| format!("w{at} forces {}", bare(atom))));
            lines.extend(world.above.iter().map(|above| format!("w{at} lies below w{above}")));
        }
        lines.extend(self.terms.iter().map(|(term, value)| format!("{term} is {value}")));
        lines.join("\n")
    }

    fn later(&self, world: usize) -> BTreeSet<usize> {
        let step = |known: BTreeSet<usize>, _| {
            known.iter().flat_map(|&it| &self.worlds[it].above).chain(&known).copied().collect()
        };
        self.worlds.iter().fold(BTreeSet::from([world]), step)
    }

    fn has(&self, world: usize, atom: &Tree) -> bool {
        let atoms = &self.worlds[world].atoms;
        atoms.contains(atom)
            || matches!(atom.parts(), [a, b] if atom.head() == "=" && (a == b || atoms.contains(&equation(b, a))))
    }

    fn applied(&self, tree: &Tree, bound: &Bound) -> Tree {
        let value =
            |term: &Tree| bound.get(&term.head()).unwrap_or_else(|| &self.terms[&self.applied(term, bound)]).clone();
        Tree::Apply(tree.head(), tree.parts().iter().map(value).collect())
    }

    pub fn forces(&self, world: usize, formula: &Tree, bound: &Bound) -> bool {
        let part = |at: usize, world| self.forces(world, &formula.parts()[at], bound);
        if let Tree::Bind(quantifier, variable, body) = formula {
            let at = |world, element: &Tree| {
                self.forces(
                    world,
                    body,
                    &bound.clone().into_iter().chain([(variable.clone(), element.clone())]).collect(),
                )
            };
            return match quantifier {
                '∀' => {
                    self.later(world).into_iter().all(|later| self.worlds[later].domain.iter().all(|it| at(later, it)))
                }
                _ => self.worlds[world].domain.iter().any(|it| at(world, it)),
            };
        }
        match &*formula.head() {
            "⊥" => false,
            "⊤" => true,
            "∧" => part(0, world) && part(1, world),
            "∨" => part(0, world) || part(1, world),
            "→" => self.later(world).into_iter().all(|later| !part(0, later) || part(1, later)),
            _ => self.has(world, &self.applied(formula, bound)),
        }
    }

    /// Why it is no countermodel to the sequent, if it is none.
    pub fn judge(&self, row: &Row) -> Result<(), &'static str> {
        let require = |holds: bool, why| if holds { Ok(()) } else { Err(why) };
        let functions: BTreeSet<_> = row.formulas().flat_map(|formula| functions(formula, false, &[])).collect();
        for (at, World { domain, atoms, above }) in self.worlds.iter().enumerate() {
            require(!domain.is_empty(), "empty")?;
            require(atoms.iter().flat_map(Tree::parts).all(|element| domain.contains(element)), "foreign element")?;
            require(
                above.iter().all(|&it| domain.iter().all(|element| self.worlds[it].domain.contains(element))),
                "lost element",
            )?;
            require(above.iter().all(|&it| atoms.iter().all(|atom| self.has(it, atom))), "lost atom")?;
            let terms = functions
                .iter()
                .flat_map(|(head, arity)| tuples(domain, *arity).into_iter().map(|it| Tree::Apply(head.clone(), it)));
            let terms: Vec<Tree> = terms.collect();
            require(
                terms.iter().all(|term| self.terms.get(term).is_some_and(|value| domain.contains(value))),
                "no value",
            )?;
            let like = |tree: &Tree| {
                let is_like =
                    |other: &Vec<Tree>| other.iter().zip(tree.parts()).all(|(a, b)| self.has(at, &equation(a, b)));
                Vec::from_iter(
                    tuples(domain, tree.parts().len())
                        .into_iter()
                        .filter(is_like)
                        .map(|it| Tree::Apply(tree.head(), it)),
                )
            };
            require(atoms.iter().flat_map(like).all(|atom| self.has(at, &atom)), "no congruence")?;
            let agree = |term: &Tree| {
                like(term).iter().all(|other| self.has(at, &equation(&self.terms[term], &self.terms[other])))
            };
            require(terms.iter().all(agree), "no congruence")?;
        }
        let holds = |formula| self.forces(0, formula, &Bound::new());
        require(row.left.iter().all(holds) && !row.right.iter().any(holds), "holds")
    }
}
