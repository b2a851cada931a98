//! Replaces a proof by one without cut, or takes one step towards that. Both prove cut admissible first, so they wait until they
//! are chosen.

use super::back::{haves_in, with_built_on};
use super::comments::keep_comments;
use super::context::{Context, Unchecked};
use super::extract::{Refusal, Site, sites_around};
use harrop_check::notation::{Line, Neighbours, Printer, Writer, abbreviate};
use harrop_check::proofs::Fact;
use harrop_check::source::{Control, Edit, Space, apply_within, quote};
use harrop_check::workspace::{Elaboration, Item, Module};
use harrop_grammar::ast::{Declaration, Step, StepId, StepKind};
use harrop_grammar::{Span, names};
use harrop_kernel::{Proof, Rule, Sequent};
use harrop_theory::build::essential;
use harrop_theory::structural::{Outcome, Property, Prover, Study, is_cut};
use harrop_theory::transform::eliminate::{Cited, Eliminator, Obstacle};
use harrop_theory::transform::extract::Restater;
use harrop_theory::work::Stuck;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Reach {
    /// Every cut of the theorem, and of all that it cites.
    All,
    /// One reduction of the cut at the position.
    Step,
}

#[non_exhaustive]
pub struct Elimination {
    /// What was done, as a sentence without its full stop.
    pub summary: String,
    /// The theorem's new text, after any `def`s that it needs.
    pub declaration: String,
    pub edits: Vec<Edit>,
}

/// The title and the reach of each that may be asked for at an offset. It takes no time.
pub fn eliminations(module: &Module, offset: u32) -> Vec<(String, Reach)> {
    let (item, within) = module.item_at(offset);
    let (Declaration::Theorem { .. }, Some(entity)) = (&item.tree().declaration, item.entity()) else {
        return Vec::new();
    };
    if !item.tree().span.touches(within) || offset < item.span().start || item.calculus().language.is_first_order() {
        return Vec::new();
    }
    let all = (item.is_complete() && rests_on_cut(&item))
        .then(|| (format!("Eliminate the cuts of {}", quote(&entity.name)), Reach::All));
    cut_at(&item, within).map(|_| ("Reduce this cut by one step".into(), Reach::Step)).into_iter().chain(all).collect()
}

fn rests_on_cut(item: &Item) -> bool {
    item.dependencies().filter_map(|rule| rule.schema()).any(|schema| is_cut(item.store(), &schema.rule))
}

fn cut_at(item: &Item, offset: u32) -> Option<StepId> {
    let is_it = |step: &Step| {
        let StepKind::Apply(application) = &step.kind else { return false };
        let rule = || item.lookup(Space::Rules, &names::normal(application.rule.name.of(item.text())));
        step.span.touches(offset)
            && rule()
                .filter(|it| it.is_primitive())
                .and_then(|it| it.schema())
                .is_some_and(|it| is_cut(item.store(), &it.rule))
    };
    item.tree().steps.iter().position(is_it).map(|at| StepId(at as u32))
}

/// For the theorem, or the cut, at an offset.
pub fn eliminate(
    module: &Module,
    offset: u32,
    reach: Reach,
    neighbours: &Neighbours,
    control: &Control,
) -> Result<Elimination, Refusal> {
    let (item, offset) = module.item_at(offset.min(module.source().len() as u32));
    let site = sites_around(&item, offset).pop().filter(|site| site.have.is_none());
    let site = site.ok_or_else(|| Refusal::Because("this is not a theorem, or it has a syntax error".into()))?;
    let elaboration = item.elaborate(control);
    if elaboration.trace.outcome.is_provisional || control.cancel.is_set() || item.outcome().is_none() {
        return Err(Refusal::Interrupted);
    }
    let rewriter = Rewriter { context: Context { module, item, neighbours, control }, site, elaboration };
    match reach {
        Reach::All => rewriter.eliminate(),
        Reach::Step => rewriter.reduce(cut_at(&item, offset).ok_or(Refusal::Because("there is no cut here".into()))?),
    }
}

struct Rewriter<'a> {
    context: Context<'a>,
    /// The theorem.
    site: Site,
    elaboration: Elaboration<'a>,
}

impl Rewriter<'_> {
    fn eliminate(mut self) -> Result<Elimination, Refusal> {
        let (item, trace) = (self.context.item, &self.elaboration.trace);
        let name = quote(self.site.name.of(item.text()));
        let root = trace.root.filter(|_| item.is_complete()).ok_or_else(|| incomplete(&name))?;
        if !rests_on_cut(&item) {
            let declaration = self.site.span.of(item.text()).into();
            return Ok(Elimination { summary: format!("{name} has no cut"), declaration, edits: Vec::new() });
        }
        let goal = trace.goals[0].sequent.clone();
        let result = self.run(&name, |eliminator| eliminator.eliminate(root, &goal))?;
        let lines = self.lines(result, &goal, |_| false);
        let (context, site) = (&self.context, self.site);
        let edit = |printer: &Printer| {
            Edit::new(context.absolute(site.proof_span(&item)), printer.proof(&lines, context.indent()))
        };
        let (declaration, edits) = self.edits(&lines, edit, context.absolute(site.steps_span(&item)));
        confirm(context, &edits, true)?;
        Ok(Elimination { summary: format!("{name} is proved without cut"), declaration, edits })
    }

    /// The `have`s among the steps that it replaces stay, since later steps may cite them.
    fn reduce(mut self, cut: StepId) -> Result<Elimination, Refusal> {
        const WHAT: &str = "this cut";
        let (item, trace) = (self.context.item, &self.elaboration.trace);
        let goal = trace.goal_of(cut).and_then(|goal| Some((goal.proof?, goal.sequent.clone())));
        let ((root, goal), (span, after)) =
            (goal.ok_or_else(|| incomplete(WHAT))?, with_built_on(item.tree(), trace, cut));
        let result = self.run(WHAT, |eliminator| eliminator.reduce(root))?;
        let stays =
            |fact: &Fact| fact.scope.touches(span.start) || fact.have.is_some_and(|it| after.contains(&it.step));
        let lines: Vec<Line> = haves_in(&item, after).chain(self.lines(result, &goal, stays)).collect();
        let context = &self.context;
        let edit =
            |printer: &Printer| printer.splice(context.source(), item.span().start, context.absolute(span), &lines);
        let (declaration, edits) = self.edits(&lines, edit, Span::default());
        confirm(context, &edits, false)?;
        Ok(Elimination { summary: "The cut is reduced by one step".into(), declaration, edits })
    }

    fn run(&mut self, what: &str, work: impl FnOnce(Eliminator) -> Result<Proof, Obstacle>) -> Result<Proof, Refusal> {
        let (item, Elaboration { proofs, earlier, .. }) = (&self.context.item, &mut self.elaboration);
        let has_terms =
            proofs.since(0).any(|step| proofs.sequent(step).formulas().any(|it| proofs.store.is_first_order(it)));
        if has_terms || item.calculus().language.is_first_order() {
            return Err(Refusal::Because(
                "cut elimination does not cover terms, quantifiers or the rules for them".into(),
            ));
        }
        let meter = &mut self.context.control.meter(u64::MAX);
        let prover = Prover::run(proofs, item.calculus().rules(), false, meter)?;
        if !Property::Cut.holds(&prover.ledger) {
            return Err(why_no_theorem(item, prover)?);
        }
        // A lemma from elsewhere may have a connective, or an atom, that cannot be written here.
        let (store, language) = (item.store(), item.calculus().language);
        let may_stay = &|rule: &Arc<Rule>| rule.rows().flat_map(Sequent::formulas).all(|it| language.covers(store, it));
        let result =
            work(Eliminator::new(prover, Cited { theorems: earlier, may_stay })?).map_err(|it| refusal(it, what))?;
        let meter = &mut self.context.control.meter(u64::MAX);
        Ok(Restater { proofs, theorems: earlier, place: item, meter }.restate(result, &[])?.0)
    }

    /// The facts that stay are cited, and the others lend their names.
    fn lines(&mut self, proof: Proof, goal: &Sequent, stays: impl Fn(&Fact) -> bool) -> Vec<Line> {
        let (item, rules) = (&self.context.item, self.context.item.rules());
        let mut writer = Writer::new(&**item, &mut self.elaboration.proofs, &rules);
        for (fact, old) in self.elaboration.trace.facts.iter().filter_map(|fact| Some((fact, fact.proof?))) {
            let name = names::normal(fact.name.of(item.text())).to_string();
            if stays(fact) {
                writer.named.insert(old, name.clone());
                writer.locals.insert(name);
            } else {
                writer.suggested.insert(essential(writer.proofs(), old), name);
            }
        }
        writer.write(proof, goal)
    }

    /// The theorem's new text, and the edits, with any `def`s that the lines need. Comments among the `replaced` steps go.
    fn edits(&self, lines: &[Line], edit: impl FnOnce(&Printer) -> Edit, replaced: Span) -> (String, Vec<Edit>) {
        let (context, store) = (&self.context, &self.elaboration.proofs.store);
        let mut notation = context.item.notation();
        let definitions = abbreviate(&mut notation, store, &Line::formulas(lines), &mut context.fresh_names());
        let printer = context.printer(&notation, store);
        let (prelude, edits) = (printer.definitions(&definitions, context.indent()), vec![edit(&printer)]);
        let declaration = prelude.clone() + &apply_within(context.source(), context.absolute(self.site.span), &edits);
        let before = (!prelude.is_empty()).then(|| context.insert_before(prelude));
        (declaration, keep_comments(context.source(), before.into_iter().chain(edits).collect(), replaced))
    }
}

/// Checks the file with the result in it. The writer is not trusted.
fn confirm(context: &Context, edits: &[Edit], is_cut_free: bool) -> Result<(), Refusal> {
    let revised = context.checked(edits).map_err(|unchecked| match unchecked {
        Unchecked::Interrupted => Refusal::Interrupted,
        unchecked => Refusal::Because(format!("the result cannot be written here: {}", unchecked.into_message())),
    })?;
    let now = context.item.entity().and_then(|entity| revised.home(revised.outline().names.namesake(entity)?));
    match now.is_some_and(|now| now.is_complete() >= context.item.is_complete() && !(is_cut_free && rests_on_cut(&now)))
    {
        true => Ok(()),
        false => Err(Refusal::Because("the result does not check as it is written".into())),
    }
}

fn incomplete(what: &str) -> Refusal {
    Refusal::Because(format!("the proof of {what} is not complete"))
}

fn refusal(obstacle: Obstacle, what: &str) -> Refusal {
    Refusal::Because(match obstacle {
        Obstacle::Stuck(Stuck::Interrupted) => return Refusal::Interrupted,
        Obstacle::Assumption => return incomplete(what),
        Obstacle::Stuck(Stuck::Budget) => "the result would be too large".into(),
        Obstacle::Unjustified(rule) => {
            format!(
                "this use of {} needs weakening or contraction, which is not known to be admissible",
                quote(rule.name())
            )
        }
        Obstacle::NoTheorem => "it needs weakening or contraction, which is not known to be admissible".into(),
        Obstacle::Stuck(_) => "no case of the cut theorem fits one of its steps".into(),
    })
}

fn why_no_theorem(item: &Item, prover: Prover) -> Result<Refusal, Stuck> {
    let (calculus, Prover { proofs, ledger, meter }) = (quote(&item.calculus().name), prover);
    let study = Study::of_cut(proofs, item.outline.shared.base(), ledger, meter)?;
    Ok(Refusal::Because(match study.outcomes.last() {
        Some((_, Outcome::Fails(found))) => {
            let sequent = item.notation().quote_sequent(&proofs.store, proofs.sequent(found.proof));
            format!("cut is not admissible in {calculus}: {sequent} has a proof with it, and none without")
        }
        _ => format!(
            "cut is not known to be admissible in {calculus}; `harrop admissible` shows the cases that are stuck"
        ),
    }))
}
