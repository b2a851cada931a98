//! One statement and its proof, or its counterexample, as a logician would write them.

use super::figures::{Naming, Style, plain};
use super::kinds::{self, Kind};
use super::report::{Argument, Case, Group};
use harrop_check::calculi::why_unprovable;
use harrop_check::source::{list_all, quote};
use harrop_kernel::{Proof, Proofs, Sequent, Side};
use harrop_theory::rules::Calculus;
use harrop_theory::structural::Counterexample;
use harrop_theory::structural::trusted::{self, End, Ledger, Lemma, Measure, Role, Statement, Tree};
use std::sync::Arc;

/// How many stuck cases a printed proof draws.
const MAX_STUCK: usize = 6;

pub(super) struct Author<'a> {
    pub proofs: &'a mut Proofs,
    pub ledger: &'a Ledger,
    pub style: &'a Style<'a>,
    /// The routine cases of all inversions look alike, and are drawn for the first.
    pub has_drawn_inversion: bool,
}

impl Author<'_> {
    fn rule_name(&self, at: usize) -> &str {
        self.style.rule(&self.ledger.setting().rules[at])
    }

    /// What a step by the statement is called.
    fn label(&self, role: Role) -> String {
        match role {
            Role::Identity => "identity".into(),
            Role::Weakening(_) => "weak".into(),
            Role::Contraction(_) | Role::Contractions(_) => "contr".into(),
            Role::Merging(_) => "merge".into(),
            Role::Repetition(rule) => self.rule_name(rule).into(),
            Role::Inversion { rule, .. } | Role::Inversions { rule, .. } => format!("inv({})", self.rule_name(rule)),
            Role::Mix | Role::MixAfter(_) => "mix".into(),
            Role::Cut | Role::Foreign => "cut".into(),
        }
    }

    fn title(&self, role: Role) -> String {
        let on = |side| match side {
            Side::Left if !self.ledger.setting().is_wide => "",
            Side::Left => " on the left",
            Side::Right => " on the right",
        };
        let inversion = |rule: usize, premise: usize| {
            let has_several = self.ledger.setting().rules[rule].premises().len() > 1;
            let which = if has_several { format!("premise {} of ", premise + 1) } else { String::new() };
            format!("Inversion of {which}{}", self.style.quoted(&self.ledger.setting().rules[rule]))
        };
        match role {
            Role::Identity => "Identity".into(),
            Role::Weakening(side) => format!("Weakening{}", on(side)),
            Role::Contraction(side) => format!("Contraction{}", on(side)),
            Role::Contractions(side) => format!("Contraction of a context{}", on(side)),
            Role::Merging(side) => format!("Merging of copies{}", on(side)),
            Role::Repetition(rule) => format!("{} on a context", self.style.quoted(&self.ledger.setting().rules[rule])),
            Role::Inversion { rule, premise } => inversion(rule, premise),
            Role::Inversions { rule, premise } => inversion(rule, premise) + ", in a stronger form",
            Role::Mix => "Mix".into(),
            Role::MixAfter(rule) => format!("Mix after {}", self.style.quoted(&self.ledger.setting().rules[rule])),
            Role::Cut | Role::Foreign => "Cut".into(),
        }
    }

    /// Of a lemma that the ledger has, or of one that is stuck. Of that only the stuck cases are given.
    pub fn argument(&mut self, lemma: &Lemma) -> Argument {
        let mut leaves: Vec<(Kind, Vec<&Tree>)> = Vec::new();
        for leaf in lemma.tree.leaves() {
            let kind = kinds::kind(self.proofs, self.ledger.setting(), lemma, leaf);
            match leaves.iter_mut().find(|known| known.0 == kind && kind != Kind::Single) {
                Some(known) => known.1.push(leaf),
                None => leaves.push((kind, vec![leaf])),
            }
        }
        leaves.retain(|(kind, _)| *kind == Kind::Stuck || lemma.tree.is_closed());
        leaves.sort_by_key(|(kind, leaves)| (leaves[0].case.lasts.len(), !matches!(kind, Kind::Routine(..))));
        let groups = leaves.iter().map(|(kind, leaves)| self.group(lemma, kind, leaves)).collect();
        self.has_drawn_inversion |= is_inversion(lemma.statement.role) && matches!(lemma.tree.end, End::Split(..));
        let (claim, method) = self.claim_and_method(lemma);
        Argument { title: self.title(lemma.statement.role), claim, method, groups }
    }

    fn group(&mut self, lemma: &Lemma, kind: &Kind, leaves: &[&Tree]) -> Group {
        let (statement, store) = (&lemma.statement, &mut self.proofs.store);
        let cases: Vec<&trusted::Case> = leaves.iter().map(|leaf| &leaf.case).collect();
        let naming = Naming::new(store, self.style, statement, cases[0]);
        let text = kinds::text(store, statement, kind, &cases, &naming);
        // An axiom makes a poor example of what is done with the other proof.
        let is_typical =
            |leaf: &&Tree| leaf.case.lasts.iter().rev().skip(1).all(|last| !last.rule.premises().is_empty());
        let mut leaves = leaves.to_vec();
        let example = leaves.iter().position(is_typical).unwrap_or(0);
        leaves[..=example].rotate_right(1);
        let shown = match kind {
            Kind::Stuck => leaves.len().min(MAX_STUCK),
            Kind::Routine(..) if self.has_drawn_inversion && is_inversion(statement.role) => 0,
            _ => 1,
        };
        Group {
            text,
            cases: leaves.iter().map(|leaf| self.case(lemma, leaf)).collect(),
            shown,
            is_stuck: *kind == Kind::Stuck,
        }
    }

    fn case(&mut self, lemma: &Lemma, Tree { case, end }: &Tree) -> Case {
        let (statement, label) = (&lemma.statement, self.label(lemma.statement.role));
        let known = lemma.induction.statements.iter().map(|it| (it, it.rank >= statement.rank));
        let known = known.chain(self.ledger.lemmas().iter().map(|it| (&it.statement, false)));
        let label_of = |(used, is_hypothesis): (&Statement, bool)| match used.role {
            Role::Cut | Role::Mix | Role::MixAfter(_) if is_hypothesis => format!("{}(IH)", self.label(used.role)),
            _ if is_hypothesis => "IH".into(),
            _ => self.label(used.role),
        };
        let labels: Vec<_> = known.map(|it| (it.0.rule.clone(), label_of(it))).collect();
        let label_of = |proofs: &Proofs, step: Proof| {
            Some(labels.iter().find(|it| proofs.rule(step).is_some_and(|rule| Arc::ptr_eq(rule, &it.0)))?.1.clone())
        };
        let store = &mut self.proofs.store;
        let naming = Naming::new(store, self.style, statement, case);
        let title = kinds::title(store, statement, case, &naming);
        let before = if case.lasts.is_empty() { Vec::new() } else { naming.before(store, statement, label) };
        let after = match *end {
            End::Derived(proof) => naming.after(self.proofs, statement, proof, &label_of),
            _ => naming.needed(store, statement),
        };
        Case { title, before, after, drawing: Vec::new() }
    }

    fn claim_and_method(&mut self, Lemma { statement, tree, induction }: &Lemma) -> (String, String) {
        let (store, case) = (&mut self.proofs.store, &tree.case);
        let naming = Naming::new(store, self.style, statement, case);
        let mut row = |row: &Sequent| {
            let instance = case.instance.sequent(store, row);
            quote(&naming.sequent(store, &instance))
        };
        let hypotheses: Vec<String> = statement.rule.premises().iter().map(&mut row).collect();
        let conclusion = row(statement.rule.conclusion());
        let mut name = |member| {
            let member = case.instance.members(store, &[member])[0];
            quote(&naming.member(store, member))
        };
        let atoms: Vec<String> = statement.rule.conditions().iter().map(|it| name(it.subject())).collect();
        let atoms = if atoms.is_empty() { String::new() } else { format!(", with {} atomic", list_all(atoms)) };
        let height = if induction.measure == Measure::PreservedHeight { ", by a proof that is no higher" } else { "" };
        let powers: Vec<String> = statement.copies.iter().map(|&copies| name(copies)).collect();
        let mut claim = match hypotheses.len() {
            0 => format!("{conclusion} is provable for every formula of the language."),
            1 => format!("If {} is provable{atoms}, then so is {conclusion}{height}.", hypotheses[0]),
            _ => format!("If {} are provable, then so is {conclusion}.", list_all(&hypotheses)),
        };
        if let [first, rest @ ..] = &powers[..] {
            let also = rest.first().map(|second| format!(", and so does {second}")).unwrap_or_default();
            claim += &format!(" Here {first} stands for any number of copies{also}.");
        }
        let heights =
            if hypotheses.len() == 1 { "the height of the proof" } else { "the sum of the heights of the proofs" };
        let measure = match (statement.counted, induction.measure) {
            _ if matches!(tree.end, End::Derived(_)) => return (claim, "It needs no induction of its own.".into()),
            (Some(counted), _) => format!("the number of formulas in {}", name(counted)),
            _ if hypotheses.is_empty() => name(statement.subject),
            (_, Measure::FormulaThenHeight) => format!("{}, and within that on {heights}", name(statement.subject)),
            _ => heights.into(),
        };
        let others = induction.statements.iter().filter(|it| !Arc::ptr_eq(&it.rule, &statement.rule));
        // A plain statement that follows at once from a stronger one plays no part in its proof.
        let others = others.filter(|_| !matches!(statement.role, Role::Mix | Role::Inversions { .. }));
        let others: Vec<String> =
            others.map(|it| self.title(it.role)).map(|it| it[..1].to_lowercase() + &it[1..]).collect();
        let together = if others.is_empty() { String::new() } else { format!(", together with {}", list_all(others)) };
        (claim, format!("By induction on {measure}{together}."))
    }

    pub fn refutation(&mut self, Counterexample { role, proof, ground }: &Counterexample) -> Argument {
        let role = *role;
        let label = self.label(role);
        let after = plain(self.proofs, self.style, *proof, &|_, step| (step == *proof).then(|| label.clone()));
        let sequent = quote(&after[0].sequent);
        let claim = match after[0].premises.is_empty() {
            true => format!("{sequent} is not provable."),
            false => format!("{sequent} has a proof with this rule, and none without it."),
        };
        let cases = vec![Case { title: sequent, before: Vec::new(), after, drawing: Vec::new() }];
        let groups = Vec::from_iter((role != Role::Identity).then(|| Group {
            text: String::new(),
            cases,
            shown: 1,
            is_stuck: false,
        }));
        let method = format!("It is unprovable: {}.", why_unprovable(ground, &Calculus::default()));
        Argument { title: self.title(role), claim, method, groups }
    }
}

fn is_inversion(role: Role) -> bool {
    matches!(role, Role::Inversion { .. } | Role::Inversions { .. })
}
