//! Replaces a disjunctive or existential goal with what its proof establishes.
//!
//! `site` finds the theorem or `have`, and `given` its proof. The result is the author's own proof
//! cut short (`own_text`), or else what the theory derives. `write` and `lemmas` turn that into text, and
//! `place` puts the text into the file, under a `wider` `use` if need be, and checks it there. `explanation` says why it holds.
//! Where it is only an antecedent, `search` looks for a disjunct.

mod explanation;
mod given;
mod lemmas;
mod own_rules;
mod own_text;
mod place;
mod refusal;
mod search;
mod site;
mod wider;
mod write;

pub use explanation::{Chain, Explanation, Link, Witness};
pub use place::Extraction;
pub use refusal::{Obstacle, Refusal};

use super::action::{Action, Effect, Mode, Offer};
use super::context::Context;
use given::{Established, Given};
use harrop_check::notation::Neighbours;
use harrop_check::proofs::Status;
use harrop_check::source::{Control, quote};
use harrop_check::workspace::{Item, Module};
pub(super) use site::{Site, sites_around};

/// Extraction from a declaration longer than this waits until its action is chosen.
const EAGER_BYTES: usize = 64 << 10;

/// An extraction, and what else there is to know if its result is an antecedent.
#[non_exhaustive]
pub struct Findings {
    pub extraction: Extraction,
    pub note: Option<String>,
    /// A disjunct that a short search proves, with the edits that write it in place of that result.
    pub searched: Option<Extraction>,
    pub witnesses: Vec<Witness>,
}

/// Extracts from the theorem or `have` whose name is at `offset`.
pub fn extract(
    module: &Module,
    offset: u32,
    mode: Mode,
    neighbours: &Neighbours,
    control: &Control,
) -> Result<Extraction, Refusal> {
    try_extract(module, offset, mode, neighbours, control).map_err(|obstacle| obstacle.refusal)
}

/// The same, but a refusal comes with the place to blame.
pub fn try_extract(
    module: &Module,
    offset: u32,
    mode: Mode,
    neighbours: &Neighbours,
    control: &Control,
) -> Result<Extraction, Obstacle> {
    with_extractor(module, offset, neighbours, control, |mut extractor| extractor.finish(mode))
}

/// The same, with a search for a disjunct if the result is none.
pub fn extract_and_search(
    module: &Module,
    offset: u32,
    mode: Mode,
    neighbours: &Neighbours,
    control: &Control,
) -> Result<Findings, Obstacle> {
    with_extractor(module, offset, neighbours, control, |mut extractor| extractor.findings(mode))
}

/// The result of [`try_extract`] with its witnesses, for a lens.
#[doc(hidden)]
pub fn preview(module: &Module, offset: u32, control: &Control) -> Result<(Extraction, Vec<Witness>), Obstacle> {
    with_extractor(module, offset, &Neighbours::default(), control, |mut extractor| {
        Ok((extractor.finish(Mode::Replace)?, explanation::witnesses(&extractor.given)))
    })
}

/// Whether the theorem at an offset asks for a witness, and not just for a disjunct.
#[doc(hidden)]
pub fn wants_witness(module: &Module, offset: u32) -> bool {
    let (item, offset) = module.item_at(offset);
    let is_first_order = item.calculus().language.is_first_order();
    is_first_order && sites_around(&item, offset).last().is_some_and(|site| site.wants_witness(&item) == Some(true))
}

fn with_extractor<T>(
    module: &Module,
    offset: u32,
    neighbours: &Neighbours,
    control: &Control,
    work: impl FnOnce(Extractor) -> Result<T, Obstacle>,
) -> Result<T, Obstacle> {
    let (item, offset) = module.item_at(offset.min(module.source().len() as u32));
    let Some(site) = sites_around(&item, offset).into_iter().find(|site| site.name.touches(offset)) else {
        let error = item.tree().errors.first().map(|error| format!("this has a syntax error: {}", error.message));
        let cause = error.unwrap_or_else(|| "this is not the name of a theorem or a `have`".into());
        return Err(Refusal::Because(cause).into());
    };
    work(Extractor::new(&Context { module, item, neighbours, control }, site)?)
}

/// What extraction makes of the theorem around an offset, or else of the innermost `have`. `None` unless one of them has a
/// complete proof of a disjunction.
pub fn explain(module: &Module, offset: u32, control: &Control) -> Option<Explanation> {
    let (item, offset) = module.item_at(offset.min(module.source().len() as u32));
    let site = disjunctive_sites(&item, offset).pop()?;
    let context = Context { module, item, neighbours: &Neighbours::default(), control };
    let outcome = Extractor::of(Given::new(&context, site).ok()?).and_then(Extractor::chain);
    Some(Explanation { name: site.name.of(item.text()).into(), name_span: context.absolute(site.name), outcome })
}

/// The innermost disjunctive `have` around an offset, and the theorem.
fn disjunctive_sites(item: &Item, offset: u32) -> Vec<Site> {
    let is_incomplete = item.link().is_some_and(|link| link.status == Status::Incomplete);
    let sites: Vec<Site> = sites_around(item, offset).into_iter().filter(|site| site.is_disjunctive(item)).collect();
    let have = sites.iter().find(|site| site.have.is_some());
    let theorem = sites.iter().find(|site| site.have.is_none() && !is_incomplete);
    have.into_iter().chain(theorem).copied().collect()
}

pub(super) fn offers(context: &Context, offset: u32) -> Vec<Offer> {
    disjunctive_sites(&context.item, offset).into_iter().flat_map(|site| offers_at(context, site)).collect()
}

fn offers_at(context: &Context, site: Site) -> Vec<Offer> {
    let (name, name_span) = (quote(site.name.of(context.item.text())), context.absolute(site.name));
    let is_quick = context.item.text().len() <= EAGER_BYTES && context.item.link().is_some();
    let mut extractor = if is_quick { Extractor::new(context, site) } else { Err(Refusal::Interrupted.into()) };
    let mut offers = Vec::new();
    for (mode, verb) in [(Mode::Replace, "Replace the goal of"), (Mode::Add, "Add a lemma before")] {
        let result = match &mut extractor {
            Ok(extractor) => extractor.finish(mode),
            Err(obstacle) => Err(obstacle.clone()),
        };
        offers.push(match result {
            Ok(extraction) => Action::new(extraction.title, Effect::Edits(extraction.edits)).into(),
            Err(Obstacle { refusal: Refusal::Interrupted, .. }) => {
                let later = Effect::Extract { offset: name_span.start, mode };
                Action::new(format!("{verb} {name} with what its proof establishes"), later).into()
            }
            Err(_) if mode == Mode::Add => continue,
            Err(Obstacle { refusal: Refusal::Because(cause), blamed }) => Offer {
                action: Action::new(
                    format!("Extract a {} from {name}", site.wanted(&context.item)),
                    Effect::Refused(cause),
                ),
                focus: blamed.or(Some(name_span)),
            },
        });
    }
    let searched = extractor.ok().and_then(|mut extractor| extractor.search(Mode::Replace).ok()?);
    offers.extend(searched.map(|found| Action::new(found.title, Effect::Edits(found.edits)).into()));
    offers
}

struct Extractor<'a> {
    given: Given<'a>,
    established: Established,
}

impl<'a> Extractor<'a> {
    fn new(context: &'a Context<'a>, site: Site) -> Result<Self, Obstacle> {
        Extractor::of(Given::new(context, site)?)
    }

    fn of(mut given: Given<'a>) -> Result<Self, Obstacle> {
        let established = if given.goal.wants_witness(&given.proofs.store) {
            let derived = given.derive()?;
            derived
                .is_disjunct()
                .then(|| own_text::shorten(&given, Some(derived.target())))
                .flatten()
                .unwrap_or(derived)
        } else {
            own_text::shorten(&given, None).map_or_else(|| given.derive(), Ok)?
        };
        Ok(Extractor { given, established })
    }

    /// If the author's own text does not check in its new place, the theory's proof is tried.
    fn finish(&mut self, mode: Mode) -> Result<Extraction, Obstacle> {
        let result = place::place(&mut self.given, &self.established, mode);
        if !matches!((&result, &self.established), (Err(Refusal::Because(_)), Established::OwnText { .. })) {
            return Ok(result?);
        }
        self.established = self.given.derive()?;
        Ok(place::place(&mut self.given, &self.established, mode)?)
    }

    /// A disjunct that a search proves, if the result is none. It comes last, since the proof is then written in other rules.
    fn search(&mut self, mode: Mode) -> Result<Option<Extraction>, Obstacle> {
        let found = if self.established.is_disjunct() { None } else { search::provable_leaf(&mut self.given)? };
        match found.map(|established| place::place(&mut self.given, &established, mode)) {
            Some(Err(Refusal::Interrupted)) => Err(Refusal::Interrupted.into()),
            placed => Ok(placed.and_then(Result::ok)),
        }
    }

    fn findings(&mut self, mode: Mode) -> Result<Findings, Obstacle> {
        let (extraction, searched) = (self.finish(mode)?, self.search(mode)?);
        let provable = searched.as_ref().map(|found| &*found.goal);
        let note = (!extraction.is_disjunct).then(|| search::note(&self.given, self.established.target(), provable));
        Ok(Findings { extraction, note, searched, witnesses: explanation::witnesses(&self.given) })
    }

    /// It is given only for a result that has checked in the file.
    fn chain(mut self) -> Result<Chain, Obstacle> {
        let Findings { extraction: Extraction { goal, is_disjunct, .. }, note, searched, witnesses } =
            self.findings(Mode::Replace)?;
        let links = explanation::links(&mut self.given, &self.established)?;
        Ok(Chain { goal, is_disjunct, links, note, provable: searched.map(|found| found.goal), witnesses })
    }
}
