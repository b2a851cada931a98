//! Reads the lines of a `refute` as a model.

use super::domains::Domains;
use super::elaborator::Elaborator;
use crate::source::quote;
use crate::statements::Failed;
use harrop_grammar::ast::{Claim, ExprId, ModelLine};
use harrop_grammar::{Span, spares};
use harrop_kernel::{Shape, Sign};
use harrop_theory::formulas::walk;
use harrop_theory::semantics::{FALSITY, Kripke, Point, Referee};
use rustc_hash::FxHashMap;
use std::borrow::Cow;

/// How many worlds a model may have, counted once for each relation.
const MAX_WORLDS: usize = 100_000;

/// A model as far as its lines make sense.
pub(super) struct Typed<'a> {
    pub model: Kripke,
    /// Where each world is first named at the start of a line.
    pub places: Vec<Span>,
    pub is_whole: bool,
    positions: FxHashMap<Cow<'a, str>, usize>,
}

impl<'a> Elaborator<'a> {
    pub(super) fn read_model(&mut self, lines: &[ModelLine], referee: &Referee) -> Result<Typed<'a>, Failed> {
        let model = Kripke { modalities: referee.modalities.clone(), ..Kripke::default() };
        let mut typed = Typed { model, places: Vec::new(), is_whole: true, positions: FxHashMap::default() };
        let worlds = || {
            lines
                .iter()
                .filter_map(|line| if let ModelLine::World(name, claims) = line { Some((*name, claims)) } else { None })
        };
        let relations = 1 + referee.modalities.len();
        for (span, _) in worlds() {
            if typed.places.len() * relations >= MAX_WORLDS {
                return self.lower.fail(
                    "limit",
                    span,
                    format!("a model can have at most {} worlds here", MAX_WORLDS / relations),
                );
            }
            typed.positions.entry(self.lower.name(span)).or_insert_with_key(|name| {
                typed.model.worlds.push(Point { sees: vec![Vec::new(); relations], ..Point::default() });
                typed.model.names.push(name.to_string());
                typed.places.push(span);
                typed.places.len() - 1
            });
        }
        let claims = worlds().flat_map(|(span, claims)| claims.iter().map(move |&claim| (span, claim)));
        let mut claims: Vec<_> = claims.map(|(span, claim)| (typed.positions[&self.lower.name(span)], claim)).collect();
        // An atom may come before its elements.
        claims.sort_by_key(|(_, claim)| !matches!(claim, Claim::Has(_) | Claim::Fallible(_)));
        let domains = &mut Domains::new(&self.proofs.store, referee);
        for (world, claim) in claims {
            typed.is_whole &= self.add_claim((&mut typed, domains), world, claim, referee).is_ok();
        }
        for line in lines {
            for &(term, value) in if let ModelLine::Values(values) = line { &values[..] } else { &[] } {
                typed.is_whole &= self.add_value(&mut typed.model, domains, term, value).is_ok();
            }
        }
        typed.model.worlds.iter_mut().enumerate().for_each(|(at, world)| settle(at, world));
        Ok(typed)
    }

    fn add_claim(
        &mut self,
        (typed, domains): (&mut Typed, &mut Domains),
        world: usize,
        claim: Claim,
        referee: &Referee,
    ) -> Result<(), Failed> {
        match claim {
            Claim::Has(element) => self.add_element(&mut typed.model, domains, world, element)?,
            Claim::Forces(atom) if self.has_arguments(atom) => self.add_atom(&mut typed.model, domains, world, atom)?,
            Claim::Forces(atom) => typed.model.worlds[world].atoms.extend(self.atom(atom, referee)?),
            Claim::Fallible(_) => typed.model.worlds[world].is_fallible = true,
            Claim::Below(other) => {
                let other = self.world(typed, other)?;
                typed.model.worlds[world].above.push(other);
            }
            Claim::Sees(other, by) => {
                let (other, by) = (self.world(typed, other)?, by.map_or(Ok(0), |by| self.relation(&typed.model, by))?);
                typed.model.worlds[world].sees[by].push(other);
            }
        }
        Ok(())
    }

    /// `forces nothing` means what it seems to, unless the sequent has an atom of that name.
    fn atom(&mut self, written: ExprId, referee: &Referee) -> Result<Option<String>, Failed> {
        let formula = self.lower.formula(&mut self.proofs.store, written)?;
        let (store, span) = (&self.proofs.store, self.lower.tree[written].span);
        match store.shape(formula) {
            Shape::Bot => Ok(Some(FALSITY.into())),
            Shape::Atom(name) | Shape::Sign(Sign { name, .. }) => {
                let is_meant =
                    store.text(name) != "nothing" || walk::atoms(store, referee.goal.formulas()).contains(&formula);
                Ok(is_meant.then(|| store.text(name).into()))
            }
            _ => {
                let message = format!("{} is no atom; a world lists only the atoms that it forces", self.quoted(span));
                self.lower.fail("countermodel", span, message)
            }
        }
    }

    fn world(&mut self, typed: &Typed, span: Span) -> Result<usize, Failed> {
        let name = self.lower.name(span);
        if let Some(&position) = typed.positions.get(&name) {
            return Ok(position);
        }
        let line = quote(&format!("{name} forces no atom"));
        self.lower.fail(
            "unknown-name",
            span,
            format!("the world {} has no line; give it one, such as {line}", quote(&name)),
        )
    }

    /// The position of the relation of a prefix.
    fn relation(&mut self, model: &Kripke, span: Span) -> Result<usize, Failed> {
        let name = spares::name(span.of(self.lower.text));
        match model.modalities.iter().position(|known| known.name == name) {
            Some(at) => Ok(at + 1),
            None if matches!(&*name, "□" | "◇") => Ok(0),
            None => {
                let message = format!(
                    "{} is no prefix of {}, so it has no relation",
                    self.quoted(span),
                    quote(&self.calculus.name)
                );
                self.lower.fail("language", span, message)
            }
        }
    }
}

/// Drops what was said twice. A fallible world has to see some world, and sees itself unless its line says otherwise.
fn settle(at: usize, world: &mut Point) {
    let mut seen = rustc_hash::FxHashSet::default();
    world.atoms.retain(|atom| seen.insert(atom.clone()));
    for seen in world.sees.iter_mut().filter(|seen| world.is_fallible && seen.is_empty()) {
        seen.push(at);
    }
    for targets in [&mut world.above, &mut world.domain].into_iter().chain(&mut world.sees) {
        targets.sort_unstable();
        targets.dedup();
    }
}
