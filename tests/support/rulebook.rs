//! Calculi as plain data: those of `structural.hrp` and of the library, and mutants of them.

use crate::formula::{Formula, Sequent, make};
use crate::replay::is_instance_with;
use fastrand::Rng;
use std::sync::LazyLock;

#[derive(Clone, Debug)]
pub struct Rule {
    pub name: String,
    /// The premises, and then the conclusion.
    pub rows: Vec<Sequent>,
    pub atomic: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Rulebook(pub Vec<Rule>);

/// Without comments, and without the library's derived rules.
static SOURCE: LazyLock<String> = LazyLock::new(|| {
    let library = harrop_analysis::LIBRARY_SOURCE.split("\nuse ").next().unwrap();
    let lines = library.lines().chain(include_str!("structural.hrp").lines());
    lines.map(|line| line.split("//").next().unwrap().to_string() + "\n").collect()
});

impl Rule {
    /// `rows` is what stands between the braces.
    pub fn parse(name: &str, rows: &str, atomic: Option<&str>) -> Rule {
        let rows = rows.split(['\n', ';']).flat_map(|row| row.split("--")).map(|row| row.trim_matches(['-', ' ']));
        let rows = rows.filter(|row| !row.is_empty()).map(Sequent::parse).collect();
        Rule { name: name.into(), rows, atomic: atomic.map(String::from) }
    }

    pub fn premises(&self) -> &[Sequent] {
        &self.rows[..self.rows.len() - 1]
    }

    pub fn conclusion(&self) -> &Sequent {
        &self.rows[self.rows.len() - 1]
    }

    pub fn is_cut(&self) -> bool {
        ["cut", "LK_cut", "join", "l_cut"].contains(&&*self.name)
    }

    pub fn has_instance(&self, rows: &[Sequent]) -> bool {
        is_instance_with(&self.rows, rows, &Vec::from_iter(self.atomic.as_deref()))
    }

    pub fn declaration(&self) -> String {
        let premises: Vec<String> = self.premises().iter().map(Sequent::to_string).collect();
        let atomic = self.atomic.as_ref().map(|letter| format!(" atomic {letter}")).unwrap_or_default();
        format!("rule {} {{ {} --- {} }}{atomic}\n", self.name, premises.join("; "), self.conclusion())
    }
}

impl Rulebook {
    pub fn named(name: &str) -> Rulebook {
        if let Some((_, rest)) = SOURCE.split_once(&format!("\ncalculus {name} =")) {
            let end = rest.match_indices('\n').find(|(at, _)| !rest[at + 1..].starts_with(' ')).unwrap().0;
            return Rulebook(rest[..end].split('+').flat_map(|summand| Rulebook::named(summand.trim()).0).collect());
        }
        let rest = SOURCE.split_once(&format!("\nrule {name} ")).unwrap_or_else(|| panic!("no rule {name}")).1;
        let (rows, after) = rest.split_once('{').unwrap().1.split_once('}').unwrap();
        Rulebook(vec![Rule::parse(name, rows, after.lines().next().unwrap().strip_prefix(" atomic "))])
    }

    pub fn is_wide(&self) -> bool {
        let is_wide =
            |right: &[Formula]| right.len() > 1 || right.iter().any(|it| it.as_context().is_some() && !it.1.is_empty());
        self.0.iter().flat_map(|rule| &rule.rows).any(|row| is_wide(&row.right))
    }

    pub fn without_cut(&self) -> Rulebook {
        Rulebook(self.0.iter().filter(|rule| !rule.is_cut()).cloned().collect())
    }

    /// With a cut that shares its contexts or splits them, unless it has one.
    pub fn with_cut(&self, shares: bool) -> Rulebook {
        let has_letter = self.0.iter().all(|rule| rule.conclusion().right.iter().any(|it| it.as_context().is_none()));
        let rows = match (self.is_wide(), shares) {
            (true, true) => "Γ ⇒ x, Δ; Γ, x ⇒ Δ --- Γ ⇒ Δ",
            (true, false) => "Γ ⇒ x, Δ; Σ, x ⇒ Π --- Γ, Σ ⇒ Δ, Π",
            (false, true) => "Γ ⇒ x; Γ, x ⇒ Δ --- Γ ⇒ Δ",
            (false, false) => "Γ ⇒ x; Σ, x ⇒ Δ --- Γ, Σ ⇒ Δ",
        };
        let rows = if has_letter && !self.is_wide() { rows.replace('Δ', "z") } else { rows.into() };
        Rulebook(self.without_cut().0.into_iter().chain([Rule::parse("join", &rows, None)]).collect())
    }

    /// Its rules, and a `use` of them.
    pub fn text(&self) -> String {
        let names: Vec<&str> = self.0.iter().map(|rule| &*rule.name).collect();
        self.0.iter().map(Rule::declaration).collect::<String>() + &format!("use {}\n", names.join(" + "))
    }

    /// Its connectives, each over `a` and `b`.
    pub fn connectives(&self) -> Vec<Formula> {
        let mut parts: Vec<&Formula> = self.0.iter().flat_map(|rule| &rule.rows).flat_map(Sequent::formulas).collect();
        let mut found = Vec::new();
        while let Some(Formula(symbol, own)) = parts.pop() {
            let is_negation = symbol == "→" && own[1].0 == "⊥";
            let new = own.iter().zip(["a", if is_negation { "⊥" } else { "b" }]).map(|(_, letter)| make(letter, []));
            let connective = Formula(symbol.clone(), new.collect());
            found.extend((!connective.is_letter() && !found.contains(&connective)).then_some(connective));
            parts.extend(own.iter().take(if is_negation { 1 } else { 2 }));
        }
        found
    }

    /// With one slip of the kind that an author makes, or with rules for a new connective.
    pub fn mutated(&self, rng: &mut Rng) -> Rulebook {
        let mut rules = self.0.clone();
        let at = rng.usize(..rules.len());
        let (row, is_left) = (rng.usize(..rules[at].rows.len()), rng.bool());
        let members: Vec<Formula> =
            rules[at].rows.iter().flat_map(Sequent::formulas).filter(|it| it.as_context().is_none()).cloned().collect();
        let other = rng.choice(&members).cloned().unwrap_or(make("x", []));
        let Sequent { left, right } = &mut rules[at].rows[row];
        let has_room = is_left || self.is_wide();
        let side = if is_left { left } else { right };
        let place = rng.usize(..side.len().max(1));
        match rng.usize(..8) {
            0 if has_room && !side.is_empty() => _ = side.remove(place),
            1 if has_room => side.push(other),
            2 if side.get(place).is_some_and(|it| it.as_context().is_none()) => side[place] = other,
            3 if side.get(place).is_some_and(|it| it.1.len() == 2) => side[place].1.reverse(),
            4 if row + 1 < rules[at].rows.len() => _ = rules[at].rows.remove(row),
            5 => rules[at].atomic = None,
            6 if rules.len() > 1 => _ = rules.remove(at),
            _ => rules.extend(self.new_connective(rng)),
        }
        rules.iter_mut().enumerate().for_each(|(at, rule)| rule.name = format!("r{at}"));
        Rulebook(rules)
    }

    /// A left and a right rule for `x ⥽ y`, which may or may not be in harmony.
    fn new_connective(&self, rng: &mut Rng) -> [Rule; 2] {
        let mut rule = |conclusion: &str, premises: &[&str]| {
            let premises: Vec<&str> = (0..rng.usize(1..3)).map(|_| premises[rng.usize(..premises.len())]).collect();
            Rule::parse("new", &format!("{} --- {conclusion}", premises.join("; ")), None)
        };
        if self.is_wide() {
            let premises =
                ["Γ, x ⇒ Δ", "Γ, y ⇒ Δ", "Γ ⇒ x, Δ", "Γ ⇒ y, Δ", "Γ, x, y ⇒ Δ", "Γ, x ⇒ y, Δ", "Γ ⇒ x, y, Δ"];
            return [rule("Γ, x ⥽ y ⇒ Δ", &premises), rule("Γ ⇒ x ⥽ y, Δ", &premises)];
        }
        let lefts = ["Γ, x ⇒ z", "Γ, y ⇒ z", "Γ, x, y ⇒ z", "Γ, x ⥽ y ⇒ x"];
        [rule("Γ, x ⥽ y ⇒ z", &lefts), rule("Γ ⇒ x ⥽ y", &["Γ ⇒ x", "Γ ⇒ y", "Γ, x ⇒ y"])]
    }
}
