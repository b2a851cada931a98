//! The result of an extraction as text, with the author's names for what remains of their proof.

use super::given::{Established, Given};
use super::lemmas::{WrittenLemma, write_lemmas};
use crate::actions::context::Context;
use harrop_check::notation::{Definition, Fresh, Line, Printer, Writer, abbreviate, name_hidden_atoms};
use harrop_check::source::{Edit, Space, indent_at};
use harrop_grammar::names;
use harrop_kernel::{Formula, Origin, Rule, Sequent, Substitution};
use harrop_theory::build::{Builder, essential};
use harrop_theory::formulas::members::is_subset;
use harrop_theory::transform::extract::Derived;
use harrop_theory::work::Stuck;
use std::sync::Arc;

/// A new right side gets `def`s if it has this many bytes more than eight times the old statement.
const SPARE_BYTES: usize = 10_000;

/// The old statement gets no new proof in which a formula has more bytes than this.
const MAX_FORMULA: usize = 100_000;

#[derive(Default)]
pub(super) struct Written {
    /// Insertions further up, which name the atoms that a `def` hides.
    pub above: Vec<Edit>,
    /// The `def`s and lemmas that it needs, to go before the declaration.
    pub prelude: String,
    pub right: String,
    /// What follows the sequent.
    pub proof: String,
}

/// The indentation of the theorem or `have`.
pub(super) fn indent<'a>(given: &Given<'a>) -> &'a str {
    indent_at(given.context.source(), given.context.absolute(given.site.span).start)
}

pub(super) fn write(given: &mut Given, established: &Established, statement: &Sequent, fresh: &mut Fresh) -> Written {
    let context = given.context;
    let mut notation = context.item.notation();
    let whole = statement.sole().unwrap_or(Formula::BOT);
    let limit = SPARE_BYTES + 8 * given.site.sequent.span.range().len();
    let derived = match established {
        Established::Derived(derived) | Established::Searched(derived) => derived,
        Established::OwnText { text, .. } => {
            let right = notation.formula(&given.proofs.store, whole, limit);
            return Written { right, proof: text.clone(), ..Written::default() };
        }
    };
    let lemmas = write_lemmas(given, derived, fresh);
    let mut writer = writer_at_site(given, Some(derived));
    writer.declared.extend(lemmas.iter().map(|lemma| (Arc::as_ptr(&lemma.rule), lemma.name.clone())));
    let lines = writer.write(derived.proof, statement);

    let store = &given.proofs.store;
    let mut formulas: Vec<Formula> =
        lemmas.iter().flat_map(WrittenLemma::formulas).chain(Line::formulas(&lines)).collect();
    if given.has_terms {
        let own = given.trace.goals.iter().flat_map(|goal| goal.sequent.formulas());
        notation.tell_letters_apart(store, &Vec::from_iter(own.chain([whole]).chain(formulas.iter().copied())));
        let home =
            |lemma: &WrittenLemma| context.module.home_of(context.item.lookup(Space::Rules, lemma.rule.name())?.id);
        lemmas.iter().filter_map(home).for_each(|home| notation.borrow_bound_names(&home.notation()));
    }
    let hidden_atoms = name_hidden_atoms(&mut notation, store, &[&formulas[..], &[whole]].concat(), fresh);
    let mut right = String::new();
    let is_short = notation.write(store, whole, limit, &mut right);
    formulas.extend((!is_short).then_some(whole));
    let definitions = abbreviate(&mut notation, store, &formulas, fresh);
    if !is_short {
        right = notation.formula(store, whole, usize::MAX);
    }

    let printer = context.printer(&notation, store);
    let mut prelude = printer.definitions(&definitions, context.indent());
    prelude.extend(lemmas.iter().map(|lemma| lemma.text(&printer, context.indent()) + &context.gap()));
    let above = hidden_atoms.into_iter().filter_map(|definition| above_hiding_def(context, &printer, definition));
    Written { above: above.collect(), prelude, right, proof: printer.proof(&lines, indent(given)) }
}

/// Puts the `def` of an atom before the declaration or the import that takes the atom's name.
fn above_hiding_def(context: &Context, printer: &Printer, definition: Definition) -> Option<Edit> {
    let hiding = context.item.outline.names.get(Space::Formulas, &definition.meaning)?;
    let there = Context { item: context.module.item(hiding.since as usize), ..*context };
    Some(there.insert_before(printer.definitions(&[definition], there.indent())))
}

/// A writer that cites the facts in scope at the site, and gives the other `have`s their old names.
fn writer_at_site<'a>(given: &'a mut Given, derived: Option<&Derived>) -> Writer<'a> {
    let Given { context, site, proofs, trace, rules, .. } = given;
    let mut writer = Writer::new(&*context.item, proofs, rules);
    for fact in trace.facts.iter().rev() {
        let Some(old) = fact.proof else { continue };
        let name = names::normal(fact.name.of(context.item.text())).to_string();
        let proofs = writer.proofs();
        let new = derived.map_or_else(|| essential(proofs, old), |derived| derived.image_of(proofs, old));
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
    let rule = Arc::new(Rule::of_rows(&given.proofs.store, name, Origin::Derived, Vec::new(), statement.clone())?);
    let mut builder = Builder::new(&mut given.proofs, &given.rules);
    let cited = builder.instance(&rule, Substitution::default(), &[])?;
    let mut proof = cited;
    for &hypothesis in &given.goal.hypotheses {
        let identity = builder.id(hypothesis)?;
        proof = builder.mp(proof, identity)?;
    }
    let proof = builder.inject_into_any(proof, &given.goal.alternatives)?;
    let proof = given.goal.close(&mut builder, proof)?;
    let old = given.trace.goals[given.stated as usize].sequent.clone();
    let proof = builder.fit(proof, &old)?;

    let mut writer = writer_at_site(given, established.derived());
    writer.named = [(cited, name.to_string())].into_iter().collect();
    let lines = writer.write(proof, &old);
    let notation = given.context.item.notation();
    let is_short = |formula| notation.write(&given.proofs.store, formula, MAX_FORMULA, &mut String::new());
    if !Line::formulas(&lines).into_iter().all(is_short) {
        return Err(Stuck::Budget);
    }
    Ok(given.context.printer(&notation, &given.proofs.store).proof(&lines, indent(given)))
}
