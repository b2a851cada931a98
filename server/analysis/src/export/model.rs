//! What is printed of a `refute`.

use crate::drawing::grid::{Grid, MAX_WORLDS};
use harrop_check::source::{Control, SHOWN, quote};
use harrop_check::workspace::Item;
use harrop_theory::semantics::Kripke;

pub struct Model {
    pub title: String,
    pub sequent: String,
    pub kripke: Kripke,
    pub grid: Grid,
}

impl Model {
    /// The refutation is complete.
    pub fn of(item: Item, control: &Control) -> Result<Model, String> {
        let title = item.entity().map(|entity| entity.name.to_string()).unwrap_or_default();
        let kripke = item.elaborate(control).trace.model.ok_or_else(|| match control.cancel.is_set() {
            true => "the export was cancelled".into(),
            false => format!("{} rests on a complete search, and has no model to draw", quote(&title)),
        })?;
        let too_large = || format!("{} is too large to draw: it has more than {MAX_WORLDS} worlds", quote(&title));
        let grid = Grid::new(&kripke).ok_or_else(too_large)?;
        let sequent = item.statement().refuted().map(|sequent| item.notation().sequent(item.store(), sequent, SHOWN));
        Ok(Model { title, sequent: sequent.unwrap_or_default(), kripke, grid })
    }
}
