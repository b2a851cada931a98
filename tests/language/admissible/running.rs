//! Wherever a property is said to hold, its cases are run on generated proofs, and brute force looks for a counterexample.

use crate::generated::seeds;
use fastrand::Rng;
use harrop_analysis::{Control, Module, Workspace};
use harrop_check::notation::Notation;
use harrop_check::workspace::Elaboration;
use harrop_kernel::{Inference, Proof, Proofs};
use harrop_tests::brute::{self, Verdict, random_formula, random_sequent, sorted};
use harrop_tests::errors;
use harrop_tests::formula::{Formula, Sequent};
use harrop_tests::rulebook::{Rule, Rulebook};
use harrop_theory::structural::trusted::Ledger;
use harrop_theory::structural::{Outcome, Property, Prover, Study};
use harrop_theory::transform::eliminate::{Cited, Eliminator};
use harrop_theory::transform::expansion::expand;

/// The work of one study. Most of it would go into the search for counterexamples.
const BUDGET: u64 = 6_000_000;

/// An instance of a property: its hypotheses, and then its conclusion.
pub fn instance(rng: &mut Rng, book: &Rulebook, property: Property) -> Option<Vec<Sequent>> {
    let a = random_formula(rng, &book.connectives(), 2);
    let (once, twice) = (std::slice::from_ref(&a), &[a.clone(), a.clone()][..]);
    let is_left = !book.is_wide() || rng.bool();
    let mut with = |members| {
        if is_left { random_sequent(rng, book, members, &[]) } else { random_sequent(rng, book, &[], members) }
    };
    let without = |side: &[Formula]| {
        let at = side.iter().position(|it| *it == a).unwrap();
        [&side[..at], &side[at + 1..]].concat()
    };
    let less = |it: &Sequent| {
        if is_left { sorted(without(&it.left), it.right.clone()) } else { sorted(it.left.clone(), without(&it.right)) }
    };
    Some(match property {
        Property::Identity => vec![sorted(once.into(), once.into())],
        Property::Weakening => Some(with(once)).map(|it| vec![less(&it), it])?,
        Property::Contraction => Some(with(twice)).map(|it| vec![it.clone(), less(&it)])?,
        Property::Cut => {
            let (first, second) = (random_sequent(rng, book, &[], once), random_sequent(rng, book, once, &[]));
            let joined = sorted(
                [first.left.clone(), without(&second.left)].concat(),
                [without(&first.right), second.right.clone()].concat(),
            );
            vec![first, second, joined]
        }
        Property::Inversion { rule, premise } => {
            let rule = Some(&book.0[rule]).filter(|rule| brute::is_determined(rule))?;
            let letters = ["a", "p", "q", "r", "w", "x", "y", "z"]
                .map(|it| (it.into(), random_formula(rng, &book.connectives(), 1)));
            let core = brute::Instance(letters.into(), Default::default()).of(rule.conclusion());
            let goal = random_sequent(rng, book, &core.left, &core.right);
            let instance = rng.choice(brute::instances(rule, &goal))?;
            vec![goal, instance.of(&rule.premises()[premise])]
        }
    })
}

/// The property as a rule that a file can declare.
fn as_rule(book: &Rulebook, property: Property, rows: &[Sequent]) -> Rule {
    let cut = book.with_cut(false).0.pop().unwrap();
    let is_left = rows.len() == 2 && rows[0].right == rows[1].right;
    let text = match property {
        Property::Cut => return Rule { name: "admitted".into(), ..cut },
        Property::Inversion { rule, premise } => {
            let rule = &book.0[rule];
            return Rule {
                name: "admitted".into(),
                rows: vec![rule.conclusion().clone(), rule.premises()[premise].clone()],
                ..rule.clone()
            };
        }
        Property::Identity => "--- x ⇒ x",
        Property::Weakening => ["Γ ⇒ Δ --- Γ ⇒ x, Δ", "Γ ⇒ Δ --- Γ, x ⇒ Δ"][usize::from(is_left)],
        Property::Contraction => ["Γ ⇒ x, x, Δ --- Γ ⇒ x, Δ", "Γ, x, x ⇒ Δ --- Γ, x ⇒ Δ"][usize::from(is_left)],
    };
    Rule::parse("admitted", text, None)
}

/// Replays a proof in the second checker, and gives its last sequent.
fn replayed(book: &Rulebook, proofs: &Proofs, root: Proof) -> Sequent {
    let read = |step| Sequent::parse(&Notation::plain().sequent(&proofs.store, proofs.sequent(step), usize::MAX));
    for step in proofs.steps_of(root) {
        let rule =
            book.0.iter().find(|rule| rule.name == proofs.rule(step).unwrap().name()).expect("a rule of the calculus");
        let rows: Vec<Sequent> = proofs.premises(step).iter().chain([&step]).map(|&it| read(it)).collect();
        assert!(rule.has_instance(&rows), "{rows:?} is no instance of {}", rule.name);
    }
    read(root)
}

/// Runs the cases on one instance, if brute force proves its hypotheses and the file can state it.
fn runs(book: &Rulebook, file: &Module, property: Property, rows: &[Sequent]) -> bool {
    let (conclusion, hypotheses) = rows.split_last().unwrap();
    let (mut haves, mut names) = (Vec::new(), Vec::new());
    for hypothesis in hypotheses {
        let Verdict::Proved(derivation) = brute::prove(book, hypothesis) else { return false };
        names.push(derivation.write(&mut haves));
    }
    let context = format!("{property:?} at {rows:?} in\n{}", book.text());
    assert!(!matches!(brute::prove(book, conclusion), Verdict::Unprovable), "brute force refutes {context}");
    let from = if names.is_empty() { String::new() } else { format!(" from {}", names.join(", ")) };
    let sum = book.text().lines().last().unwrap().to_string();
    let rule = as_rule(book, property, rows).declaration();
    haves.push(format!("admitted{from}"));
    let text = format!("{}{rule}{sum} + admitted\ntheorem t: {conclusion} {{ {} }}", book.text(), haves.join("; "));
    let module = file.revise(&text, &Control::new(&Default::default(), true));
    let (item, control) = (module.item_at(text.len() as u32 - 1).0, Control::default());
    if !item.is_complete() || item.calculus().is_wide != book.is_wide() {
        return false;
    }
    let Elaboration { mut proofs, trace, mut earlier } = item.elaborate(&control);
    let mut calculus = item.rules();
    calculus.primitives.retain(|rule| rule.name() != "admitted");
    let meter = &mut control.meter(u64::MAX);
    let prover = Prover::run(&mut proofs, &calculus, true, meter).unwrap();
    let eliminator = Eliminator::new(prover, Cited { theorems: &mut earlier, may_stay: &|_| true }).unwrap();
    let result = eliminator
        .eliminate(trace.root.unwrap(), &trace.goals[0].sequent)
        .unwrap_or_else(|obstacle| panic!("{obstacle:?} for {context}"));
    let result = expand(&mut proofs, &mut earlier, result, control.meter(u64::MAX)).unwrap();
    assert_eq!(&replayed(book, &proofs, result), conclusion, "{context}");
    true
}

#[derive(Default, Debug)]
struct Tally {
    holding: usize,
    runs: usize,
    refuted: usize,
    confirmed: usize,
}

/// Each property that holds is run on up to `wanted` proofs. Inversions take turns.
fn try_out(book: &Rulebook, rng: &mut Rng, wanted: usize, tally: &mut Tally) {
    let (file, control) = (Workspace::check_text(""), Control::new(&Default::default(), true));
    let file = file.revise(&book.text(), &control);
    let calculus = file.end().calculus().clone();
    if !errors(&file).is_empty() || calculus.is_wide != book.is_wide() {
        return;
    }
    let (proofs, base) = (&mut calculus.rules().arena(file.end().store()), file.outline().shared.base());
    let study = Study::new(proofs, base, calculus.rules(), &mut Control::default().meter(BUDGET)).unwrap();
    let (book, inversion) = (&cut_free(book, &study.ledger), rng.usize(..study.outcomes.len()));
    for (at, (property, outcome)) in study.outcomes.iter().enumerate().filter(|(at, _)| *at < 4 || *at == inversion) {
        match outcome {
            Outcome::Holds => {
                let tries = (0..30 * wanted).filter_map(|_| instance(rng, book, *property)).collect::<Vec<_>>();
                let wanted = if at == 3 { wanted } else { wanted.div_ceil(3) };
                tally.runs += tries.iter().filter(|rows| runs(book, &file, *property, rows)).take(wanted).count();
                tally.holding += 1;
            }
            Outcome::Fails(found) => {
                proofs.premises(found.proof).iter().for_each(|&premise| {
                    if proofs
                        .steps_of(premise)
                        .iter()
                        .all(|&it| matches!(proofs.inference(it), Inference::Instance(..)))
                    {
                        replayed(book, proofs, premise);
                    }
                });
                let sequent =
                    Sequent::parse(&Notation::plain().sequent(&proofs.store, proofs.sequent(found.proof), usize::MAX));
                let verdict = brute::prove(book, &sequent);
                assert!(!matches!(verdict, Verdict::Proved(_)), "{sequent} is provable in\n{}", book.text());
                tally.confirmed += usize::from(matches!(verdict, Verdict::Unprovable));
                tally.refuted += 1;
            }
            Outcome::Open(_) => {}
        }
    }
}

fn cut_free(book: &Rulebook, ledger: &Ledger) -> Rulebook {
    let is_kept = |rule: &&Rule| ledger.setting().rules.iter().any(|own| own.name() == rule.name);
    Rulebook(book.0.iter().filter(is_kept).cloned().collect())
}

const PUBLISHED: [&str; 22] = [
    "G3i",
    "G3c",
    "G3im",
    "G3T",
    "G3DPrincipal",
    "G3K4",
    "G3s",
    "G3CK",
    "G3Lax",
    "FDE",
    "G3cNot",
    "LJ",
    "LK",
    "Maehara",
    "CK",
    "iS4",
    "Gentzen",
    "BCK",
    "Relevant",
    "IMALL",
    "Linear",
    "MELL",
];

#[test]
fn the_cases_of_published_calculi_run_on_generated_proofs() {
    for (name, seed) in PUBLISHED.into_iter().flat_map(|name| seeds(1).take(20).map(move |seed| (name, seed))) {
        let mut tally = Tally::default();
        try_out(&Rulebook::named(name), &mut Rng::with_seed(seed), 3, &mut tally);
        assert!(tally.runs >= 3, "{name}: {tally:?}");
    }
}

#[test]
fn no_answer_for_a_mutant_is_wrong() {
    let mut tally = Tally::default();
    for seed in seeds(40) {
        let rng = &mut Rng::with_seed(seed);
        let mut book = Rulebook::named(PUBLISHED[rng.usize(..PUBLISHED.len())]).without_cut();
        // Some keep only a few rules, and so are calculi that nobody has published.
        if rng.usize(..3) == 0 {
            book.0 = book
                .0
                .into_iter()
                .enumerate()
                .filter(|(at, _)| *at == 0 || rng.usize(..3) == 0)
                .map(|it| it.1)
                .collect();
        }
        let book = (0..rng.usize(1..4)).fold(book, |book, _| book.mutated(rng));
        try_out(&book, rng, 2, &mut tally);
    }
    println!("{tally:?}");
    assert!(tally.holding > 40 && tally.runs > 40 && tally.refuted > 15 && tally.confirmed > 5, "{tally:?}");
}
