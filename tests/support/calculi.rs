//! The calculi in which proofs are generated, in the second checker's notation.

use crate::formula::PREFIXES;
use crate::replay::{LJ, Rule};

pub const K_BOX: Rule = ("KBox", "Γ ⇒ p; □Γ ⇒ □p");
pub const K_DIA: Rule = ("KDia", "Γ, p ⇒ q; □Γ, ◇p ⇒ ◇q");
pub const L_DIA: Rule = ("LDia", "Γ, p ⇒ q; Γ, ◇p ⇒ ◇q");
const T_A: Rule = ("T_a", "Γ ⇒ □p → p");
const T_B: Rule = ("T_b", "Γ ⇒ p → ◇p");
const FOUR_A: Rule = ("4_a", "Γ ⇒ □p → □□p");
const FOUR_B: Rule = ("4_b", "Γ ⇒ ◇◇p → ◇p");
const FIVE_B: Rule = ("5_b", "Γ ⇒ ◇p → □◇p");
const B_A: Rule = ("B_a", "Γ ⇒ ◇□p → p");
const B_B: Rule = ("B_b", "Γ ⇒ p → □◇p");
const D: Rule = ("D", "Γ ⇒ □p → ◇p");
const DIA_BOT: Rule = ("DiaBot", "Γ ⇒ ¬◇⊥");
const DIA_OR: Rule = ("DiaOr", "Γ ⇒ ◇(p ∨ q) → ◇p ∨ ◇q");
const BOX_IMP: Rule = ("BoxImp", "Γ ⇒ (◇p → □q) → □(p → q)");
const SPLIT: Rule = ("my_split", "Γ, ◇p ⇒ Δ; Γ, ◇q ⇒ Δ; Γ, ◇(p ∨ q) ⇒ Δ");
const UNBOX: Rule = ("my_unbox", "Γ, p ⇒ Δ; Γ, □p ⇒ Δ");
const STAY: Rule = ("my_stay", "Γ, □(◇p → p) ⇒ Δ; Γ, p ⇒ Δ");
const SERIAL: Rule = ("my_serial", "Γ, ◇p ⇒ Δ; Γ, □p ⇒ Δ");
const PACK: Rule = ("my_pack", "Γ, (r → p) ∧ (q → q) ⇒ Δ; Γ, p ⇒ Δ");
const SPREAD: Rule = ("my_spread", "Γ, p ∧ q ⇒ Δ; Γ, p ∧ r ⇒ Δ; Γ, p ∧ (q ∨ r) ⇒ Δ");
pub const TWICE: Rule = ("my_twice", "Γ, p ∧ p ⇒ Δ; Γ, □p ⇒ Δ");
pub const HALVES: [Rule; 2] = [("my_w", "Γ ⇒ q; Γ, p ⇒ q"), ("my_w0", "Γ ⇒; Γ, p ⇒")];

pub const STRONG_LOEB: Rule = ("my_loeb", "Γ ⇒ (□p → p) → p");
pub const DIA_RIGHT: Rule = ("my_now", "Γ ⇒ p; Γ ⇒ ◇p");
const S4_BOX: Rule = ("my_box", "□Γ ⇒ p; Σ, □Γ ⇒ □p");

/// Gentzen's rules, each after the rule of LJ that it replaces.
const GENTZEN: [(&str, Rule); 3] = [
    ("id", ("my_init", "p ⇒ p")),
    ("cut", ("my_cut", "Γ ⇒ p; Σ, p ⇒ Δ; Γ, Σ ⇒ Δ")),
    ("LImp", ("my_imp", "Γ ⇒ p; Σ, q ⇒ Δ; Γ, Σ, p → q ⇒ Δ")),
];

/// LJ and some further rules. Those whose names start with `my_` are declared in the file.
#[derive(Clone, Copy)]
pub struct Calculus(pub &'static [Rule]);

/// LJ, CKBox, CK, BLL and PLL.
pub const DECIDED: [Calculus; 5] =
    [Calculus(&[]), Calculus(&[K_BOX]), Calculus(&[K_BOX, K_DIA]), Calculus(&[L_DIA]), Calculus(&[L_DIA, T_B, FOUR_B])];

/// The further logics that search decides.
pub const EXTENDED: [Calculus; 7] = [
    Calculus(&[K_BOX, K_DIA, T_A, T_B]),
    Calculus(&[K_BOX, K_DIA, D]),
    Calculus(&[K_BOX, K_DIA, FOUR_A, FOUR_B]),
    Calculus(&[K_BOX, K_DIA, D, FOUR_A, FOUR_B]),
    Calculus(&[K_BOX, K_DIA, T_A, T_B, FOUR_A, FOUR_B]),
    Calculus(&[K_BOX, K_DIA, DIA_BOT]),
    Calculus(&[K_BOX, T_A, FOUR_A]),
];

pub const T_FREE_OR_T_FULL: [Calculus; 9] = [
    Calculus(&[K_BOX, TWICE]),
    Calculus(&[K_BOX, HALVES[0], HALVES[1]]),
    Calculus(&[PACK, SPREAD]),
    Calculus(&[K_BOX, T_A, FOUR_A]),
    Calculus(&[K_BOX, K_DIA, DIA_BOT, DIA_OR, BOX_IMP]),
    Calculus(&[K_BOX, K_DIA, B_A, B_B, FOUR_A, FOUR_B, FIVE_B]),
    Calculus(&[K_BOX, K_DIA, T_A, T_B, FOUR_A, FOUR_B, DIA_OR]),
    Calculus(&[K_BOX, K_DIA, SPLIT, STAY]),
    Calculus(&[K_BOX, K_DIA, UNBOX, T_B, SPLIT, STAY]),
];

pub const SERIAL_CALCULI: [Calculus; 3] = [
    Calculus(&[K_BOX, K_DIA, D]),
    Calculus(&[K_BOX, K_DIA, D, DIA_BOT, DIA_OR, BOX_IMP]),
    Calculus(&[K_BOX, K_DIA, SERIAL, SPLIT]),
];

/// Gentzen's LJ, CS4, PLL, IEL, WK, iK4, iGL, and iSL by its rule and by its axioms.
pub const PUBLISHED: [Calculus; 9] = [
    Calculus(&[GENTZEN[0].1, GENTZEN[1].1, GENTZEN[2].1]),
    Calculus(&[UNBOX, S4_BOX, ("my_dia", "□Γ, p ⇒ ◇q; Σ, □Γ, ◇p ⇒ ◇q"), DIA_RIGHT]),
    Calculus(&[DIA_RIGHT, ("my_lax", "Γ, p ⇒ ◇q; Γ, ◇p ⇒ ◇q")]),
    Calculus(&[("my_box", "Γ, Σ ⇒ p; Γ, □Σ ⇒ □p"), ("my_bot", "Γ ⇒ □⊥; Γ ⇒ p")]),
    Calculus(&[
        ("my_box", "Γ ⇒ p; Π, □Γ ⇒ □p"),
        ("my_dia", "Γ, p ⇒ q; Π, □Γ, ◇p ⇒ ◇q"),
        ("my_bot", "Γ, p ⇒; Π, □Γ, ◇p ⇒ Δ"),
    ]),
    Calculus(&[("my_box", "Γ, □Γ ⇒ p; Π, □Γ ⇒ □p")]),
    Calculus(&[("my_box", "Γ, □Γ, □p ⇒ p; Π, □Γ ⇒ □p")]),
    Calculus(&[("my_box", "Γ, Σ, □p ⇒ p; Γ, □Σ ⇒ □p")]),
    Calculus(&[K_BOX, ("c_a", "Γ ⇒ p → □p"), STRONG_LOEB]),
];

/// Spare prefixes that are read opaque, open and never forced, and a spare arrow.
pub const WITH_SPARES: [Calculus; 4] = [
    Calculus(&[("my_box", "Γ ⇒ p; Π, ■Γ ⇒ ■p"), ("my_strict", "Γ ⇒ p → (q ⥽ p)"), ("my_pair", "Γ ⇒ p → p ⊗ p")]),
    Calculus(&[("my_box", "○Γ ⇒ p; Σ, ○Γ ⇒ ○p"), ("my_open", "Γ, p ⇒ Δ; Γ, ○p ⇒ Δ")]),
    Calculus(&[K_BOX, ("my_box", "Γ, Σ ⇒ p; Γ, △Σ ⇒ △p"), ("my_swap", "Γ ⇒ △□p → □△p")]),
    Calculus(&[("my_split", "Γ, ◆p ⇒ Δ; Γ, ◆q ⇒ Δ; Γ, ◆(p ∨ q) ⇒ Δ"), ("my_box", "Γ ⇒ p; Π, ▽Γ ⇒ ▽p")]),
];

/// The rules that the library's LK and Maehara have beside those of LJ.
pub const SEVERAL: [Rule; 11] = [
    ("LK_id", "Γ, p ⇒ p, Δ"),
    ("LK_RTop", "Γ ⇒ ⊤, Δ"),
    ("LK_Rw", "Γ ⇒ Δ; Γ ⇒ p, Δ"),
    ("LK_Rc", "Γ ⇒ p, p, Δ; Γ ⇒ p, Δ"),
    ("LK_cut", "Γ ⇒ p, Δ; Γ, p ⇒ Δ; Γ ⇒ Δ"),
    ("G3_LAnd", "Γ, p, q ⇒ Δ; Γ, p ∧ q ⇒ Δ"),
    ("LK_RAnd", "Γ ⇒ p, Δ; Γ ⇒ q, Δ; Γ ⇒ p ∧ q, Δ"),
    ("LK_ROr", "Γ ⇒ p, q, Δ; Γ ⇒ p ∨ q, Δ"),
    ("LK_LImp", "Γ ⇒ p, Δ; Γ, q ⇒ Δ; Γ, p → q ⇒ Δ"),
    ("Maehara_RImp", "Γ, p ⇒ q; Γ ⇒ p → q, Δ"),
    ("LK_RImp", "Γ, p ⇒ q, Δ; Γ ⇒ p → q, Δ"),
];

const G3: [Rule; 8] = [
    ("my_ax", "Γ, p ⇒ p"),
    ("my_bot", "Γ, ⊥ ⇒ r"),
    ("my_and_l", "Γ, p, q ⇒ r; Γ, p ∧ q ⇒ r"),
    ("my_and_r", "Γ ⇒ p; Γ ⇒ q; Γ ⇒ p ∧ q"),
    ("my_or_l", "Γ, p ⇒ r; Γ, q ⇒ r; Γ, p ∨ q ⇒ r"),
    ("my_or_r1", "Γ ⇒ p; Γ ⇒ p ∨ q"),
    ("my_or_r2", "Γ ⇒ q; Γ ⇒ p ∨ q"),
    ("my_imp_r", "Γ, p ⇒ q; Γ ⇒ p → q"),
];

/// G3ip and G4ip, which have no rule of LJ.
#[rustfmt::skip]
pub const CUT_FREE: [Calculus; 2] = [
    Calculus(&[
        G3[0], G3[1], G3[2], G3[3], G3[4], G3[5], G3[6], G3[7],
        ("my_imp_l", "Γ, p → q ⇒ p; Γ, q ⇒ r; Γ, p → q ⇒ r"),
    ]),
    Calculus(&[
        G3[0], G3[1], G3[2], G3[3], G3[4], G3[5], G3[6], G3[7],
        ("my_known", "Γ, p, q ⇒ r; Γ, p, p → q ⇒ r"),
        ("my_and_imp", "Γ, p → q → s ⇒ r; Γ, p ∧ q → s ⇒ r"),
        ("my_or_imp", "Γ, p → s, q → s ⇒ r; Γ, p ∨ q → s ⇒ r"),
        ("my_imp_imp", "Γ, q → s ⇒ p → q; Γ, s ⇒ r; Γ, (p → q) → s ⇒ r"),
    ]),
];

impl Calculus {
    pub fn sum(self) -> String {
        if self.0.starts_with(&G3) {
            return self.0.iter().map(|rule| rule.0).collect::<Vec<_>>().join(" + ");
        }
        let is_replaced =
            |name: &str| name == "Lw" && self.0.contains(&HALVES[0]) || self.replacements().any(|(old, _)| old == name);
        let kept: Vec<&str> = LJ.iter().map(|rule| rule.0).filter(|name| !is_replaced(name)).collect();
        let base = if kept.len() < LJ.len() { kept.join(" + ") } else { "LJ".into() };
        self.0.iter().fold(base, |sum, rule| format!("{sum} + {}", rule.0))
    }

    fn replacements(self) -> impl Iterator<Item = (&'static str, Rule)> {
        GENTZEN.into_iter().filter(|(_, rule)| self.0.contains(rule))
    }

    /// Steps in the rules of LJ, as steps in this calculus.
    pub fn translated(self, text: &str) -> String {
        let word = |piece: &str| {
            let found =
                self.replacements().find(|(old, _)| piece.trim_end_matches(|c: char| !c.is_alphanumeric()) == *old);
            found.map_or(piece.into(), |(old, rule)| piece.replacen(old, rule.0, 1))
        };
        text.split_inclusive([' ', '\n']).map(word).collect()
    }

    pub fn prefixes(self) -> Vec<&'static str> {
        PREFIXES.into_iter().filter(|prefix| self.0.iter().any(|rule| rule.1.contains(prefix))).collect()
    }

    /// Its own rules, and its `use`.
    pub fn header(self) -> String {
        format!("{}use {}\n", declared(self.0), self.sum())
    }
}

/// The declarations of the rules whose names start with `my_`.
pub fn declared(rules: &[Rule]) -> String {
    let declare = |rule: &Rule| {
        let (above, below) = rule.1.rsplit_once(';').unwrap_or(("", rule.1));
        format!("rule {} {{ {above} --- {below} }}\n", rule.0)
    };
    rules.iter().filter(|rule| rule.0.starts_with("my_")).map(declare).collect()
}
