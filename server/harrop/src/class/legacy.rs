//! Reads a submission in whatever encoding it has. It is never written back, so a wrong guess loses nothing.

use encoding_rs::{BIG5, EUC_JP, EUC_KR, Encoding, GB18030, MACINTOSH, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};
use harrop_analysis::{Spelling, Text, Token, Word, words};
use harrop_protocol::encoding::Decoded;
use std::cmp::Reverse;

/// Those that have `¬`, or more of the connectives, or the letters of names.
const ENCODINGS: [&Encoding; 8] = [WINDOWS_1252, MACINTOSH, WINDOWS_1251, SHIFT_JIS, EUC_JP, GB18030, BIG5, EUC_KR];

/// How many words of a reading are looked at.
const SAMPLE: usize = 20_000;

/// Bytes that are no Unicode get the reading with the fewest unknown characters, and then the most connectives.
pub fn decode(bytes: Vec<u8>) -> Result<Text, String> {
    let text = Decoded::new(bytes.clone())?.text;
    if !text.contains(char::REPLACEMENT_CHARACTER) || oddness(&text).0 == 0 {
        return Ok(text);
    }
    let readings = ENCODINGS.iter().filter_map(|it| it.decode_without_bom_handling_and_without_replacement(&bytes));
    let readings = [text.clone()].into_iter().chain(readings.map(|reading| Text::from(&*reading)));
    Ok(readings.min_by_key(|reading| oddness(reading)).unwrap_or(text))
}

fn oddness(text: &str) -> (usize, Reverse<usize>) {
    let count = |test: fn(Token) -> bool| {
        words(text).take(SAMPLE).filter(|it| matches!(it.0, Word::Plain(token) if test(token))).count()
    };
    (count(|token| token == Token::Unknown), Reverse(count(|token| Spelling::Ascii.symbol(token).is_some())))
}
