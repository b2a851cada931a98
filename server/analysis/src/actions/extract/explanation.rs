//! Why a proof establishes what it does: the chain from the hypotheses to the target, tied to the text.

use super::given::{Established, Given};
use super::refusal::Obstacle;
use harrop_check::source::{SHOWN, clip, quote};
use harrop_grammar::Span;
use harrop_kernel::Formula;
use harrop_theory::transform::extract::{self, Justification};
use serde::Serialize;

/// A longer chain is shown from this far before its end.
const MAX_LINKS: usize = 200;

/// How many bytes of its step a link quotes.
const STEP_BYTES: usize = 60;

/// What extraction makes of a theorem or a `have`.
#[non_exhaustive]
pub struct Explanation {
    pub name: String,
    pub name_span: Span,
    pub outcome: Result<Chain, Obstacle>,
}

#[non_exhaustive]
pub struct Chain {
    /// The right side that would replace the old one.
    pub goal: String,
    /// Otherwise the target is the antecedent of a hypothesis.
    pub is_disjunct: bool,
    /// The last is the target.
    pub links: Vec<Link>,
    /// What there is to say of an antecedent.
    pub note: Option<String>,
    /// Beside an antecedent, the right side with a disjunct that a short search proves.
    pub provable: Option<String>,
    pub witnesses: Vec<Witness>,
}

/// The term that takes the place of an existential quantifier's variable.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Witness {
    pub variable: String,
    pub term: String,
}

impl Witness {
    /// Such as "the witnesses q := 14, r := 2". `None` if there is none.
    #[doc(hidden)]
    pub fn in_words(all: &[Witness]) -> Option<String> {
        let values: Vec<String> = all.iter().map(|it| format!("{} := {}", it.variable, it.term)).collect();
        (!all.is_empty()).then(|| format!("the witness{} {}", if all.len() > 1 { "es" } else { "" }, values.join(", ")))
    }
}

/// The outermost first.
pub(super) fn witnesses(given: &Given) -> Vec<Witness> {
    let (notation, store) = (given.context.item.notation(), &given.proofs.store);
    let witness = |&(formula, term): &(Formula, Formula)| Witness {
        variable: notation.bound_name(store, formula).into(),
        term: notation.formula(store, term, SHOWN),
    };
    given.witnesses.iter().map(witness).collect()
}

/// A formula that follows from the hypotheses.
#[derive(Debug)]
#[non_exhaustive]
pub struct Link {
    /// Counted from 1, in the whole chain.
    pub number: usize,
    pub formula: String,
    /// The numbers of the links that it follows from.
    pub from: Vec<usize>,
    pub reason: String,
    /// Its step or its hypothesis, in the file.
    pub span: Span,
}

pub(super) fn links(given: &mut Given, established: &Established) -> Result<Vec<Link>, Obstacle> {
    let found = given.explain(established.target())?;
    let (item, sources) = (&given.context.item, given.sources());
    let notation = item.notation();
    let link = |(at, link): (usize, &extract::Link)| {
        let step = link.step.and_then(|step| sources.get(&step)).map(|source| source.span);
        let span = match link.justification {
            Justification::Hypothesis => given.place_of_hypothesis(link.formula),
            _ => step.unwrap_or(given.site.sequent.span),
        };
        Link {
            number: at + 1,
            formula: notation.formula(&given.proofs.store, link.formula, SHOWN),
            from: link.from.iter().map(|earlier| earlier + 1).collect(),
            reason: reason(&link.justification, span.of(item.text()), |term| notation.quote(&given.proofs.store, term)),
            span: given.context.absolute(span),
        }
    };
    Ok(found.iter().enumerate().skip(found.len().saturating_sub(MAX_LINKS)).map(link).collect())
}

fn reason(justification: &Justification, step: &str, shown: impl Fn(Formula) -> String) -> String {
    let step = quote(&clip(step, STEP_BYTES));
    match justification {
        Justification::Hypothesis => "a hypothesis".into(),
        Justification::Line => format!("by the step {step}"),
        Justification::Inside(cited) => format!("by a line of {}, through {step}", quote(cited.name())),
        Justification::Top => "always true".into(),
        Justification::AndIntro => "by joining both".into(),
        Justification::AndElim => "as a conjunct".into(),
        Justification::OrIntro => "from a disjunct".into(),
        Justification::Mp => "by modus ponens".into(),
        Justification::Explode => "from falsity".into(),
        Justification::Principle(principle) => format!("by the axiom {}", quote(principle.name())),
        Justification::PrefixPrinciple => "by what the calculus proves of the prefix".into(),
        Justification::Instantiation(term) => format!("as the instance at {}", shown(*term)),
        Justification::Introduction(term) => format!("with the witness {}", shown(*term)),
        Justification::Transport => "by the equation".into(),
        Justification::Computed => "by computing".into(),
        Justification::Inconsistent(rule) => format!("since {} is inconsistent", quote(rule.name())),
    }
}
