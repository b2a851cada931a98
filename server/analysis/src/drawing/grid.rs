//! Where the worlds of a Kripke model stand, and the arrows between them. The order runs upward.

use harrop_theory::semantics::Kripke;

/// Larger models are not drawn.
pub const MAX_WORLDS: usize = 30;

pub struct Grid {
    /// For each world, counted from the bottom.
    pub rows: Vec<usize>,
    pub arrows: Vec<Arrow>,
}

pub struct Arrow {
    pub source: usize,
    pub target: usize,
    pub kind: Kind,
}

pub enum Kind {
    /// One that is not between neighbouring rows has to swerve.
    Order { swerves: bool },
    /// With the prefixes by which the source sees the target. Where there is only one relation, it has no name.
    Access(Vec<String>),
}

impl Grid {
    pub fn new(model: &Kripke) -> Option<Grid> {
        let count = Some(model.worlds.len()).filter(|&count| count <= MAX_WORLDS)?;
        let (rows, mut arrows) = (rows(model), Vec::new());
        let names = || ["□"].into_iter().chain(model.modalities.iter().map(|modality| &*modality.name));
        for (source, world) in model.worlds.iter().enumerate() {
            for &target in world.above.iter().filter(|&&target| target != source) {
                let swerves = rows[target].abs_diff(rows[source]) != 1 || model.worlds[target].above.contains(&source);
                arrows.push(Arrow { source, target, kind: Kind::Order { swerves } });
            }
            for target in (0..count).filter(|target| world.sees.iter().any(|seen| seen.contains(target))) {
                let own =
                    names().zip(&world.sees).filter(|(_, seen)| seen.contains(&target) && !model.modalities.is_empty());
                arrows.push(Arrow { source, target, kind: Kind::Access(own.map(|(name, _)| name.into()).collect()) });
            }
        }
        Some(Grid { rows, arrows })
    }

    pub fn highest(&self) -> usize {
        self.rows.iter().copied().max().unwrap_or(0)
    }

    /// The most worlds in one row.
    pub fn widest(&self) -> f64 {
        (0..=self.highest()).map(|row| count_in_row(&self.rows, row)).fold(1.0, f64::max)
    }

    /// Counted from the left. Each row is centred.
    pub fn column(&self, world: usize) -> f64 {
        let row = self.rows[world];
        count_in_row(&self.rows[..world], row) + (self.widest() - count_in_row(&self.rows, row)) / 2.0
    }
}

/// What stands beside a world with elements, between braces.
pub fn elements(model: &Kripke, world: usize) -> Option<String> {
    let names: Vec<&str> = model.worlds[world].domain.iter().map(|&element| &model.elements[element][..]).collect();
    (!names.is_empty()).then(|| names.join(", "))
}

/// What stands below a model with terms.
pub fn values(model: &Kripke) -> String {
    Vec::from_iter(model.terms.iter().map(|(term, value)| format!("{term} = {}", model.elements[*value]))).join(", ")
}

fn count_in_row(rows: &[usize], row: usize) -> f64 {
    rows.iter().filter(|&&other| other == row).count() as f64
}

/// A world stands above those that it lies above. Where that leaves a choice, it stands above the earlier lines that lead to it.
fn rows(model: &Kripke) -> Vec<usize> {
    let count = model.worlds.len();
    let later: Vec<Vec<usize>> = (0..count).map(|world| model.later_worlds(world)).collect();
    let is_strictly_below =
        |world: usize, other: usize| later[world].contains(&other) && !later[other].contains(&world);
    let mut order: Vec<usize> = Vec::new();
    while let Some(next) = (0..count).find(|&world| {
        !order.contains(&world) && (0..count).all(|other| order.contains(&other) || !is_strictly_below(other, world))
    }) {
        order.push(next);
    }
    let mut rows = vec![0; count];
    for (at, &world) in order.iter().enumerate() {
        for &next in model.worlds[world].arrows().flatten().filter(|next| order[at + 1..].contains(next)) {
            rows[next] = rows[next].max(rows[world] + 1);
        }
    }
    rows
}
