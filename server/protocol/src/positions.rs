//! Between byte offsets and lines and columns. Lines end at LF, CRLF or CR, as in LSP.

use harrop_analysis::{Edit, Span};
use lsp_types::{Position, Range};
use ropey::Rope;

/// What a column counts.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum Unit {
    Utf8,
    #[default]
    Utf16,
    Character,
}

/// A text with its lines. Cloning it is cheap.
#[derive(Clone)]
pub struct Lines {
    pub rope: Rope,
    unit: Unit,
}

impl Lines {
    pub fn new(text: &str, unit: Unit) -> Lines {
        Lines { rope: Rope::from_str(text), unit }
    }

    fn units_before(&self, character: usize) -> usize {
        match self.unit {
            Unit::Utf8 => self.rope.char_to_byte(character),
            Unit::Utf16 => self.rope.char_to_utf16_cu(character),
            Unit::Character => character,
        }
    }

    /// The characters of a line, without its line break.
    pub fn line(&self, line: usize) -> std::ops::Range<usize> {
        let start = self.rope.line_to_char(line);
        let text = self.rope.line(line);
        let ending = text.chars_at(text.len_chars()).reversed().take_while(|c| matches!(c, '\n' | '\r')).count();
        start..start + text.len_chars() - ending
    }

    /// A position past the end of its line or of the text means that end; one inside a character, its start.
    fn character(&self, position: Position) -> usize {
        if position.line as usize >= self.rope.len_lines() {
            return self.rope.len_chars();
        }
        let line = self.line(position.line as usize);
        let units = (self.units_before(line.start) + position.character as usize).min(self.units_before(line.end));
        match self.unit {
            Unit::Utf8 => self.rope.byte_to_char(units),
            Unit::Utf16 => self.rope.utf16_cu_to_char(units),
            Unit::Character => units,
        }
    }

    pub fn offset(&self, position: Position) -> u32 {
        self.rope.char_to_byte(self.character(position)) as u32
    }

    pub fn span(&self, range: Range) -> Span {
        let a = self.offset(range.start);
        let b = self.offset(range.end);
        Span { start: a.min(b), end: a.max(b) }
    }

    pub fn position(&self, offset: u32) -> Position {
        let character = self.rope.byte_to_char((offset as usize).min(self.rope.len_bytes()));
        let line = self.rope.char_to_line(character);
        Position::new(
            line as u32,
            (self.units_before(character) - self.units_before(self.rope.line_to_char(line))) as u32,
        )
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    /// The text after edits, which are in its order.
    pub fn after(&self, edits: &[Edit]) -> Lines {
        let mut rope = self.rope.clone();
        for Edit { span, text } in edits.iter().rev() {
            let [start, end] = [span.start, span.end].map(|offset| self.rope.byte_to_char(offset as usize));
            rope.remove(start..end);
            rope.insert(start, text);
        }
        Lines { rope, unit: self.unit }
    }

    pub fn replace(&mut self, range: Option<Range>, text: &str) {
        let Some(range) = range else { return self.rope = Rope::from_str(text) };
        let a = self.character(range.start);
        let b = self.character(range.end);
        self.rope.remove(a.min(b)..a.max(b));
        self.rope.insert(a.min(b), text);
    }
}

/// Gives the lines and characters of ascending offsets, for less than it costs to build [`Lines`].
pub struct Walk<'a> {
    text: &'a str,
    offset: usize,
    position: Position,
}

impl<'a> Walk<'a> {
    pub fn new(text: &'a str) -> Self {
        Walk { text, offset: 0, position: Position::default() }
    }

    pub fn to(&mut self, offset: u32) -> Position {
        if (offset as usize) < self.offset {
            *self = Walk::new(self.text);
        }
        let rest = &self.text[self.offset..];
        let length = offset as usize - self.offset;
        let lines = ropey::str_utils::byte_to_line_idx(rest, length);
        let passed = &rest[..length];
        let last = passed.rsplit(['\n', '\r']).next().unwrap_or_default();
        let before = if lines == 0 { self.position.character } else { 0 };
        self.position = Position::new(self.position.line + lines as u32, before + last.chars().count() as u32);
        self.offset += length;
        self.position
    }
}
