//! Unpacks the sources of a zip file into memory. Nothing is written to a disk, and no size that it states is believed.

use super::submission::{Kind, MAX_BYTES, Unpacked, confined, kind_of};
use crate::files;
use std::io::{Cursor, Read, Seek};
use std::path::{Path, PathBuf};
use zip::ZipArchive;

/// The bytes of all the sources in an archive on the disk, and in one within that.
const MAX_SOURCES: usize = 256 << 20;
const MAX_INNER_SOURCES: usize = 8 << 20;

/// The size of an archive within an archive. Those cannot be compressed much, so all of them may have this many times the size of the outer one.
const MAX_INNER: usize = 64 << 20;
const MAX_RATIO: usize = 20;

#[derive(Default)]
pub(super) struct Contents {
    pub sources: Unpacked,
    pub archives: Vec<(PathBuf, Result<Contents, String>)>,
    /// The files that are neither.
    pub others: Vec<PathBuf>,
}

pub(super) fn unpack(path: &Path) -> Result<Contents, String> {
    let file = files::open_regular(path)?;
    let size = file.metadata().map_or(0, |found| found.len() as usize);
    read(std::io::BufReader::new(file), MAX_SOURCES, size.saturating_mul(MAX_RATIO).saturating_add(MAX_INNER))
}

/// With no room for archives, those within are not opened.
fn read(reader: impl Read + Seek, mut room: usize, mut room_for_archives: usize) -> Result<Contents, String> {
    let damaged = |error| format!("it is not a zip file that can be read ({error})");
    let mut archive = ZipArchive::new(reader).map_err(damaged)?;
    let (mut contents, opens_archives) = (Contents::default(), room_for_archives > 0);
    for at in 0..archive.len() {
        let name = archive.name_for_index(at).and_then(Result::ok).map_or_else(|| format!("entry {at}"), String::from);
        let path =
            confined(&name).unwrap_or_else(|| name.replace(['/', '\\'], "_").trim_start_matches(['.', '_']).into());
        let mut bytes = |most: usize, room: &mut usize| {
            let entry = archive.by_index(at).map_err(|error| format!("it cannot be unpacked ({error})"))?;
            if entry.is_symlink() {
                return Err("it is a link".into());
            } else if *room < most {
                return Err("its archive unpacks to too much".into());
            }
            let bytes = files::read_at_most(entry, 0, most);
            *room -= bytes.as_ref().map_or(most, Vec::len);
            bytes
        };
        match kind_of(&path) {
            _ if name.ends_with(['/', '\\']) || path.iter().any(|part| kind_of(part.as_ref()) == Kind::Litter) => {}
            Kind::Source => _ = contents.sources.insert(path, bytes(MAX_BYTES, &mut room)),
            Kind::Archive if opens_archives => {
                let inner = bytes(MAX_INNER, &mut room_for_archives)
                    .and_then(|bytes| read(Cursor::new(bytes), MAX_INNER_SOURCES, 0));
                let size = inner.iter().flat_map(|inner| inner.sources.values().flatten()).map(Vec::len).sum();
                let fits =
                    room.checked_sub(size).map(|left| room = left).ok_or("its archive unpacks to too much".into());
                contents.archives.push((path, fits.and(inner)));
            }
            _ => contents.others.push(path),
        }
    }
    Ok(contents)
}
