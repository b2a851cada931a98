//! Reads files.

use harrop_analysis::MAX_FILE_SIZE;
use harrop_protocol::encoding::Decoded;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// Windows's errors for a file that another program has open and does not share, or has locked.
const IN_USE: [i32; 2] = [32, 33];

pub(super) fn describe(error: io::Error) -> String {
    match error.kind() {
        _ if cfg!(windows) && error.raw_os_error().is_some_and(|code| IN_USE.contains(&code)) => {
            "another program has it open".into()
        }
        // Windows calls a name invalid that has a wildcard left in it.
        io::ErrorKind::InvalidFilename if cfg!(windows) => "there is no such file".into(),
        io::ErrorKind::NotFound => "there is no such file".into(),
        kind => kind.to_string(),
    }
}

/// `expected` is how many bytes to make room for.
pub fn read_at_most(reader: impl Read, expected: u64, most: usize) -> Result<Vec<u8>, String> {
    let too_large = || format!("it is larger than the limit of {} MiB", most >> 20);
    if expected > most as u64 {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(expected as usize + 1);
    reader.take(most as u64 + 1).read_to_end(&mut bytes).map_err(describe)?;
    if bytes.len() > most { Err(too_large()) } else { Ok(bytes) }
}

/// A device or a pipe could block or never end, so it is not even opened.
pub fn open_regular(path: &Path) -> Result<File, String> {
    match path.metadata().map_err(describe)? {
        found if found.is_file() => File::open(path).map_err(describe),
        found if found.is_dir() => Err("it is a folder".into()),
        _ => Err("it is not a regular file".into()),
    }
}

/// Reads a regular file.
pub fn read_bytes(path: &Path, most: usize) -> Result<Vec<u8>, String> {
    let file = open_regular(path)?;
    read_at_most(&file, file.metadata().map_err(describe)?.len(), most)
}

pub fn read(path: &Path) -> Result<Decoded, String> {
    Decoded::new(read_bytes(path, MAX_FILE_SIZE)?)
}

/// Reads standard input, or a descriptor that the program was given.
pub fn read_stream(stream: io::Result<impl Read>) -> Result<Decoded, String> {
    Decoded::new(read_at_most(stream.map_err(describe)?, 0, MAX_FILE_SIZE)?)
}
