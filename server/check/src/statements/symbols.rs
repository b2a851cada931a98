//! The declaration `symbol`.

use super::entity::{Entity, Kind};
use super::lower::{Failed, Lower};
use crate::source::quote;
use harrop_grammar::ast::{Expr, ExprKind};
use std::sync::Arc;

impl Lower<'_> {
    /// One for each that is listed without an error.
    pub(super) fn symbols(&mut self) -> Vec<Arc<Entity>> {
        let tree = self.tree;
        tree.symbols().iter().filter_map(|&listed| self.symbol(&tree[listed]).ok()).collect()
    }

    fn symbol(&mut self, listed: &Expr) -> Result<Arc<Entity>, Failed> {
        let is_variable = |expr: &Expr| expr.name() == Some(expr.span);
        match (listed.name(), listed.kind) {
            (Some(name), ExprKind::Name(_, arguments))
                if self.tree[arguments].iter().all(|&it| is_variable(&self.tree[it])) =>
            {
                Ok(Entity::new(&self.atom_name(name)?, Kind::Symbol(self.tree[arguments].len())))
            }
            _ => {
                let shown = quote(listed.span.of(self.text));
                self.fail(
                    "syntax",
                    listed.span,
                    format!("a symbol is a name with a variable for each argument, unlike {shown}"),
                )
            }
        }
    }
}
