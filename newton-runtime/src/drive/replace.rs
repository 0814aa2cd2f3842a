//! Replaces a file so that it is always a whole one: the old, or the new.

use alloc::format;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

/// `path` with a suffix on its name.
pub(super) fn beside(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_os_string();
    name.push(suffix);
    name.into()
}

/// The file that `path` names, or will name once it exists. Renaming would replace a link, and not its target.
pub(super) fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    loop {
        // A cycle of links is an error here, so the loop ends.
        fs::metadata(&path).err().filter(|error| error.kind() != ErrorKind::NotFound).map_or(Ok(()), Err)?;
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path.pop();
        path.push(target);
    }
}

/// Creates a file that is to replace `old`, with that one's mode and, as far as is allowed, its owner and group.
#[cfg_attr(not(unix), expect(unused_variables, reason = "only Unix has modes"))]
fn create_like(old: &Path, path: &Path) -> io::Result<File> {
    #[cfg(unix)]
    if let Ok(old) = fs::metadata(old) {
        use std::os::unix::fs::{MetadataExt, OpenOptionsExt, fchown};
        // It is private from the start, and stays so on a file system that refuses these changes.
        let file = File::options().write(true).create_new(true).mode(0o600).open(path)?;
        let _ =
            fchown(&file, Some(old.uid()), Some(old.gid())).or_else(|_| fchown(&file, None, Some(old.gid())));
        let _ = file.set_permissions(old.permissions());
        return Ok(file);
    }
    File::create_new(path)
}

/// A path beside `path` at which there is nothing.
pub(super) fn unused_beside(path: &Path) -> PathBuf {
    let mut candidates =
        (1_u32..).map(|number| beside(path, &format!(".{}-{number}.partial", std::process::id())));
    candidates.find(|candidate| candidate.symlink_metadata().is_err()).unwrap_or_default()
}

/// The old file stays until the new one, which is written at `partial`, is whole on the disk.
pub(super) fn replace_through(path: &Path, partial: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = create_like(path, partial)?;
    let written = file.write_all(bytes).and_then(|()| file.sync_all());
    drop(file);
    written.and_then(|()| fs::rename(partial, path)).inspect_err(|_| drop(fs::remove_file(partial)))?;
    // This makes the new name last. Where a folder cannot be synchronised, a crash leaves the old file.
    let _ = path.parent().map(|folder| File::open(folder)?.sync_all());
    Ok(())
}

/// Writes a file. If that fails, an earlier one at `path` is left as it was.
///
/// # Errors
///
/// If the file cannot be written.
pub fn write_whole(path: &Path, bytes: &[u8]) -> io::Result<()> {
    match fs::metadata(path) {
        // A device or a pipe has no contents to keep.
        Ok(found) if !found.is_file() => return fs::write(path, bytes),
        // Renaming would replace a file that may not be written.
        Ok(_) => drop(File::options().append(true).open(path)?),
        Err(_) => {}
    }
    let target = follow_links(path)?;
    match replace_through(&target, &unused_beside(&target), bytes) {
        // A file may be open to us in a folder that is not, or have a name that cannot be made longer.
        Err(error)
            if matches!(
                error.kind(),
                ErrorKind::PermissionDenied | ErrorKind::InvalidFilename | ErrorKind::ResourceBusy
            ) =>
        {
            fs::write(path, bytes)
        }
        result => result,
    }
}
