//! What a proof may ask about the proofs before it. Most ask nothing, and need only statements.

use super::search::{SearchGoal, SearchResult};
use crate::calculi::Assessment;
use crate::statements::{Entity, NamedCalculus};
use harrop_grammar::Tree;
use harrop_grammar::ast::StepKind;
use harrop_kernel::Rule;
use harrop_theory::rules::Calculus;
use harrop_theory::transform::extract::Theorems;
use harrop_theory::work::Stuck;
use std::sync::Arc;

/// As [`Theorems`] it supplies those proofs themselves, for `visser` to take apart.
pub trait Earlier: Theorems {
    /// The rules of the calculus, with those derived in it so far.
    fn rules(&self) -> Calculus;

    /// The same without those that are forbidden. `None` if that takes none away.
    fn permitted_rules(&self) -> Option<Calculus>;

    /// That of the calculus, with the rules derived in it so far.
    fn assessment(&self) -> Result<Arc<Assessment>, Stuck>;

    /// The declared rule or theorem that a kernel rule stands for.
    fn entity_of(&self, rule: &Arc<Rule>) -> Option<&Arc<Entity>>;

    /// The primitive rules that a theorem or derived rule rests on, if its proof is complete.
    fn dependencies_of(&self, rule: &Arc<Rule>) -> Option<Vec<&Arc<Entity>>>;

    /// The result of [`SearchGoal::search`].
    fn search(&self, goal: SearchGoal, rules: &Arc<Calculus>) -> Result<Arc<SearchResult>, Stuck>;
}

/// Whether a declaration's check needs earlier proofs, and not just their statements.
pub fn needs_earlier_proofs(tree: &Tree, calculus: &NamedCalculus) -> bool {
    let takes_proofs = || tree.steps.iter().any(|step| matches!(step.kind, StepKind::Auto | StepKind::Visser(_)));
    // The file may derive the silent rules that the calculus lacks.
    let rules = calculus.rules();
    let is_all_silent = rules.is_structural() && (!rules.is_wide || rules.silent().right.is_both());
    tree.has_argument() && (!is_all_silent || takes_proofs())
}
