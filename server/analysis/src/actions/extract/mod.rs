//! Replaces a disjunctive goal with what its proof establishes.
//!
//! `site` finds the theorem or `have`, and `given` its proof. The result is the author's own proof
//! cut short (`own_text`), or else what the theory derives. `write` and `lemmas` turn that into text, and
//! `place` puts the text into the file, under a `wider` `use` if need be, and checks it there.

mod given;
mod lemmas;
mod own_text;
mod place;
mod refusal;
mod site;
mod wider;
mod write;

pub use place::Extraction;
pub use refusal::Refusal;

use super::action::{Action, Effect, Mode};
use super::context::Context;
use given::{Established, Given};
use harrop_check::notation::Neighbours;
use harrop_check::proofs::Status;
use harrop_check::source::{Control, quote};
use harrop_check::workspace::Module;
use site::{Site, sites_around};

/// Extraction from a declaration longer than this waits until its action is chosen.
const EAGER_BYTES: usize = 64 << 10;

/// Extracts from the theorem or `have` whose name is at `offset`.
pub fn extract(
    module: &Module,
    offset: u32,
    mode: Mode,
    neighbours: &Neighbours,
    control: &Control,
) -> Result<Extraction, Refusal> {
    let (item, offset) = module.item_at(offset.min(module.source().len() as u32));
    let Some(site) = sites_around(&item, offset).into_iter().find(|site| site.name.touches(offset)) else {
        let error = item.tree().errors.first().map(|error| format!("this has a syntax error: {}", error.message));
        return Err(Refusal::Because(error.unwrap_or_else(|| "this is not the name of a theorem or a `have`".into())));
    };
    Extractor::new(&Context { module, item, neighbours, control }, site)?.finish(mode)
}

/// The actions for the innermost disjunctive `have` around an offset, and for the theorem.
pub(super) fn actions(context: &Context, offset: u32) -> Vec<Action> {
    let item = &context.item;
    let is_incomplete = item.link().is_some_and(|link| link.status == Status::Incomplete);
    let sites: Vec<Site> = sites_around(item, offset).into_iter().filter(|site| site.is_disjunctive(item)).collect();
    let have = sites.iter().find(|site| site.have.is_some());
    let theorem = sites.iter().find(|site| site.have.is_none() && !is_incomplete);
    have.into_iter().chain(theorem).flat_map(|&site| actions_at(context, site)).collect()
}

fn actions_at(context: &Context, site: Site) -> Vec<Action> {
    let name = quote(site.name.of(context.item.text()));
    let is_quick = context.item.text().len() <= EAGER_BYTES && context.item.link().is_some();
    let mut extractor = if is_quick { Extractor::new(context, site) } else { Err(Refusal::Interrupted) };
    let mut actions = Vec::new();
    for (mode, verb) in [(Mode::Replace, "Replace the goal of"), (Mode::Add, "Add a lemma before")] {
        let result = match &mut extractor {
            Ok(extractor) => extractor.finish(mode),
            Err(refusal) => Err(refusal.clone()),
        };
        actions.push(match result {
            Ok(extraction) => Action::new(extraction.title, Effect::Edits(extraction.edits)),
            Err(Refusal::Interrupted) => {
                let later = Effect::Extract { offset: context.absolute(site.name).start, mode };
                Action::new(format!("{verb} {name} with what its proof establishes"), later)
            }
            Err(Refusal::Because(_)) if mode == Mode::Add => continue,
            Err(Refusal::Because(cause)) => {
                Action::new(format!("Extract a disjunct from {name}"), Effect::Refused(cause))
            }
        });
    }
    actions
}

struct Extractor<'a> {
    given: Given<'a>,
    established: Established,
}

impl<'a> Extractor<'a> {
    fn new(context: &'a Context<'a>, site: Site) -> Result<Self, Refusal> {
        let mut given = Given::new(context, site)?;
        let established = match own_text::shorten(&given) {
            Some(established) => established,
            None => given.derive()?,
        };
        Ok(Extractor { given, established })
    }

    /// If the author's own text does not check in its new place, the theory's proof is tried.
    fn finish(&mut self, mode: Mode) -> Result<Extraction, Refusal> {
        let result = place::place(&mut self.given, &self.established, mode);
        if !matches!((&result, &self.established), (Err(Refusal::Because(_)), Established::OwnText { .. })) {
            return result;
        }
        self.established = self.given.derive()?;
        place::place(&mut self.given, &self.established, mode)
    }
}
