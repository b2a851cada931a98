//! Files as people write them: lemmas, derived rules and `def`s, some of them imported, and a theorem `t` with a
//! backward proof that uses them.

use crate::claims::{self, Stock};
use crate::clicks::Clicker;
use crate::formula::{Formula, Sequent};
use crate::invariants::check;
use fastrand::Rng;
use harrop_analysis::{Control, Host, LIBRARY_SOURCE, Module, Text, Workspace};
use std::sync::Arc;

/// The conclusions of derived rules.
const SHAPES: [&str; 8] = [
    "Γ ⇒ p ∨ q",
    "Γ ⇒ p → q",
    "Γ ⇒ p → q ∨ r",
    "Γ, p → q ⇒ Δ",
    "Γ, p, p → q ⇒ r",
    "Γ, p ∨ q ⇒ Δ",
    "Γ, p, q ⇒ r ∨ s",
    "Γ, p → q ∨ r ⇒ Δ",
];

/// A calculus, and what its claims may be made of.
pub struct Course {
    pub calculus: String,
    stock: Stock,
}

pub struct Homework {
    pub text: String,
    /// The text of the file that it imports.
    pub imported: String,
    pub statement: Sequent,
}

fn declared_in_library(keyword: &'static str) -> impl Iterator<Item = &'static str> {
    LIBRARY_SOURCE.lines().filter_map(move |line| line.strip_prefix(keyword))
}

impl Course {
    /// The calculi of the library in which extraction is guaranteed, and two serial ones.
    pub fn guaranteed() -> Vec<Course> {
        let names = declared_in_library("calculus ").filter_map(|line| line.split(' ').next());
        let is_guaranteed = |sum: &&str| Workspace::check_text(&format!("use {sum}")).calculi()[0].visser_harrop;
        names.chain(["CK + D", "IK + D"]).filter(|sum| is_guaranteed(sum) == Some(true)).map(Course::of).collect()
    }

    fn of(calculus: &str) -> Course {
        let checks = |theorem: String| {
            check(&format!("use {calculus}\ntheorem t: {theorem}")).diagnostics().iter().all(|it| !it.is_failure())
        };
        let axioms = declared_in_library("axiom ").filter_map(|line| line.split_once(": "));
        let laws = axioms
            .filter(|(_, axiom)| !axiom.contains('='))
            .filter(|(name, axiom)| checks(format!("{axiom} by {name}")));
        let is_wide = checks("⊥ ⇒ a, b by LBot".into());
        let stock = Stock {
            atoms: &["a", "b", "c", "d"],
            prefixes: ["□", "◇"].into_iter().filter(|prefix| checks(format!("⊥ ⇒ {prefix}a by LBot"))).collect(),
            laws: laws.map(|(_, axiom)| Sequent::parse(axiom)).collect(),
            is_wide,
        };
        Course { calculus: calculus.into(), stock }
    }

    pub fn homework(&self, seed: u64) -> Homework {
        let rng = &mut Rng::with_seed(seed);
        let (mut above, mut stock) = (format!("use {}\n", self.calculus), self.stock.clone());
        for number in 0..rng.usize(1..3) {
            let claim = claims::lemma(rng, &Stock { atoms: &["p", "q", "r"], ..stock.clone() });
            if let Some(steps) = Clicker::new(rng, &above, claim.hints).prove(&claim.sequent) {
                above += &format!("lemma my_lemma{number}: {} {{ {steps} }}\n", claim.sequent);
                stock.laws.push(claim.sequent);
            }
        }
        (0..rng.usize(..3)).for_each(|number| above += &derived_rule(rng, &above, number));
        for _ in 0..1000 {
            let claim = claims::disjunctive(rng, &stock);
            if let Some(steps) = Clicker::new(rng, &above, claim.hints).prove(&claim.sequent) {
                return self.written(rng, above, claim.sequent, &steps);
            }
        }
        panic!("no claim could be proved by clicking after\n{above}")
    }

    fn written(&self, rng: &mut Rng, above: String, statement: Sequent, steps: &str) -> Homework {
        let (imported, mut text) = match rng.usize(..3) {
            0 => (above, format!("import \"lemmas.hrp\"\nuse {}\n", self.calculus)),
            _ => (String::new(), above),
        };
        let mut theorem = format!("theorem t: {statement} {{\n  {}\n}}\n", steps.replace("; ", "\n  "));
        if rng.usize(..3) == 0 {
            // The name of a lemma's letter is a good one to take.
            let name = ["p", "long"][rng.usize(..2)];
            let members: Vec<&Formula> = statement.formulas().flat_map(|it| it.1.iter().chain([it])).collect();
            let meaning = rng.choice(members).map(Formula::to_string).filter(|it| it.starts_with('('));
            text += "def either(x, y) := x ∨ y\n";
            if let Some(meaning) = meaning {
                text += &format!("def {name} := {meaning}\n");
                theorem = theorem.replace(&meaning, name);
            }
        }
        let user = if rng.usize(..4) == 0 { format!("theorem user: {statement} by t\n") } else { String::new() };
        Homework { text: text + &theorem + &user, imported, statement }
    }
}

fn derived_rule(rng: &mut Rng, above: &str, number: usize) -> String {
    let (conclusion, steps) = (Sequent::parse(SHAPES[rng.usize(..SHAPES.len())]), rng.usize(1..4));
    let mut premises = Vec::new();
    let proof = Clicker::new(rng, above, Vec::new()).begin(&conclusion, steps, &mut premises);
    let rows: Vec<String> = premises.iter().zip(1..).map(|(row, number)| format!("h{number}: {row}")).collect();
    format!("rule my_rule{number} {{ {} --- {conclusion} }} by {{ {proof} }}\n", rows.join("; "))
}

impl Host for Homework {
    fn import(&self, _: &str, path: &str) -> Result<(String, Text), String> {
        Ok((path.into(), self.imported.as_str().into()))
    }
}

impl Homework {
    pub fn check(&self, workspace: &mut Workspace) -> Arc<Module> {
        workspace.check("homework.hrp", self.text.as_str().into(), self, &Control::default(), &mut |_| {})
    }
}
