//! The statements that have been proved, and the only way to add one.

use super::audit::{Audit, Flaw};
use super::case::Case;
use super::induction::{End, Induction, Lemma, Tree};
use super::setting::Setting;
use super::statement::Role;
use crate::work::{Meter, Stuck};
use harrop_kernel::{Proofs, Rule};
use std::sync::Arc;

#[derive(Clone)]
pub struct Ledger {
    setting: Setting,
    lemmas: Vec<Arc<Lemma>>,
}

impl Ledger {
    pub fn new(setting: Setting) -> Ledger {
        Ledger { setting, lemmas: Vec::new() }
    }

    pub fn setting(&self) -> &Setting {
        &self.setting
    }

    /// Each rests only on those before it, and on those of its induction.
    pub fn lemmas(&self) -> &[Arc<Lemma>] {
        &self.lemmas
    }

    pub fn lemma(&self, role: Role) -> Option<&Arc<Lemma>> {
        self.lemmas.iter().find(|lemma| lemma.statement.role == role)
    }

    pub fn proofs_of(&self, rule: &Arc<Rule>) -> impl Iterator<Item = &Arc<Lemma>> {
        self.lemmas.iter().filter(move |lemma| Arc::ptr_eq(&lemma.statement.rule, rule))
    }

    /// Takes the statements, if the trees prove them.
    pub fn admit(
        &mut self,
        proofs: &mut Proofs,
        induction: Induction,
        trees: Vec<Tree>,
        meter: &mut Meter,
    ) -> Result<Result<(), Flaw>, Stuck> {
        let Induction { statements, .. } = &induction;
        if trees.len() != statements.len() {
            return Ok(Err(Flaw::Cases));
        }
        for (statement, tree) in statements.iter().zip(&trees) {
            let mut open = vec![(Case::whole(&mut proofs.store, &self.setting, statement), tree)];
            while let Some((case, tree)) = open.pop() {
                let checked = match &tree.end {
                    End::Derived(proof) => {
                        Audit::new(proofs, &self.setting, &self.lemmas, &induction, statement, &case)
                            .close(proofs, *proof)
                    }
                    End::Split(split, parts) => {
                        let cases = case.split(&mut proofs.store, &self.setting, statement, *split, meter)?;
                        let cases = cases.filter(|cases| cases.len() == parts.len()).ok_or(Flaw::Cases);
                        cases.map(|cases| open.extend(cases.into_iter().zip(parts)))
                    }
                    End::Stuck => Err(Flaw::Cases),
                };
                if checked.is_err() {
                    return Ok(checked);
                }
            }
        }
        let induction = Arc::new(induction);
        for (statement, tree) in induction.statements.iter().cloned().zip(trees) {
            self.lemmas.push(Arc::new(Lemma { statement, tree, induction: induction.clone() }));
        }
        Ok(Ok(()))
    }
}
