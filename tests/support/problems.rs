//! Tables of problems for search.

pub struct Problem<'a> {
    pub name: &'a str,
    pub calculus: &'a str,
    /// `None` where the table does not say.
    pub is_theorem: Option<bool>,
    pub sequent: &'a str,
}

/// Each row has a name, a calculus unless that is LJ, a status and a sequent, with tabs between them.
pub fn read(table: &str) -> impl Iterator<Item = Problem<'_>> {
    table.lines().map(|row| {
        let (name, calculus, status, sequent) = match row.split('\t').collect::<Vec<_>>()[..] {
            [name, status, sequent] => (name, "LJ", status, sequent),
            [name, calculus, status, sequent] => (name, calculus, status, sequent),
            _ => panic!("cannot read the row {row:.80}"),
        };
        Problem { name, calculus, is_theorem: (status != "open").then_some(status == "theorem"), sequent }
    })
}
