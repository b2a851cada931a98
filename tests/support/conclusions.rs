//! Seeded proofs with several formulas on the right, full of cuts, in the rules of the library's LK and Maehara.

use crate::calculi::declared;
use crate::formula::{Formula, Sequent, make};
use crate::generate::unboxed;
use crate::replay::Rule;
use std::fmt::Write;

/// An intuitionistic box, and a diamond that distributes over the conclusions.
pub const MODAL: [Rule; 2] = [("my_box", "Γ ⇒ p; □Γ ⇒ □p"), ("my_dia", "Γ, p ⇒ Δ; □Γ, ◇p ⇒ ◇Δ")];

/// A derived rule, which extraction has to open.
const APART: &str = "rule apart { h: Γ ⇒ p ∨ q, Δ --- Γ ⇒ p, q, Δ } by {
  have cases: p ∨ q ⇒ p, q { LOr; LK_id; LK_id }
  LK_cut with p ∨ q from h, cases
}\n";

/// A file with a theorem `main`, and that theorem's sequent. Only if it `is_classical` may it use `LK_RImp`.
pub fn proof(is_classical: bool, seed: u64) -> (String, Sequent) {
    let mut generator = Generator { rng: fastrand::Rng::with_seed(seed), is_classical, lines: String::new(), count: 0 };
    let mut context = Vec::new();
    for _ in 0..generator.rng.usize(1..4) {
        let atom = Formula::random(&mut generator.rng, 0, &["a", "b", "c"], &[]);
        let any = make("∨", [&generator.formula(), &generator.formula()]);
        context.push(match (generator.rng.usize(..4), context.last()) {
            (0, _) => make("□", [&atom]),
            (1, Some(last)) => make("→", [last, &any]),
            (2, _) => make("→", [&make("→", [&atom, &atom]), &any]),
            _ => atom,
        });
    }
    let Line { name, mut right } = generator.cut(&context, 5);
    right.push(generator.formula());
    let sequent = Sequent { left: context, right };
    let header = format!("{}use Maehara + LK_RImp + my_box + my_dia\n{APART}", declared(&MODAL));
    (format!("{header}theorem main: {sequent} {{\n{}  {name}\n}}\n", generator.lines), sequent)
}

/// A `have`. Its right side is never empty.
struct Line {
    name: String,
    right: Vec<Formula>,
}

struct Generator {
    rng: fastrand::Rng,
    is_classical: bool,
    lines: String,
    count: usize,
}

fn with(context: &[Formula], added: &[Formula]) -> Vec<Formula> {
    [context, added].concat()
}

impl Generator {
    fn formula(&mut self) -> Formula {
        Formula::random(&mut self.rng, 1, &["a", "b", "c", "⊥"], &["□", "◇"])
    }

    /// The conclusions are shuffled, and repeated ones may be left for contraction.
    fn line(&mut self, context: &[Formula], mut right: Vec<Formula>, step: String) -> Line {
        if self.rng.bool() {
            right.sort();
            right.dedup();
        }
        self.rng.shuffle(&mut right);
        self.count += 1;
        let sequent = Sequent { left: context.into(), right };
        _ = writeln!(self.lines, "  have s{}: {sequent} by {step}", self.count);
        Line { name: format!("s{}", self.count), right: sequent.right }
    }

    fn cut(&mut self, context: &[Formula], depth: usize) -> Line {
        let lemma = self.introduce(context, depth - 1);
        let at = (0..lemma.right.len()).max_by_key(|&at| lemma.right[at].size()).unwrap();
        let (mut rest, inner) = (lemma.right.clone(), with(context, &lemma.right[at..=at]));
        let (formula, user) = (rest.remove(at), self.eliminate(&inner, context.len(), depth - 1));
        let step = format!("LK_cut with {formula} from {}, {}", lemma.name, user.name);
        self.line(context, with(&rest, &user.right), step)
    }

    fn any(&mut self, context: &[Formula], depth: usize) -> Line {
        let line = match self.rng.usize(..4) {
            _ if depth == 0 => self.introduce(context, 0),
            0 => self.cut(context, depth),
            1 if !context.is_empty() => {
                let at = self.rng.usize(..context.len());
                self.eliminate(context, at, depth - 1)
            }
            _ => self.introduce(context, depth - 1),
        };
        if line.right[0].0 != "∨" || self.rng.bool() {
            return line;
        }
        self.line(context, with(&line.right[0].1, &line.right[1..]), format!("apart from {}", line.name))
    }

    /// Joins conclusions until there are at most so many.
    fn join(&mut self, context: &[Formula], mut line: Line, most: usize) -> Line {
        while line.right.len() > most {
            let whole = make("∨", [&line.right[0], &line.right[1]]);
            let step = format!("LK_ROr on {whole} from {}", line.name);
            line = self.line(context, with(&[whole], &line.right[2..]), step);
        }
        line
    }

    fn introduce(&mut self, context: &[Formula], depth: usize) -> Line {
        let idle: Vec<Formula> = (0..self.rng.usize(..2)).map(|_| self.formula()).collect();
        match (self.rng.usize(..4), context.last()) {
            (_, None) if depth == 0 => self.line(context, with(&[make("⊤", [])], &idle), "LK_RTop".into()),
            (_, Some(last)) if depth == 0 => {
                self.line(context, with(&idle, std::slice::from_ref(last)), "LK_id".into())
            }
            (0, _) => {
                let (a, b) = (self.any(context, depth - 1), self.any(context, depth - 1));
                let right = [&[make("∧", [&a.right[0], &b.right[0]])], &a.right[1..], &b.right[1..]].concat();
                self.line(context, right, format!("LK_RAnd from {}, {}", a.name, b.name))
            }
            (1, last) => {
                let antecedent = last.cloned().filter(|_| self.rng.bool()).unwrap_or_else(|| self.formula());
                let inner = with(context, std::slice::from_ref(&antecedent));
                let (rule, most) = if self.is_classical { ("LK_RImp", 3) } else { ("Maehara_RImp", 1) };
                let body = self.any(&inner, depth);
                let body = self.join(&inner, body, most);
                let right = [&[make("→", [&antecedent, &body.right[0]])], &body.right[1..], &idle].concat();
                self.line(context, right, format!("{rule} from {}", body.name))
            }
            (2, _) => {
                let inner = self.any(&unboxed(context), depth);
                let inner = self.join(&unboxed(context), inner, 1);
                self.line(context, with(&[make("□", [&inner.right[0]])], &idle), format!("my_box from {}", inner.name))
            }
            _ => {
                let line = self.any(context, depth);
                let most = line.right.len().saturating_sub(1).max(1);
                self.join(context, line, most)
            }
        }
    }

    /// Uses the member at `at`.
    fn eliminate(&mut self, context: &[Formula], at: usize, depth: usize) -> Line {
        let Formula(symbol, parts) = &context[at];
        let (rule, premises) = match symbol.as_str() {
            "∧" => ("G3_LAnd", vec![self.any(&with(context, parts), depth)]),
            "∨" => ("LOr", parts.chunks(1).map(|case| self.any(&with(context, case), depth)).collect()),
            "→" => {
                let is_trivial = parts[0].0 == "→" && parts[0].1[0] == parts[0].1[1];
                let step = if context.contains(&parts[0]) { "LK_id" } else { "{ Maehara_RImp; LK_id }" };
                if !context.contains(&parts[0]) && !is_trivial {
                    return self.any(context, depth);
                }
                let argument = self.line(context, parts[..1].into(), step.into());
                let rest = self.any(&with(context, &parts[1..]), depth);
                return self.line(context, rest.right, format!("LK_LImp from {}, {}", argument.name, rest.name));
            }
            "◇" => {
                let inner = self.any(&with(&unboxed(context), parts), depth);
                let right = inner.right.iter().map(|member| make("◇", [member])).collect();
                return self.line(context, right, format!("my_dia from {}", inner.name));
            }
            _ => return self.any(context, depth),
        };
        let names: Vec<&str> = premises.iter().map(|line| line.name.as_str()).collect();
        let right = premises.iter().flat_map(|line| line.right.clone()).collect();
        self.line(context, right, format!("{rule} on {} from {}", context[at], names.join(", ")))
    }
}
