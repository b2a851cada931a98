//! A user who writes well-formed nonsense, and then takes one code action after another.
//!
//! Random text seldom gets past the parser. These files all do, and reach the rules, search and extraction.

use crate::calculi::{K_BOX, K_DIA, SEVERAL};
use crate::replay::replay;
use crate::{errors, invariants};
use harrop_analysis::actions::{self, Effect};
use harrop_analysis::{Control, Module, Span, apply, export};

/// Weakening and contraction, each in two halves, and a rule with spare connectives.
const HEADER: &str = "rule W { Γ ⇒ q --- Γ, p ⇒ q }\nrule W0 { Γ ⇒ --- Γ, p ⇒ }
rule C { Γ, p, p ⇒ q --- Γ, p ⇒ q }\nrule C0 { Γ, p, p ⇒ --- Γ, p ⇒ }
rule Spare { Γ ⇒ p --- ○Γ ⇒ ○p ⊗ ⊤ }
calculus Logical = id + LBot + RTop + Rw + cut + LAnd1 + LAnd2 + RAnd + LOr + ROr1 + ROr2 + LImp + RImp\n";
const CALCULI: [&str; 24] = [
    "LJ",
    "LJ",
    "CK",
    "CKBox",
    "PLL",
    "CK + D",
    "CS4",
    "IK",
    "id + cut + Lw + RImp + ROr1 + ROr2 + LOr",
    "Logical + W + W0 + C + C0",
    "Logical + W + W0 + Lc",
    "Logical + W + C",
    "G3ip",
    "G4ip + cut",
    "iGL",
    "iS4",
    "WK",
    "G3ip + IEL_Box",
    "LK",
    "Maehara",
    "Maehara + KBox + KDia",
    "LJ + LK_ROr + LK_Rw",
    "LK_id + LBot + G3_LAnd + LK_RAnd + LOr + LK_ROr + LK_LImp + Maehara_RImp",
    "CK + Spare",
];
const RULES: [&str; 24] = [
    "id", "RImp", "LImp", "LOr", "ROr1", "ROr2", "RAnd", "LAnd", "cut", "Lc", "Lw", "Rw", "KBox", "KDia", "mp", "r0",
    "r1", "t0", "t1", "h", "W", "C", "Lw on Γ", "Lc on Γ",
];
const WIDE_RULES: [&str; 10] =
    ["LK_id", "LK_ROr", "LK_RAnd", "LK_LImp", "LK_RImp", "Maehara_RImp", "LK_cut", "LK_Rc", "LK_Rw on Δ", "G3_LAnd"];

/// What a file's formulas and rows may have.
#[derive(Clone, Copy, Default)]
struct Style {
    is_modal: bool,
    has_spares: bool,
    is_wide: bool,
}

/// Makes its choices from bytes, so that a fuzzer can steer it. With none left it takes the first of everything.
struct Choices<'a>(std::slice::Iter<'a, u8>);

impl Choices<'_> {
    fn below(&mut self, count: usize) -> usize {
        self.0.next().map_or(0, |&byte| usize::from(byte) % count)
    }

    fn one<'a>(&mut self, options: &[&'a str]) -> &'a str {
        options[self.below(options.len())]
    }

    fn formula(&mut self, depth: usize, style: Style) -> String {
        match self.below(if depth == 0 { 1 } else { 6 }) {
            0 | 1 => self.one(&["p", "q", "p", "q", "r", "⊤", "⊥", "d"]).into(),
            2 => {
                let count = if style.has_spares {
                    4
                } else if style.is_modal {
                    3
                } else {
                    1
                };
                self.one(&["¬", "□", "◇", "○"][..count]).to_string() + &self.formula(depth - 1, style)
            }
            _ => {
                let (left, right) = (self.formula(depth - 1, style), self.formula(depth - 1, style));
                format!(
                    "({left} {} {right})",
                    self.one(&["→", "∨", "∧", "→", "∨", "⊗"][..5 + usize::from(style.has_spares)])
                )
            }
        }
    }

    fn row(&mut self, style: Style) -> String {
        let prefixed = if style.has_spares { "○Γ" } else { "□Γ" };
        let mut left = vec![self.one(&["Γ", "Γ", "Γ", "Γ", "Γ", "Γ", "Γ, Σ", prefixed, "⊤"]).to_string()];
        left.extend((0..self.below(3)).map(|_| self.formula(2, style)));
        let right = if self.below(2) == 0 { self.formula(2, style) } else { self.one(&["Δ", "Δ", "Δ", ""]).into() };
        let mut right = vec![right];
        if style.is_wide && self.below(2) == 0 {
            right.push(
                self.one(&["Δ", "Δ", "Δ", "q", "p, Δ", "Θ", "Γ", if style.is_modal { "◇Δ" } else { "⊥" }]).into(),
            );
            right.retain(|member| !member.is_empty());
        }
        format!("{} ⇒ {}", left.join(", "), right.join(", "))
    }

    /// Most of these are provable, and end in a disjunction.
    fn goal(&mut self, style: Style) -> String {
        let [a, b, c] = [(); 3].map(|()| self.formula(2, style));
        let or = if style.is_wide { self.one(&[",", " ∨"]) } else { " ∨" };
        match self.below(6) {
            0 => format!("{a}, {a} → {b} ⇒ {c}{or} {b}"),
            1 => format!("{a} ⇒ {b}{or} {c}"),
            2 => format!("({a} → {b}) ∧ {c} → {b} ∨ {c}"),
            3 => format!("(⊤ → {a}) → {a} ∨ {b}"),
            4 => format!("{a} ∨ ({b} → {b}) ∨ {c}"),
            _ => format!("{a} ⇒ {b}"),
        }
    }

    fn steps(&mut self, depth: usize, style: Style) -> String {
        let rules = if style.is_wide && self.below(2) == 0 { &WIDE_RULES[..] } else { &RULES };
        let (rule, facts) = (self.one(rules), ["h", "t0", "t1", "id", "r0", "h, h", "h, t0", "h, id", "t1, h"]);
        let first = match self.below(if depth == 0 { 3 } else { 13 }) {
            0 | 1 => return "auto".into(),
            2 => return "?".into(),
            3 => return format!("{rule} from {}", self.one(&facts)),
            4 => return format!("visser from {}", self.one(&facts[..3])),
            5 | 6 => format!("have h: {} {{ {} }}", self.goal(style), self.steps(depth - 1, style)),
            7 => format!("{rule} with {}\n  auto", self.formula(2, style)),
            8 => format!("have h: {} {{ {} }}", self.row(style), self.steps(depth - 1, style)),
            9 => format!("show {}", self.row(style)),
            10 => return "h".into(),
            _ => rule.into(),
        };
        format!("{first}\n  {}", self.steps(depth - 1, style))
    }

    fn file(&mut self) -> String {
        let calculus = self.one(&CALCULI);
        let style = Style {
            is_modal: !calculus.starts_with(['L', 'i', 'G']) && calculus != "Maehara",
            has_spares: calculus.contains("Spare"),
            is_wide: calculus.contains("LK") || calculus.contains("Maehara"),
        };
        let (mut text, mut sum) = (
            format!("{HEADER}def d := {}\n", self.formula(1, Style::default()).replace('d', "p")),
            calculus.to_string(),
        );
        for name in ["r0", "r1"] {
            let premises: String =
                ["h: ", "k: "][..self.below(3)].iter().map(|name| format!("  {name}{}\n", self.row(style))).collect();
            let rule = format!("rule {name} {{\n{premises}  ---\n  {}\n}}", self.row(style));
            match self.below(4) {
                0 => text += &format!("use {sum}\n{rule} by {{\n  {}\n}}\n", self.steps(2, style)),
                1 => text += &format!("{rule}\n"),
                2 => (text, sum) = (format!("{text}{rule}\n"), format!("{sum} + {name}")),
                _ => {
                    (text, sum) =
                        (format!("{text}axiom {name}: {}\n", self.formula(3, style)), format!("{sum} + {name}"))
                }
            }
        }
        for (name, hidden) in [("t0", "r"), ("t1", "q"), ("t2", "p")] {
            let is_wider = self.below(4) == 3;
            let style = Style { is_modal: style.is_modal || is_wider, ..style };
            text += &format!("use {sum}{}\n", if is_wider { " + CK" } else { "" });
            text += &format!("theorem {name}: {} {{\n  {}\n}}\n", self.goal(style), self.steps(3, style));
            if self.below(4) == 3 {
                text += &format!("def {hidden} := ¬{hidden}\n");
            }
        }
        text
    }
}

/// Whatever exports has a certificate, and one in rules that the second checker knows replays.
fn check_exports(module: &Module, control: &Control) {
    let known = [&SEVERAL[..], &[K_BOX, K_DIA, ("Spare", "Γ ⇒ p; ○Γ ⇒ ○p ⊗ ⊤")]].concat();
    for name in ["t0", "t1", "t2"] {
        _ = (export::latex(module, name, control), export::svg(module, name, control));
        match export::certificate(module, name, control) {
            Ok(certificate) => {
                let outcome = replay(&serde_json::to_value(certificate).unwrap(), &known);
                assert!(outcome.as_ref().err().is_none_or(|error| error.starts_with("unknown rule")), "{outcome:?}");
            }
            Err(refusal) => assert!(!refusal.contains("kernel"), "{refusal}"),
        }
    }
}

/// Writes a file and edits it, and gives the number of actions taken. `show` gets each version before it is used.
pub fn wander(bytes: &[u8], mut show: impl FnMut(&str)) -> usize {
    let (mut choices, control) = (Choices(bytes.iter()), Control::new(&Default::default(), true));
    let (mut text, mut taken) = (choices.file(), 0);
    show(&text);
    invariants::hold(&text);
    let mut module = invariants::check(&text);
    for _ in 0..6 {
        let marks = ["rule ", "axiom ", "theorem ", "have ", "auto", "?"];
        let places = marks.iter().flat_map(|mark| text.match_indices(mark)).map(|found| found.0);
        let places: Vec<usize> = places.filter(|&at| at > HEADER.len()).collect();
        let at = places[choices.below(places.len())];
        let mut offered = Vec::new();
        for action in actions::actions(&module, Span::new(at, at), &Default::default(), &control) {
            match action.effect {
                // The fix of a name lets the checker read on, and it may then find more.
                Effect::Edits(_) if action.mends.is_some_and(|(_, code)| code == "unknown-name") => {}
                Effect::Edits(edits) => offered.push(edits),
                Effect::Refused(cause) => {
                    let is_a_fault =
                        ["kernel", "cannot be written", "incomplete theorem"].iter().any(|words| cause.contains(words));
                    let is_guaranteed = || {
                        let sum = text[..at].rsplit("use ").next().and_then(|rest| rest.lines().next());
                        module
                            .calculi()
                            .iter()
                            .any(|report| Some(&*report.name) == sum && report.visser_harrop == Some(true))
                    };
                    let is_excused =
                        ["hypothesis", "not complete", "premise"].iter().any(|words| cause.contains(words));
                    assert!(!is_a_fault && (is_excused || !is_guaranteed()), "at {at}: {cause}");
                }
                Effect::Extract { .. } => {}
            }
        }
        if !offered.is_empty() {
            text = apply(&text, &offered[choices.below(offered.len())]);
            show(&text);
            let (revised, fresh) = (module.revise(&text, &control), invariants::check(&text));
            invariants::assert_agree(&revised, &fresh);
            assert!(errors(&fresh).len() <= errors(&module).len());
            assert!(errors(&fresh).iter().all(|error| error.code != "kernel"));
            (module, taken) = (revised, taken + 1);
        }
    }
    check_exports(&module, &control);
    taken
}
