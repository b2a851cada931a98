//! The formats in which a proof, a countermodel or a table of rules is exported.

use harrop_analysis::export::{self, Frame};
use harrop_analysis::{Control, Module};
use serde::Deserialize;

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub enum Format {
    /// A certificate in primitive rules
    Json,
    /// bussproofs trees, or a table
    Latex,
    /// A picture
    Svg,
    /// A countermodel, as LaTeX gives it too
    Tikz,
    /// The proofs of the structural properties of a calculus, in LaTeX
    Appendix,
}

#[derive(Clone, Copy, Deserialize)]
pub struct Request {
    pub format: Format,
    /// Without a caption or a preamble.
    #[serde(default)]
    pub bare: bool,
}

impl From<Format> for Request {
    fn from(format: Format) -> Request {
        Request { format, bare: false }
    }
}

impl Format {
    pub fn render(self, module: &Module, name: &str, control: &Control) -> Result<String, String> {
        Request::from(self).render(module, name, control)
    }
}

impl Request {
    pub fn render(self, module: &Module, name: &str, control: &Control) -> Result<String, String> {
        let frame = if self.bare { Frame::Bare } else { Frame::Whole };
        match self.format {
            Format::Json => {
                Ok(serde_json::to_string(&export::certificate(module, name, control)?).unwrap_or_default() + "\n")
            }
            Format::Appendix => export::appendix(module, name, control),
            Format::Svg => export::framed_svg(module, name, frame, control),
            Format::Latex => export::framed_latex(module, name, frame, control),
            Format::Tikz => export::framed_latex(module, name, frame, control).and_then(|text| {
                match export::is_refutation(module, name) {
                    true => Ok(text),
                    false => Err("only the model of a `refute` is drawn in TikZ; export this as LaTeX".into()),
                }
            }),
        }
    }
}
