//! The inductions that are tried for each property, the strongest claim first.

use super::auxiliary;
use super::property::Property;
use super::tactics::Tactic;
use super::trusted::{Induction, Ledger, Measure, Role, Statement};
use harrop_kernel::{Error, Store};

const FIRST: Tactic = Tactic::Lasts(&[0]);
const SECOND: Tactic = Tactic::Lasts(&[1]);
const BOTH: Tactic = Tactic::Lasts(&[0, 1]);
const MIRRORED: Tactic = Tactic::Lasts(&[1, 0]);
pub(super) const DIRECTLY: Tactic = Tactic::Lasts(&[]);

/// One way to prove some statements together.
pub(super) struct Plan {
    pub measure: Measure,
    pub parts: Vec<(Statement, Tactic)>,
}

impl Plan {
    pub fn new(measure: Measure, statements: &[Statement], tactic: Tactic) -> Plan {
        Plan { measure, parts: statements.iter().map(|it| (it.clone(), tactic)).collect() }
    }

    /// For a statement with a counted context.
    pub fn by_members(statement: Statement) -> Plan {
        Plan::new(Measure::Height, &[statement], Tactic::Members)
    }

    /// `plain` may rest on the statements of the plan.
    fn and_then(mut self, plain: &Statement, tactic: Tactic) -> Plan {
        self.parts.push((Statement { rank: 1, ..plain.clone() }, tactic));
        self
    }

    /// The induction for cut once more, with the cases of the right premise first.
    pub fn mirror(Induction { statements, measure }: &Induction) -> Plan {
        let tactic = |it: &Statement| if let Role::MixAfter(_) = it.role { SECOND } else { MIRRORED };
        Plan { measure: *measure, parts: statements.iter().map(|it| (it.clone(), tactic(it))).collect() }
    }
}

pub(super) fn plans(store: &mut Store, ledger: &Ledger, property: Property) -> Result<Vec<Plan>, Error> {
    let statements = property.unproved(store, ledger)?;
    Ok(match (property, &statements[..]) {
        (_, []) => Vec::new(),
        (Property::Identity, all) => vec![Plan::new(Measure::FormulaThenHeight, all, Tactic::Forms)],
        (Property::Weakening, all) => for_weakening(all),
        (Property::Contraction, all) => {
            let together = [Measure::PreservedHeight, Measure::FormulaThenHeight].map(|it| Plan::new(it, all, FIRST));
            together.into_iter().chain(singly(Measure::FormulaThenHeight, all)).collect()
        }
        (Property::Inversion { .. }, [plain, ..]) => for_inversion(store, ledger, plain),
        (Property::Cut, [plain, ..]) => for_cut(store, ledger, plain)?,
    })
}

/// One side may hold without the other.
fn singly(measure: Measure, sides: &[Statement]) -> impl Iterator<Item = Plan> {
    sides.chunks(1).filter(|_| sides.len() > 1).map(move |side| Plan::new(measure, side, FIRST))
}

pub(super) fn for_weakening(sides: &[Statement]) -> Vec<Plan> {
    let counting = sides.iter().map(|it| Plan::by_members(Statement { counted: auxiliary::added(it), ..it.clone() }));
    let [preserving, other] = [Measure::PreservedHeight, Measure::Height].map(|it| Plan::new(it, sides, FIRST));
    [preserving].into_iter().chain(singly(Measure::PreservedHeight, sides)).chain(counting).chain([other]).collect()
}

fn for_inversion(store: &mut Store, ledger: &Ledger, plain: &Statement) -> Vec<Plan> {
    let setting = ledger.setting();
    let with_copies = auxiliary::inversions(store, setting, plain).filter(|_| auxiliary::has_contraction(setting));
    let stronger =
        [(Measure::Height, with_copies), (Measure::PreservedHeight, auxiliary::wider_inversion(store, setting, plain))];
    let stronger = stronger
        .into_iter()
        .filter_map(|(measure, it)| Some(Plan::new(measure, &[it?], FIRST).and_then(plain, DIRECTLY)));
    let own = [Measure::PreservedHeight, Measure::Height].map(|it| Plan::new(it, std::slice::from_ref(plain), FIRST));
    own.into_iter().chain(stronger).collect()
}

fn for_cut(store: &mut Store, ledger: &Ledger, plain: &Statement) -> Result<Vec<Plan>, Error> {
    const MEASURE: Measure = Measure::FormulaThenHeight;
    let setting = ledger.setting();
    let stronger = if Property::Contraction.holds(ledger) {
        let mix = auxiliary::mix(store, setting, Property::Weakening.holds(ledger))?;
        Some(Plan::new(MEASURE, &[mix], BOTH).and_then(plain, DIRECTLY))
    } else {
        // A formula whose copies cannot be merged needs no mix.
        let mixes =
            (0..setting.rules.len()).filter_map(|at| auxiliary::mix_after(store, setting, at)).collect::<Vec<_>>();
        let mixes: Vec<Statement> = mixes.into_iter().filter(|it| it.can_merge(ledger)).map(|it| it.mix).collect();
        (!mixes.is_empty()).then(|| Plan::new(MEASURE, &mixes, SECOND).and_then(plain, BOTH))
    };
    let is_plain_enough = stronger.is_none() || !auxiliary::has_contraction(setting);
    Ok(is_plain_enough
        .then(|| Plan::new(MEASURE, std::slice::from_ref(plain), BOTH))
        .into_iter()
        .chain(stronger)
        .collect())
}
