//! Makes each code block of the README and the manual a doctest. The docs of the macros include the rest.

#[doc = include_str!("../README.md")]
mod readme {}
#[doc = include_str!("../docs/guide/embedded.md")]
mod embedded {}
#[doc = include_str!("../docs/guide/long-searches.md")]
mod long_searches {}
#[doc = include_str!("../docs/internals/methods.md")]
mod methods {}
#[doc = include_str!("../docs/guide/optimisation.md")]
mod optimisation {}
#[cfg(all(feature = "plot", feature = "serde"))]
#[doc = include_str!("../docs/reference/results.md")]
mod results {}
#[doc = include_str!("../docs/guide/troubleshooting.md")]
mod troubleshooting {}
#[doc = include_str!("../docs/guide/tutorial.md")]
mod tutorial {}
