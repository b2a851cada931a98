//! Proof search apart from any proof, so that its result depends on the goal and the kit alone.

use harrop_kernel::{Proofs, Sequent, Store};
use harrop_theory::portable::{Packed, PackedSequent};
use harrop_theory::search::{self, Found, Model};
use harrop_theory::{Builder, Kit, Meter, Stuck};
use std::sync::Arc;

#[derive(PartialEq, Eq, Hash)]
pub struct SearchGoal(PackedSequent);

pub enum Finding {
    Proof(Packed),
    Unprovable(Option<Arc<Model>>),
    Unknown,
}

pub struct SearchResult {
    pub finding: Finding,
    /// How many steps the search made.
    pub steps: usize,
}

impl SearchGoal {
    pub fn new(store: &Store, goal: &Sequent) -> SearchGoal {
        SearchGoal(PackedSequent::new(store, goal))
    }

    /// `statements` is the store that holds the kit's rules.
    pub fn search(&self, statements: &Store, kit: &Kit, meter: &mut Meter) -> Result<SearchResult, Stuck> {
        let mut proofs = Proofs::new(statements.clone());
        let goal = self.0.unpack(&mut proofs.store);
        let finding = match search::prove(&mut Builder { proofs: &mut proofs, kit }, &goal, meter)? {
            Found::Proof(proof) => Finding::Proof(Packed::new(&proofs, proof)),
            Found::Unprovable(model) => Finding::Unprovable(model.map(Arc::new)),
            Found::Unknown => Finding::Unknown,
        };
        Ok(SearchResult { finding, steps: proofs.count() })
    }
}
