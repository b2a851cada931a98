//! Seeded first-order proofs, full of cuts, with no step left silent.
//!
//! As in the propositional generator, each call proves some formula from a context. Free and bound variables draw on a few
//! names, so that they often clash.

use super::parse;
use super::replay::Step;
use super::tree::{Row, Tree, Values, apply, name};
use fastrand::Rng;
use std::fmt::Write;

pub const VARIABLES: [&str; 5] = ["x", "y", "z", "u", "v"];

/// Harrop formulas, of which the last is an equation.
const HYPOTHESES: [&str; 6] = [
    "P(c)",
    "∀x R(x, f(x))",
    "∀x (P(x) → P(f(x)))",
    "∀y ∀x (R(x, y) → Q(y))",
    "∀z (∃x R(x, z) ∨ Q(z) → P(z))",
    "c = f(d)",
];

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Logic {
    Pure,
    Equality,
    Arithmetic,
}

impl Logic {
    pub const ALL: [Logic; 3] = [Logic::Pure, Logic::Equality, Logic::Arithmetic];

    pub fn calculus(self) -> &'static str {
        ["IQC", "IQC + Equality", "HA"][self as usize]
    }
}

/// A proof of a disjunction or an existential formula from Harrop formulas. In arithmetic it has none, and a closed goal.
pub fn proof(logic: Logic, seed: u64) -> Vec<Step> {
    let mut generator = Generator { rng: Rng::with_seed(seed), logic, steps: Vec::new(), scope: Vec::new() };
    let stock = &HYPOTHESES[..[5, 6, 0][logic as usize]];
    let context: Vec<Tree> = stock.iter().filter(|_| generator.rng.u8(..4) > 0).map(|it| parse::tree(it)).collect();
    let last = generator.cut(&context, 5);
    if !["∨", "∃"].contains(&&*generator.right(last).head()) {
        generator.generalise(&context, last);
    }
    generator.steps
}

/// A file whose theorem `main` has a `have` for each step. Without `says_terms` the checker has to find them.
pub fn file(logic: Logic, steps: &[Step], says_terms: bool) -> String {
    let mut text = format!("use {}\ntheorem main: {} {{\n", logic.calculus(), steps.last().unwrap().row);
    for (at, Step { rule, premises, with, row }) in steps.iter().enumerate() {
        let term = with.get("t").filter(|_| says_terms).map(|(_, term)| format!(" with t := {term}"));
        let from = premises.iter().map(|premise| format!("s{premise}")).collect::<Vec<_>>().join(", ");
        let from = if from.is_empty() { from } else { format!(" from {from}") };
        _ = writeln!(text, "  have s{at}: {row} by {rule}{}{from}", term.unwrap_or_default());
    }
    text + &format!("  s{}\n}}\n", steps.len() - 1)
}

struct Generator {
    rng: Rng,
    logic: Logic,
    steps: Vec<Step>,
    /// The eigenvariables of the steps to come.
    scope: Vec<String>,
}

fn extended(context: &[Tree], added: &Tree) -> Vec<Tree> {
    [context, std::slice::from_ref(added)].concat()
}

/// `A` is the body of `quantified`.
fn values(quantified: &Tree, terms: &[(&str, &Tree)]) -> Values {
    let Tree::Bind(_, variable, body) = quantified else { unreachable!() };
    let terms = terms.iter().map(|&(letter, term)| (letter.into(), (Vec::new(), term.clone())));
    terms.chain([("A".into(), (vec![variable.clone()], (**body).clone()))]).collect()
}

impl Generator {
    fn right(&self, line: usize) -> Tree {
        self.steps[line].row.right[0].clone()
    }

    fn line(&mut self, context: &[Tree], right: Tree, rule: &str, premises: &[usize], with: Values) -> usize {
        let row = Row { left: context.into(), right: vec![right] };
        self.steps.push(Step { rule: rule.into(), premises: premises.into(), with, row });
        self.steps.len() - 1
    }

    fn plain(&mut self, context: &[Tree], right: Tree, rule: &str, premises: &[usize]) -> usize {
        self.line(context, right, rule, premises, Values::new())
    }

    /// A left rule on a formula that the context keeps.
    fn left(&mut self, context: &[Tree], on: &Tree, rule: &str, premises: &[usize], with: Values) -> usize {
        let right = self.right(*premises.last().unwrap());
        let twice = self.line(&extended(context, on), right.clone(), rule, premises, with);
        self.plain(context, right, "Lc", &[twice])
    }

    fn term(&mut self) -> Tree {
        let is_arithmetic = self.logic == Logic::Arithmetic;
        match self.rng.usize(..9) {
            0..=3 if !self.scope.is_empty() => name(self.rng.choice(&self.scope).unwrap()),
            4 | 5 => apply(if is_arithmetic { "S" } else { "f" }, [&self.term()]),
            6 if is_arithmetic => apply(["+", "·"][self.rng.usize(..2)], [&self.term(), &parse::tree("2")]),
            _ => parse::tree([["c", "d"], ["0", "2"]][usize::from(is_arithmetic)][self.rng.usize(..2)]),
        }
    }

    fn formula(&mut self, depth: usize) -> Tree {
        match self.rng.usize(..6) {
            0 | 1 if depth > 0 => {
                apply(["∧", "∨", "→"][self.rng.usize(..3)], [&self.formula(depth - 1), &self.formula(depth - 1)])
            }
            2 | 3 if depth > 0 => {
                let (body, quantifier) = (self.formula(depth - 1), ['∀', '∃'][self.rng.usize(..2)]);
                let term = self.term_of(&body);
                self.bind(quantifier, &body, &term, false)
            }
            4 => apply(["R", "=", "="][self.logic as usize], [&self.term(), &self.term()]),
            _ => apply(["P", "Q"][self.rng.usize(..2)], [&self.term()]),
        }
    }

    fn term_of(&mut self, formula: &Tree) -> Tree {
        self.rng.choice(formula.terms()).unwrap_or_else(|| self.term())
    }

    /// A name that is none of `taken`.
    fn variable(&mut self, taken: impl IntoIterator<Item = String>) -> String {
        let (taken, mut variable) = (Vec::from_iter(taken), self.rng.choice(VARIABLES).unwrap().to_string());
        while taken.contains(&variable) {
            variable.push('1');
        }
        variable
    }

    /// Binds some occurrences of a term, or all.
    fn bind(&mut self, quantifier: char, formula: &Tree, term: &Tree, is_all: bool) -> Tree {
        fn mark(tree: &Tree, term: &Tree, takes: &mut dyn FnMut() -> bool) -> Tree {
            match tree {
                _ if tree == term && takes() => name("marked"),
                Tree::Bind(_, variable, _) if term.free().contains(variable) => tree.clone(),
                Tree::Bind(sign, variable, body) => Tree::Bind(*sign, variable.clone(), mark(body, term, takes).into()),
                Tree::Apply(head, parts) => {
                    Tree::Apply(head.clone(), parts.iter().map(|part| mark(part, term, takes)).collect())
                }
            }
        }
        let marked = mark(formula, term, &mut || is_all || self.rng.u8(..4) > 0);
        let variable = self.variable(marked.free());
        Tree::Bind(quantifier, variable.clone(), marked.replace("marked", &name(&variable)).into())
    }

    /// Runs `above` with an eigenvariable in scope.
    fn scoped(&mut self, context: &[Tree], above: impl FnOnce(&mut Self, &Tree) -> usize) -> (Tree, usize) {
        let variable = self.variable(context.iter().flat_map(Tree::free).chain(self.scope.clone()));
        self.scope.push(variable.clone());
        let line = above(self, &name(&variable));
        self.scope.pop();
        (name(&variable), line)
    }

    fn any(&mut self, context: &[Tree], depth: usize) -> usize {
        match self.rng.usize(..9) {
            _ if depth == 0 || context.last().is_some_and(|last| last.size() > 50) => self.axiom(context),
            0 | 1 => self.cut(context, depth),
            2..=4 if !context.is_empty() => {
                let on = if self.rng.bool() { context.last() } else { self.rng.choice(context) };
                self.eliminate(context, on.unwrap(), depth - 1)
            }
            5 if self.logic == Logic::Arithmetic => self.induction(context, depth - 1),
            _ => self.introduce(context, depth - 1),
        }
    }

    fn axiom(&mut self, context: &[Tree]) -> usize {
        let (term, last) = (self.term(), if self.rng.bool() { context.last() } else { self.rng.choice(context) });
        let with = Values::from([("t".into(), (Vec::new(), term))]);
        match last.filter(|_| self.logic == Logic::Pure || self.rng.u8(..4) > 0) {
            Some(known) => self.plain(context, known.clone(), "id", &[]),
            None if self.logic == Logic::Pure => self.plain(context, name("⊤"), "RTop", &[]),
            None => {
                let laws = [("Refl", "t = t"), ("AddZero", "t + 0 = t"), ("MulZero", "t · 0 = 0")];
                let (rule, law) = laws[self.rng.usize(..if self.logic == Logic::Arithmetic { 3 } else { 1 })];
                self.line(context, parse::tree(law).with(&with), rule, &[], with)
            }
        }
    }

    fn cut(&mut self, context: &[Tree], depth: usize) -> usize {
        let lemma = self.introduce(context, depth - 1);
        let proved = self.right(lemma);
        let user = self.eliminate(&extended(context, &proved), &proved, depth - 1);
        self.plain(context, self.right(user), "cut", &[lemma, user])
    }

    fn generalise(&mut self, context: &[Tree], line: usize) -> usize {
        let term = self.term_of(&self.right(line));
        self.witness(context, line, &term, false)
    }

    fn witness(&mut self, context: &[Tree], line: usize, term: &Tree, is_all: bool) -> usize {
        let whole = self.bind('∃', &self.right(line), term, is_all);
        self.line(context, whole.clone(), "REx", &[line], values(&whole, &[("t", term)]))
    }

    fn introduce(&mut self, context: &[Tree], depth: usize) -> usize {
        match self.rng.usize(..9) {
            0 => {
                let parts = [self.any(context, depth), self.any(context, depth / 2)];
                self.plain(context, apply("∧", [&self.right(parts[0]), &self.right(parts[1])]), "RAnd", &parts)
            }
            1 | 2 => {
                let line = self.any(context, depth);
                let (mut parts, side) = ([self.right(line), self.formula(2)], self.rng.usize(..2));
                parts.swap(0, side);
                self.plain(context, apply("∨", parts.each_ref()), ["ROr1", "ROr2"][side], &[line])
            }
            3 => {
                let assumed = match self.rng.choice(context).filter(|_| self.rng.u8(..4) > 0) {
                    Some(known @ Tree::Bind('∀', ..)) => known.at(&self.term()),
                    known => known.cloned().unwrap_or_else(|| self.formula(2)),
                };
                let line = self.eliminate(&extended(context, &assumed), &assumed, depth);
                self.plain(context, apply("→", [&assumed, &self.right(line)]), "RImp", &[line])
            }
            4..=6 => self.for_all(context, depth),
            _ => {
                let line = self.any(context, depth);
                self.generalise(context, line)
            }
        }
    }

    fn for_all(&mut self, context: &[Tree], depth: usize) -> usize {
        let (variable, line) = self.scoped(context, |generator, _| generator.any(context, depth));
        let whole = self.bind('∀', &self.right(line), &variable, true);
        self.line(context, whole.clone(), "RAll", &[line], values(&whole, &[("y", &variable)]))
    }

    /// `law` at a term, where the context has it.
    fn instance(&mut self, context: &[Tree], law: &Tree, term: &Tree) -> usize {
        let same = self.plain(&extended(context, &law.at(term)), law.at(term), "id", &[]);
        self.left(context, law, "LAll", &[same], values(law, &[("t", term)]))
    }

    /// The step from one number to the next uses the hypothesis, where that is the same formula.
    fn induction(&mut self, outer: &[Tree], depth: usize) -> usize {
        let lemma = self.for_all(outer, depth);
        let law = self.right(lemma);
        let context = extended(outer, &law);
        let base = self.instance(&context, &law, &name("0"));
        let (variable, step) = self.scoped(&context, |generator, variable| {
            let (context, next) = (extended(&context, &law.at(variable)), apply("S", [variable]));
            match law.at(&next) == law.at(variable) {
                true => generator.plain(&context, law.at(&next), "id", &[]),
                false => generator.instance(&context, &law, &next),
            }
        });
        let term = self.term();
        let with = values(&law, &[("y", &variable), ("t", &term)]);
        let user = self.line(&context, law.at(&term), "Ind", &[base, step], with);
        self.plain(outer, law.at(&term), "cut", &[lemma, user])
    }

    /// A proof of a formula of the context, or of an instance of one.
    fn lookup(&mut self, context: &[Tree], wanted: &Tree) -> Option<usize> {
        if context.iter().any(|known| known.is_like(wanted)) {
            return Some(self.plain(context, wanted.clone(), "id", &[]));
        }
        let laws = context.iter().filter(|known| known.head() == "∀");
        let mut instances = laws.flat_map(|law| wanted.terms().into_iter().map(move |term| (law, term)));
        let (law, term) = instances.find(|(law, term)| law.at(term).is_like(wanted))?;
        Some(self.instance(context, law, &term))
    }

    /// Uses `on`, which the context has.
    fn eliminate(&mut self, context: &[Tree], on: &Tree, depth: usize) -> usize {
        let with_part = |generator: &mut Self, part: &Tree| match generator.rng.u8(..4) {
            0 => generator.any(&extended(context, part), depth),
            _ => generator.eliminate(&extended(context, part), part, depth),
        };
        match (&*on.head(), on.parts()) {
            ("∧", parts) => {
                let side = self.rng.usize(..2);
                let line = with_part(self, &parts[side]);
                self.left(context, on, ["LAnd1", "LAnd2"][side], &[line], Values::new())
            }
            ("∨", parts) => {
                let cases = [0, 1].map(|side| with_part(self, &parts[side]));
                let whole = apply("∨", [&self.right(cases[0]), &self.right(cases[1])]);
                let cases = [0, 1].map(|at| {
                    self.plain(&extended(context, &parts[at]), whole.clone(), ["ROr1", "ROr2"][at], &[cases[at]])
                });
                self.left(context, on, "LOr", &cases, Values::new())
            }
            ("→", [antecedent, consequent]) => match self.lookup(context, antecedent) {
                Some(argument) => {
                    let line = with_part(self, consequent);
                    self.left(context, on, "LImp", &[argument, line], Values::new())
                }
                None => self.plain(context, on.clone(), "id", &[]),
            },
            ("∀", _) => {
                let term = self.term();
                let line = with_part(self, &on.at(&term));
                self.left(context, on, "LAll", &[line], values(on, &[("t", &term)]))
            }
            ("∃", _) => {
                let (variable, mut line) = self.scoped(context, |it, variable| with_part(it, &on.at(variable)));
                if self.right(line).free().contains(&variable.head()) {
                    line = self.witness(&extended(context, &on.at(&variable)), line, &variable, true);
                }
                self.left(context, on, "LEx", &[line], values(on, &[("y", &variable)]))
            }
            ("=", [old, new]) => {
                let line = self.any(context, depth.saturating_sub(1));
                let (before, place) = (self.right(line), self.bind('∀', &self.right(line), old, false));
                let with = values(&place, &[("s", old), ("t", new)]);
                let moved = self.line(&extended(context, &before), place.at(new), "Subst", &[], with);
                self.plain(context, place.at(new), "cut", &[line, moved])
            }
            _ => self.any(context, depth.saturating_sub(1)),
        }
    }
}
