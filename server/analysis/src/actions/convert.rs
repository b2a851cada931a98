//! Between a rule and its formula Ax_R: each from the other, and a harmless rule from LJ alone.

use super::{Action, Context};
use harrop_check::notation::{Fresh, Line, Notation, Printer, Writer};
use harrop_check::source::{Edit, quote};
use harrop_check::statements::{Calculus, Entity, Schema};
use harrop_grammar::Span;
use harrop_grammar::ast::Declaration;
use harrop_kernel::{Formula, Origin, Proof, Proofs, Rule, Sequent, Substitution};
use harrop_theory::form::Form;
use harrop_theory::search::Standing;
use harrop_theory::{Builder, Kit, axiom};
use std::sync::Arc;

/// Rules whose Ax_R has more symbols than this are left alone.
const MAX_SIZE: u32 = 20_000;

struct Conversion<'a, 'b> {
    context: &'b Context<'a>,
    entity: &'a Arc<Entity>,
    schema: &'a Schema,
    form: Form,
    formula: Formula,
    proofs: Proofs,
    /// LJ, with the library's derived rules.
    kit: Arc<Kit>,
    notation: Notation<'b>,
    axiom_name: String,
}

pub(super) fn actions(context: &Context) -> Vec<Action> {
    let Some(mut conversion) = Conversion::new(context) else { return Vec::new() };
    let is_rule = matches!(context.item.tree().declaration, Declaration::Rule { .. });
    let derived = matches!(conversion.schema.findings().standing.get(), Some(Some(Standing::Derivable)))
        .then(|| conversion.derive());
    [derived, is_rule.then(|| conversion.make_axiom()), is_rule.then(|| conversion.state_axiom())]
        .into_iter()
        .flatten()
        .flatten()
        .collect()
}

impl<'a, 'b> Conversion<'a, 'b> {
    fn new(context: &'b Context<'a>) -> Option<Self> {
        let (item, entity) = (context.item, context.item.entity().filter(|entity| entity.is_primitive())?);
        let (schema, mut proofs) = (entity.schema()?, Proofs::new(item.store().clone()));
        let form = Form::of(&proofs.store, &schema.rule).ok()?;
        let formula =
            Some(axiom::formula(&mut proofs.store, &form)).filter(|&formula| proofs.store.size(formula) <= MAX_SIZE)?;
        let lj: &Calculus = item.lj();
        let kit = Arc::new(item.module.library()?.end().kit_of(lj));
        let axiom_name = Fresh::new(item.outline, context.neighbours).rule(&format!("{}_axiom", entity.name));
        Some(Conversion {
            context,
            entity,
            schema,
            form,
            formula,
            proofs,
            kit,
            notation: context.item.notation(),
            axiom_name,
        })
    }

    fn printer(&self) -> Printer<'_> {
        Printer { notation: &self.notation, store: &self.proofs.store, style: self.context.style() }
    }

    fn axiom_text(&self) -> String {
        self.notation.formula(&self.proofs.store, self.formula, usize::MAX)
    }

    /// The `use` that puts the calculus back, unless another comes before the next proof.
    fn restore_use(&self) -> Option<String> {
        let mut later = self.context.item.outline.statements.iter().skip(self.context.item.at + 1);
        let next = later.find(|later| later.used_calculus().is_some() || later.tree.declaration.proof().is_some());
        next.is_none_or(|next| next.used_calculus().is_none()).then(|| format!("use {}", self.context.calculus_text()))
    }

    /// Puts `text` in place of each summand that names the rule. `None` removes them.
    fn resum(&self, text: Option<&str>) -> Vec<Edit> {
        let (outline, mut edits) = (self.context.item.outline, Vec::new());
        for item in outline.items().skip(self.context.item.at) {
            let (Declaration::Calculus { summands, .. } | Declaration::Use { summands }) = &item.tree().declaration
            else {
                continue;
            };
            let written = summands.iter().map(|summand| summand.span.of(item.text()));
            let is_rule = |summand: &&str| harrop_grammar::names::normal(summand) == *self.entity.name;
            if written.clone().any(|summand| is_rule(&summand)) {
                let kept: Vec<&str> =
                    written.filter_map(|summand| if is_rule(&summand) { text } else { Some(summand) }).collect();
                let sum = if kept.is_empty() { self.context.library_name("LJ").into() } else { kept.join(" + ") };
                edits.push(Edit::new(
                    summands[0].span.to(summands[summands.len() - 1].span).shifted(item.span().start),
                    sum,
                ));
            }
        }
        edits
    }

    /// The steps that derive the rule from a proof of Ax_R, and the edits that name its premises.
    fn derivation(&mut self, axiom: Proof) -> Option<(Vec<Line>, Vec<Edit>)> {
        let (item, rule) = (self.context.item, &self.schema.rule);
        let premises: Vec<Proof> =
            rule.premises().iter().map(|row| self.proofs.assume(row.clone()).ok()).collect::<Option<_>>()?;
        let proof = Builder { proofs: &mut self.proofs, kit: &self.kit }
            .rule_from_axiom(rule, &self.form, &premises, axiom)
            .ok()?;
        let (mut writer, mut edits, mut fresh) = (
            Writer::new(&*item, &mut self.proofs, &self.kit),
            Vec::new(),
            Fresh::new(item.outline, self.context.neighbours),
        );
        if let Declaration::Rule { rows, .. } = &item.tree().declaration {
            for (at, (row, &premise)) in rows.iter().zip(&premises).enumerate() {
                let name =
                    row.name.map_or_else(|| fresh.rule(&format!("h{}", at + 1)), |name| name.of(item.text()).into());
                edits.extend(
                    row.name
                        .is_none()
                        .then(|| Edit::new(self.context.absolute(row.sequent.span.at_start()), format!("{name}: "))),
                );
                writer.locals.insert(name.clone());
                writer.named.insert(premise, name);
            }
        }
        Some((writer.write(proof, rule.conclusion()), edits))
    }

    fn end(&self) -> Span {
        self.context.absolute(self.context.item.tree().span).at_end()
    }

    fn make_axiom(&mut self) -> Option<Action> {
        let (context, name) = (self.context, self.axiom_name.clone());
        // A file that imports this one may sum the rule, which it could not do with a derived one.
        if context.neighbours.mention(&self.entity.name) {
            return None;
        }
        let rule =
            Rule::new(&self.proofs.store, &name, Origin::Primitive, Vec::new(), Sequent::new([], Some(self.formula)))
                .ok()?;
        let axiom = Builder { proofs: &mut self.proofs, kit: &self.kit }
            .instance(&Arc::new(rule), Substitution::default(), &[])
            .ok()?;
        let (lines, mut edits) = self.derivation(axiom)?;
        let (gap, lj) = (context.gap(), context.library_name("LJ"));
        edits.push(context.insert_before(format!("axiom {name}: {}{gap}use {lj} + {name}{gap}", self.axiom_text())));
        edits.push(Edit::new(self.end(), self.printer().rule_proof(&lines, context.indent())));
        edits.extend(
            self.restore_use().map(|text| context.insert_after(&[text])).into_iter().chain(self.resum(Some(&name))),
        );
        context.offer(format!("Turn {} into its axiom, and derive the rule from it", quote(&self.entity.name)), edits)
    }

    fn state_axiom(&mut self) -> Option<Action> {
        let (context, goal) = (self.context, Sequent::new([], Some(self.formula)));
        let mut builder = Builder { proofs: &mut self.proofs, kit: &self.kit };
        let proof = builder.axiom_from_rule(&self.schema.rule, &self.form, &Substitution::default()).ok()?;
        let lines = Writer::new(&context.item.outline.item(context.item.at + 1), &mut self.proofs, &self.kit)
            .write(proof, &goal);
        let theorem = format!(
            "theorem {}: {}{}",
            self.axiom_name,
            self.axiom_text(),
            self.printer().proof(&lines, context.indent())
        );
        let calculus = format!("use {} + {}", context.library_name("LJ"), self.entity.name);
        let declarations: Vec<String> = [calculus, theorem].into_iter().chain(self.restore_use()).collect();
        context.offer(
            format!("State and prove the axiom of {}", quote(&self.entity.name)),
            vec![context.insert_after(&declarations)],
        )
    }

    fn derive(&mut self) -> Option<Action> {
        let (context, item, rule) = (self.context, self.context.item, &self.schema.rule);
        if context.neighbours.mention(&self.entity.name) {
            return None;
        }
        let goal = Sequent::new([], Some(self.formula));
        let axiom = item.earlier(context.control).find_proof(&mut self.proofs, &self.kit, &goal)?;
        let (lines, mut edits) = self.derivation(axiom)?;
        let own = context.absolute(item.tree().span);
        if let Declaration::Axiom { name, sequent } = &item.tree().declaration {
            let (name, written) = (name.of(item.text()), sequent.span.of(item.text()));
            let is_plain = self.form.slot.is_none() && item.tree()[sequent.left].len() < rule.conclusion().left.len();
            edits.push(Edit::new(
                own,
                match is_plain {
                    true => format!("theorem {name}: {written}{}", self.printer().proof(&lines, context.indent())),
                    false => format!(
                        "rule {name} {{ --- {} }}{}",
                        self.printer().sequent(rule.conclusion()),
                        self.printer().rule_proof(&lines, context.indent())
                    ),
                },
            ));
        } else {
            edits.push(Edit::new(self.end(), self.printer().rule_proof(&lines, context.indent())));
        }
        if self.kit.primitives.iter().any(|rule| item.calculus().position_of_rule(rule).is_none()) {
            edits.insert(0, context.insert_before(format!("use {}{}", context.library_name("LJ"), context.gap())));
            edits.extend(self.restore_use().map(|text| context.insert_after(&[text])));
        }
        edits.extend(self.resum(None));
        context.offer(format!("Derive {} in LJ", quote(&self.entity.name)), edits)
    }
}
