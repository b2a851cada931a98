//! Proof search apart from any proof, so that its result depends on the goal and the calculus alone.

use harrop_kernel::{Proof, Sequent, Store};
use harrop_theory::build::Builder;
use harrop_theory::portable::{Packed, PackedSequent};
use harrop_theory::rules::Calculus;
use harrop_theory::search::{self, Answer, Stage, Unprovable};
use harrop_theory::work::{Meter, Stuck};

#[derive(PartialEq, Eq, Hash)]
pub struct SearchGoal {
    goal: PackedSequent,
    /// On its left, the atoms that stand for any formula.
    letters: PackedSequent,
    reach: Reach,
}

/// A [`Stage`] that belongs to no arena.
#[derive(PartialEq, Eq, Hash)]
pub enum Reach {
    Alone,
    From(Vec<PackedSequent>),
    Against(Vec<PackedSequent>),
    Last,
}

pub enum Finding {
    /// It assumes the facts that it uses.
    Proof(Packed),
    Unprovable(Unprovable),
    Unknown {
        has_run_out: bool,
    },
}

pub struct SearchResult {
    pub finding: Finding,
    /// How many steps the search made. A wide one counts as several.
    pub steps: usize,
}

impl SearchGoal {
    pub fn new(store: &Store, goal: &Sequent, reach: Reach) -> SearchGoal {
        let letters = PackedSequent::new(store, &Sequent::new(store.letters().iter().copied(), []));
        SearchGoal { goal: PackedSequent::new(store, goal), letters, reach }
    }

    /// `statements` is the store that holds the calculus's rules.
    pub fn search(
        &self,
        statements: &Store,
        rules: &Calculus,
        derivable: &Calculus,
        meter: &mut Meter,
    ) -> Result<SearchResult, Stuck> {
        let mut proofs = rules.arena(statements);
        let goal = self.goal.unpack(&mut proofs.store);
        let letters = self.letters.unpack(&mut proofs.store).left;
        proofs.store.regard_as_letters(letters.to_vec());
        let mut facts: Vec<Proof> = Vec::new();
        if let Reach::From(sequents) | Reach::Against(sequents) = &self.reach {
            for packed in sequents {
                let sequent = packed.unpack(&mut proofs.store);
                facts.push(proofs.assume(sequent)?);
            }
        }
        let stage = match &self.reach {
            Reach::Alone => Stage::Alone(derivable),
            Reach::From(_) => Stage::From(derivable, &facts),
            Reach::Against(_) => Stage::Against(derivable, &facts),
            Reach::Last => Stage::Last,
        };
        let finding = match search::prove_at(&mut Builder::new(&mut proofs, rules), stage, &goal, meter)? {
            Answer::Proof(proof) => Finding::Proof(Packed::new(&proofs, proof)),
            Answer::Unprovable(unprovable) => Finding::Unprovable(unprovable),
            Answer::Unknown => Finding::Unknown { has_run_out: meter.has_run_out() },
        };
        Ok(SearchResult { finding, steps: proofs.count() + proofs.members() / 32 })
    }
}
