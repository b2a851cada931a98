//! Runs the generated parser.

use crate::ast::{Declaration, ExprId};
use crate::builder::{Builder, name_after};
use crate::errors;
use crate::layout::Layout;
use crate::{Opener, Span, Token, Tree, Word, harrop::DeclarationParser};
use std::cell::OnceCell;
use std::marker::PhantomData;
use std::sync::Arc;

/// Parses one piece of [`crate::split`].
pub fn parse(text: &str) -> Tree {
    Arc::unwrap_or_clone(Parser::default().parse(text))
}

/// Parses pieces of one text. It gives the same trees as [`parse`].
#[derive(Default)]
pub struct Parser<'text> {
    /// The arenas grow here, and each tree gets a copy of the right size.
    draft: Tree,
    members: Vec<ExprId>,
    text: PhantomData<&'text str>,
}

impl<'text> Parser<'text> {
    pub fn parse(&mut self, text: &'text str) -> Arc<Tree> {
        let mut layout = Layout::new(text);
        let Some(first) = layout.first() else { return Arc::default() };
        self.members.clear();
        let mut builder =
            Builder { text, tree: &mut self.draft, members: &mut self.members, may_recover: OnceCell::new() };
        let parsed = DeclarationParser::new().parse(&mut builder, layout.by_ref().map(Ok));
        if builder.may_recover.get() == Some(&false) {
            // The rest may pass the limit on nesting.
            layout.by_ref().for_each(drop);
        }
        let Tree { exprs, steps, lists, errors, atomic, fresh, removed, addition, .. } = &mut self.draft;
        let mut tree = Tree {
            exprs: taken(exprs),
            steps: taken(steps),
            lists: taken(lists),
            errors: taken(errors),
            atomic: std::mem::take(atomic),
            fresh: std::mem::take(fresh),
            removed: std::mem::take(removed),
            addition: addition.take().filter(|_| parsed.is_ok()),
            ..Tree::default()
        };
        tree.declaration = parsed.unwrap_or_else(|error| {
            tree.errors.push(errors::explain(text, error));
            let kind = first.0.like();
            let keyword = Some(kind).filter(|token| {
                token.starts_declaration() && !matches!(first.0, Word::Opener(Opener::Forbid | Opener::Symbol))
            });
            let name = name_after(text, first.1.start).filter(|_| !matches!(kind, Token::Use | Token::Import));
            Declaration::Broken { keyword, name }
        });
        let end = layout.finish(&mut tree);
        tree.span = Span { start: first.1.start, end };
        Arc::new(tree)
    }
}

/// Empties a vector into one without spare room. A small one keeps its own room for the next use.
fn taken<T>(items: &mut Vec<T>) -> Vec<T> {
    if items.len() < 1 << 12 {
        return items.split_off(0);
    }
    items.shrink_to_fit();
    std::mem::take(items)
}
