//! Rules of users' own, and other calculi.

use super::refused;
use harrop_tests::first_order::{parse, replay::replay};
use harrop_tests::{accepted, certificate, example, failures};

#[test]
fn a_theorem_serves_for_any_formula_with_a_place_and_any_terms() {
    let quantifiers = example("quantifiers");
    for instance in [
        "∃u ∀w (Q(u) → Q(f(w))) ⇒ ∀w ∃u (Q(u) → Q(f(w))) by swap",
        "∃y ∀x R(x, y) ⇒ ∀x ∃y R(x, y) by swap",
        "∃x ∀y ∃z T(a, b, z, y) ⇒ ∀y ∃x ∃z T(a, b, z, y) by swap",
        "∀x ∃y Less(f(y), x) ⇒ ∀a ∃b ∃c (Less(f(b), a) ∧ Less(f(c), b)) by two_steps",
        "∀x R(g(x, a), x) ⇒ ∃y ∃z (R(y, b) ∧ R(z, y)) by walk",
    ] {
        let module = accepted(&format!("{quantifiers}\ntheorem t: {instance}"));
        let proved = replay(&certificate(&module, "t"), &[], &["Less"]).unwrap();
        assert!(proved.is_like(&parse::row(instance.split(" by ").next().unwrap())), "{proved}");
    }
}

#[test]
fn the_second_checker_refuses_a_forged_certificate() {
    let whole = certificate(&accepted(&example("quantifiers")), "swap").to_string();
    assert!(replay(&whole.parse().unwrap(), &[], &[]).is_ok());
    for (forged, cause) in [
        (whole.replace("R(a, b)", "R(a, a)").replace(", b)", ", a)").replace("\"b\"", "\"a\""), "is free in"),
        (whole.replace("\"fresh\":[\"y\"]", "\"fresh\":[]"), "eigenvariables"),
        (whole.replace("\"symbols\":[]", "\"symbols\":[\"a\"]"), "no symbol"),
        (whole.replace("\"t\":\"a\"", "\"t\":\"b\""), "no instance"),
    ] {
        assert!(replay(&forged.parse().unwrap(), &[], &[]).unwrap_err().contains(cause), "{cause}");
    }
}

#[test]
fn a_certificate_lists_its_symbols() {
    let whole = certificate(&accepted(&example("quantifiers")), "exceeded");
    assert_eq!(whole["symbols"], serde_json::json!(["Less", "above"]));
    let order = [("transitive", "Γ, Less(s, t), Less(t, u) ⇒ Less(s, u)"), ("endless", "Γ ⇒ Less(t, above(t))")];
    assert!(replay(&whole, &order, &["Less", "above"]).is_ok());
}

#[test]
fn forward_steps_find_their_terms() {
    accepted(
        "use IQC + Equality\ntheorem t: a = b, ∀x R(x, f(x)) ⇒ ∃y R(b, y) {\n\
         have 1: R(a, f(a)) ⇒ R(a, f(a)) by id\nhave 2: ∀x R(x, f(x)) ⇒ R(a, f(a)) by LAll from 1\n\
         have 3: a = b, R(a, f(a)) ⇒ R(b, f(a)) by Subst\nhave 4: a = b, ∀x R(x, f(x)) ⇒ R(b, f(a)) by cut from 2, 3\n\
         REx from 4\n}",
    );
    assert_eq!(failures("use IQC\ntheorem t: ∀x P(x) ⇒ P(a) { LAll; id }").len(), 1);
}

#[test]
fn the_drinker_is_classical() {
    let proof = "{ LK_Rc; LK_REx with c; LK_RImp; LK_RAll with d; LK_REx with d; LK_RImp; auto }";
    accepted(&format!("use CQC\ntheorem t: ∃x (D(x) → ∀y D(y)) {proof}"));
}

#[test]
fn modalities_go_beside_quantifiers() {
    accepted("use IQC + CK\ntheorem t: □∀x P(x) ⇒ ∀x □P(x) { RAll with a; KBox; LAll with a; id }");
    refused("fresh", "use IQC + CK\ntheorem t: □P(a) ⇒ □∀x P(x) { KBox; RAll with a; id }", &["`a`"]);
}

#[test]
fn forbid_takes_quantifier_rules_and_what_rests_on_them() {
    let header = "use HA\nlemma zero_add: 0 + n = n { Ind with t := n; auto; auto }\nforbid Ind\n";
    accepted(&format!("{header}theorem t: 0 + 2 = 2 by auto"));
    refused("forbidden", &format!("{header}theorem t: 0 + n = n {{ Ind with t := n; auto; auto }}"), &["`Ind`"]);
    refused("forbidden", &format!("{header}theorem t: 0 + 2 = 2 by zero_add"), &["`Ind`"]);
    assert_eq!(failures("use HA\nforbid Subst\ntheorem t: a = b ⇒ b = a by auto").len(), 1);
}
