//! The names that logics have in the literature.

/// In lower case, with the library's calculi that they may mean.
const NAMED: [(&[&str], &[&str]); 9] = [
    (&["ipc", "ipl", "int", "il", "nj", "g1i", "g2i", "g1ip", "g2ip"], &["LJ"]),
    (&["g3i", "g3ip"], &["G3ip"]),
    (&["ljt", "g4i", "g4ip"], &["G4ip"]),
    (&["gl", "igl"], &["iGL"]),
    (&["intuitionistic", "heyting"], &["LJ"]),
    (&["fs", "fsk"], &["IK"]),
    (&["ikbox", "intkbox", "hkbox"], &["CKBox"]),
    (&["lax", "laxlogic"], &["PLL"]),
    (&["intk"], &["IK", "CK"]),
];

const CLASSICAL: [&str; 7] = ["nk", "cpc", "cpl", "classical", "g1c", "g3c", "g3cp"];

pub(super) fn is_classical(name: &str) -> bool {
    CLASSICAL.contains(&&*name.to_lowercase())
}

/// The sums of the library that a logic's name may mean: `S4` is `CS4` or `IS4`, and `IKT` is `IK + T`.
pub(super) fn sums_for(name: &str) -> Vec<String> {
    let name = name.to_lowercase().replace('_', "");
    if let Some((_, sums)) = NAMED.iter().find(|(names, _)| names.contains(&&*name)) {
        return sums.iter().map(|&sum| sum.into()).collect();
    }
    let styles: [(&str, &[&str]); 4] = [("int", &["I"]), ("i", &["I"]), ("c", &["C"]), ("", &["C", "I"])];
    let read = |(prefix, letters): (&str, &[&str])| {
        let modal = modal_part(name.strip_prefix(prefix)?, !prefix.is_empty())?;
        Some(letters.iter().map(|letter| format!("{letter}{modal}")).collect())
    };
    styles.into_iter().find_map(read).unwrap_or_default()
}

/// `kd45` gives `K + D + 4 + 5`. After a prefix the `k` may be left out.
fn modal_part(name: &str, has_prefix: bool) -> Option<String> {
    if matches!(name, "s4" | "s5") {
        return Some(name.to_uppercase());
    }
    let axioms = name.strip_prefix('k').or(Some(name).filter(|name| has_prefix && !name.is_empty()))?;
    let summand = |axiom: char| "dtb45".contains(axiom).then(|| format!(" + {}", axiom.to_ascii_uppercase()));
    Some(format!("K{}", axioms.chars().map(summand).collect::<Option<String>>()?))
}
