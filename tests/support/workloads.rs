//! Large files, for the benchmarks and for the tests of how work grows.

use std::fmt::Write;

const NAND: &str = "theorem nand: a \\/ ~a, b \\/ ~b => ~(a /\\ b) \\/ ~~(a /\\ b) {
  LOr on a \\/ ~a
  {
    LOr
    { ROr2; RImp; LImp; RAnd; id; id; id }
    { ROr1; RImp; LAnd2; LImp; id; id }
  }
  { ROr1; RImp; LAnd1; LImp; id; id }
}

def dec(x) := x \\/ ~x
def g0 := true
def g1 := false
";

/// A proof that the last gate of a NAND circuit is decidable, as the theorem `output`, and the one
/// disjunct that is provable.
pub fn circuit(gates: usize, seed: u64) -> (String, String) {
    let (mut rng, mut values) = (fastrand::Rng::with_seed(seed), vec![true, false]);
    let mut definitions = String::from(NAND);
    let mut proof = String::from("  have d0: => dec(g0) { ROr1; RTop }\n  have d1: => dec(g1) { ROr2; RImp; id }\n");
    for gate in 2..gates + 2 {
        let (a, b) = (gate - 1, rng.usize(gate.saturating_sub(8)..gate - 1));
        values.push(!(values[a] && values[b]));
        _ = writeln!(definitions, "def g{gate} := ~(g{a} /\\ g{b})");
        _ = writeln!(proof, "  have n{gate}: dec(g{a}), dec(g{b}) => dec(g{gate}) by nand");
        _ = writeln!(proof, "  have m{gate}: dec(g{a}) => dec(g{gate}) by cut with p := dec(g{b}) from d{b}, n{gate}");
        _ = writeln!(proof, "  have d{gate}: => dec(g{gate}) by cut with p := dec(g{a}) from d{a}, m{gate}");
    }
    let last = gates + 1;
    (
        format!("{definitions}\ntheorem output: => dec(g{last}) {{\n{proof}  d{last}\n}}\n"),
        format!("{}g{last}", if values[last] { "" } else { "~" }),
    )
}

/// A theorem `output` with this many uses of strong Löb's axiom, each of which has a lemma's clause.
pub fn loeb_chain(links: usize) -> String {
    let mut definitions = String::from("axiom loeb: (□p → p) → p\nuse CKBox + c_a + loeb\ndef g0 := ⊤\n");
    let mut proof = String::from("  have d0: ⇒ g0 ∨ ⊥ { ROr1; RTop }\n");
    for link in 1..=links {
        let (old, new) = (format!("g{} ∨ ⊥", link - 1), format!("g{link} ∨ ⊥"));
        _ = writeln!(definitions, "def g{link} := g{} ∧ □⊤", link - 1);
        _ = writeln!(proof, "  have c{link}: {old} ⇒ {new} {{ LOr; {{ ROr1; RAnd; id; KBox; RTop }}; LBot }}");
        _ = writeln!(proof, "  have e{link}: ⇒ {new} by cut from d{}, c{link}", link - 1);
        _ = writeln!(proof, "  have d{link}: ⇒ {new} {{ mp with □({new}) → {new}; loeb; RImp; e{link} }}");
    }
    format!("{definitions}\ntheorem output: g{links} ∨ ⊥ {{\n{proof}  d{links}\n}}\n")
}

/// Theorems `t0`, `t1`, … of ten lines each. All but the first cite the one before.
pub fn theorems(count: usize) -> String {
    let theorem = |n: usize| {
        let cited = if n == 0 { "{ LAnd; RAnd; ROr1; id; id }".into() } else { format!("by t{}", n - 1) };
        format!(
            "/// Theorem number {n}.
theorem t{n}: a{n} ∧ b ⇒ (b ∨ c{n}) ∧ a{n} {{
  have 1: a{n} ∧ b ⇒ (b ∨ c{n}) ∧ a{n} {cited}
  have 2: b ∨ c{n}, a{n} ⇒ b ∨ c{n} by id
  have 3: b ∨ c{n}, a{n} ⇒ (b ∨ c{n}) ∧ a{n} by RAnd from 2, id
  have 4: (b ∨ c{n}) ∧ a{n} ⇒ (b ∨ c{n}) ∧ a{n} by LAnd from 3
  cut with (b ∨ c{n}) ∧ a{n}
  1; 4
}}

"
        )
    };
    (0..count).map(theorem).collect()
}

/// One theorem with this many `have` lines, each of which uses the one before.
pub fn long_proof(haves: usize) -> String {
    let mut text = String::from("theorem long: a ∧ b ⇒ a {\n  have s0: a ∧ b ⇒ a { LAnd1; id }\n");
    for n in 1..haves {
        _ = match n % 3 {
            1 => writeln!(text, "  have s{n}: a ∧ b ⇒ a ∧ (x{n} → x{n}) {{ RAnd; s{}; RImp; id }}", n - 1),
            2 => writeln!(text, "  have s{n}: a ∧ (x{0} → x{0}) ⇒ a by LAnd1 from id", n - 1),
            _ => writeln!(text, "  have s{n}: a ∧ b ⇒ a by cut from s{}, s{}", n - 2, n - 1),
        };
    }
    text + &format!("  s{}\n}}\n", (haves - 1) / 3 * 3)
}

/// `n + 1` pigeons do not fit into `n` holes.
pub fn pigeonhole(n: usize) -> String {
    let somewhere = |pigeon: usize| (0..n).map(|hole| format!("p{pigeon}_{hole}")).collect::<Vec<_>>().join(" ∨ ");
    let clashes = (0..n)
        .flat_map(|hole| (0..=n).flat_map(move |a| (a + 1..=n).map(move |b| format!("p{a}_{hole} ∧ p{b}_{hole}"))));
    format!("{} ⇒ {}", (0..=n).map(somewhere).collect::<Vec<_>>().join(", "), clashes.collect::<Vec<_>>().join(" ∨ "))
}

/// Backward proofs of ten very short lines each, which have the most steps for their size.
pub fn terse_theorems(count: usize) -> String {
    let proof = "{\n  LOr\n  {\n    ROr2\n    id\n  }\n  { ROr1\n    id }\n}\n\n";
    (0..count).map(|n| format!("theorem t{n}: p{n} ∨ q ⇒ q ∨ p{n} {proof}")).collect()
}

/// A theorem `deep` whose disjunct `◇ⁿa` is settled `n` worlds away, in a serial calculus.
pub fn serial(n: usize) -> String {
    let mut text = format!(
        "use CK + D + DiaOr
lemma d: □p ⇒ ◇p by mp from D, id
lemma split: ◇(p ∨ q) ⇒ ◇p ∨ ◇q by mp from DiaOr, id
theorem deep: □^{n} a ⇒ ◇^{n} b ∨ ◇^{n} a {{
  have s0: a ⇒ b ∨ a {{ ROr2; id }}\n"
    );
    for (below, level) in (0..n).zip(1..) {
        _ = writeln!(
            text,
            "  have s{level}: □^{level} a ⇒ ◇^{level} b ∨ ◇^{level} a {{ cut with ◇(◇^{below} b ∨ ◇^{below} a); \
             {{ cut with ◇□^{below} a; d; KDia from s{below} }}; split }}"
        );
    }
    text + &format!("  s{n}\n}}\n")
}

/// A sheet, or a student's answers to it. Of those, one in ten is left open and one in ten is wrong.
pub fn submission(exercises: usize, student: Option<u64>) -> String {
    let mut rng = student.map(fastrand::Rng::with_seed);
    let exercise = |n: usize| {
        let (statement, steps) = match n % 4 {
            0 => (format!("theorem e{n}: a{n} ∨ b ⇒ b ∨ a{n}"), "LOr\n  { ROr2; id }\n  { ROr1; id }".into()),
            1 => {
                (format!("theorem e{n}: stable(¬a{n})"), "RImp\n  RImp\n  LImp\n  { RImp; LImp; id; id }\n  id".into())
            }
            2 => (
                format!("theorem e{n}: a{n} ∧ (b ∨ c) ⇒ (a{n} ∧ b) ∨ c"),
                "Both\n  LOr\n  { ROr1; RAnd; id; id }\n  { ROr2; id }".into(),
            ),
            _ => (format!("refute e{n}: stable(a{n})"), format!("w0 forces no atom, lies below w1\n  w1 forces a{n}")),
        };
        let body: String = match rng.as_mut().map(|rng| rng.u8(..10)) {
            None | Some(0) => "?".into(),
            Some(1) => steps.replace("id", "RTop").replace("no atom", "b"),
            Some(_) => steps,
        };
        format!("{statement} {{\n  {body}\n}}\n\n")
    };
    let head =
        "def stable(x) := ¬¬x → x\nrule Both { Γ, p, q ⇒ Δ --- Γ, p ∧ q ⇒ Δ }\nuse LJ + Both\nforbid auto, cut\n\n";
    head.to_string() + &(0..exercises).map(exercise).collect::<String>()
}

/// A theorem `t` with a cut on each atom of a chain of implications. Each cut has the long proof on its left, or else on its right.
pub fn atomic_cuts(calculus: &str, cuts: usize, is_reversed: bool) -> String {
    let rule = if calculus == "LJ" { "LImp" } else { "G3_LImp" };
    let links: Vec<String> = (0..cuts).map(|at| format!("p{at} → p{}", at + 1)).collect();
    let link = |at: usize| format!("{rule} on {}; id; id", links[at]);
    let steps: Vec<String> = match is_reversed {
        true => (0..cuts).map(|at| format!("cut with p{}; {}", at + 1, link(at))).chain(["id".into()]).collect(),
        false => (0..cuts)
            .rev()
            .map(|at| format!("cut with p{at}"))
            .chain(["id".into()])
            .chain((0..cuts).map(link))
            .collect(),
    };
    format!("use {calculus}\ntheorem t: p0, {} ⇒ p{cuts} {{\n  {}\n}}\n", links.join(", "), steps.join("\n  "))
}

/// A short proof of `t`, each of whose lemmas uses the one before it twice, at different formulas. Unfolded, it has two to the
/// power of `height` steps.
pub fn tower_of_cuts(height: usize) -> String {
    let mut text = String::from("theorem l0: p ⇒ p { cut with p ∧ p; RAnd; id; id; LAnd1; id }\n");
    for at in 1..=height {
        let name = if at == height { "t".into() } else { format!("l{at}") };
        let (before, first, second) = (at - 1, "p ∨ ⊥", "p ∧ ⊤");
        text += &format!(
            "theorem {name}: p ⇒ p {{ have a: {first} ⇒ {first} by l{before}; have b: {second} ⇒ {second} by l{before}\n  \
             cut with {first}; cut with {first}; {{ ROr1; id }}; a; LOr; {{ cut with {second}; cut with {second}; \
             {{ RAnd; id; RTop }}; b; LAnd1; id }}; LBot }}\n"
        );
    }
    text
}

/// A proof by induction that every number is even or odd, and its instance `t`.
pub fn halving(number: &str) -> String {
    format!(
        "use HA\nlemma succ_add: S(m) + n = S(m + n) {{ Ind with t := n; auto; auto }}\n\
         lemma parity: ∃k (n = k + k ∨ n = S(k + k)) {{\n  Ind with t := n\n  {{ REx with 0; ROr1; auto }}\n  \
         LEx with j\n  LOr\n  {{ REx with j; ROr2; auto }}\n  REx with S(j)\n  ROr1\n  \
         cut with S(j) + j = S(j + j)\n  succ_add\n  auto\n}}\n\
         theorem t: ∃k ({number} = k + k ∨ {number} = S(k + k)) by parity\n"
    )
}

/// At each level a lemma asks the level below for two witnesses. If `is_onward` the second starts from the first, so that the
/// witness of `t` doubles with each level. Otherwise both are for one term.
pub fn walk(levels: usize, is_onward: bool) -> String {
    let (start, second) = if is_onward { ("y", "b") } else { ("x", "a") };
    let law = |below: &str, above: &str| format!("(∀x y z. {below}(x, y) ∧ {below}({start}, z) → {above}(x, z))");
    let (total, law_of_lemma) = ("∀x ∃y A(x, y)", law("A", "B"));
    let laws = Vec::from_iter((0..levels).map(|at| law(&format!("R{at}"), &format!("R{}", at + 1)))).join(", ");
    let given = format!("∀x R0(x, f(x)), {laws}");
    let mut text = format!(
        "use IQC
lemma level: {law_of_lemma}, {total} ⇒ ∀x ∃y B(x, y) {{
  RAll with a; Lc on {total}
  LAll on {total} with a; LEx with b
  LAll on {total} with {second}; LEx with d
  LAll with a; LAll with b; LAll with d; REx with d; auto
}}
theorem t: {given} ⇒ ∃y R{levels}(c, y) {{
  have 0: ∀x R0(x, f(x)) ⇒ ∀x ∃y R0(x, y) {{ RAll; LAll with x; REx with f(x); id }}\n"
    );
    for (below, at) in (0..levels).zip(1..) {
        let steps = format!("cut with ∀x ∃y R{below}(x, y); {below}; level");
        _ = writeln!(text, "  have {at}: {given} ⇒ ∀x ∃y R{at}(x, y) {{ {steps} }}");
    }
    let last = format!("∀x ∃y R{levels}(x, y)");
    text + &format!("  cut with {last}\n  {levels}\n  LAll on {last} with c\n  id\n}}\n")
}
