//! Replaces a disjunctive goal with what its proof establishes.

mod own_text;
mod site;

use super::{Action, Context, EAGER_BYTES, Effect};
use crate::queries::occurrences::is_used;
use crate::queries::theorems::theorems;
use harrop_check::notation::{Fresh, Line, Neighbours, Printer, Writer, abbreviate};
use harrop_check::proofs::{FailedExtraction, Status, Trace};
use harrop_check::source::{Control, Edit, apply, clip, indent_at, quote, starts_line};
use harrop_check::workspace::{EarlierProofs, Elaboration, Item, Module};
use harrop_grammar::Span;
use harrop_kernel::{Formula, Origin, Proof, Proofs, Rule, Sequent, Substitution};
use harrop_theory::extract::{self as theory, Derived, Goal};
use harrop_theory::{Builder, Kit, Stuck, essential, members};
use serde::{Deserialize, Serialize};
use site::{Site, sites_around};
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Mode {
    /// In place, unless something uses the old statement.
    Replace,
    /// Under a new name, before the old statement.
    Add,
}

pub struct Extraction {
    pub title: String,
    /// Otherwise it is the antecedent of a hypothesis.
    pub is_disjunct: bool,
    /// The name that holds the result, its right side, and its whole text with any lemmas.
    pub name: String,
    pub goal: String,
    pub declaration: String,
    pub edits: Vec<Edit>,
}

#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Refusal {
    Because(String),
    Interrupted,
}

impl From<Stuck> for Refusal {
    fn from(stuck: Stuck) -> Refusal {
        Refusal::Because(match stuck {
            Stuck::Interrupted => return Refusal::Interrupted,
            Stuck::Budget => format!(
                "the instances of the theorems that the proof uses pass the budget of {} lines and formulas, and {} more for each of its own steps",
                theory::BUDGET,
                theory::BUDGET_PER_STEP
            ),
            Stuck::MissingRule(role) => {
                format!("the result needs `{}`, which the calculus would have if it were strong", role.name())
            }
            Stuck::MissingLaw(law) => format!("the result needs `{}`, which the calculus does not have", law.name()),
            Stuck::Kernel(error) => format!("the kernel refused the extracted proof ({error:?})"),
        })
    }
}

/// Extracts from the theorem or `have` whose name is at `offset`.
pub fn extract(
    module: &Module,
    offset: u32,
    mode: Mode,
    neighbours: &Neighbours,
    control: &Control,
) -> Result<Extraction, Refusal> {
    let (item, offset) = module.item_at(offset.min(module.source().len() as u32));
    let site = sites_around(&item, offset).into_iter().find(|site| site.name.touches(offset));
    let site = site.ok_or_else(|| {
        Refusal::Because("there is no theorem or `have` here, or its statement has a syntax error".into())
    })?;
    Extractor::new(&Context { module, item, neighbours, control }, site)?.finish(mode)
}

pub(super) fn actions(context: &Context, offset: u32) -> Vec<Action> {
    let (item, mut actions) = (context.item, Vec::new());
    let is_disjunctive = |site: &Site| {
        let (mut lower, mut store) = (item.lower(), item.store().clone());
        lower.work_limit = store.work() + 100_000;
        lower.sequent(&mut store, &site.sequent).is_ok_and(|sequent| Goal::of(&store, &sequent).is_some())
    };
    let sites: Vec<Site> = sites_around(&item, offset - item.span().start).into_iter().filter(is_disjunctive).collect();
    for (_, &site) in sites.iter().enumerate().filter(|(at, site)| *at == 0 || site.have.is_none()) {
        let name = quote(site.name.of(item.text()));
        let is_quick = item.text().len() <= EAGER_BYTES && item.link().is_some();
        if site.have.is_none() && item.link().is_some_and(|link| link.status == Status::Incomplete) {
            continue;
        }
        let mut extractor = if is_quick { Extractor::new(context, site) } else { Err(Refusal::Interrupted) };
        for (mode, verb) in [(Mode::Replace, "Replace the goal of"), (Mode::Add, "Add a lemma before")] {
            let later = Effect::Extract { offset: context.absolute(site.name).start, mode };
            actions.push(
                match extractor.as_mut().map_err(|refusal| refusal.clone()).and_then(|extractor| extractor.finish(mode))
                {
                    Ok(extraction) => Action::edits(extraction.title, extraction.edits),
                    Err(Refusal::Interrupted) => Action {
                        title: format!("{verb} {name} with what its proof establishes"),
                        mends: None,
                        effect: later,
                    },
                    Err(Refusal::Because(_)) if mode == Mode::Add => continue,
                    Err(Refusal::Because(cause)) => Action {
                        title: format!("Extract a disjunct from {name}"),
                        mends: None,
                        effect: Effect::Refused(cause),
                    },
                },
            );
        }
    }
    actions
}

/// The result as text.
struct Written {
    /// The `def`s and lemmas that it needs, to go before the declaration.
    prelude: String,
    right: String,
    /// What follows the sequent.
    proof: String,
}

struct Extractor<'a, 'b> {
    context: &'b Context<'a>,
    site: Site,
    proofs: Proofs,
    opener: EarlierProofs<'a>,
    trace: Trace,
    kit: Kit,
    goal: Goal,
    proof: Proof,
    target: Formula,
    is_leaf: bool,
    /// The author's own proof of the target, or else what the clauses derived.
    own_text: Option<String>,
    derived: Option<Derived>,
}

impl<'a, 'b> Extractor<'a, 'b> {
    fn new(context: &'b Context<'a>, site: Site) -> Result<Self, Refusal> {
        let (item, name) = (context.item, quote(site.name.of(context.item.text())));
        let Elaboration { proofs, trace, earlier: opener } = item.elaborate(context.control);
        if trace.outcome.is_provisional || context.control.cancel.is_set() || item.outcome().is_none() {
            return Err(Refusal::Interrupted);
        }
        let cites_complete = |proof: &Proof| {
            let cited = proofs
                .steps_of(*proof)
                .into_iter()
                .filter_map(|step| proofs.rule(step))
                .filter(|rule| rule.origin() == Origin::Derived);
            cited
                .into_iter()
                .all(|rule| item.module.home_of_rule(rule).is_some_and(|home| home.holds_in(item.calculus())))
        };
        let fact = site
            .have
            .and_then(|have| trace.facts.iter().find(|fact| fact.have.is_some_and(|source| source.step == have)));
        let proof = match fact {
            Some(fact) => fact.proof.filter(|proof| fact.is_sound && cites_complete(proof)),
            None => trace.root.filter(|_| site.have.is_none() && item.is_complete()),
        };
        let proof = proof.ok_or_else(|| Refusal::Because(format!("the proof of {name} is not complete")))?;
        let stated = fact.and_then(|fact| fact.have).map_or(0, |source| source.goal);
        let goal = Goal::of(&proofs.store, &trace.goals[stated as usize].sequent).ok_or_else(|| {
            Refusal::Because(format!("the goal of {name} is no disjunction, nor an implication that ends in one"))
        })?;
        let kit = item.kit();
        let own = own_text::shorten(&item, &proofs, &trace, &kit, &goal, site, stated);
        let (target, own_text) = own.map_or((goal.disjunction, None), |(target, text)| (target, Some(text)));
        let mut extractor = Extractor {
            context,
            site,
            proofs,
            opener,
            trace,
            kit,
            goal,
            proof,
            target,
            is_leaf: true,
            own_text,
            derived: None,
        };
        if extractor.own_text.is_none() {
            extractor.derive()?;
        }
        Ok(extractor)
    }

    fn derive(&mut self) -> Result<(), Refusal> {
        let (item, targets) = (self.context.item, self.goal.targets(&self.proofs.store));
        let (mut builder, mut meter) =
            (Builder { proofs: &mut self.proofs, kit: &self.kit }, self.context.control.meter(u64::MAX));
        let Some(mut derived) = theory::derive(&mut builder, &mut self.opener, self.proof, &targets, true, &mut meter)?
        else {
            let unfit = self.goal.unfit_hypothesis(&self.proofs.store);
            let failure = FailedExtraction { proofs: &self.proofs, proof: self.proof, kit: &self.kit, unfit };
            let cause = failure.blame(item.declaration(), &self.opener);
            return Err(Refusal::Because(cause.unwrap_or_else(|| "the proof uses an incomplete theorem".into())));
        };
        derived.proof = self.goal.close(&mut builder, derived.proof)?;
        (self.target, self.is_leaf, self.own_text, self.derived) =
            (derived.target, derived.is_leaf, None, Some(derived));
        Ok(())
    }

    /// A writer for text at the site, which can cite the facts in scope there.
    fn writer(&mut self) -> Writer<'_, '_> {
        let (text, site) = (self.context.item.text(), self.site);
        let (mut named, mut suggested, mut locals) = (Vec::new(), Vec::new(), Vec::new());
        let mut hidden = rustc_hash::FxHashSet::default();
        for fact in self.trace.facts.iter().rev() {
            let (name, Some(old)) = (harrop_grammar::names::normal(fact.name.of(text)).to_string(), fact.proof) else {
                continue;
            };
            let new = essential(
                &self.proofs,
                self.derived.as_ref().and_then(|derived| derived.steps.get(&old).copied()).unwrap_or(old),
            );
            if site.have.is_some() && fact.scope.touches(site.span.start) && hidden.insert(name.clone()) {
                let is_as_strong = members::is_subset(&self.proofs.sequent(old).left, &self.proofs.sequent(new).left);
                named.extend(is_as_strong.then(|| (new, name.clone())));
                locals.push(name);
            } else if fact.have.is_some_and(|source| Some(source.step) != site.have) {
                suggested.push((new, name));
            }
        }
        let mut writer = Writer::new(&*self.context.item, &mut self.proofs, &self.kit);
        writer.named.extend(named);
        writer.suggested.extend(suggested);
        writer.locals.extend(locals);
        writer
    }

    fn write(&mut self, statement: &Sequent, fresh: &mut Fresh) -> Written {
        let (context, mut notation) = (self.context, self.context.item.notation());
        let (whole, mut right) = (statement.right.unwrap_or(Formula::BOT), String::new());
        let is_whole =
            notation.write(&self.proofs.store, whole, 10_000 + 8 * self.site.sequent.span.range().len(), &mut right);
        let Some((proof, lemmas)) = self.derived.as_ref().map(|derived| (derived.proof, derived.lemmas.iter())) else {
            return Written { prelude: String::new(), right, proof: self.own_text.clone().unwrap_or_default() };
        };
        let lemmas: Vec<_> = lemmas
            .map(|lemma| {
                (fresh.rule(&format!("{}_case", clip(lemma.rule.name(), 60))), lemma.rule.clone(), lemma.proof)
            })
            .collect();
        let mut plain = Writer::new(&*context.item, &mut self.proofs, &self.kit);
        let lemma_lines: Vec<Vec<Line>> =
            lemmas.iter().map(|(_, rule, proof)| plain.write(*proof, rule.conclusion())).collect();
        let mut writer = self.writer();
        writer.declared.extend(lemmas.iter().map(|(name, rule, _)| (Arc::as_ptr(rule), name.clone())));
        let lines = writer.write(proof, statement);

        let mut formulas: Vec<Formula> = lemmas
            .iter()
            .flat_map(|lemma| lemma.1.conclusion().formulas())
            .chain((!is_whole).then_some(whole))
            .collect();
        lemma_lines.iter().chain([&lines]).for_each(|lines| Line::formulas(lines, &mut formulas));
        let definitions = abbreviate(&mut notation, &self.proofs.store, &formulas, || fresh.def());
        let printer = Printer { notation: &notation, store: &self.proofs.store, style: context.style() };
        let mut prelude = printer.definitions(&definitions, context.indent());
        for ((name, rule, _), lines) in lemmas.iter().zip(&lemma_lines) {
            prelude += &format!(
                "lemma {name}: {}{}{}",
                printer.sequent(rule.conclusion()),
                printer.proof(lines, context.indent()),
                context.gap()
            );
        }
        let right = if is_whole { right } else { notation.formula(&self.proofs.store, whole, usize::MAX) };
        Written { prelude, right, proof: printer.proof(&lines, self.indent()) }
    }

    fn indent(&self) -> &'a str {
        indent_at(self.context.source(), self.context.absolute(self.site.span).start)
    }

    /// The old statement's proof from the new one, which is called `name`.
    fn old_from_new(&mut self, statement: &Sequent, name: &str) -> Result<String, Stuck> {
        let rule = Arc::new(Rule::new(&self.proofs.store, name, Origin::Derived, Vec::new(), statement.clone())?);
        let mut builder = Builder { proofs: &mut self.proofs, kit: &self.kit };
        let cited = builder.instance(&rule, Substitution::default(), &[])?;
        let applied = self
            .goal
            .hypotheses
            .iter()
            .try_fold(cited, |proof, &hypothesis| builder.id(hypothesis).and_then(|id| builder.mp(proof, id)))?;
        let proof =
            builder.inject(applied, self.goal.disjunction).and_then(|proof| self.goal.close(&mut builder, proof))?;
        let old = self.proofs.sequent(proof).clone();
        let mut writer = self.writer();
        writer.named = [(cited, name.to_string())].into_iter().collect();
        let lines = writer.write(proof, &old);
        let mut formulas = Vec::new();
        Line::formulas(&lines, &mut formulas);
        let notation = self.context.item.notation();
        if formulas.iter().any(|&formula| !notation.write(&self.proofs.store, formula, 100_000, &mut String::new())) {
            return Err(Stuck::Budget);
        }
        Ok(Printer { notation: &notation, store: &self.proofs.store, style: self.context.style() }
            .proof(&lines, self.indent()))
    }

    fn finish(&mut self, mode: Mode) -> Result<Extraction, Refusal> {
        match self.place(mode) {
            Err(Refusal::Because(_)) if self.own_text.is_some() => self.derive().and_then(|()| self.place(mode)),
            result => result,
        }
    }

    /// Decides where the result goes, and checks the file with it there.
    fn place(&mut self, mode: Mode) -> Result<Extraction, Refusal> {
        let (context, site, item) = (self.context, self.site, self.context.item);
        let (statement, mut fresh) =
            (self.goal.with(&mut self.proofs.store, self.target), Fresh::new(item.outline, context.neighbours));
        let Written { prelude, right, proof } = self.write(&statement, &mut fresh);
        let old_name = harrop_grammar::names::normal(site.name.of(item.text()));
        let is_used = match site.have {
            Some(have) => {
                self.trace.facts.iter().any(|fact| fact.uses > 0 && fact.have.is_some_and(|source| source.step == have))
                    || !item.is_complete()
            }
            None => context.neighbours.mention(&old_name) || is_used(&item),
        };
        let is_in_place = mode == Mode::Replace && !is_used;
        let name = if is_in_place {
            old_name.to_string()
        } else {
            fresh.rule(&format!("{old_name}_{}", if self.is_leaf { "disjunct" } else { "antecedent" }))
        };
        let proof_span = site.sequent.span.at_end().to(item.tree()[site.proof].span);
        let changes =
            [Edit::new(site.name, &*name), Edit::new(site.sequent.right_span, &*right), Edit::new(proof_span, proof)];
        let local = |edit: &Edit| {
            Edit::new(
                Span { start: edit.span.start - site.span.start, end: edit.span.end - site.span.start },
                &*edit.text,
            )
        };
        let declaration = apply(site.span.of(item.text()), &changes.each_ref().map(local));

        let mut edits: Vec<Edit> =
            (!prelude.is_empty()).then(|| context.insert_before(prelude.clone())).into_iter().collect();
        let start = context.absolute(site.span).at_start();
        match site.have {
            _ if is_in_place => {
                edits.extend(changes.into_iter().skip(1).map(|edit| Edit { span: context.absolute(edit.span), ..edit }))
            }
            Some(_) if starts_line(context.source(), start.start) => {
                edits.push(Edit::new(start, [&declaration, context.style().newline, self.indent()].concat()))
            }
            Some(_) => edits.push(Edit::new(start, format!("{declaration}; "))),
            None => edits = vec![context.insert_before(format!("{prelude}{declaration}{}", context.gap()))],
        }
        let holds = |revised: &Module| {
            site.have.is_some()
                || theorems(revised).any(|(found, at)| found == name && revised.item_at(at).0.is_complete())
        };
        let mut is_checked = false;
        if mode == Mode::Replace
            && is_used
            && self.is_leaf
            && let Ok(text) = self.old_from_new(&statement, &name)
        {
            let all = [&edits[..], &[Edit::new(context.absolute(proof_span), text)]].concat();
            is_checked =
                context.checked(&all).is_some_and(|revised| holds(&revised) && rests_on_no_more(&item, &revised));
            edits = if is_checked { all } else { edits };
        }
        if !is_checked && !context.checked(&edits).is_some_and(|revised| holds(&revised)) {
            let cause = "the extracted proof cannot be written here: a `def` or a fact hides a name that it needs, or it passes a limit";
            return Err(if context.control.cancel.is_set() {
                Refusal::Interrupted
            } else {
                Refusal::Because(cause.into())
            });
        }
        let (old, shown) = (quote(&old_name), format!("`{}`", clip(&right, 80)));
        let kind = if self.is_leaf { "" } else { ", an antecedent and not a disjunct" };
        let title = match mode {
            Mode::Add => format!("Add {shown}{kind} before {old}, as {}", quote(&name)),
            Mode::Replace if is_in_place => format!("Replace the goal of {old} with {shown}{kind}"),
            Mode::Replace => {
                format!("Replace the goal of {old} with {shown}{kind}, as {}; {old} stays for its users", quote(&name))
            }
        };
        Ok(Extraction {
            title,
            is_disjunct: self.is_leaf,
            name,
            goal: right,
            declaration: prelude + &declaration,
            edits,
        })
    }
}

/// Whether the declaration is as complete as it was, and usable wherever it was.
fn rests_on_no_more(item: &Item, revised: &Module) -> bool {
    let Some(now) = item.entity().and_then(|entity| revised.home_of(entity.id)) else {
        return false;
    };
    now.is_complete() == item.is_complete()
        && now.dependencies().all(|member| item.dependencies().any(|old| old.id == member.id))
}
