//! The two promises: a program written against a release keeps working, and what it stored can be read.
//!
//! Each release has a folder of programs here, and one of files in `tests/fixtures` that its own code wrote.
//! **Neither is ever edited.** If one of these tests fails, mend the library. A new release gets new folders.

// Later lints may object to an old program, and a formatter to its layout.
#[allow(clippy::all, deprecated, unused_must_use)]
#[rustfmt::skip]
mod r9aefe23;
#[allow(clippy::all, deprecated, unused_must_use)]
#[rustfmt::skip]
mod rb7724cc;
