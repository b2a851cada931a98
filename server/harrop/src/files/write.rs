//! Rewrites a file. It keeps its owner, its group, its permissions and its links, and a failure loses nothing.
//!
//! The new text is first written whole to a spare file. That is renamed over the old one if it can be made just like it,
//! which on Windows it cannot. Otherwise the old one is overwritten, and restored if that fails.

use super::disk::describe;
use super::names::real;
use std::fs::{File, Metadata};
use std::io::{self, Read, Seek, Write};
use std::path::Path;
use tempfile::NamedTempFile;

/// How many bytes of a file's name go into that of its spare.
const MAX_NAME: usize = 200;

/// The new text is first written whole to a spare file. That takes the old one's place in one step if it can be
/// just like it, and is otherwise the safeguard while the old one is overwritten.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), String> {
    let target = real(path);
    let mut file = open_for_writing(&target).map_err(describe)?;
    // If the program is killed, the spare stays, and its name has to tell its owner what it is.
    let name = target.file_name().unwrap_or_default().to_string_lossy();
    let prefix = format!("{}.harrop-new-", &name[..name.floor_char_boundary(MAX_NAME)]);
    let beside = NamedTempFile::with_prefix_in(&prefix, target.parent().unwrap_or(Path::new(".")));
    let is_beside = beside.is_ok();
    let mut spare = beside.or_else(|_| NamedTempFile::with_prefix(&prefix)).map_err(describe)?;
    spare.write_all(bytes).and_then(|()| spare.as_file().sync_all()).map_err(describe)?;
    if is_beside && file.metadata().and_then(|old| make_alike(spare.as_file(), &old)).is_ok() {
        // A file that is mounted on its own cannot be replaced.
        match spare.persist(&target) {
            Ok(_) => return Ok(()),
            Err(failure) => spare = failure.file,
        }
    }
    let mut old = Vec::new();
    file.read_to_end(&mut old).map_err(describe)?;
    overwrite(&mut file, bytes).map_err(|error| match overwrite(&mut file, &old) {
        Ok(()) => describe(error),
        Err(_) => {
            spare.disable_cleanup(true);
            format!("{}; the whole new text is in `{}`", describe(error), spare.path().display())
        }
    })
}

/// A privileged user could write to a read-only file, but it was made so for a reason.
fn open_for_writing(path: &Path) -> io::Result<File> {
    if path.metadata()?.permissions().readonly() {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    File::options().read(true).write(true).open(path)
}

#[cfg(unix)]
fn make_alike(new: &File, old: &Metadata) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    if old.nlink() > 1 {
        return Err(io::ErrorKind::Unsupported.into());
    }
    fchown(new, Some(old.uid()), Some(old.gid()))?;
    new.set_permissions(old.permissions())
}

/// On Windows a new file would lack the old one's access list and links, and cannot replace one that anybody has open.
#[cfg(not(unix))]
fn make_alike(_: &File, _: &Metadata) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

/// The file is cut only at the end, so the room for its old text is still there if this fails.
fn overwrite(file: &mut File, bytes: &[u8]) -> io::Result<()> {
    file.rewind()?;
    file.write_all(bytes)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}
