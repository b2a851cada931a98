//! Seeded proofs of disjunctions, full of cuts.
//!
//! A proof is grown like a random typed term: each call proves some formula from a context. Most
//! calls cut in a lemma and then take it apart, so the disjunct is hidden behind detours. Parts become
//! lemmas and derived rules. Some of those are proved under a wider `use`, with formulas that the main
//! theorem cannot write.

use crate::calculi::{Calculus, DIA_RIGHT, HALVES, K_BOX, K_DIA, L_DIA, STRONG_LOEB, TWICE};
use crate::formula::{Bindings, Formula, Sequent, make};
use crate::replay::{LJ, Rule};
use std::fmt::Write;

/// Derived rules of no constructive form, which extraction has to open.
const SWAP: &str =
    "rule swap { h: Γ ⇒ p ∨ q --- Γ ⇒ q ∨ p } by { cut with p ∨ q; h; LOr on p ∨ q; ROr2; id; ROr1; id }\n";
const TWO_BOXES: &str = "rule boxes { h: Γ ⇒ p --- □□Γ ⇒ □□p } by { KBox; KBox; h }\n";

/// What makes a calculus with [`TWICE`] T-full. It stands below the main theorem.
const REFLEXIVE: &str = "lemma reflexive: □p → p { RImp; my_twice; LAnd1; id }\n";

/// A file with a theorem `main`, and that theorem's sequent.
pub fn proof(calculus: Calculus, seed: u64) -> (String, Sequent) {
    let mut generator = Generator {
        rng: fastrand::Rng::with_seed(seed),
        calculus,
        lemmas: [calculus.header().as_str(), SWAP, if calculus.0.contains(&K_BOX) { TWO_BOXES } else { "" }].concat(),
        lines: String::new(),
        count: 0,
        foreign_atom: None,
    };
    let mut context = Vec::new();
    for _ in 0..generator.rng.usize(..4) {
        let atom = Formula::random(&mut generator.rng, 0, &["a", "b", "c"], &[]);
        let any = make("∨", [&generator.formula(), &generator.formula()]);
        let antecedent = context.last().cloned().unwrap_or(make("→", [&atom, &atom]));
        context.push(match generator.rng.usize(..5) {
            0 if calculus.prefixes().contains(&"□") => make("□", [&atom]),
            1 => make("→", [&any, &atom]),
            2 => make("→", [&antecedent, &any]),
            3 => make("∧", [&make("→", [&antecedent, &any]), &atom]),
            _ => atom,
        });
    }
    let mut last = match context.len().checked_sub(1).filter(|_| generator.rng.bool()) {
        Some(at) => generator.eliminate(&context, at, 5),
        None => generator.cut(&context, 6),
    };
    if last.1.0 != "∨" {
        last = generator.inject(&context, &last);
    }
    let sequent = Sequent { left: context, right: vec![last.1] };
    let below = if calculus.0.contains(&TWICE) { REFLEXIVE } else { "" };
    let text = format!("{}theorem main: {sequent} {{\n{}  {}\n}}\n{below}", generator.lemmas, generator.lines, last.0);
    (calculus.translated(&text), sequent)
}

/// The name of a `have`, and its right side.
type Line = (String, Formula);

struct Generator {
    rng: fastrand::Rng,
    calculus: Calculus,
    lemmas: String,
    lines: String,
    count: usize,
    /// Within a lemma under a wider `use`: an atom that a `def` will hide once the lemma is done.
    foreign_atom: Option<String>,
}

fn extended(context: &[Formula], added: &[Formula]) -> Vec<Formula> {
    [context, added].concat()
}

impl Generator {
    fn formula(&mut self) -> Formula {
        Formula::random(&mut self.rng, 2, &["a", "b", "c", "a", "b", "c", "⊤", "⊥"], &self.calculus.prefixes())
    }

    fn line(&mut self, context: &[Formula], right: Formula, step: String) -> Line {
        self.count += 1;
        _ = writeln!(
            self.lines,
            "  have s{}: {} by {step}",
            self.count,
            Sequent { left: context.into(), right: vec![right.clone()] }
        );
        (format!("s{}", self.count), right)
    }

    fn inject(&mut self, context: &[Formula], line: &Line) -> Line {
        let other = self.formula();
        let (rule, whole) = if self.rng.bool() {
            ("ROr1", make("∨", [&line.1, &other]))
        } else {
            ("ROr2", make("∨", [&other, &line.1]))
        };
        self.line(context, whole, format!("{rule} from {}", line.0))
    }

    fn cut(&mut self, context: &[Formula], depth: usize) -> Line {
        let lemma = self.introduce(context, depth - 1);
        let user = self.eliminate(&extended(context, std::slice::from_ref(&lemma.1)), context.len(), depth - 1);
        self.line(context, user.1, format!("cut with {} from {}, {}", lemma.1, lemma.0, user.0))
    }

    fn any(&mut self, context: &[Formula], depth: usize) -> Line {
        let line = match self.rng.usize(..8) {
            _ if depth == 0 || context.last().is_some_and(|last| last.size() > 60) => self.introduce(context, 0),
            0..=2 => self.cut(context, depth),
            3..=5 if !context.is_empty() => {
                let at = if self.rng.bool() { context.len() - 1 } else { self.rng.usize(..context.len()) };
                self.eliminate(context, at, depth - 1)
            }
            6 => self.through_lemma(context, depth - 1),
            _ => self.introduce(context, depth - 1),
        };
        match (&line.1.1[..], self.foreign_atom.clone()) {
            ([a, b], _) if line.1.0 == "∨" && self.rng.usize(..4) == 0 => {
                self.line(context, make("∨", [b, a]), format!("swap from {}", line.0))
            }
            (_, Some(atom)) => self.detour(context, &line, &atom),
            _ => line,
        }
    }

    fn foreign_truth(&mut self, atom: &str) -> Formula {
        let formula = Formula::random(&mut self.rng, 2, &["a", atom], &["□", "◇"]);
        make("→", [&formula, &formula])
    }

    /// The same line again, by way of a formula that the main theorem cannot write.
    fn detour(&mut self, context: &[Formula], line: &Line, atom: &str) -> Line {
        let both = make("∧", [&line.1, &self.foreign_truth(atom)]);
        let steps = format!("{{ cut with {both}; {{ RAnd; {}; RImp; id }}; LAnd1 on {both}; id }}", line.0);
        self.line(context, line.1.clone(), steps)
    }

    /// Proves something as a theorem of its own, or through a derived rule without a context.
    fn through_lemma(&mut self, context: &[Formula], depth: usize) -> Line {
        self.count += 1;
        let atom = self.rng.bool().then(|| format!("z{}", self.count));
        let outer_atom = std::mem::replace(&mut self.foreign_atom, atom.clone());
        let outer_lines = std::mem::take(&mut self.lines);
        let (name, right) = self.any(context, depth);
        let lines = std::mem::replace(&mut self.lines, outer_lines);
        self.foreign_atom = outer_atom;

        let sequent = Sequent { left: context.into(), right: vec![right.clone()] };
        let (declarations, step) = match (self.rng.usize(..3), &atom) {
            (0, Some(atom)) => {
                // The formula that is cut is written nowhere but in these two statements.
                let truth = self.foreign_truth(atom);
                let wider = Sequent { left: extended(context, std::slice::from_ref(&truth)), ..sequent };
                let user = format!("lemma l{name}: {wider} {{\n{lines}  {name}\n}}");
                (format!("lemma k{name}: {truth} {{ RImp; id }}\n{user}"), format!("cut from k{name}, l{name}"))
            }
            (1, _) => (
                format!("rule l{name} {{ h: ⇒ ⊤ --- {sequent} }} by {{\n{lines}  cut with ⊤ from h, {name}\n}}"),
                format!("l{name} from RTop"),
            ),
            _ => (format!("lemma l{name}: {sequent} {{\n{lines}  {name}\n}}"), format!("l{name}")),
        };
        let sum = self.calculus.sum();
        _ = match atom {
            Some(atom) => writeln!(self.lemmas, "use {sum} + CK\n{declarations}\ndef {atom}(x) := ¬x\nuse {sum}"),
            None => writeln!(self.lemmas, "{declarations}"),
        };
        self.line(context, right, step)
    }

    fn introduce(&mut self, context: &[Formula], depth: usize) -> Line {
        match (self.rng.usize(..6), context.last()) {
            (_, None) if depth == 0 => self.line(context, make("⊤", []), "RTop".into()),
            (choice, Some(last)) if depth == 0 => {
                let member = if choice < 4 { last } else { &context[self.rng.usize(..context.len())] };
                self.line(context, member.clone(), "id".into())
            }
            (0, _) => {
                let (a, b) = (self.any(context, depth - 1), self.any(context, depth - 1));
                self.line(context, make("∧", [&a.1, &b.1]), format!("RAnd from {}, {}", a.0, b.0))
            }
            (1, last) => {
                let antecedent = last.cloned().filter(|_| self.rng.usize(..3) > 0).unwrap_or_else(|| self.formula());
                let body = self.any(&extended(context, std::slice::from_ref(&antecedent)), depth);
                self.line(context, make("→", [&antecedent, &body.1]), format!("RImp from {}", body.0))
            }
            (4, _) if self.calculus.0.contains(&STRONG_LOEB) => {
                let (name, right) = self.any(context, depth);
                let step = make("→", [&make("□", [&right]), &right]);
                self.line(context, right, format!("{{ mp with {step}; {}; RImp; {name} }}", STRONG_LOEB.0))
            }
            (2..=4, _) if !self.modal_introductions().is_empty() => {
                let rule = self.rng.choice(self.modal_introductions()).unwrap();
                self.modal(context, rule, None, depth)
            }
            (3, _) if self.calculus.0.contains(&K_BOX) && self.rng.bool() => {
                let inner = self.any(&unboxed(&unboxed(context)), depth);
                self.line(context, make("□", [&make("□", [&inner.1])]), format!("boxes from {}", inner.0))
            }
            (2 | 3, _) if self.calculus.0.contains(&K_BOX) => {
                let inner = self.any(&unboxed(context), depth);
                self.line(context, make("□", [&inner.1]), format!("KBox from {}", inner.0))
            }
            _ => {
                let part = self.any(context, depth);
                self.inject(context, &part)
            }
        }
    }

    /// Uses the member at `at`, with any rule that can act on it.
    fn eliminate(&mut self, context: &[Formula], at: usize, depth: usize) -> Line {
        let (member, mut uses) = (&context[at], Vec::new());
        let is_left_out = |rule: &Rule| HALVES.contains(rule) || ["my_init", "my_imp", "my_bot"].contains(&rule.0);
        for rule in LJ[7..11].iter().chain(self.calculus.0).filter(|rule| !is_left_out(rule)) {
            let rows: Vec<Sequent> = rule.1.split(';').map(Sequent::parse).collect();
            let conclusion = &rows[rows.len() - 1];
            let axiom = conclusion.right.first().and_then(|right| right.1.first()).filter(|_| rows.len() == 1);
            let pattern = conclusion.left.iter().find(|pattern| pattern.as_context().is_none()).or(axiom);
            let mut bindings = Bindings::new();
            if pattern.is_some_and(|pattern| {
                pattern.matches(member, &mut bindings) && (!pattern.is_letter() || self.rng.bool())
            }) {
                uses.push((*rule, rows, bindings));
            }
        }
        if member.0 == "→"
            && (context.contains(&member.1[0]) || member.1[0].0 == "→" && member.1[0].1[0] == member.1[0].1[1])
        {
            let step = if context.contains(&member.1[0]) { "id" } else { "{ RImp; id }" };
            let (argument, rest) = (
                self.line(context, member.1[0].clone(), step.into()),
                self.any(&extended(context, &member.1[1..]), depth),
            );
            return self.line(context, rest.1, format!("LImp from {}, {}", argument.0, rest.0));
        }
        let Some((rule, rows, mut bindings)) = self.rng.choice(uses) else {
            return self.any(context, depth.saturating_sub(1));
        };
        match &rows[..] {
            [axiom] => {
                let result = axiom.right[0].1[1].with(&bindings);
                let applied = self.line(context, result.clone(), format!("mp with {member} from {}, id", rule.0));
                let rest = self.eliminate_or_stop(&extended(context, &[result]), depth);
                self.line(context, rest.1, format!("cut with {} from {}, {}", applied.1, applied.0, rest.0))
            }
            _ if ["my_dia", "my_lax"].contains(&rule.0) => self.modal(context, rule, Some(member), depth),
            _ if rule == K_DIA || rule == L_DIA => {
                let inner = self.eliminate_or_stop(
                    &extended(&if rule == K_DIA { unboxed(context) } else { context.into() }, &member.1),
                    depth,
                );
                let result =
                    self.line(context, make("◇", [&inner.1]), format!("{} on {member} from {}", rule.0, inner.0));
                let rest = self.eliminate_or_stop(&extended(context, std::slice::from_ref(&result.1)), depth / 2);
                self.line(context, rest.1, format!("cut with {} from {}, {}", result.1, result.0, rest.0))
            }
            _ => {
                let open: Vec<&str> = ["q", "r"]
                    .into_iter()
                    .filter(|letter| rule.1.contains(letter) && !bindings.contains_key(*letter))
                    .collect();
                open.iter().for_each(|letter| _ = bindings.insert(letter.to_string(), self.formula()));
                let with: Vec<String> =
                    open.iter().map(|letter| format!("{letter} := {}", bindings[*letter])).collect();
                let active = |row: &Sequent| {
                    extended(context, &[row.left.iter().find(|member| member.0 != "Γ").unwrap().with(&bindings)])
                };
                let contexts: Vec<Vec<Formula>> = rows[..rows.len() - 1].iter().map(active).collect();
                let mut cases: Vec<Line> = contexts.iter().map(|context| self.any(context, depth)).collect();
                if let [first, second] = &cases[..] {
                    let whole = make("∨", [&second.1, &first.1]);
                    let steps = [format!("ROr2 from {}", first.0), format!("ROr1 from {}", second.0)];
                    cases = contexts
                        .iter()
                        .zip(steps)
                        .map(|(context, step)| self.line(context, whole.clone(), step))
                        .collect();
                }
                let names: Vec<&str> = cases.iter().map(|case| case.0.as_str()).collect();
                let with = if with.is_empty() { String::new() } else { format!(" with {}", with.join(", ")) };
                self.line(
                    context,
                    cases[0].1.clone(),
                    format!("{} on {member}{with} from {}", rule.0, names.join(", ")),
                )
            }
        }
    }

    fn modal_introductions(&self) -> Vec<Rule> {
        self.calculus.0.iter().copied().filter(|rule| rule.0 == "my_box" || *rule == DIA_RIGHT).collect()
    }

    /// A published rule that ends in a modality, perhaps on a `◇` of the context. Its result is then taken apart.
    fn modal(&mut self, context: &[Formula], rule: Rule, diamond: Option<&Formula>, depth: usize) -> Line {
        let [above, below] = &rule.1.split(';').map(Sequent::parse).collect::<Vec<_>>()[..] else { panic!("{rule:?}") };
        let mut inner: Vec<Formula> = Vec::new();
        for place in above.left.iter().filter(|place| place.as_context().is_some()) {
            let source = below.left.iter().find(|source| source.as_context() == place.as_context()).unwrap();
            for member in context {
                let mut bindings = Bindings::new();
                inner.extend(source.matches(member, &mut bindings).then(|| place.with(&bindings)));
            }
        }
        inner.extend(diamond.map(|diamond| diamond.1[0].clone()));
        let mut premise = self.any(&inner, depth);
        let right = make(&below.right[0].0, [&premise.1]);
        if above.right == below.right {
            premise = self.line(&inner, right.clone(), format!("{} from {}", DIA_RIGHT.0, premise.0));
        }
        let on = diamond.map(|diamond| format!(" on {diamond}")).unwrap_or_default();
        let result = self.line(context, right, format!("{}{on} from {}", rule.0, premise.0));
        let rest = self.eliminate_or_stop(&extended(context, std::slice::from_ref(&result.1)), depth / 2);
        self.line(context, rest.1, format!("cut with {} from {}, {}", result.1, result.0, rest.0))
    }

    fn eliminate_or_stop(&mut self, context: &[Formula], depth: usize) -> Line {
        if depth > 0 && self.rng.usize(..3) > 0 {
            self.eliminate(context, context.len() - 1, depth - 1)
        } else {
            self.any(context, depth)
        }
    }
}

pub(crate) fn unboxed(context: &[Formula]) -> Vec<Formula> {
    context.iter().filter(|member| member.0 == "□").map(|member| member.1[0].clone()).collect()
}
