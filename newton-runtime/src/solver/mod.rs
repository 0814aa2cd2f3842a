//! The options of a search, and the calls that start one.

mod branch;
mod certify;
#[cfg(feature = "alloc")]
mod contract;
#[cfg(feature = "std")]
mod digits;
mod generic;
mod in_place;
#[cfg(feature = "alloc")]
mod limits;
#[cfg(feature = "alloc")]
mod optimise;
#[cfg(feature = "alloc")]
mod options;
#[cfg(feature = "alloc")]
mod run;
#[cfg(feature = "alloc")]
mod solve;
#[cfg(feature = "alloc")]
mod strategy;
mod workspace;

pub use branch::{Branch, Unfollowed};
pub use certify::{Uncertified, certify};
#[cfg(feature = "std")]
pub use digits::NoDigits;
pub use generic::{Certifiable, Lets, Solvable, System, Variables};
#[cfg(feature = "alloc")]
pub(crate) use options::Options;
#[cfg(feature = "alloc")]
pub use solve::Event;
pub use workspace::{Flow, Workspace};

use crate::arithmetic::{Backend, Interval};
use crate::context::{Settings, Splitting};
use crate::drive::{Error, check};

/// A system and the options with which to solve it. `system.solver()` makes one.
///
/// ```
/// let system = newton::system! { var x in [-9, 9]; x^2 == 2; };
/// let report = system.solver().tolerance(1e-12).restrict(|of| of.x = newton::Interval::new(0.0, 9.0)).solve();
/// assert_eq!(report.count(), Some(1));
/// ```
#[must_use = "a solver does nothing until it is asked to solve"]
pub struct Solver<'a, S: Solvable> {
    pub(crate) system: &'a S,
    settings: Settings<'a>,
    tolerances: Option<S::Values<f64>>,
    within: Option<S::Values<Interval>>,
    /// The length of a box given to `within`, if it was wrong.
    misfit: Option<usize>,
    backend: Option<Backend>,
    #[cfg(feature = "alloc")]
    pub(crate) options: Options<'a>,
}

impl<S: Solvable> Clone for Solver<'_, S> {
    fn clone(&self) -> Self {
        Self {
            #[cfg(feature = "alloc")]
            options: self.options.clone(),
            tolerances: self.tolerances.clone(),
            within: self.within.clone(),
            ..*self
        }
    }
}

impl<S: Solvable> core::fmt::Debug for Solver<'_, S> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Solver")
            .field("tolerance", &self.settings.tolerance)
            .field("relative_tolerance", &self.settings.relative_tolerance)
            .field("tolerances", &self.tolerances)
            .field("within", &self.within)
            .field("backend", &self.backend)
            .finish_non_exhaustive()
    }
}

impl<'a, S: Solvable> Solver<'a, S> {
    /// A solver with the default options.
    pub fn new(system: &'a S) -> Self {
        Self {
            system,
            settings: Settings::DEFAULT,
            tolerances: None,
            within: None,
            misfit: None,
            backend: None,
            #[cfg(feature = "alloc")]
            options: Options::default(),
        }
    }

    /// How narrow a box must be in each variable; `1e-8` by default. Where floats are farther apart than
    /// that, a box is as tight as they allow. A proved root is narrowed further, to about six leading
    /// digits, if it is small.
    pub fn tolerance(mut self, width: f64) -> Self {
        self.settings.tolerance = width;
        self
    }

    /// A box is also narrow enough in a variable when its width is this share of the variable's size;
    /// 0 by default.
    pub fn relative_tolerance(mut self, share: f64) -> Self {
        self.settings.relative_tolerance = share;
        self
    }

    /// Gives variables tolerances of their own. `set` gets each variable as a field, which holds its
    /// tolerance so far: `.tolerances(|of| of.x = 1e-15)`.
    pub fn tolerances(mut self, set: impl FnOnce(&mut S::Fields<f64>)) -> Self {
        let handle = self.system.handle();
        let so_far = self.tolerances.take().unwrap_or_else(|| S::filled(handle, self.settings.tolerance));
        let mut named = S::fields(handle, so_far.as_ref());
        set(&mut named);
        self.tolerances = Some(S::values(&named));
        self
    }

    /// Searches only the part of the domain that lies in a box, which has one interval for each variable in
    /// the order of declaration: an array, a solution or a pending box. Its faces count as bounds, so a
    /// root on one is a solution. Each further call narrows the domain again.
    pub fn within(mut self, domain: impl AsRef<[Interval]>) -> Self {
        let domain = domain.as_ref();
        let within = self.within.get_or_insert(S::filled(self.system.handle(), Interval::ENTIRE));
        within.as_mut().iter_mut().zip(domain).for_each(|(kept, &part)| *kept = kept.intersect(part));
        self.misfit = self.misfit.or((domain.len() != self.variables()).then_some(domain.len()));
        self
    }

    /// [`within`](Self::within), by name. `set` gets each variable as a field, which holds the whole line:
    /// `.restrict(|of| of.x = Interval::new(0.0, 1.0))`.
    pub fn restrict(self, set: impl FnOnce(&mut S::Fields<Interval>)) -> Self {
        let handle = self.system.handle();
        let mut named = S::fields(handle, S::filled(handle, Interval::ENTIRE).as_ref());
        set(&mut named);
        self.within(S::values(&named))
    }

    /// How to choose the variable to split. Each strategy has a rule of its own by default.
    pub fn splitting(mut self, rule: Splitting) -> Self {
        self.settings.splitting = Some(rule);
        self
    }

    /// Forces a back end. By default the best that the processor has is taken. The published strategies
    /// ignore it.
    pub fn backend(mut self, backend: Backend) -> Self {
        self.backend = Some(backend);
        self
    }

    #[inline(always)]
    fn variables(&self) -> usize {
        S::signature_of(self.system.handle()).variables
    }

    /// The options as a search reads them, once they and the parameters are checked.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn checked(&self) -> Result<(Settings<'_>, Backend), Error> {
        let settings = Settings {
            tolerances: self.tolerances.as_ref().map_or(&[], AsRef::as_ref),
            within: self.within.as_ref().map_or(&[], AsRef::as_ref),
            ..self.settings
        };
        if let Some(given) = self.misfit {
            return Err(Error::Dimension { given, variables: self.variables() });
        }
        check(S::STATIC_SIGNATURE, self.system, &settings)?;
        Ok((settings, self.backend.unwrap_or_else(Backend::best)))
    }
}
