//! Sequents that hold by construction, stated as people state them: with hypotheses that repeat, or stand before an arrow.

use crate::formula::{Bindings, Formula, Sequent, make};
use fastrand::Rng;

/// What a claim may be made of.
#[derive(Clone, Default)]
pub struct Stock {
    pub atoms: &'static [&'static str],
    pub prefixes: Vec<&'static str>,
    /// The axioms and the lemmas, in the letters `p`, `q` and `r`.
    pub laws: Vec<Sequent>,
    pub is_wide: bool,
}

pub struct Claim {
    pub sequent: Sequent,
    /// Formulas that a proof may have to cut with.
    pub hints: Vec<Formula>,
}

struct Maker<'a> {
    rng: &'a mut Rng,
    stock: &'a Stock,
    hypotheses: Vec<Formula>,
    hints: Vec<Formula>,
    /// Whether each hypothesis has to be Harrop or an implication.
    is_fit: bool,
}

/// A sequent with any hypotheses, none of which is its conclusion.
pub fn lemma(rng: &mut Rng, stock: &Stock) -> Claim {
    let mut maker = Maker { rng, stock, hypotheses: Vec::new(), hints: Vec::new(), is_fit: false };
    let right = if maker.rng.usize(..3) == 0 { maker.disjunction(1) } else { maker.consequence(&[], 2) };
    if maker.hypotheses.contains(&right) {
        return lemma(rng, stock);
    }
    // Idle hypotheses, which an instance may make into copies of others.
    for _ in 0..maker.rng.usize(..3) {
        let idle = maker.atom();
        maker.hypotheses.push(idle);
    }
    Claim { sequent: Sequent { left: maker.hypotheses, right: vec![right] }, hints: maker.hints }
}

/// One from whose proof something has to be extracted.
pub fn disjunctive(rng: &mut Rng, stock: &Stock) -> Claim {
    let mut maker = Maker { rng, stock, hypotheses: Vec::new(), hints: Vec::new(), is_fit: true };
    let mut right = vec![maker.disjunction(2)];
    let Maker { rng, hypotheses: mut left, hints, .. } = maker;
    rng.shuffle(&mut left);
    let eagerness = rng.usize(..5);
    while let Some(mut moved) = left.pop_if(|_| rng.usize(..4) < eagerness) {
        if let Some(other) = left.pop_if(|_| rng.usize(..4) == 0) {
            moved = make("∧", [&other, &moved]);
        }
        right[0] = make("→", [&moved, &right[0]]);
    }
    if stock.is_wide && right[0].0 == "∨" && rng.bool() {
        right = right.remove(0).1;
    }
    Claim { sequent: Sequent { left, right }, hints }
}

fn is_harrop(formula: &Formula) -> bool {
    match &*formula.0 {
        "∨" | "◇" => false,
        "→" => is_harrop(&formula.1[1]),
        _ => formula.1.iter().all(is_harrop),
    }
}

impl Maker<'_> {
    fn atom(&mut self) -> Formula {
        make(self.stock.atoms[self.rng.usize(..self.stock.atoms.len())], [])
    }

    fn small(&mut self) -> Formula {
        let depth = usize::from(self.rng.usize(..3) == 0);
        Formula::random(self.rng, depth, self.stock.atoms, &self.stock.prefixes)
    }

    /// The formula, as a part of a disjunction.
    fn beside(&mut self, formula: &Formula) -> Formula {
        let other = self.small();
        if self.rng.bool() { make("∨", [formula, &other]) } else { make("∨", [&other, formula]) }
    }

    fn assume(&mut self, formula: Formula) {
        let copies = 1 + usize::from(self.rng.usize(..5) == 0);
        self.hypotheses.extend(vec![formula; copies]);
    }

    /// Adds the hypotheses from which the formula follows.
    fn obtain(&mut self, formula: Formula) -> Formula {
        if (!self.is_fit || is_harrop(&formula) || formula.0 == "→") && self.rng.usize(..6) > 0 {
            self.assume(formula.clone());
        } else {
            let key = self.atom();
            let key = if self.rng.bool() { make("→", [&key, &key]) } else { self.obtain(key) };
            self.assume(make("→", [&key, &formula]));
        }
        formula
    }

    fn disjunction(&mut self, depth: usize) -> Formula {
        let found = match self.rng.usize(..5) {
            0 => self.by_cases(),
            1 | 2 if !self.stock.laws.is_empty() => self.instance(),
            _ => self.consequence(&[], depth),
        };
        if found.0 == "∨" && self.rng.usize(..4) > 0 { found } else { self.beside(&found) }
    }

    /// What follows from either side of a disjunction.
    fn by_cases(&mut self) -> Formula {
        let [x, y, end] = [self.small(), self.small(), self.small()];
        self.obtain(make("∨", [&x, &y]));
        if self.rng.bool() {
            return make("∨", [&y, &x]);
        }
        [x, y].iter().for_each(|case| self.assume(make("→", [case, &end])));
        end
    }

    /// What follows from the hypotheses, once they have grown, and from the `assumed` formulas.
    fn consequence(&mut self, assumed: &[Formula], depth: usize) -> Formula {
        let inner = depth.saturating_sub(1);
        match self.rng.usize(..if depth == 0 { 2 } else { 11 }) {
            0 if !assumed.is_empty() => assumed[self.rng.usize(..assumed.len())].clone(),
            2 => make("∧", [&self.consequence(assumed, inner), &self.consequence(assumed, inner)]),
            3 => {
                let antecedent = self.small();
                let consequent = self.consequence(&[assumed, std::slice::from_ref(&antecedent)].concat(), inner);
                make("→", [&antecedent, &consequent])
            }
            4 => {
                let [known, end] = [self.consequence(assumed, inner), self.small()];
                let gift = if self.rng.usize(..4) == 0 { make("⊥", []) } else { end.clone() };
                self.assume(make("→", [&known, &gift]));
                end
            }
            5 if !self.stock.prefixes.is_empty() => self.modal(),
            6..=9 if !self.stock.laws.is_empty() => self.instance(),
            10 => self.by_cases(),
            _ => {
                let formula = self.small();
                self.obtain(formula)
            }
        }
    }

    fn modal(&mut self) -> Formula {
        let prefix = self.stock.prefixes[self.rng.usize(..self.stock.prefixes.len())];
        let [x, y] = [self.atom(), self.atom()];
        self.obtain(make(prefix, [&x]));
        if self.stock.prefixes.contains(&"□") && self.rng.bool() {
            self.obtain(make("□", [&make("→", [&x, &y])]));
            return make(prefix, [&y]);
        }
        make(prefix, [&self.beside(&x)])
    }

    /// What a law gives. Its three letters have two values between them.
    fn instance(&mut self) -> Formula {
        // A lemma comes last, and is taken as often as all the others.
        let from = if self.rng.bool() { self.stock.laws.len() - 1 } else { 0 };
        let law = &self.stock.laws[self.rng.usize(from..self.stock.laws.len())];
        let values = [self.small(), self.small()];
        let bindings: Bindings = ["p", "q", "r"].map(|it| (it.into(), values[self.rng.usize(..2)].clone())).into();
        for hypothesis in law.left.iter().map(|it| it.with(&bindings)) {
            if !self.hypotheses.contains(&hypothesis) {
                self.obtain(hypothesis);
            }
        }
        let stated = law.right[0].with(&bindings);
        self.hints.push(stated.clone());
        if stated.0 != "→" || !law.left.is_empty() || self.rng.usize(..4) == 0 {
            return stated;
        }
        let antecedent = self.obtain(stated.1[0].clone());
        self.hints.push(antecedent);
        stated.1[1].clone()
    }
}
