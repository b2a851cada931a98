//! Adds the conclusion of a Visser rule below a theorem that has the form of its premise.

use super::{Action, Context};
use harrop_check::notation::Fresh;
use harrop_check::source::quote;
use harrop_check::statements::Label;
use harrop_kernel::Sequent;
use harrop_theory::visser;

const MAX_STATEMENT: usize = 200_000;

pub(super) fn action(context: &Context) -> Option<Action> {
    let (item, entity) = (context.item, context.item.entity()?);
    let statement =
        entity.schema().filter(|schema| schema.label == Label::Theorem && item.is_complete())?.rule.conclusion();
    let mut store = item.store().clone();
    let (conclusion, n) = visser::conclusion(&mut store, statement.right.filter(|_| statement.left.is_empty())?)?;
    let notation = item.notation();
    let text = match &item.tree().declaration {
        harrop_grammar::ast::Declaration::Theorem { sequent, .. } if !sequent.has_arrow => {
            notation.formula(&store, conclusion, MAX_STATEMENT)
        }
        _ => notation.sequent(&store, &Sequent::new([], Some(conclusion)), MAX_STATEMENT),
    };
    let name = Fresh::new(item.outline, context.neighbours).rule(&format!("{}_visser", entity.name));
    let subscript: String =
        n.to_string().chars().filter_map(|digit| char::from_u32('₀' as u32 + digit.to_digit(10)?)).collect();
    let title = format!("Add the conclusion of Visser's rule V{subscript} below, as {}", quote(&name));
    context
        .offer(title, vec![context.insert_after(&[format!("theorem {name}: {text} by visser from {}", entity.name)])])
}
