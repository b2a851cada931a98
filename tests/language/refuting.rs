//! `refute`: typed models before the second judge, the models of search read back, and what the editors make of both.

use harrop_analysis::prove::{Answer, Countermodel, World};
use harrop_analysis::{Control, Span, Spelling, Workspace, features, format};
use harrop_tests::formula::{Formula, Sequent};
use harrop_tests::invariants::{assert_agree, check, hold};
use harrop_tests::kripke::is_countermodel;
use harrop_tests::replay::Rule;
use harrop_tests::strategies::{for_all, formula, sequent};
use harrop_tests::{accepted, cursor, errors, example, failures, report, results};

const LEM: &str = "refute lem: p ∨ ¬p {\n  w0 forces no atom, lies below w1\n  w1 forces p\n}\n";

#[track_caller]
fn error(text: &str) -> String {
    let errors = errors(&Workspace::check_text(text));
    assert_eq!(errors.len(), 1, "{errors:?}");
    format!("{} at {}: {}", errors[0].code, errors[0].span.of(text), errors[0].message)
}

#[test]
fn a_model_may_be_written_as_people_write_it() {
    accepted(LEM);
    for body in [
        "by auto",
        "{ auto }",
        "by { a lies below b; b forces p }",
        "{\r\n  root forces nothing and lies below top // the future\r\n\r\n  top forces q, r, and p\r\n}",
        "{ 0 lies below 1, 2 and 0; 2 is fallible; 1 forces p; 0 forces no atoms; in this frame the order is linear; 1 lies below 2 }",
    ] {
        accepted(&format!("refute lem: p ∨ ¬p {body}"));
    }
}

#[test]
fn an_error_says_why_it_is_no_countermodel() {
    for (text, expected) in [
        (
            "refute r: q { u forces p, lies below v; v forces no atom }",
            "countermodel at v: `p` is lost on the way up: `u` forces it",
        ),
        ("refute r: p ∨ ¬p { w0 forces no atom }", "it forces `¬p`, since no world from `w0` upward forces `p`"),
        (
            "refute r: p → q ⇒ q { u lies below v; v forces p }",
            "the hypothesis `p → q`, since `v` forces `p` and not `q`",
        ),
        ("refute r: p ∨ ¬p { v forces p; u lies below v }", "It fails at `u`, so put that line first"),
        ("use CK\nrefute r: □p ⇒ p { u sees v; v forces no atom }", "since `u` sees `v`, which does not force `p`"),
        ("use CK\nrefute r: ◇p ⇒ p { u forces no atom }", "since `u` sees no world that forces `p`"),
        (
            "use CK + T_a\nrefute r: □p ⇒ p { u forces no atom }",
            "the rule `T_a` of `CK + T_a` fails on this frame: if `p` holds nowhere, `□p → p` fails at `u`",
        ),
        (&format!("use LK\n{LEM}"), "the rule `LK_RImp` of `LK` fails on this frame"),
        ("refute r: p { u lies below v; v is fallible, lies below u }", "`v` is fallible and leads to `u`"),
        ("refute r: ⊥ ⇒ p { u forces ⊥ }", "write `u is fallible`"),
        ("refute r: ⊤ { u is fallible }", "it is fallible, and so forces everything"),
        ("refute r: p { u lies below v }", "unknown-name at v: the world `v` has no line"),
        ("refute r: p { u forces ¬p }", "a world lists only the atoms"),
        ("def d := p ∧ q\nrefute r: p { u forces d }", "countermodel at d: `d` is no atom"),
        ("refute r: p { u sees u by □₂ }", "language at □₂"),
        ("refute r: □p { u forces p }", "language at □"),
        ("refute r: p { }", "unsolved at { }"),
        ("refute r: p { u forces q; auto }", "stands alone"),
        ("refute r: p → p by auto", "provable at auto"),
        ("refute r: p by auto\ntheorem t: p by r", "not-a-rule at r: `r` is a refutation"),
        (
            "use CK\nrefute r: p { u sees v; v forces p; in this frame accessibility is serial }",
            "do not show that accessibility is serial",
        ),
        ("refute r: p { u forces q; in this frame all is well }", "a remark can say"),
        ("refute r: p { u forces q; ⊥ is an atom here }", "`⊥` is no atom here"),
        ("rule K { Γ ⇒ p --- ■Γ ⇒ ■p }\nuse LJ + K\nrefute r: p { u forces q; read ■ as ◇ }", "`■` is read as `□`"),
        ("axiom a: p ⊗ q → p\nuse LJ + a\nrefute r: p { u forces q }", "no meaning"),
    ] {
        assert!(error(text).contains(expected), "{}", error(text));
    }
    assert_eq!(failures("refute r: p { u forces p; ? }\nrefute s: p by ?"), [("hole", "?"); 2]);
}

fn random_worlds(rng: &mut fastrand::Rng, is_modal: bool) -> Vec<World> {
    let count = rng.usize(1..=3);
    let world = |at: usize| {
        let fallible = rng.u8(..12) == 0;
        let atoms = ["a", "b"]
            .into_iter()
            .filter(|_| rng.usize(..3) <= at && rng.bool() && !fallible)
            .map(String::from)
            .collect();
        let above = (0..count).filter(|&other| rng.u8(..8) < if other > at { 4 } else { 1 }).collect();
        let mut sees: Vec<usize> =
            (0..count).filter(|&other| is_modal && rng.u8(..4) < if other == at { 3 } else { 1 }).collect();
        sees.extend((fallible && sees.is_empty()).then_some(at));
        World { atoms, fallible, above, sees }
    };
    (0..count).map(world).collect()
}

fn line(rng: &mut fastrand::Rng, at: usize, world: &World) -> String {
    let names = |worlds: &[usize]| worlds.iter().map(|at| format!("v{at}")).collect::<Vec<_>>();
    let mut claims = vec![if world.fallible { "is fallible" } else { "forces no atom" }.to_string()];
    claims.truncate(usize::from(world.atoms.is_empty()));
    for (verb, items) in
        [("forces", world.atoms.clone()), ("lies below", names(&world.above)), ("sees", names(&world.sees))]
    {
        claims.extend((!items.is_empty()).then(|| format!("{verb} {}", items.join([", ", " and "][rng.usize(..2)]))));
    }
    rng.shuffle(&mut claims);
    format!("  v{at} {}\n", claims.join([", ", " and ", ", and "][rng.usize(..3)]))
}

#[test]
fn a_typed_model_is_accepted_just_if_the_second_judge_accepts_it() {
    let calculi: [(&str, &[Rule]); 5] = [
        ("LJ", &[]),
        ("CK", &[]),
        ("CK + T", &[("T_a", "⇒ □p → p"), ("T_b", "⇒ p → ◇p")]),
        ("CK + 4_a + DiaBot", &[("4_a", "⇒ □p → □□p"), ("DiaBot", "⇒ ◇⊥ → ⊥")]),
        ("LK", &[("lem", "⇒ p ∨ (p → ⊥)")]),
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    for (calculus, rules) in calculi {
        let (is_modal, mut counts) = (calculus.contains("CK"), [0; 2]);
        for _ in 0..500 {
            let mut random =
                |depth| Formula::random(&mut rng, depth, &["a", "b", "⊥"], if is_modal { &["□", "◇"] } else { &[] });
            let goal = Sequent::parse(&format!("{} ⇒ {}", random(1), random(3)));
            let model = Countermodel { worlds: random_worlds(&mut rng, is_modal), text: Vec::new(), svg: None };
            let lines: String = model.worlds.iter().enumerate().map(|(at, world)| line(&mut rng, at, world)).collect();
            let text = format!("use {calculus}\nrefute r: {goal} {{\n{lines}}}");
            let codes: Vec<&str> = errors(&check(&text)).iter().map(|error| error.code).collect();
            let is_right = is_countermodel(&model, &goal, rules);
            assert_eq!(codes, Vec::from_iter((!is_right).then_some("countermodel")), "{text}");
            counts[usize::from(is_right)] += 1;
        }
        assert!(counts.iter().all(|&count| count > 15), "{calculus}: {counts:?}");
    }
}

#[test]
fn what_prove_prints_is_the_body_of_a_refute_in_either_spelling() {
    let headers: [(String, &'static [&'static str]); 4] = [
        ("use CS4".into(), &["□", "◇"]),
        ("use PLL".into(), &["◇"]),
        ("use LJ - LBot - Rw".into(), &[]),
        (example("agents"), &["□₁", "□₂"]),
    ];
    for (header, prefixes) in headers {
        let (file, mut refuted) = (accepted(&header), 0);
        for_all(25, sequent(formula(2, &["sees", "and", "no", "⊥"], prefixes)), |goal| {
            if let Answer::Unprovable(Some(model)) = report(&file, &goal.to_string()).answer {
                let text = format!("{header}\nrefute found: {goal} {{\n{}\n}}", model.text.join("\n"));
                for text in [format(&text, Some(Spelling::Ascii)).unwrap(), text] {
                    assert_eq!(errors(&file.revise(&text, &Control::default())), [], "{text}");
                }
                refuted += 1;
            }
        });
        assert!(refuted > 4, "{header}");
    }
}

#[test]
fn a_model_with_many_atoms_is_printed_whole() {
    let atoms = (0..50).map(|n| format!("{}{n}", "long".repeat(12))).collect::<Vec<_>>().join(", ");
    let Answer::Unprovable(Some(model)) = report(&accepted(""), &format!("{atoms} ⇒ q")).answer else { panic!() };
    accepted(&format!("refute r: {atoms} ⇒ q {{ {} }}", model.text.join("\n")));
}

#[test]
fn no_name_is_taken_from_users() {
    accepted(
        "def forces := refute ∧ forbid
rule refute {
  refute: Γ ⇒ forbid
  forbid ⇒ forbid
  --- forbid cut
  Γ ⇒ forbid ∨ sees
}
axiom odd: ⇒ sees ∨
  forbid atomic forbid
lemma forbid: sees ⇒ sees by id
use LJ + refute
theorem t: forces ⇒ forces ∨ and {
  refute with sees := and
  forbid
  forbid
}
theorem u: a ⇒ a ∨ b {
  refute from forbid, forbid
}",
    );
    let atoms = "forces, sees, lies, below, is, fallible, no, atom, and, in, read";
    accepted(&format!(
        "refute refute: {atoms} ⇒ q {{ read forces {atoms} and nothing, lies below in; in forces {atoms} }}"
    ));
}

#[test]
fn the_formatter_lays_a_model_out() {
    let text = "use CK\nforbid   auto,cut\nrefute r:p{\nu forces q ,r and s,sees u by [] and lies below u // here\n}";
    let expected =
        "use CK\nforbid auto, cut\nrefute r: p {\n  u forces q, r and s, sees u by □ and lies below u  // here\n}\n";
    assert_eq!(format(text, Some(Spelling::Unicode)).unwrap(), expected);
}

#[test]
fn every_key_of_a_sheet_leaves_a_text_that_the_features_can_take() {
    let text = format!(
        "forbid auto, cut\n{LEM}use CK\nrefute m: □p {{ u sees u by □; in this frame the order is linear }}\nlemma l: p by auto"
    );
    let mut before = check("");
    for typed in text.char_indices().map(|(at, _)| &text[..at]) {
        hold(typed);
        before = before.revise(typed, &Control::default());
        assert_agree(&before, &check(typed));
    }
}

#[test]
fn the_panel_has_the_model_so_far_and_the_worlds_of_each_formula() {
    let (text, offset) = cursor(
        "refute r: q ⇒ p ∨ ¬p {\n  <root> forces q\n  now forces q, lies below later\n  later forces p, lies$0\n}",
    );
    let panel = features::panel(&Workspace::check_text(&text), offset, &Control::default()).unwrap();
    assert_eq!(panel.refutation.unwrap().worlds, ["now", "later"]);

    let (text, offset) = cursor("refute r: q ⇒ p ∨ $0¬p { now forces q, lies below later; later forces p and q }");
    let module = accepted(&text);
    let panel = features::panel(&module, offset, &Control::default()).unwrap();
    let refutation = panel.refutation.unwrap();
    let rows: Vec<_> = refutation.formulas.iter().map(|it| (&*it.formula, it.depth, &it.worlds[..])).collect();
    assert_eq!(rows, [("q", 0, &[0, 1][..]), ("p ∨ ¬p", 0, &[1]), ("p", 1, &[1]), ("¬p", 1, &[])]);
    assert!(panel.progress.summary == "refuted" && refutation.model.unwrap().svg.unwrap().contains(">later: p, q<"));
    assert!(features::hover(&module, offset, &Control::default()).unwrap().1.contains("It is forced at no world."));
    let keywords = features::highlights(&module, Span::new(0, text.len()))
        .into_iter()
        .filter(|it| it.sort == features::Sort::Keyword);
    assert_eq!(
        keywords.map(|it| it.span.of(&text)).collect::<Vec<_>>(),
        ["refute", "forces", "lies below", "forces", "and"]
    );
}

#[test]
fn actions_write_the_model_that_search_finds() {
    let after = |marked: &str| {
        let (text, offset) = cursor(marked);
        results(&Workspace::check_text(&text), offset)
            .into_iter()
            .map(|it| it.1)
            .find(|new| new.contains("forces") || new.starts_with("use"))
    };
    for marked in [
        "theorem lem: p ∨ ¬p by $0auto\n",
        "lemma $0lem: p ∨ ¬p {\n  ROr1\n  ?\n}\n",
        "refute lem: p ∨ ¬p by $0auto\n",
        "refute lem: p ∨ ¬p {\n  $0?\n}\n",
    ] {
        assert_eq!(after(marked).as_deref(), Some(LEM), "{marked}");
    }
    assert_eq!(after("theorem t: p ⇒ q ∨ p { ROr1; $0auto }"), None, "the statement is provable");
    assert_eq!(after("theorem lem: p ∨ ¬p by $0auto\ntheorem user: q ∨ ¬q by lem"), None);
    assert_eq!(
        after("use id + RAnd\ntheorem t: p ∧ q ⇒ p by $0auto").unwrap(),
        "use id + RAnd\nrefute t: p ∧ q ⇒ p by auto"
    );
}
