//! Reads a checkpoint, and replaces it so that the file is always a whole one.

use alloc::string::ToString;
use alloc::vec::Vec;
use core::time::Duration;
use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use same_file::Handle;

use super::{CheckpointError, Identity, format};
use crate::drive::replace::{beside, follow_links, replace_through, unused_beside};
use crate::drive::tasks::Clock;

/// A search goes on through a passing fault of the disk, but stops when so many writes in a row have failed.
const MOST_FAILURES: u32 = 3;

fn failure(error: io::Error) -> CheckpointError {
    CheckpointError::Io { kind: error.kind(), message: error.to_string() }
}

/// Keeps other searches from a checkpoint. The operating system releases it if the process dies.
struct Lock(PathBuf, File);

impl Lock {
    fn take(path: PathBuf) -> Result<Self, CheckpointError> {
        Self::of(File::options().create(true).append(true).open(&path).map_err(failure)?, path)
    }

    /// Locks `file`, which was opened at `path`.
    fn of(file: File, path: PathBuf) -> Result<Self, CheckpointError> {
        // Some file systems of clusters have no locks, and must do without.
        let is_held = matches!(file.try_lock(), Err(TryLockError::WouldBlock));
        // A search that ended since the file was opened has removed it, and another may hold a new one.
        let is_stale = match (file.try_clone().and_then(Handle::from_file), Handle::from_path(&path)) {
            (Ok(locked), Ok(named)) => locked != named,
            _ => !path.exists(),
        };
        if is_held || is_stale { Err(CheckpointError::InUse) } else { Ok(Self(path, file)) }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        // A file that stays behind stops nobody. One with anything in it is somebody's own.
        if self.1.metadata().is_ok_and(|file| file.len() == 0) {
            let _ = fs::remove_file(&self.0);
        }
    }
}

fn read(path: &Path, magic: [u8; 8]) -> Result<Option<Vec<u8>>, CheckpointError> {
    let length = match fs::metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        Err(error) => return Err(failure(error)),
        Ok(metadata) => metadata.len(),
    };
    // A file that was named by mistake may be huge.
    let (mut file, mut bytes) = (File::open(path).map_err(failure)?, Vec::new());
    (&mut file).take(format::HEAD as u64).read_to_end(&mut bytes).map_err(failure)?;
    format::check_head(magic, &bytes, length)?;
    file.read_to_end(&mut bytes).map_err(failure)?;
    Ok(Some(bytes))
}

/// Where the next checkpoint is written. What a crash has left at the usual place is removed, and any other file
/// there is left alone.
fn partial_beside(path: &Path) -> PathBuf {
    let (partial, mut start) = (beside(path, ".partial"), Vec::new());
    if partial.is_file() {
        let is_read = File::open(&partial).and_then(|file| file.take(8).read_to_end(&mut start)).is_ok();
        // After a crash, the part of a file that did not reach the disk may read as zeros.
        let is_ours = |magic: [u8; 8]| magic.starts_with(&start);
        if is_read && ![format::MAGIC, format::OPTIMISATION, [0; 8]].into_iter().any(is_ours) {
            return unused_beside(path);
        }
    }
    let _ = fs::remove_file(&partial);
    partial
}

/// Keeps one checkpoint file up to date. No other search may use it meanwhile.
pub(crate) struct Saver {
    path: PathBuf,
    identity: Identity,
    interval: Duration,
    /// Runs from the end of the last write, so that a slow disk cannot take all of the time.
    clock: Clock,
    /// The work of the file's search. The same work means the same search.
    pub saved: Option<u64>,
    prepared: Option<(Vec<u8>, u64)>,
    /// Why the last write failed, if it did, and how many in a row have.
    error: Option<CheckpointError>,
    failures: u32,
    _lock: Lock,
}

impl Saver {
    /// Takes charge of a file, and returns its bytes if it exists.
    pub fn open(
        (path, interval): (&Path, Duration),
        magic: [u8; 8],
        identity: Identity,
    ) -> Result<(Self, Option<Vec<u8>>), CheckpointError> {
        let path = follow_links(path).map_err(failure)?;
        if fs::metadata(&path).is_ok_and(|metadata| !metadata.is_file()) {
            return Err(CheckpointError::NotACheckpoint);
        }
        let (_lock, bytes, clock) =
            (Lock::take(beside(&path, ".lock"))?, read(&path, magic)?, Clock::start());
        Ok((
            Self {
                path,
                identity,
                interval,
                clock,
                saved: None,
                prepared: None,
                error: None,
                failures: 0,
                _lock,
            },
            bytes,
        ))
    }

    pub fn is_due(&self) -> bool {
        self.clock.elapsed() >= self.interval
    }

    /// Makes the bytes of the next write, for a search that has done so much work, unless the file has them already.
    pub fn prepare(&mut self, work: u64, encode: &dyn Fn(&Identity) -> Vec<u8>) {
        if self.saved != Some(work) {
            self.prepared = Some((encode(&self.identity), work));
        }
    }

    /// Writes what was prepared, if anything was. Tells whether the search should go on.
    pub fn write_prepared(&mut self) -> bool {
        if let Some((bytes, work)) = self.prepared.take() {
            self.error =
                replace_through(&self.path, &partial_beside(&self.path), &bytes).map_err(failure).err();
            (self.saved, self.failures) =
                if self.error.is_none() { (Some(work), 0) } else { (self.saved, self.failures + 1) };
            self.clock = Clock::start();
        }
        self.failures < MOST_FAILURES
    }

    /// Brings the file up to date now.
    pub fn save(&mut self, work: u64, encode: &dyn Fn(&Identity) -> Vec<u8>) -> Result<(), CheckpointError> {
        self.prepare(work, encode);
        self.write_prepared();
        self.error.clone().map_or(Ok(()), Err)
    }
}

#[test]
fn a_lock_file_that_was_replaced_after_it_was_opened_is_not_taken() {
    let path = std::env::temp_dir().join(alloc::format!("newton-{}.lock", std::process::id()));
    let (first, opened) = (Lock::take(path.clone()).unwrap(), File::open(&path).unwrap());
    drop(first);
    let _second = Lock::take(path.clone()).unwrap();
    assert_eq!(Lock::of(opened, path).err(), Some(CheckpointError::InUse));
}
