//! Adds the conclusion of a Visser rule below a theorem that has the form of its premise.

use super::action::Action;
use super::context::Context;
use harrop_check::source::quote;
use harrop_grammar::ast::Declaration;
use harrop_kernel::Sequent;
use harrop_theory::transform::visser;

const MAX_STATEMENT: usize = 200_000;

pub(super) fn action(context: &Context) -> Option<Action> {
    let item = &context.item;
    let Declaration::Theorem { sequent: written, .. } = &item.tree().declaration else { return None };
    let entity = item.entity()?;
    let premise = entity.schema()?.rule.conclusion();
    if !item.is_complete() || !premise.left.is_empty() {
        return None;
    }
    let mut store = item.store().clone();
    let (conclusion, n) = visser::conclusion(&mut store, premise.sole()?)?;
    let statement = if written.has_arrow {
        item.notation().sequent(&store, &Sequent::new([], Some(conclusion)), MAX_STATEMENT)
    } else {
        item.notation().formula(&store, conclusion, MAX_STATEMENT)
    };
    let name = context.fresh_names().rule(&format!("{}_visser", entity.name));
    let title = format!("Add the conclusion of Visser's rule V{} below, as {}", subscript(n), quote(&name));
    let theorem = format!("theorem {name}: {statement} by visser from {}", entity.name);
    context.offer(title, vec![context.insert_after(&[theorem])])
}

fn subscript(number: usize) -> String {
    number.to_string().chars().filter_map(|digit| char::from_u32('₀' as u32 + digit.to_digit(10)?)).collect()
}
