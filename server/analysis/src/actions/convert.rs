//! Between a rule and its formula Ax_R: each from the other, and a harmless rule from LJ alone.

use super::action::Action;
use super::context::Context;
use harrop_check::notation::{Line, Notation, Printer, Writer};
use harrop_check::proofs::{Sought, seek};
use harrop_check::source::{Edit, quote};
use harrop_check::statements::{Entity, OutlineItem, Schema, Scope};
use harrop_grammar::ast::{Declaration, Reference};
use harrop_grammar::names;
use harrop_kernel::{Formula, Origin, Proof, Proofs, Rule, Sequent, Substitution};
use harrop_theory::build::Builder;
use harrop_theory::rules::form::Form;
use harrop_theory::rules::{Calculus, axiom};
use harrop_theory::search::Standing;
use std::sync::Arc;

/// Rules whose Ax_R has more symbols than this are left alone.
const MAX_SIZE: u32 = 20_000;

struct Conversion<'a> {
    context: &'a Context<'a>,
    entity: &'a Arc<Entity>,
    schema: &'a Schema,
    form: Form,
    formula: Formula,
    proofs: Proofs,
    /// LJ, with the library's derived rules.
    rules: Arc<Calculus>,
    notation: Notation<'a>,
    axiom_name: String,
}

/// The steps that derive a rule, and the edits that give its premises the names that they cite.
struct Derivation {
    lines: Vec<Line>,
    edits: Vec<Edit>,
}

pub(super) fn actions(context: &Context) -> Vec<Action> {
    let Some(mut conversion) = Conversion::new(context) else { return Vec::new() };
    let mut actions = Vec::new();
    if let Some(Some(Standing::Derivable)) = conversion.schema.findings().standing.get() {
        actions.extend(conversion.derive_in_lj());
    }
    if let Declaration::Rule { .. } = context.item.tree().declaration {
        actions.extend(conversion.turn_into_axiom());
        actions.extend(conversion.state_axiom());
    }
    actions
}

impl<'a> Conversion<'a> {
    fn new(context: &'a Context<'a>) -> Option<Self> {
        let item = &context.item;
        let entity = item.entity().filter(|entity| entity.is_primitive())?;
        let schema =
            entity.schema().filter(|schema| schema.rule.conditions().is_empty() && !schema.rule.is_first_order())?;
        let mut proofs = Proofs::new(item.store().clone());
        let form = Form::of(&proofs.store, &schema.rule).ok()?;
        let formula = axiom::formula(&mut proofs.store, &form);
        if proofs.store.size(formula) > MAX_SIZE {
            return None;
        }
        let rules = Arc::new(item.module.library()?.end().rules_of(item.lj()));
        let axiom_name = context.fresh_names().rule(&format!("{}_axiom", entity.name));
        Some(Conversion {
            context,
            entity,
            schema,
            form,
            formula,
            proofs,
            rules,
            notation: item.notation(),
            axiom_name,
        })
    }

    fn turn_into_axiom(&mut self) -> Option<Action> {
        let context = self.context;
        if self.may_be_summed_elsewhere() {
            return None;
        }
        let name = self.axiom_name.clone();
        let rule =
            Rule::of_rows(&self.proofs.store, &name, Origin::Primitive, Vec::new(), self.axiom_sequent()).ok()?;
        let axiom = self.builder().instance(&Arc::new(rule), Substitution::default(), &[]).ok()?;
        let Derivation { lines, mut edits } = self.derivation(axiom)?;
        let gap = context.gap();
        let lj = context.library_name("LJ");
        edits.push(context.insert_before(format!("axiom {name}: {}{gap}use {lj} + {name}{gap}", self.axiom_text())));
        edits.push(self.append_proof(&lines));
        edits.extend(self.restoring_use().map(|text| context.insert_after(&[text])));
        edits.extend(self.replace_summand(Some(&name)));
        context.offer(format!("Turn {} into its axiom, and derive the rule from it", quote(&self.entity.name)), edits)
    }

    fn state_axiom(&mut self) -> Option<Action> {
        let context = self.context;
        let goal = self.axiom_sequent();
        let mut builder = Builder::new(&mut self.proofs, &self.rules);
        let proof = builder.axiom_from_rule(&self.schema.rule, &self.form, &Substitution::default()).ok()?;
        let below = context.item.outline.item(context.item.at + 1);
        let lines = Writer::new(&below, &mut self.proofs, &self.rules).write(proof, &goal);
        let proof = self.printer().proof(&lines, context.indent());
        let mut declarations = vec![
            format!("use {} + {}", context.library_name("LJ"), self.entity.name),
            format!("theorem {}: {}{proof}", self.axiom_name, self.axiom_text()),
        ];
        declarations.extend(self.restoring_use());
        let title = format!("State and prove the axiom of {}", quote(&self.entity.name));
        context.offer(title, vec![context.insert_after(&declarations)])
    }

    fn derive_in_lj(&mut self) -> Option<Action> {
        let context = self.context;
        if self.may_be_summed_elsewhere() || context.item.forbids_auto() {
            return None;
        }
        let goal = self.axiom_sequent();
        let sought = seek(&context.item.earlier(context.control), &mut self.proofs, &self.rules, &goal, &[], Vec::new);
        let Ok(Sought::Proof(axiom)) = sought else { return None };
        let Derivation { lines, mut edits } = self.derivation(axiom)?;
        edits.push(self.give_proof(&lines));
        let has_lj = self.rules.primitives.iter().all(|rule| context.item.calculus().position_of_rule(rule).is_some());
        if !has_lj {
            edits.insert(0, context.insert_before(format!("use {}{}", context.library_name("LJ"), context.gap())));
            edits.extend(self.restoring_use().map(|text| context.insert_after(&[text])));
        }
        edits.extend(self.replace_summand(None));
        context.offer(format!("Derive {} in LJ", quote(&self.entity.name)), edits)
    }

    /// A file that imports this one may sum the rule, which it could not do with a derived one.
    fn may_be_summed_elsewhere(&self) -> bool {
        self.context.neighbours.mention(&self.entity.name)
    }

    fn builder(&mut self) -> Builder<'_> {
        Builder::new(&mut self.proofs, &self.rules)
    }

    fn printer(&self) -> Printer<'_> {
        self.context.printer(&self.notation, &self.proofs.store)
    }

    fn axiom_sequent(&self) -> Sequent {
        Sequent::new([], Some(self.formula))
    }

    fn axiom_text(&self) -> String {
        self.notation.formula(&self.proofs.store, self.formula, usize::MAX)
    }

    /// Derives the rule from a proof of Ax_R.
    fn derivation(&mut self, axiom: Proof) -> Option<Derivation> {
        let item = &self.context.item;
        let rule = &self.schema.rule;
        let assumed = rule.premises().iter().map(|row| self.proofs.assume(row.clone()).ok());
        let premises: Vec<Proof> = assumed.collect::<Option<_>>()?;
        let mut builder = Builder::new(&mut self.proofs, &self.rules);
        let proof = builder.rule_from_axiom(rule, &self.form, &premises, axiom).ok()?;
        let rows = if let Declaration::Rule { rows, .. } = &item.tree().declaration { &rows[..] } else { &[] };
        let mut writer = Writer::new(&**item, &mut self.proofs, &self.rules);
        let mut fresh = self.context.fresh_names();
        let mut edits = Vec::new();
        for (at, (row, &premise)) in rows.iter().zip(&premises).enumerate() {
            let name = row.name.map_or_else(|| fresh.rule(&format!("h{}", at + 1)), |name| name.of(item.text()).into());
            if row.name.is_none() {
                edits.push(Edit::insert(self.context.absolute(row.sequent.span).start, format!("{name}: ")));
            }
            writer.locals.insert(name.clone());
            writer.named.insert(premise, name);
        }
        Some(Derivation { lines: writer.write(proof, rule.conclusion()), edits })
    }

    fn append_proof(&self, lines: &[Line]) -> Edit {
        let end = self.context.absolute(self.context.item.tree().span).end;
        Edit::insert(end, self.printer().rule_proof(lines, self.context.indent()))
    }

    /// A rule gains a proof. An axiom becomes a theorem, or a derived rule if it names a context.
    fn give_proof(&self, lines: &[Line]) -> Edit {
        let item = &self.context.item;
        let Declaration::Axiom { name, sequent } = &item.tree().declaration else { return self.append_proof(lines) };
        let name = name.of(item.text());
        let conclusion = self.schema.rule.conclusion();
        let printer = self.printer();
        let indent = self.context.indent();
        let names_no_context = self.form.slot.is_none() && item.tree()[sequent.left].len() < conclusion.left.len();
        let text = if names_no_context {
            format!("theorem {name}: {}{}", sequent.span.of(item.text()), printer.proof(lines, indent))
        } else {
            format!("rule {name} {{ --- {} }}{}", printer.sequent(conclusion), printer.rule_proof(lines, indent))
        };
        Edit::new(self.context.absolute(item.tree().span), text)
    }

    /// The `use` that puts the calculus back, unless another comes before the next proof.
    fn restoring_use(&self) -> Option<String> {
        let mut later = self.context.item.outline.statements.iter().skip(self.context.item.at + 1);
        let next = later.find(|later| later.used_calculus().is_some() || later.tree.declaration.proof().is_some());
        next.is_none_or(|next| next.used_calculus().is_none()).then(|| format!("use {}", self.context.calculus_text()))
    }

    /// Puts `replacement` in place of each summand that names the rule. `None` removes them.
    fn replace_summand(&self, replacement: Option<&str>) -> Vec<Edit> {
        let later = self.context.item.outline.items().skip(self.context.item.at);
        later.filter_map(|item| self.replace_summand_in(item, replacement)).collect()
    }

    fn replace_summand_in(&self, item: OutlineItem, replacement: Option<&str>) -> Option<Edit> {
        let (Declaration::Calculus { summands, .. } | Declaration::Use { summands }) = &item.tree().declaration else {
            return None;
        };
        let is_rule = |summand: &Reference| names::normal(summand.span.of(item.text())) == *self.entity.name;
        if !summands.iter().any(is_rule) {
            return None;
        }
        let mut sum = String::new();
        for summand in summands {
            let Some(name) = (if is_rule(summand) { replacement } else { Some(summand.span.of(item.text())) }) else {
                continue;
            };
            match (item.tree().is_removed(summand), sum.is_empty()) {
                (true, true) => {}
                (false, true) => sum += name,
                (is_removed, false) => sum.extend([if is_removed { " - " } else { " + " }, name]),
            }
        }
        let sum = if sum.is_empty() { self.context.library_name("LJ") } else { sum };
        let span = summands.first()?.span.to(summands.last()?.span);
        Some(Edit::new(span.shifted(item.span().start), sum))
    }
}
