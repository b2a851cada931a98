//! The result of an extraction as text, with the author's names for what remains of their proof.

use super::given::{Established, Given};
use harrop_check::notation::{Fresh, Line, Writer, abbreviate};
use harrop_check::source::{clip, indent_at};
use harrop_grammar::names;
use harrop_kernel::{Formula, Origin, Rule, Sequent, Substitution};
use harrop_theory::extract::{Derived, Lemma};
use harrop_theory::members::is_subset;
use harrop_theory::{Builder, Stuck, essential};
use std::sync::Arc;

/// A new right side gets `def`s if it has this many bytes more than eight times the old statement.
const SPARE_BYTES: usize = 10_000;

/// The old statement gets no new proof in which a formula has more bytes than this.
const MAX_FORMULA: usize = 100_000;

pub(super) struct Written {
    /// The `def`s and lemmas that it needs, to go before the declaration.
    pub prelude: String,
    pub right: String,
    /// What follows the sequent.
    pub proof: String,
}

struct WrittenLemma<'a> {
    name: String,
    rule: &'a Arc<Rule>,
    lines: Vec<Line>,
}

/// The indentation of the theorem or `have`.
pub(super) fn indent<'a>(given: &Given<'a>) -> &'a str {
    indent_at(given.context.source(), given.context.absolute(given.site.span).start)
}

pub(super) fn write(given: &mut Given, established: &Established, statement: &Sequent, fresh: &mut Fresh) -> Written {
    let context = given.context;
    let mut notation = context.item.notation();
    let whole = statement.right.unwrap_or(Formula::BOT);
    let mut right = String::new();
    let limit = SPARE_BYTES + 8 * given.site.sequent.span.range().len();
    let is_short = notation.write(&given.proofs.store, whole, limit, &mut right);
    let derived = match established {
        Established::OwnText { text, .. } => return Written { prelude: String::new(), right, proof: text.clone() },
        Established::Derived(derived) => derived,
    };
    let lemmas = write_lemmas(given, &derived.lemmas, fresh);
    let mut writer = writer_at_site(given, Some(derived));
    writer.declared.extend(lemmas.iter().map(|lemma| (Arc::as_ptr(lemma.rule), lemma.name.clone())));
    let lines = writer.write(derived.proof, statement);

    let mut formulas: Vec<Formula> = lemmas.iter().flat_map(|lemma| lemma.rule.conclusion().formulas()).collect();
    formulas.extend((!is_short).then_some(whole));
    formulas.extend(lemmas.iter().flat_map(|lemma| Line::formulas(&lemma.lines)));
    formulas.extend(Line::formulas(&lines));
    let definitions = abbreviate(&mut notation, &given.proofs.store, &formulas, fresh);
    if !is_short {
        right = notation.formula(&given.proofs.store, whole, usize::MAX);
    }

    let printer = context.printer(&notation, &given.proofs.store);
    let mut prelude = printer.definitions(&definitions, context.indent());
    for WrittenLemma { name, rule, lines } in &lemmas {
        let statement = printer.sequent(rule.conclusion());
        let proof = printer.proof(lines, context.indent());
        prelude += &format!("lemma {name}: {statement}{proof}{}", context.gap());
    }
    Written { prelude, right, proof: printer.proof(&lines, indent(given)) }
}

fn write_lemmas<'a>(given: &mut Given, lemmas: &'a [Lemma], fresh: &mut Fresh) -> Vec<WrittenLemma<'a>> {
    let mut writer = Writer::new(&*given.context.item, &mut given.proofs, &given.kit);
    let write = |Lemma { rule, proof }: &'a Lemma| WrittenLemma {
        name: fresh.rule(&format!("{}_case", clip(rule.name(), 60))),
        rule,
        lines: writer.write(*proof, rule.conclusion()),
    };
    lemmas.iter().map(write).collect()
}

/// A writer that cites the facts in scope at the site, and gives the other `have`s their old names.
fn writer_at_site<'a>(given: &'a mut Given, derived: Option<&Derived>) -> Writer<'a> {
    let Given { context, site, proofs, trace, kit, .. } = given;
    let mut writer = Writer::new(&*context.item, proofs, kit);
    for fact in trace.facts.iter().rev() {
        let Some(old) = fact.proof else { continue };
        let name = names::normal(fact.name.of(context.item.text())).to_string();
        let proofs = writer.proofs();
        let new = essential(proofs, derived.and_then(|derived| derived.steps.get(&old).copied()).unwrap_or(old));
        let is_as_strong = || is_subset(&proofs.sequent(old).left, &proofs.sequent(new).left);
        if site.have.is_some() && fact.scope.touches(site.span.start) && !writer.locals.contains(&name) {
            if is_as_strong() {
                writer.named.insert(new, name.clone());
            }
            writer.locals.insert(name);
        } else if fact.have.is_some_and(|have| Some(have.step) != site.have) {
            writer.suggested.insert(new, name);
        }
    }
    writer
}

/// A proof of the old statement from the new `statement`, which is called `name`.
pub(super) fn old_from_new(
    given: &mut Given,
    established: &Established,
    statement: &Sequent,
    name: &str,
) -> Result<String, Stuck> {
    let rule = Arc::new(Rule::new(&given.proofs.store, name, Origin::Derived, Vec::new(), statement.clone())?);
    let mut builder = Builder { proofs: &mut given.proofs, kit: &given.kit };
    let cited = builder.instance(&rule, Substitution::default(), &[])?;
    let mut proof = cited;
    for &hypothesis in &given.goal.hypotheses {
        let identity = builder.id(hypothesis)?;
        proof = builder.mp(proof, identity)?;
    }
    let proof = builder.inject(proof, given.goal.disjunction)?;
    let proof = given.goal.close(&mut builder, proof)?;

    let old = given.proofs.sequent(proof).clone();
    let derived = if let Established::Derived(derived) = established { Some(derived) } else { None };
    let mut writer = writer_at_site(given, derived);
    writer.named = [(cited, name.to_string())].into_iter().collect();
    let lines = writer.write(proof, &old);
    let notation = given.context.item.notation();
    let is_short = |formula| notation.write(&given.proofs.store, formula, MAX_FORMULA, &mut String::new());
    if !Line::formulas(&lines).into_iter().all(is_short) {
        return Err(Stuck::Budget);
    }
    Ok(given.context.printer(&notation, &given.proofs.store).proof(&lines, indent(given)))
}
