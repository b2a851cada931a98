//! What a name stands for.
//!
//! An entity is a declaration's statement and never its proof. Entities and calculi hold each other, so they share a file.

use super::bound_names::BoundNames;
use super::identity::{EntityId, Key, Stamp};
use super::schema::{Label, Schema};
use crate::source::Space;
use harrop_kernel::{Formula, Rule, Sequent, Shape, Store};
use harrop_theory::formulas::{Connectives, Language};
use harrop_theory::matching::variant::are_variants;
use harrop_theory::rules::Calculus;
use rustc_hash::FxHashMap;
use std::sync::{Arc, OnceLock};

pub struct Entity {
    pub name: Box<str>,
    pub id: EntityId,
    pub kind: Kind,
}

pub enum Kind {
    /// A rule, an axiom or a theorem.
    Schema(Schema),
    Calculus(Arc<NamedCalculus>),
    Def(Def),
    /// With the number of its arguments.
    Symbol(usize),
    /// That the sequent has no proof in the calculus of its place.
    Refutation(Sequent),
    /// Its statement has an error. Uses of it fail in silence.
    Broken(Space),
}

pub struct Def {
    /// Each is an atom or a variable.
    pub parameters: Vec<Formula>,
    /// For each, whether the body does without it.
    pub is_idle: Vec<bool>,
    pub body: Formula,
    pub bound_names: BoundNames,
}

impl Entity {
    pub fn new(name: &str, kind: Kind) -> Arc<Entity> {
        let id = EntityId { key: Key::of(kind.space(), name), stamp: Stamp::fresh() };
        Arc::new(Entity { name: name.into(), id, kind })
    }

    pub fn schema(&self) -> Option<&Schema> {
        if let Kind::Schema(schema) = &self.kind { Some(schema) } else { None }
    }

    /// Whether it is this very rule.
    pub fn is_rule(&self, rule: &Arc<Rule>) -> bool {
        self.schema().is_some_and(|schema| Arc::ptr_eq(&schema.rule, rule))
    }

    /// Whether both are primitive or both are proved, and they differ only in names and in order.
    pub fn says_the_same(&self, store: &Store, other: &Entity) -> bool {
        self.id == other.id
            || self.schema().zip(other.schema()).is_some_and(|(ours, theirs)| {
                ours.is_proved() == theirs.is_proved() && are_variants(store, &ours.rule, &theirs.rule)
            })
    }

    /// What a tree or a table calls it: the label beside its inference line, or else its name.
    pub fn printed_name(&self) -> &str {
        self.schema().and_then(|schema| schema.book_label.as_deref()).unwrap_or(&self.name)
    }

    pub fn is_primitive(&self) -> bool {
        self.schema().is_some_and(|schema| !schema.is_proved())
    }

    pub fn is_not_constructive(&self) -> bool {
        matches!(self.kind, Kind::Schema(Schema { label: Label::NotConstructive, .. }))
    }

    pub fn language(&self, store: &Store) -> Language {
        match &self.kind {
            Kind::Schema(schema) => Language::of_rule(store, &schema.rule),
            _ => Language::default(),
        }
    }
}

impl Kind {
    pub fn space(&self) -> Space {
        match self {
            Kind::Def(_) | Kind::Symbol(_) => Space::Formulas,
            Kind::Broken(space) => *space,
            _ => Space::Rules,
        }
    }

    /// Whether both say the same, so that one entity can serve for both.
    pub fn same(&self, other: &Kind) -> bool {
        match (self, other) {
            (Kind::Schema(a), Kind::Schema(b)) => {
                a.label == b.label
                    && a.has_unwritten_context == b.has_unwritten_context
                    && a.book_label == b.book_label
                    && a.bound_names == b.bound_names
                    && a.rule.conditions() == b.rule.conditions()
                    && a.rule.rows().eq(b.rule.rows())
            }
            (Kind::Calculus(a), Kind::Calculus(b)) => a.same(b),
            (Kind::Def(a), Kind::Def(b)) => {
                a.parameters == b.parameters && a.body == b.body && a.bound_names == b.bound_names
            }
            (Kind::Symbol(a), Kind::Symbol(b)) => a == b,
            (Kind::Refutation(a), Kind::Refutation(b)) => a == b,
            (Kind::Broken(a), Kind::Broken(b)) => a == b,
            _ => false,
        }
    }
}

/// A set of primitive rules.
pub struct NamedCalculus {
    pub name: String,
    pub stamp: Stamp,
    pub members: Vec<Arc<Entity>>,
    pub language: Language,
    pub connectives: Connectives,
    /// Whether one of its rules has an `atomic` letter.
    pub has_side_conditions: bool,
    /// One of its rules is wide, so its right sides are multisets.
    pub is_wide: bool,
    /// A summand has an error, so what seems to be missing may not be.
    pub is_broken: bool,
    by_stamp: FxHashMap<Stamp, usize>,
    by_rule: FxHashMap<usize, usize>,
    rules: OnceLock<Arc<Calculus>>,
}

impl NamedCalculus {
    pub fn new(name: &str, is_broken: bool) -> NamedCalculus {
        NamedCalculus {
            name: name.into(),
            stamp: Stamp::fresh(),
            members: Vec::new(),
            language: Language::default(),
            connectives: Connectives::default(),
            has_side_conditions: false,
            is_wide: false,
            is_broken,
            by_stamp: FxHashMap::default(),
            by_rule: FxHashMap::default(),
            rules: OnceLock::new(),
        }
    }

    pub fn add(&mut self, store: &Store, member: &Arc<Entity>) {
        if self.position(member).is_some() {
            return;
        }
        self.by_stamp.insert(member.id.stamp, self.members.len());
        if let Some(Schema { rule, .. }) = member.schema() {
            self.by_rule.insert(Arc::as_ptr(rule) as usize, self.members.len());
            self.connectives.add(store, rule.rows().flat_map(Sequent::formulas));
            self.has_side_conditions |= rule.atomic().next().is_some();
            self.is_wide |= rule.is_wide();
        }
        self.members.push(member.clone());
        self.language = self.language.with(member.language(store));
    }

    /// Whether the outermost symbol of a formula is in its language.
    pub fn has_symbol(&self, shape: Shape) -> bool {
        match shape {
            Shape::Box(_) => self.language.has_box,
            Shape::Dia(_) => self.language.has_dia,
            _ => shape.spare().is_none() || self.connectives.has(shape),
        }
    }

    pub fn position(&self, entity: &Entity) -> Option<usize> {
        self.by_stamp.get(&entity.id.stamp).copied()
    }

    /// Its rule that says the same as this one.
    pub fn copy_of(&self, store: &Store, rule: &Entity) -> Option<&Arc<Entity>> {
        let itself = self.position(rule).map(|at| &self.members[at]);
        itself.or_else(|| self.members.iter().find(|member| member.says_the_same(store, rule)))
    }

    /// Where the library has another form of a rule, it is named like `LK_RImp`.
    pub fn counterpart(&self, name: &str) -> Option<&str> {
        let mut names = self.members.iter().map(|member| &*member.name);
        names.find(|own| own.split_once('_').is_some_and(|(_, rest)| rest == name))
    }

    pub fn position_of_rule(&self, rule: &Arc<Rule>) -> Option<usize> {
        self.by_rule.get(&(Arc::as_ptr(rule) as usize)).copied()
    }

    pub fn same(&self, other: &NamedCalculus) -> bool {
        let stamps =
            |calculus: &NamedCalculus| calculus.members.iter().map(|member| member.id.stamp).collect::<Vec<_>>();
        self.name == other.name && self.is_broken == other.is_broken && stamps(self) == stamps(other)
    }

    /// Whether a right side may be a multiset. The summand with an error may be the one that makes it so.
    pub fn allows_several(&self) -> bool {
        self.is_wide || self.is_broken
    }

    /// Its primitive rules alone.
    pub fn rules(&self) -> &Arc<Calculus> {
        self.rules.get_or_init(|| {
            let mut rules = Calculus::default();
            rules.is_wide = self.is_wide;
            for schema in self.members.iter().filter_map(|member| member.schema()) {
                rules.primitives.push(schema.rule.clone());
                schema.recognised.iter().for_each(|it| rules.adopt(it));
            }
            Arc::new(rules)
        })
    }

    /// The same, and these derived ones.
    pub fn rules_with<'a>(&self, derived: impl IntoIterator<Item = &'a Entity>) -> Calculus {
        let mut rules = Calculus::clone(self.rules());
        for schema in derived.into_iter().filter_map(Entity::schema) {
            schema.recognised.iter().for_each(|it| rules.adopt(it));
        }
        rules
    }
}
