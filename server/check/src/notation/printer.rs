//! Lays steps out as text, in the style of the file that they go into.

use super::abbreviate::Definition;
use super::formulas::Notation;
use super::style::Style;
use crate::source::{Edit, indent_at, line_start, starts_line};
use harrop_grammar::{Span, Token, tokens};
use harrop_kernel::{Formula, Sequent, Store};
use harrop_theory::formulas::terms;

/// A block of simple steps stays on one line up to this many bytes.
const INLINE: usize = 72;

pub enum Piece {
    Text(String),
    Formula(Formula),
    /// A letter of a rule and its value, as in `A(x) := P(x)`.
    Binding(Formula, Formula),
    Arrow,
}

impl Piece {
    /// Each formula is cut short at `limit` bytes.
    pub fn joined(pieces: &[Piece], notation: &Notation, store: &Store, limit: usize) -> String {
        let mut out = String::new();
        for piece in pieces {
            match piece {
                Piece::Text(text) => out.push_str(text),
                Piece::Formula(formula) => {
                    _ = notation.write(store, *formula, limit.saturating_add(out.len()), &mut out)
                }
                &Piece::Binding(letter, value) => {
                    let (places, value) = notation.value(store, letter, value, limit);
                    out.extend([terms::name_of(store, letter), &places, " := ", &value]);
                }
                Piece::Arrow => out.push_str(notation.symbol(Token::Arrow)),
            }
        }
        out
    }
}

pub enum Line {
    Step(Vec<Piece>),
    Block(Vec<Line>),
    Have(String, Sequent, Vec<Line>),
}

impl Line {
    pub fn word(word: &str) -> Line {
        Line::Step(vec![Piece::Text(word.into())])
    }

    /// Every formula that the lines show.
    pub fn formulas(lines: &[Line]) -> Vec<Formula> {
        let mut found = Vec::new();
        lines.iter().for_each(|line| line.collect_formulas(&mut found));
        found
    }

    fn collect_formulas(&self, found: &mut Vec<Formula>) {
        match self {
            Line::Step(pieces) => {
                for piece in pieces {
                    if let Piece::Formula(formula) | Piece::Binding(_, formula) = piece {
                        found.push(*formula);
                    }
                }
            }
            Line::Block(lines) => lines.iter().for_each(|line| line.collect_formulas(found)),
            Line::Have(_, sequent, lines) => {
                found.extend(sequent.formulas());
                lines.iter().for_each(|line| line.collect_formulas(found));
            }
        }
    }
}

pub struct Printer<'a> {
    pub notation: &'a Notation<'a>,
    pub store: &'a Store,
    pub style: Style<'a>,
}

impl Printer<'_> {
    pub fn sequent(&self, sequent: &Sequent) -> String {
        self.notation.sequent(self.store, sequent, usize::MAX)
    }

    fn line(&self, line: &Line, indent: &str, out: &mut String) {
        match line {
            Line::Step(pieces) => out.push_str(&Piece::joined(pieces, self.notation, self.store, usize::MAX)),
            Line::Block(lines) => self.block(lines, indent, true, out),
            Line::Have(name, sequent, proof) => {
                out.extend(["have ", name, ": ", &self.sequent(sequent)]);
                self.write_proof(proof, indent, true, out);
            }
        }
    }

    fn block<'l>(&self, lines: impl IntoIterator<Item = &'l Line>, indent: &str, may_inline: bool, out: &mut String) {
        let (start, lines) = (out.len(), Vec::from_iter(lines));
        if may_inline && lines.iter().all(|line| matches!(line, Line::Step(_))) {
            for (at, line) in lines.iter().enumerate() {
                out.push_str(if at == 0 { "{ " } else { "; " });
                self.line(line, indent, out);
            }
            if out.len() - start <= INLINE {
                return out.push_str(" }");
            }
            out.truncate(start);
        }
        let inner = format!("{indent}{}", self.style.unit);
        out.push('{');
        for line in lines {
            out.extend([self.style.newline, &inner]);
            self.line(line, &inner, out);
        }
        out.extend([self.style.newline, indent, "}"]);
    }

    fn write_proof(&self, lines: &[Line], indent: &str, may_inline: bool, out: &mut String) {
        if let [only @ Line::Step(_)] = lines {
            out.push_str(" by ");
            self.line(only, indent, out);
        } else {
            out.push(' ');
            self.block(lines, indent, may_inline, out);
        }
    }

    /// What follows a statement whose line has this indentation: ` by STEP`, or a block.
    pub fn proof(&self, lines: &[Line], indent: &str) -> String {
        let mut out = String::new();
        self.write_proof(lines, indent, false, &mut out);
        out
    }

    /// ` by` and a block, for a derived rule.
    pub fn rule_proof(&self, lines: &[Line], indent: &str) -> String {
        format!(" by{}", self.open_block(lines, indent))
    }

    /// A blank and a block, in which each line has its own.
    pub fn open_block(&self, lines: &[Line], indent: &str) -> String {
        let mut out = String::from(" ");
        self.block(lines, indent, false, &mut out);
        out
    }

    /// The `def`s of [`super::abbreviate`], and a blank line after them.
    pub fn definitions(&self, definitions: &[Definition], indent: &str) -> String {
        let newline = self.style.newline;
        let line = |Definition { name, meaning }: &Definition| format!("def {name} := {meaning}{newline}{indent}");
        let lines: String = definitions.iter().map(line).collect();
        if lines.is_empty() { lines } else { format!("{}{newline}{newline}{indent}", lines.trim_end()) }
    }

    /// Puts `lines` in place of the step at `span`, in the declaration that starts at `start`.
    pub fn splice(&self, source: &str, start: u32, span: Span, lines: &[Line]) -> Edit {
        let indent = indent_at(source, span.start);
        let mut text = String::new();
        match Position::of(source, start, span) {
            _ if matches!(lines, [Line::Step(_)]) => self.line(&lines[0], indent, &mut text),
            Position::RuleProof => self.block(lines, indent, false, &mut text),
            Position::AfterBy(by) => {
                self.block(lines, indent_at(source, by.start), false, &mut text);
                return Edit::new(by.to(span), text);
            }
            Position::StartOfLine => {
                for (at, line) in lines.iter().enumerate() {
                    if at > 0 {
                        text.extend([self.style.newline, indent]);
                    }
                    self.line(line, indent, &mut text);
                }
            }
            Position::LastIn { braces, earlier } => {
                let earlier: Vec<Line> = earlier.into_iter().map(|step| Line::word(step.of(source))).collect();
                self.block(earlier.iter().chain(lines), indent, true, &mut text);
                return Edit::new(braces, text);
            }
            Position::AmongOthers => self.block(lines, indent, true, &mut text),
        }
        Edit::new(span, text)
    }
}

/// Where a step stands, which decides how several steps can take its place.
enum Position {
    /// After the `by` of a derived rule, which has to stay.
    RuleProof,
    AfterBy(Span),
    StartOfLine,
    /// At the end of a block on one line, whose earlier steps are simple and no holes. The span includes the braces.
    LastIn {
        braces: Span,
        earlier: Vec<Span>,
    },
    AmongOthers,
}

impl Position {
    fn of(source: &str, declaration_start: u32, step: Span) -> Position {
        let before = Span { start: declaration_start, end: step.start }.of(source);
        let words = tokens(before).filter(|(token, _)| !matches!(token, Token::Comment | Token::Newline));
        let last_two = words.fold([None, None], |[_, last], next| [last, Some(next)]);
        match last_two {
            [Some((Token::CloseBrace, _)), Some((Token::By, _))] => Position::RuleProof,
            [_, Some((Token::By, by))] => Position::AfterBy(by.shifted(declaration_start)),
            _ if starts_line(source, step.start) => Position::StartOfLine,
            _ => Position::at_end_of_block(source, declaration_start, step).unwrap_or(Position::AmongOthers),
        }
    }

    fn at_end_of_block(source: &str, declaration_start: u32, step: Span) -> Option<Position> {
        let after = source[step.end as usize..].trim_start_matches(' ').strip_prefix('}')?;
        let start = line_start(source, step.start).max(declaration_start);
        let before: Vec<(Token, Span)> = tokens(Span { start, end: step.start }.of(source)).collect();
        let is_bound = |token| matches!(token, Token::OpenBrace | Token::CloseBrace | Token::Hole);
        let open =
            before.iter().rposition(|&(token, _)| is_bound(token)).filter(|&at| before[at].0 == Token::OpenBrace)?;
        let steps = before[open + 1..].split(|&(token, _)| token == Token::Semicolon);
        let earlier = steps.filter_map(|words| Some(words.first()?.1.to(words.last()?.1).shifted(start))).collect();
        let braces = Span { start: before[open].1.start + start, end: (source.len() - after.len()) as u32 };
        Some(Position::LastIn { braces, earlier })
    }
}
