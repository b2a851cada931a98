//! Every name in a declaration, and what it stands for.

use super::unparsed::{self, Event};
use harrop_check::source::Space;
use harrop_check::statements::{Entity, OutlineItem};
use harrop_check::workspace::Item;
use harrop_grammar::ast::{Declaration, Reference, StepId, StepKind};
use harrop_grammar::{Span, Spelling, Tree, names};
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::sync::Arc;

#[derive(Clone, Copy)]
pub enum Target<'a> {
    Entity(&'a Arc<Entity>),
    /// A fact, a parameter or a bound variable, by the span of its name where it is declared.
    Local(Span),
    Family,
    Atom,
    Context,
    Unknown,
}

/// Its span is relative to the declaration.
#[derive(Clone, Copy)]
pub struct Occurrence<'a> {
    pub span: Span,
    pub space: Space,
    pub target: Target<'a>,
    pub is_declaration: bool,
}

impl<'a> Occurrence<'a> {
    pub fn entity(&self) -> Option<&'a Arc<Entity>> {
        if let Target::Entity(entity) = self.target { Some(entity) } else { None }
    }
}

struct Walk<'a> {
    text: &'a str,
    tree: &'a Tree,
    item: OutlineItem<'a>,
    locals: FxHashMap<(Space, Cow<'a, str>), Vec<Span>>,
    found: Vec<Occurrence<'a>>,
}

/// The names of a declaration, in the order of the text.
pub fn occurrences<'a>(item: &Item<'a>) -> Vec<Occurrence<'a>> {
    let mut walk =
        Walk { text: item.text(), tree: item.tree(), item: **item, locals: FxHashMap::default(), found: Vec::new() };
    if let Some((span, entity)) = walk.tree.name().zip(item.entity()) {
        let space = entity.kind.space();
        walk.found.push(Occurrence { span, space, target: Target::Entity(entity), is_declaration: true });
    }
    walk.rules_and_facts();
    walk.formulas();
    if !walk.tree.errors.is_empty() {
        walk.unparsed();
    }
    // What the parser has read stays before what its tokens suggest.
    walk.found.sort_by_key(|occurrence| occurrence.span);
    walk.found.dedup_by_key(|occurrence| occurrence.span.start);
    walk.found
}

/// Whether a later declaration of the file names this one.
pub fn is_used(item: &Item) -> bool {
    let Some(entity) = item.entity() else { return false };
    let later = item.module.items().skip(item.at + 1);
    let is_it = |found: &Occurrence| !found.is_declaration && found.entity().is_some_and(|other| other.id == entity.id);
    later.filter(|item| may_mention(item.text(), &entity.name)).any(|item| occurrences(&item).iter().any(is_it))
}

/// A quick test that spares most declarations the walk.
pub fn may_mention(text: &str, name: &str) -> bool {
    text.contains(name) || !name.is_ascii() && !text.is_ascii() || name.contains('\'')
}

impl<'a> Walk<'a> {
    fn rules_and_facts(&mut self) {
        match &self.tree.declaration {
            Declaration::Calculus { summands, .. } | Declaration::Use { summands } => {
                summands.iter().for_each(|summand| self.refer(summand))
            }
            Declaration::Rule { rows, .. } => {
                rows.iter().filter_map(|row| row.name).for_each(|name| self.declare(name, Space::Rules))
            }
            _ => self.tree.prohibition().into_iter().flatten().for_each(|listed| self.refer(listed)),
        }
        if let Some(proof) = self.tree.declaration.proof() {
            self.step(proof);
        }
    }

    fn formulas(&mut self) {
        match &self.tree.declaration {
            Declaration::Def { parameters, .. } => {
                parameters.iter().for_each(|&name| self.declare(name, Space::Formulas))
            }
            Declaration::Broken { .. } => return,
            _ => {}
        }
        let tree = self.tree;
        if !tree.symbols().is_empty() {
            return tree
                .symbols()
                .iter()
                .filter_map(|&listed| tree[listed].name())
                .for_each(|name| self.declare_symbol(name));
        } else if !tree.exprs.iter().any(|expr| expr.sign().is_some()) {
            return tree.exprs.iter().filter_map(|expr| expr.name()).for_each(|span| self.refer_in_formula(span));
        }
        for root in tree.roots() {
            for (id, binder) in tree.subtree(root).zip(tree.binders(root, self.text)) {
                match (tree[id].name(), binder) {
                    (Some(span), Some(variable)) => {
                        let (target, is_declaration) = (Target::Local(tree[variable].span), variable == id);
                        self.found.push(Occurrence { span, space: Space::Formulas, target, is_declaration });
                    }
                    (Some(span), None) => self.refer_in_formula(span),
                    (None, _) => {}
                }
            }
        }
    }

    fn declare_symbol(&mut self, span: Span) {
        let name = names::normal(span.of(self.text));
        let entity = self.item.statement().further.iter().find(|entity| *entity.name == *name);
        let target = entity.map_or(Target::Unknown, Target::Entity);
        self.found.push(Occurrence { span, space: Space::Formulas, target, is_declaration: true });
    }

    fn refer_in_formula(&mut self, span: Span) {
        if names::is_numeral(span.of(self.text)) {
            return;
        }
        let is_context = names::context(&names::normal(span.of(self.text)), Spelling::Unicode).is_some();
        let target =
            if is_context { Target::Context } else { self.resolve(span, Space::Formulas).unwrap_or(Target::Atom) };
        self.found.push(Occurrence { span, space: Space::Formulas, target, is_declaration: false });
    }

    fn unparsed(&mut self) {
        self.locals.clear();
        let next = self.item.outline.item(self.item.at + 1);
        for event in unparsed::events(self.text) {
            // What follows the declaration was meant to be another, and sees it.
            if matches!(event, Event::Use(span, _) if span.start >= self.tree.span.end) {
                self.item = next;
            }
            match event {
                Event::Declare(span, space) => self.declare(span, space),
                Event::Leave(span) => self.leave(span, Space::Rules),
                Event::Use(span, Space::Formulas) => self.refer_in_formula(span),
                Event::Use(span, Space::Rules) => {
                    self.refer(&Reference { span, name: span, indices: Default::default() })
                }
            }
        }
    }

    fn leave(&mut self, span: Span, space: Space) {
        self.locals.get_mut(&(space, names::normal(span.of(self.text)))).map(Vec::pop);
    }

    fn declare(&mut self, span: Span, space: Space) {
        self.locals.entry((space, names::normal(span.of(self.text)))).or_default().push(span);
        self.found.push(Occurrence { span, space, target: Target::Local(span), is_declaration: true });
    }

    fn resolve(&mut self, span: Span, space: Space) -> Option<Target<'a>> {
        let name = names::normal(span.of(self.text));
        let local =
            self.locals.get(&(space, name.clone())).and_then(|spans| spans.last()).map(|&span| Target::Local(span));
        local.or_else(|| self.item.lookup(space, &name).map(Target::Entity))
    }

    fn refer(&mut self, reference: &Reference) {
        let family = (!reference.indices.is_empty()).then_some(Target::Family);
        let target = family.or_else(|| self.resolve(reference.name, Space::Rules)).unwrap_or(Target::Unknown);
        self.found.push(Occurrence { span: reference.name, space: Space::Rules, target, is_declaration: false });
    }

    fn step(&mut self, id: StepId) {
        let tree = self.tree;
        match &tree[id].kind {
            StepKind::Apply(step) => {
                std::iter::once(&step.rule).chain(&step.from).for_each(|reference| self.refer(reference))
            }
            StepKind::Visser(reference) => self.refer(reference),
            StepKind::Have { name, proof, .. } => {
                self.step(*proof);
                self.declare(*name, Space::Rules);
            }
            StepKind::Broken(Some(name)) => self.declare(*name, Space::Rules),
            StepKind::Block(steps) => {
                harrop_theory::work::deep(|| steps.iter().for_each(|&step| self.step(step)));
                for &step in steps {
                    if let StepKind::Have { name, .. } | StepKind::Broken(Some(name)) = tree[step].kind {
                        self.leave(name, Space::Rules);
                    }
                }
            }
            _ => {}
        }
    }
}
