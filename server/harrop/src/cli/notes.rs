//! The `harrop` blocks of a Markdown file, as one text.
//!
//! All else is blanked out byte for byte, so a place in that text is the same place in the Markdown.

use harrop_analysis::{Diagnostic, Span};
use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag, TagEnd};
use std::collections::BTreeSet;
use std::path::Path;

pub fn is_markdown(path: &Path) -> bool {
    path.extension().is_some_and(|end| end.eq_ignore_ascii_case("md") || end.eq_ignore_ascii_case("markdown"))
}

pub struct Notes {
    pub code: String,
    /// Those that are marked to fail.
    failing: Vec<Failing>,
    pub blocks: usize,
}

struct Failing {
    span: Span,
    /// Its first line.
    fence: Span,
    /// Without any, each failure will do.
    codes: BTreeSet<String>,
}

impl Notes {
    pub fn new(markdown: &str) -> Notes {
        let mut code: Vec<u8> =
            markdown.bytes().map(|byte| if matches!(byte, b'\n' | b'\r') { byte } else { b' ' }).collect();
        let (mut failing, mut blocks, mut is_inside) = (Vec::new(), 0, false);
        let with_line_feeds =
            markdown.split("\r\n").map(|part| part.replace('\r', "\n")).collect::<Vec<_>>().join("\r\n");
        for (event, range) in Parser::new(&with_line_feeds).into_offset_iter() {
            match event {
                Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) => {
                    let mut words = info.split([' ', '\t', '{', '}']).filter(|word| !word.is_empty());
                    is_inside =
                        words.next().is_some_and(|word| word.trim_start_matches('.').eq_ignore_ascii_case("harrop"));
                    blocks += usize::from(is_inside);
                    let fence =
                        markdown[range.clone()].find(['\n', '\r']).map_or(range.end, |length| range.start + length);
                    let (span, fence) = (Span::new(range.start, range.end), Span::new(range.start, fence));
                    failing.extend(words.filter(|_| is_inside).find_map(expected_codes).map(|codes| Failing {
                        span,
                        fence,
                        codes,
                    }));
                }
                Event::Text(_) if is_inside => code[range.clone()].copy_from_slice(&markdown.as_bytes()[range]),
                Event::End(TagEnd::CodeBlock) => is_inside = false,
                _ => {}
            }
        }
        Notes { code: String::from_utf8_lossy(&code).into(), failing, blocks }
    }

    /// Drops the failures that are expected, and adds an error for each that has not come.
    pub fn expected(&self, mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let mut unmet = Vec::new();
        for Failing { span, fence, codes } in &self.failing {
            let is_own = |found: &Diagnostic| found.is_failure() && span.touches(found.span.start);
            let is_expected =
                |found: &mut Diagnostic| is_own(found) && (codes.is_empty() || codes.contains(found.code));
            let met: BTreeSet<&str> = diagnostics.extract_if(.., is_expected).map(|found| found.code).collect();
            let message = match codes.iter().find(|code| !met.contains(code.as_str())) {
                Some(code) => format!("this block is marked to fail with `{code}`, and does not"),
                None if met.is_empty() => "this block is marked to fail, and checks".into(),
                None => continue,
            };
            unmet.push(Diagnostic::error("expected-failure", *fence, message));
        }
        diagnostics.extend(unmet);
        diagnostics.sort_by_key(|found| found.span.start);
        diagnostics
    }
}

/// Those of `fails=hole,unsolved`, and none for `fails` alone.
fn expected_codes(word: &str) -> Option<BTreeSet<String>> {
    let codes = if word == "fails" { "" } else { word.strip_prefix("fails=")? };
    Some(codes.trim_matches('"').split(',').filter(|code| !code.is_empty()).map(String::from).collect())
}
