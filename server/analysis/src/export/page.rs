//! How much room sequents and trees take in print. Widths are estimates, in points at a size of 10 pt.

use crate::drawing::figure::Node;
use harrop_grammar::spares::{SPARES, command, parts};
use harrop_grammar::{Token, Word, words};

/// The widest tree. At 8 pt it fits the text of LaTeX's `article`, which is 345 pt wide.
pub const TREE: f32 = 390.0;

/// The most lines that a page has room for, with the gaps between inferences.
const LINES: usize = 40;

/// The longest line of a sequent, and of a rule's name.
pub const SEQUENT: f32 = 290.0;
pub const LABEL: f32 = 80.0;

/// What bussproofs puts between two premises, and what a line and the gap before its label add to a sequent.
pub const GAP: f32 = 26.0;
const OVERHANG: f32 = 8.0;

/// The name of a subtree, with the gap after it.
const NAME: f32 = 42.0;
pub const NAMES_IN_ROW: usize = 7;

fn letter_width(c: char) -> f32 {
    match c {
        '\'' | 'i' | 'l' | 't' => 3.6,
        'm' | 'w' => 8.8,
        'M' | 'W' => 10.8,
        'A'..='Z' => 8.5,
        _ if c.is_ascii() => 5.1,
        '\u{300}'..='\u{36F}' => 0.0,
        '₀'..='ₜ' => 4.6,
        '\u{80}'..='\u{17F}' | 'Α'..='ϵ' | 'А'..='я' | 'ᴬ'..='ᵪ' | 'ℂ'..='ℸ' | '𝐀'..='𝟿' => 8.5,
        // It may have to be written as its code point.
        _ => 46.0,
    }
}

/// By how much a spare connective may be wider than the built-in one that it binds like.
fn excess(written: &str) -> f32 {
    let Some((symbol, index)) = parts(written) else { return 0.0 };
    let is_long =
        |word: &str| ["long", "Long", "dash", "big", "lll", "ggg"].iter().any(|start| word.starts_with(start));
    let own = match command(symbol) {
        _ if symbol.is_ascii() || SPARES.iter().any(|short| short.unicode.starts_with(symbol)) => 0.0,
        Some((word, _)) if is_long(word) => 10.0,
        Some(_) => 2.5,
        None => letter_width(symbol),
    };
    own + index.chars().map(letter_width).sum::<f32>()
}

/// A name's letter or a whole symbol, at whose start a line may be broken.
struct Piece {
    start: usize,
    width: f32,
    /// The lower, the better a place for a break.
    badness: usize,
}

fn pieces(text: &str) -> Vec<Piece> {
    const IN_NAME: usize = usize::MAX;
    let mut pieces = Vec::new();
    let mut depth = 0usize;
    let mut last = Token::End;
    for (word, span) in words(text) {
        let token = word.like();
        let (width, rank) = match token {
            Token::Arrow | Token::Assign => (16.0, Some(0)),
            Token::Imp | Token::Iff => (16.0, Some(2)),
            Token::And | Token::Or => (11.5, Some(3)),
            Token::Equals => (13.5, Some(3)),
            Token::Plus => (12.5, None),
            Token::Not | Token::Box | Token::Dia | Token::Top | Token::Bot | Token::Power => (7.8, None),
            _ => (4.5, None),
        };
        let width = width + if let Word::Spare(_) = word { excess(span.of(text)) } else { 0.0 };
        let badness = if last == Token::Comma { Some(1) } else { rank }.map_or(IN_NAME - 1, |rank| 4 * depth + rank);
        let start = span.start as usize;
        if matches!(word, Word::Plain(Token::Name | Token::Power)) || token.is_keyword() {
            let letter = |(at, c)| Piece {
                start: start + at,
                width: letter_width(c),
                badness: if at == 0 { badness } else { IN_NAME },
            };
            pieces.extend(span.of(text).char_indices().map(letter));
        } else {
            pieces.push(Piece { start, width, badness: if token == Token::Power { IN_NAME } else { badness } });
        }
        depth =
            (depth + usize::from(token == Token::OpenParen)).saturating_sub(usize::from(token == Token::CloseParen));
        last = token;
    }
    pieces
}

pub fn width(text: &str) -> f32 {
    pieces(text).iter().map(|piece| piece.width).sum()
}

/// A text in lines of at most this width. Each is broken at the outermost symbol that leaves it a third full.
pub fn lines(text: &str, most: f32) -> Vec<&str> {
    let pieces = pieces(text);
    let mut starts = vec![0];
    let mut rest = &pieces[..];
    loop {
        let fitting = |most: f32| {
            let sums = rest.iter().scan(0.0, |sum, piece| Some(*sum + piece.width).inspect(|&next| *sum = next));
            sums.take_while(|&sum| sum <= most).count().max(1)
        };
        let full = fitting(most);
        let places = (fitting(most / 3.0)..=full).rev().filter(|_| full < rest.len());
        let Some(at) = places.min_by_key(|&at| rest[at].badness) else { break };
        starts.push(rest[at].start);
        rest = &rest[at..];
    }
    starts.push(text.len());
    starts.windows(2).map(|pair| text[pair[0]..pair[1]].trim()).collect()
}

/// The size of a tree, and where in it the conclusion starts and ends.
#[derive(Clone, Copy)]
pub struct Extent {
    pub width: f32,
    pub lines: usize,
    pub start: f32,
    pub end: f32,
}

impl Extent {
    fn of_text(text: &str, most: f32) -> Extent {
        let lines = lines(text, most);
        let width = lines.iter().map(|line| width(line)).fold(0.0, f32::max);
        Extent { width, lines: lines.len(), start: 0.0, end: width }
    }

    /// A sequent without its proof.
    pub fn of_sequent(sequent: &str) -> Extent {
        Extent::of_text(sequent, SEQUENT)
    }

    /// The names of subtrees, in rows.
    pub fn of_names(count: usize) -> Extent {
        let width = NAME * count.min(NAMES_IN_ROW) as f32;
        Extent { width, lines: count.div_ceil(NAMES_IN_ROW), start: 0.0, end: width }
    }

    /// The conclusion is centred under the conclusions of the premises, and not under their whole trees.
    pub fn of_inference(premises: &[Extent], node: &Node) -> Extent {
        let own = Extent::of_sequent(&node.sequent);
        let above = premises.iter().copied().reduce(Extent::beside).unwrap_or(Extent { lines: 0, ..own });
        let start = (above.start + above.end - own.width) / 2.0;
        let shift = (-start).max(0.0);
        let label_end = above.end.max(start + own.width) + OVERHANG + Extent::of_text(&node.rule, LABEL).width;
        Extent {
            width: shift + above.width.max(label_end),
            lines: above.lines + own.lines,
            start: shift + start,
            end: shift + start + own.width,
        }
    }

    pub fn fits_page(self) -> bool {
        self.width <= TREE && self.lines <= LINES
    }

    fn beside(self, next: Extent) -> Extent {
        let offset = self.width + GAP;
        Extent {
            width: offset + next.width,
            lines: self.lines.max(next.lines),
            start: self.start,
            end: offset + next.end,
        }
    }
}
