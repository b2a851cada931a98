//! Which quantifier a name belongs to.

use crate::Tree;
use crate::ast::{ExprId, ExprKind};
use crate::names::normal;
use std::borrow::Cow;
use std::collections::HashMap;

#[doc(hidden)]
impl Tree {
    /// For each expression of [`Tree::subtree`], the variable of the binder that binds it, if it is such a name. A binder's
    /// variable is its own.
    pub fn binders(&self, root: ExprId, text: &str) -> Vec<Option<ExprId>> {
        let first = self.first_part(root).0;
        let name = |id: ExprId| self[id].name().map(|span| normal(span.of(text)));
        let mut binders = vec![None; (root.0 - first + 1) as usize];
        // A binder's variable comes just before its body, and the binder itself just after.
        for (variable, _) in self.subtree(root).filter_map(|id| self.binding(id)) {
            binders[(variable.0 - first) as usize] = Some(variable);
        }
        let mut in_scope: HashMap<Option<Cow<str>>, Vec<ExprId>> = HashMap::new();
        for (id, binder) in self.subtree(root).zip(&mut binders) {
            if binder.is_some() {
                in_scope.entry(name(id)).or_default().push(id);
            } else if let Some((variable, _)) = self.binding(id) {
                in_scope.get_mut(&name(variable)).map(Vec::pop);
            } else if !in_scope.is_empty() && matches!(self[id].kind, ExprKind::Name(..)) {
                *binder = in_scope.get(&name(id)).and_then(|variables| variables.last().copied());
            }
        }
        binders
    }

    /// The variable and the body of a binder.
    pub fn binding(&self, id: ExprId) -> Option<(ExprId, ExprId)> {
        self[id].sign().filter(|(sign, ..)| sign.binds()).map(|(_, variable, body)| (variable, body))
    }
}
