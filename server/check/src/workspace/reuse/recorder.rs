//! Stands between a check and its surroundings, and notes each question that passes.

use super::memo::{Memo, Question, Vantage};
use crate::calculi::Assessment;
use crate::proofs::{Earlier, SearchGoal, SearchResult};
use crate::source::Space;
use crate::statements::{Defs, Entity, Key, NamedCalculus, Scope};
use harrop_kernel::{Proof, Proofs, Rule};
use harrop_theory::rules::Calculus;
use harrop_theory::transform::extract::Theorems;
use harrop_theory::work::Stuck;
use std::cell::RefCell;
use std::sync::Arc;

/// A scope that notes what it is asked.
pub(super) struct Recorder<'a> {
    vantage: Vantage<'a>,
    questions: RefCell<Vec<Question>>,
}

impl<'a> Recorder<'a> {
    pub fn new(vantage: Vantage<'a>) -> Self {
        Recorder { vantage, questions: RefCell::new(Vec::with_capacity(32)) }
    }

    pub fn note(&self, question: Question) {
        self.questions.borrow_mut().push(question);
    }

    /// Makes `earlier` note its questions here too.
    pub fn watch<'b>(&'b self, earlier: &'b mut dyn Earlier) -> impl Earlier + 'b {
        Watched { earlier, recorder: self }
    }

    /// Keeps a result with the questions that were asked to make it.
    pub fn finish<T>(self, value: T) -> Arc<Memo<T>> {
        Arc::new(Memo::new(value, self.questions.into_inner(), self.vantage))
    }
}

impl Scope for Recorder<'_> {
    fn lookup(&self, space: Space, name: &str) -> Option<&Arc<Entity>> {
        self.note(Question::Name(Key::of(space, name)));
        self.vantage.item.lookup(space, name)
    }

    fn defs(&self) -> Defs<'_> {
        self.note(Question::Defs);
        self.vantage.item.defs()
    }

    fn calculus(&self) -> &Arc<NamedCalculus> {
        self.note(Question::Calculus);
        self.vantage.item.calculus()
    }

    /// It is the library's, which never changes.
    fn lj(&self) -> &Arc<NamedCalculus> {
        self.vantage.item.lj()
    }

    fn forbids_auto(&self) -> bool {
        self.note(Question::Prohibition);
        self.vantage.item.forbids_auto()
    }

    fn is_lenient(&self) -> bool {
        self.note(Question::IsLenient);
        self.vantage.item.is_lenient()
    }

    fn has_narrow_silent_rule(&self) -> bool {
        self.note(Question::HasNarrowSilentRule);
        self.vantage.item.has_narrow_silent_rule()
    }

    fn has_side_conditions(&self) -> bool {
        self.note(Question::HasSideConditions);
        self.vantage.item.has_side_conditions()
    }

    fn has_work_to_spare(&self) -> bool {
        self.note(Question::HasWorkToSpare);
        self.vantage.item.has_work_to_spare()
    }

    fn is_library(&self) -> bool {
        self.vantage.item.outline.library.is_none()
    }
}

struct Watched<'a> {
    earlier: &'a mut dyn Earlier,
    recorder: &'a Recorder<'a>,
}

fn key_of(rule: &Rule) -> Key {
    Key::of(Space::Rules, rule.name())
}

impl Earlier for Watched<'_> {
    fn rules(&self) -> Calculus {
        self.recorder.note(Question::Calculus);
        self.recorder.note(Question::Rules);
        self.earlier.rules()
    }

    fn permitted_rules(&self) -> Option<Calculus> {
        self.recorder.note(Question::Prohibition);
        self.earlier.permitted_rules().inspect(|_| {
            self.recorder.note(Question::Calculus);
            self.recorder.note(Question::PermittedRules);
        })
    }

    fn assessment(&self) -> Result<Arc<Assessment>, Stuck> {
        self.recorder.note(Question::Calculus);
        self.recorder.note(Question::Rules);
        self.earlier.assessment()
    }

    fn entity_of(&self, rule: &Arc<Rule>) -> Option<&Arc<Entity>> {
        self.recorder.note(Question::Name(key_of(rule)));
        self.earlier.entity_of(rule)
    }

    fn dependencies_of(&self, rule: &Arc<Rule>) -> Option<Vec<&Arc<Entity>>> {
        self.recorder.note(Question::Dependencies(key_of(rule)));
        self.earlier.dependencies_of(rule)
    }

    /// Its result depends on its arguments alone.
    fn search(&self, goal: SearchGoal, rules: &Arc<Calculus>) -> Result<Arc<SearchResult>, Stuck> {
        self.earlier.search(goal, rules)
    }
}

impl Theorems for Watched<'_> {
    /// What that proof asks in turn was noted by its own check.
    fn proof_of(&mut self, proofs: &mut Proofs, rule: &Arc<Rule>) -> Result<Option<Proof>, Stuck> {
        self.recorder.note(Question::Proof(key_of(rule)));
        self.earlier.proof_of(proofs, rule)
    }
}
