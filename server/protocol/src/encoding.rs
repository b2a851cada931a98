//! Reads text in the encodings that people save it in, and writes it back the same way.

use harrop_analysis::Text;

const MARK: char = '\u{FEFF}';

#[derive(Clone, Copy, PartialEq, Eq)]
enum Encoding {
    Utf8,
    /// UTF-16 or UTF-32, by the bytes in a unit.
    Wide {
        width: usize,
        is_big_endian: bool,
    },
}

pub struct Decoded {
    /// Without a byte-order mark. Bytes that are not UTF-8 stand as U+FFFD, which a comment may hold.
    pub text: Text,
    encoding: Encoding,
    has_mark: bool,
    /// The bytes behind each U+FFFD, if any were not valid.
    originals: Vec<Vec<u8>>,
}

/// A byte-order mark settles it. Otherwise ASCII characters, which every file has, show by their zeros.
fn detect(bytes: &[u8]) -> Encoding {
    let wide = |width, is_big_endian| Encoding::Wide { width, is_big_endian };
    let start = &bytes[..bytes.len().min(4096)];
    let zeros = |offset: usize| start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [1..=0x7F, 0, 0, 0, 1..=0x7F, 0, 0, 0, ..] => wide(4, false),
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=0x7F, 0, 0, 0, 1..=0x7F, ..] => wide(4, true),
        [0xFF, 0xFE, ..] => wide(2, false),
        [0xFE, 0xFF, ..] => wide(2, true),
        _ if zeros(0).abs_diff(zeros(1)) * 10 > start.len() && bytes.len().is_multiple_of(2) => {
            wide(2, zeros(0) > zeros(1))
        }
        _ => Encoding::Utf8,
    }
}

fn decode_wide(bytes: &[u8], width: usize, is_big_endian: bool) -> Option<String> {
    let join = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
    let units = bytes
        .chunks(width)
        .map(|unit| if is_big_endian { unit.iter().fold(0, join) } else { unit.iter().rev().fold(0, join) });
    match width {
        _ if !bytes.len().is_multiple_of(width) => None,
        2 => char::decode_utf16(units.map(|unit| unit as u16)).map(Result::ok).collect(),
        _ => units.map(char::from_u32).collect(),
    }
}

impl Decoded {
    pub fn new(bytes: Vec<u8>) -> Result<Decoded, String> {
        let encoding = detect(&bytes);
        let mut originals = Vec::new();
        let mut text = match encoding {
            Encoding::Utf8 => String::from_utf8(bytes).unwrap_or_else(|invalid| {
                for chunk in invalid.as_bytes().utf8_chunks() {
                    originals.extend(
                        chunk.valid().matches(char::REPLACEMENT_CHARACTER).map(|found| found.as_bytes().to_vec()),
                    );
                    originals.extend((!chunk.invalid().is_empty()).then(|| chunk.invalid().to_vec()));
                }
                String::from_utf8_lossy(invalid.as_bytes()).into()
            }),
            Encoding::Wide { width, is_big_endian } => {
                let damaged = || format!("it looks like UTF-{} but is damaged; save it as UTF-8", 8 * width);
                decode_wide(&bytes, width, is_big_endian).ok_or_else(damaged)?
            }
        };
        let has_mark = text.starts_with(MARK);
        if has_mark {
            text.remove(0);
        }
        Ok(Decoded { text: text.into(), encoding, has_mark, originals })
    }

    /// The bytes of a new text for this file. What could not be decoded goes back unchanged.
    pub fn encode(&self, text: &str) -> Result<Vec<u8>, String> {
        let text = if self.has_mark { format!("{MARK}{text}") } else { text.into() };
        let Encoding::Wide { width, is_big_endian } = self.encoding else { return self.restore(text) };
        let units: Vec<u32> = if width == 2 {
            text.encode_utf16().map(u32::from).collect()
        } else {
            text.chars().map(u32::from).collect()
        };
        let bytes =
            |unit: u32| (0..width).map(move |at| (unit >> (8 * if is_big_endian { width - 1 - at } else { at })) as u8);
        Ok(units.into_iter().flat_map(bytes).collect())
    }

    fn restore(&self, text: String) -> Result<Vec<u8>, String> {
        if self.originals.is_empty() {
            return Ok(text.into_bytes());
        }
        let parts: Vec<&str> = text.split(char::REPLACEMENT_CHARACTER).collect();
        if parts.len() != self.originals.len() + 1 {
            return Err("the change would touch bytes that are not UTF-8; save the file as UTF-8 first".into());
        }
        let gaps = self.originals.iter().map(Vec::as_slice).chain([&[][..]]);
        Ok(parts.iter().zip(gaps).flat_map(|(part, gap)| [part.as_bytes(), gap]).collect::<Vec<_>>().concat())
    }
}
