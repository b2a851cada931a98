//! Checks an answer in the place of its exercise, with the submission's lemmas and `def`s that it needs and nothing else of that file.

use super::judge::{Finding, judge};
use super::mark::{Mark, Status};
use crate::queries::occurrences::occurrences;
use harrop_check::source::{Control, Space, line_number};
use harrop_check::statements::{Entity, Kind};
use harrop_check::workspace::Item;
use harrop_theory::work::deep;
use rustc_hash::FxHashSet;

/// `first` is the mark that the answer has got where it stands.
pub(super) fn second_try(exercise: Item, answer: Item, first: Mark, control: &Control) -> Mark {
    let mut needs = Needs { exercise, seen: FxHashSet::default(), found: Vec::new() };
    needs.gather(answer);
    let names: FxHashSet<&str> = needs.found.iter().filter_map(|item| proved(item.entity()?)).collect();
    let above = exercise.module.items().take(exercise.at);
    let kept =
        above.filter(|item| item.entity().and_then(|entity| proved(entity)).is_none_or(|name| !names.contains(name)));
    let mut text: String = kept.map(|item| item.text()).collect();
    needs.found.iter().for_each(|item| text.extend(["\n", item.tree().span.of(item.text())]));
    text.push('\n');
    let start = text.len() as u32;
    text += own_text(answer);
    let revised = exercise.module.revise(&text, control);
    let (Finding::Final(second) | Finding::Doubtful(second)) = judge(exercise, revised.item_at(start).0);
    if second.status != Status::Proved && matches!(first.status, Status::Forbidden | Status::Changed) {
        return first;
    }
    let [from, to] = [line_number(&text, start), line_number(answer.module.source(), answer.span().start)];
    Mark { line: second.line.map(|line| line.saturating_sub(from) + to), ..second }
}

/// Without any stray text after it, unless there is no telling where it ends.
fn own_text(answer: Item<'_>) -> &str {
    if answer.tree().has_argument() { answer.tree().span.of(answer.text()) } else { answer.text() }
}

/// The name of a theorem or a derived rule.
fn proved(entity: &Entity) -> Option<&str> {
    entity.schema().filter(|schema| schema.is_proved()).map(|_| &*entity.name)
}

struct Needs<'a> {
    exercise: Item<'a>,
    seen: FxHashSet<u64>,
    /// Each after those that it needs.
    found: Vec<Item<'a>>,
}

impl<'a> Needs<'a> {
    fn gather(&mut self, item: Item<'a>) {
        let named = occurrences(&item)
            .into_iter()
            .filter(|name| !name.is_declaration)
            .filter_map(|name| Some(name.entity()?.id));
        let silent = item.outcome().into_iter().flat_map(|outcome| &outcome.citations).map(|citation| citation.cited);
        for home in named.chain(silent).filter_map(|id| item.module.home_of(id)) {
            if home.entity().is_some_and(|entity| self.is_lacking(home, entity) && self.seen.insert(entity.id.stamp.0))
            {
                deep(|| self.gather(home));
                self.found.push(home);
            }
        }
    }

    /// A `def` of the sheet stays as it is, and so does a lemma that the sheet has proved.
    fn is_lacking(&self, home: Item, entity: &Entity) -> bool {
        let own = self.exercise.lookup(entity.kind.space(), &entity.name);
        match entity.kind {
            Kind::Def(_) | Kind::Broken(Space::Formulas) => own.is_none(),
            _ => {
                let given = own.filter(|own| own.id == entity.id).and_then(|own| self.exercise.module.home_of(own.id));
                home.tree().declaration.proof().is_some() && !given.is_some_and(|given| given.is_complete())
            }
        }
    }
}
