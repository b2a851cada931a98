//! The commands that LaTeX has for mathematical symbols. They are the symbols' abbreviations too, and their names in ASCII.

use super::short::SPARES;

/// What a document has to load for a command.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Package {
    /// Or nothing at all.
    Amssymb,
    Stmaryrd,
}

/// Each symbol, its command without the backslash, and its package.
pub fn commands() -> impl Iterator<Item = (&'static str, &'static str, Package)> {
    let of = |table: &'static [(&str, &str)], package| table.iter().map(move |&(symbol, word)| (symbol, word, package));
    let short = SPARES.into_iter().map(|spare| (spare.unicode, spare.words[0], Package::Amssymb));
    of(STMARYRD, Package::Stmaryrd).chain(of(AMSSYMB, Package::Amssymb)).chain(short)
}

pub fn command(symbol: char) -> Option<(&'static str, Package)> {
    commands().find(|known| known.0.starts_with(symbol)).map(|(_, word, package)| (word, package))
}

/// That package calls `⅋` by a name that nobody knows, so an export defines `\parr` by it.
#[rustfmt::skip]
const STMARYRD: &[(&str, &str)] = &[
    ("⅋", "parr"), ("↤", "mapsfrom"), ("↯", "lightning"), ("⇽", "leftarrowtriangle"), ("⇾", "rightarrowtriangle"),
    ("⇿", "leftrightarrowtriangle"), ("⌽", "obar"), ("◫", "boxbar"), ("⟻", "longmapsfrom"), ("⟽", "Longmapsfrom"),
    ("⟾", "Longmapsto"), ("⤆", "Mapsfrom"), ("⤇", "Mapsto"), ("⦸", "obslash"), ("⧀", "olessthan"),
    ("⧁", "ogreaterthan"), ("⧄", "boxslash"), ("⧅", "boxbslash"), ("⧆", "boxast"), ("⧇", "boxcircle"),
    ("⧈", "boxbox"), ("⨅", "bigsqcap"), ("⨟", "fatsemi"), ("⪦", "leftslice"), ("⪧", "rightslice"),
    ("⫴", "interleave"), ("⫼", "biginterleave"), ("⫽", "sslash"), ("⫾", "talloblong"),
];

#[rustfmt::skip]
const AMSSYMB: &[(&str, &str)] = &[
    ("±", "pm"), ("×", "times"), ("÷", "div"), ("‖", "Vert"), ("†", "dagger"), ("‡", "ddagger"), ("•", "bullet"),
    ("℘", "wp"), ("℧", "mho"), ("⅁", "Game"), ("←", "leftarrow"), ("↑", "uparrow"), ("↓", "downarrow"),
    ("↕", "updownarrow"), ("↖", "nwarrow"), ("↗", "nearrow"), ("↘", "searrow"), ("↙", "swarrow"),
    ("↚", "nleftarrow"), ("↛", "nrightarrow"), ("↞", "twoheadleftarrow"), ("↠", "twoheadrightarrow"),
    ("↢", "leftarrowtail"), ("↣", "rightarrowtail"), ("↦", "mapsto"), ("↩", "hookleftarrow"),
    ("↪", "hookrightarrow"), ("↫", "looparrowleft"), ("↬", "looparrowright"), ("↭", "leftrightsquigarrow"),
    ("↮", "nleftrightarrow"), ("↰", "Lsh"), ("↱", "Rsh"), ("↶", "curvearrowleft"), ("↷", "curvearrowright"),
    ("↺", "circlearrowleft"), ("↻", "circlearrowright"), ("↼", "leftharpoonup"), ("↽", "leftharpoondown"),
    ("↾", "upharpoonright"), ("↿", "upharpoonleft"), ("⇀", "rightharpoonup"), ("⇁", "rightharpoondown"),
    ("⇂", "downharpoonright"), ("⇃", "downharpoonleft"), ("⇄", "rightleftarrows"), ("⇆", "leftrightarrows"),
    ("⇇", "leftleftarrows"), ("⇈", "upuparrows"), ("⇉", "rightrightarrows"), ("⇊", "downdownarrows"),
    ("⇋", "leftrightharpoons"), ("⇌", "rightleftharpoons"), ("⇍", "nLeftarrow"), ("⇎", "nLeftrightarrow"),
    ("⇏", "nRightarrow"), ("⇐", "Leftarrow"), ("⇑", "Uparrow"), ("⇓", "Downarrow"), ("⇔", "Leftrightarrow"),
    ("⇕", "Updownarrow"), ("⇚", "Lleftarrow"), ("⇛", "Rrightarrow"), ("⇝", "leadsto"), ("⇠", "dashleftarrow"),
    ("⇢", "dashrightarrow"), ("∁", "complement"), ("∂", "partial"), ("∄", "nexists"), ("∅", "emptyset"),
    ("∇", "nabla"), ("∈", "in"), ("∉", "notin"), ("∋", "ni"), ("∏", "prod"), ("∐", "coprod"), ("∑", "sum"),
    ("∓", "mp"), ("∔", "dotplus"), ("∖", "setminus"), ("∗", "ast"), ("∘", "circ"), ("√", "surd"), ("∝", "propto"),
    ("∞", "infty"), ("∠", "angle"), ("∡", "measuredangle"), ("∢", "sphericalangle"), ("∣", "mid"), ("∤", "nmid"),
    ("∥", "parallel"), ("∦", "nparallel"), ("∩", "cap"), ("∪", "cup"), ("∫", "int"), ("∮", "oint"),
    ("∴", "therefore"), ("∵", "because"), ("∼", "sim"), ("∽", "backsim"), ("≀", "wr"), ("≁", "nsim"),
    ("≂", "eqsim"), ("≃", "simeq"), ("≅", "cong"), ("≇", "ncong"), ("≈", "approx"), ("≊", "approxeq"),
    ("≍", "asymp"), ("≎", "Bumpeq"), ("≏", "bumpeq"), ("≐", "doteq"), ("≑", "Doteq"), ("≒", "fallingdotseq"),
    ("≓", "risingdotseq"), ("≖", "eqcirc"), ("≗", "circeq"), ("≜", "triangleq"), ("≡", "equiv"), ("≤", "leq"),
    ("≥", "geq"), ("≦", "leqq"), ("≧", "geqq"), ("≨", "lneqq"), ("≩", "gneqq"), ("≪", "ll"), ("≫", "gg"),
    ("≬", "between"), ("≮", "nless"), ("≯", "ngtr"), ("≰", "nleq"), ("≱", "ngeq"), ("≲", "lesssim"),
    ("≳", "gtrsim"), ("≶", "lessgtr"), ("≷", "gtrless"), ("≻", "succ"), ("≼", "preccurlyeq"), ("≽", "succcurlyeq"),
    ("≾", "precsim"), ("≿", "succsim"), ("⊀", "nprec"), ("⊁", "nsucc"), ("⊂", "subset"), ("⊆", "subseteq"),
    ("⊇", "supseteq"), ("⊈", "nsubseteq"), ("⊉", "nsupseteq"), ("⊊", "subsetneq"), ("⊋", "supsetneq"),
    ("⊎", "uplus"), ("⊏", "sqsubset"), ("⊐", "sqsupset"), ("⊑", "sqsubseteq"), ("⊒", "sqsupseteq"), ("⊓", "sqcap"),
    ("⊔", "sqcup"), ("⊖", "ominus"), ("⊘", "oslash"), ("⊙", "odot"), ("⊚", "circledcirc"), ("⊛", "circledast"),
    ("⊝", "circleddash"), ("⊞", "boxplus"), ("⊟", "boxminus"), ("⊠", "boxtimes"), ("⊡", "boxdot"), ("⊣", "dashv"), ("⊤", "top"), ("⊥", "bot"),
    ("⊧", "models"), ("⊨", "vDash"), ("⊩", "Vdash"), ("⊪", "Vvdash"), ("⊬", "nvdash"), ("⊭", "nvDash"),
    ("⊮", "nVdash"), ("⊯", "nVDash"), ("⊲", "lhd"), ("⊳", "rhd"), ("⊴", "unlhd"), ("⊵", "unrhd"), ("⊺", "intercal"),
    ("⊻", "veebar"), ("⊼", "barwedge"), ("⋀", "bigwedge"), ("⋁", "bigvee"), ("⋂", "bigcap"), ("⋃", "bigcup"),
    ("⋅", "cdot"), ("⋆", "star"), ("⋇", "divideontimes"), ("⋈", "bowtie"), ("⋉", "ltimes"), ("⋊", "rtimes"),
    ("⋋", "leftthreetimes"), ("⋌", "rightthreetimes"), ("⋍", "backsimeq"), ("⋎", "curlyvee"), ("⋏", "curlywedge"),
    ("⋐", "Subset"), ("⋑", "Supset"), ("⋒", "Cap"), ("⋓", "Cup"), ("⋔", "pitchfork"), ("⋖", "lessdot"),
    ("⋗", "gtrdot"), ("⋘", "lll"), ("⋙", "ggg"), ("⋚", "lesseqgtr"), ("⋛", "gtreqless"), ("⋞", "curlyeqprec"),
    ("⋟", "curlyeqsucc"), ("⋦", "lnsim"), ("⋧", "gnsim"), ("⋨", "precnsim"), ("⋩", "succnsim"),
    ("⋪", "ntriangleleft"), ("⋫", "ntriangleright"), ("⋬", "ntrianglelefteq"), ("⋭", "ntrianglerighteq"),
    ("⋮", "vdots"), ("⋯", "cdots"), ("⋱", "ddots"), ("⌢", "frown"), ("⌣", "smile"), ("▪", "centerdot"),
    ("▲", "blacktriangle"), ("▵", "vartriangle"), ("▶", "blacktriangleright"), ("▷", "triangleright"),
    ("▼", "blacktriangledown"), ("▿", "triangledown"), ("◀", "blacktriangleleft"), ("◁", "triangleleft"),
    ("★", "bigstar"), ("♠", "spadesuit"), ("♡", "heartsuit"), ("♢", "diamondsuit"), ("♣", "clubsuit"),
    ("♭", "flat"), ("♮", "natural"), ("♯", "sharp"), ("⟂", "perp"), ("⟵", "longleftarrow"), ("⟶", "longrightarrow"),
    ("⟷", "longleftrightarrow"), ("⟸", "Longleftarrow"), ("⟹", "Longrightarrow"), ("⟺", "Longleftrightarrow"),
    ("⟼", "longmapsto"), ("⧵", "smallsetminus"), ("⨀", "bigodot"), ("⨁", "bigoplus"), ("⨂", "bigotimes"),
    ("⨄", "biguplus"), ("⨆", "bigsqcup"), ("⨿", "amalg"), ("⩞", "doublebarwedge"), ("⩽", "leqslant"),
    ("⩾", "geqslant"), ("⪅", "lessapprox"), ("⪆", "gtrapprox"), ("⪇", "lneq"), ("⪈", "gneq"), ("⪉", "lnapprox"),
    ("⪊", "gnapprox"), ("⪋", "lesseqqgtr"), ("⪌", "gtreqqless"), ("⪕", "eqslantless"), ("⪖", "eqslantgtr"),
    ("⪯", "preceq"), ("⪰", "succeq"), ("⪵", "precneqq"), ("⪶", "succneqq"), ("⪷", "precapprox"),
    ("⪸", "succapprox"), ("⪹", "precnapprox"), ("⪺", "succnapprox"), ("⫅", "subseteqq"), ("⫆", "supseteqq"),
    ("⫋", "subsetneqq"), ("⫌", "supsetneqq"),
];
