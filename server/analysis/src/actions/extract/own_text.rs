//! The extraction that needs no new proof: the author's, without the `ROr1` and `ROr2` at its end.

use super::site::Site;
use harrop_check::proofs::{By, Fact, Stated, Trace};
use harrop_check::source::{Edit, apply, with_separator};
use harrop_check::workspace::Item;
use harrop_grammar::Span;
use harrop_grammar::ast::{Application, Reference, StepKind};
use harrop_kernel::{Formula, Node, Proofs};
use harrop_theory::extract::Goal;
use harrop_theory::{Kit, Role, essential};

/// The leaf that the proof injects, and the text after the statement without those steps.
pub(super) fn shorten(
    item: &Item,
    proofs: &Proofs,
    trace: &Trace,
    kit: &Kit,
    goal: &Goal,
    site: Site,
    stated: u32,
) -> Option<(Formula, String)> {
    let (tree, text) = (item.tree(), item.text());
    let region = site.sequent.span.at_end().to(tree[site.proof].span);
    let fact_named = |reference: &Reference| {
        trace.facts_at(reference.span.start).find(|fact| fact.name.of(text) == reference.name.of(text))
    };
    let is_leaf = |formula| !matches!(proofs.store.node(formula), Node::Or(..));
    let (mut edits, mut at, mut implications) = (Vec::new(), stated as usize, goal.hypotheses.len());
    // The step that now cites a fact, and the `have`s whose right sides become the leaf.
    let (mut citing, mut restated): (Option<Span>, Vec<Span>) = (None, Vec::new());
    let leaf = loop {
        let current = &trace.goals[at];
        let right = current.sequent.right?;
        if implications == 0 && is_leaf(right) {
            break right;
        }
        let step = &tree[current.step?];
        let StepKind::Apply(Application { rule, from, .. }) = &step.kind else { return None };
        let cited = match (&current.by, &from[..]) {
            (By::Rule(rule, _, premise), _) => {
                match kit.role_of(rule)? {
                    Role::RImp if implications > 0 => implications -= 1,
                    Role::ROr1 | Role::ROr2 if implications == 0 => {
                        edits.push(Edit::new(with_separator(text, step.span), ""))
                    }
                    _ => return None,
                }
                at = *premise as usize;
                continue;
            }
            (By::Proof(_), []) if implications == 0 && fact_named(rule).is_some() => rule,
            (By::Proof(proof), [cited]) if implications == 0 => {
                let last = essential(proofs, *proof);
                if !matches!(kit.role_of(proofs.rule(last)?)?, Role::ROr1 | Role::ROr2) {
                    return None;
                }
                let part = proofs.sequent(proofs.premises(last)[0]).right?;
                if is_leaf(part) {
                    edits.push(Edit::new(citing.unwrap_or(step.span), cited.span.of(text)));
                    break part;
                }
                cited
            }
            _ => return None,
        };
        let Some(&Fact { have: Some(Stated { step: have, goal: stated }), uses: 1, .. }) = fact_named(cited) else {
            return None;
        };
        let StepKind::Have { sequent, proof, .. } = tree[have].kind else { return None };
        let place = citing.take().unwrap_or(step.span);
        if let StepKind::Block(_) = tree[proof].kind {
            edits.push(Edit::new(place, cited.span.of(text)));
            restated.push(sequent.right_span);
        } else {
            edits.push(Edit::new(with_separator(text, tree[have].span), ""));
            citing = Some(place);
        }
        at = stated as usize;
    };
    let shown = item.notation().formula(&proofs.store, leaf, 100_000);
    edits.extend(restated.into_iter().map(|span| Edit::new(span, &*shown)));
    let inside = |edit: Edit| {
        region.covers(edit.span).then(|| Edit {
            span: Span { start: edit.span.start - region.start, end: edit.span.end - region.start },
            ..edit
        })
    };
    Some((leaf, apply(region.of(text), &edits.into_iter().map(inside).collect::<Option<Vec<Edit>>>()?)))
}
