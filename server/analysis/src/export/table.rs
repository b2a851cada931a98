//! What is printed of a calculus or a rule: each rule as a figure, with its label.

use harrop_check::calculi::short_label;
use harrop_check::notation::Notation;
use harrop_check::source::quote;
use harrop_check::statements::{Entity, NamedCalculus};
use harrop_check::workspace::Module;
use std::sync::Arc;

/// The most bytes that the rows of one rule may have, so that it fits on a page.
const MAX_RULE: usize = 1500;
const MAX_ROWS: usize = 20;

pub struct Table {
    pub title: String,
    pub has_heading: bool,
    pub entries: Vec<Entry>,
}

pub struct Entry {
    /// What stands beside the line: the rule as its book calls it, and its side conditions.
    pub name: String,
    pub premises: Vec<String>,
    pub conclusion: String,
    /// In our own words, with no symbol.
    pub label: String,
}

impl Table {
    pub fn of_calculus(module: &Module, calculus: &NamedCalculus) -> Result<Table, String> {
        let judged = module.judge(calculus).ok_or("the verdict on this calculus is still being worked out")?;
        let is_guaranteed = judged.assessment.is_guaranteed() == Some(true);
        let entry = |(at, rule): (usize, &Arc<Entity>)| {
            let blamed = judged.assessment.unsafe_rules().contains(&at).then(|| judged.tested(rule).standing());
            Entry::of(module, rule, blamed.or((is_guaranteed && rule.is_not_constructive()).then_some("safe")))
        };
        let entries = calculus.members.iter().enumerate().map(entry).collect::<Result<_, _>>()?;
        Ok(Table { title: calculus.name.clone(), has_heading: true, entries })
    }

    /// The figures alone.
    pub fn without_labels(module: &Module, calculus: &NamedCalculus) -> Result<Table, String> {
        let entry = |rule: &Arc<Entity>| Ok(Entry { label: String::new(), ..Entry::of(module, rule, None)? });
        let entries = calculus.members.iter().map(entry).collect::<Result<_, String>>()?;
        Ok(Table { title: calculus.name.clone(), has_heading: false, entries })
    }

    pub fn of_rule(module: &Module, rule: &Entity) -> Result<Table, String> {
        let declaring = module.home_of(rule.id).map_or(module, |home| home.module);
        let safety = |module: &Module| match module.where_safe(rule) {
            Some(_) => Some(rule.is_not_constructive().then_some("safe")),
            None => module.where_unsafe(rule).map(|judged| Some(judged.tested(rule).standing())),
        };
        let entry = Entry::of(module, rule, safety(module).or_else(|| safety(declaring)).flatten())?;
        Ok(Table { title: rule.name.to_string(), has_heading: true, entries: vec![entry] })
    }

    /// The title, unless it would only repeat the name of the one rule.
    pub fn heading(&self) -> Option<&str> {
        Some(&*self.title)
            .filter(|title| self.has_heading && !matches!(&self.entries[..], [only] if only.name == *title))
    }

    /// The entries in rows: two side by side where both are narrow.
    pub fn rows(&self, is_narrow: impl Fn(&Entry) -> bool) -> Vec<&[Entry]> {
        let runs = self.entries.chunk_by(|first, second| is_narrow(first) && is_narrow(second));
        runs.flat_map(|run| run.chunks(2)).collect()
    }
}

impl Entry {
    fn of(module: &Module, rule: &Entity, safety: Option<&str>) -> Result<Entry, String> {
        let mut premises = rows(module, rule);
        let is_too_long = premises.iter().any(|row| row.contains('…')) || premises.concat().len() > MAX_RULE;
        if is_too_long || premises.len() > MAX_ROWS {
            let limit = format!("more than {MAX_ROWS} rows or {MAX_RULE} bytes");
            return Err(format!("{} is too large to draw: it has {limit}", quote(&rule.name)));
        }
        let conclusion = premises.pop().unwrap_or_default();
        let form = rule.schema().map_or("", short_label);
        let label = [form].into_iter().chain(safety).collect::<Vec<_>>().join(", ");
        let store = module.end().store();
        let conditions = rule.schema().and_then(|schema| Notation::default().conditions(store, &schema.rule));
        let name = rule.printed_name().to_string() + &conditions.map(|it| format!(" ({it})")).unwrap_or_default();
        Ok(Entry { name, premises, conclusion, label })
    }
}

/// With every `def` expanded.
fn rows(module: &Module, rule: &Entity) -> Vec<String> {
    let rows = rule.schema().into_iter().flat_map(|schema| schema.rule.rows());
    let mut notation = Notation::default();
    module.home_of(rule.id).inspect(|home| notation.borrow_bound_names(&home.notation()));
    rows.map(|row| notation.sequent(module.end().store(), row, MAX_RULE)).collect()
}
