//! Pictures of two variables, as SVG: the boxes of a report, and the search that led to them.

mod axis;
mod curves;
mod draw;
mod trace;

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use std::path::Path;

use crate::arithmetic::Interval;
use crate::context::Status;
use crate::drive::Error;
use crate::report::{Report, Scene};
use crate::solver::{Solvable, Solver};
use crate::strategy::{Engine, Recipe, with_engine};
use crate::system::{Label, Name, Naming};
use curves::Curves;

/// The projection of a box on the plane of the picture.
type Projection = [Interval; 2];

/// What a shape stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Kind {
    /// A box that pruning narrowed. What was left of it is drawn later, on top.
    Narrowed,
    /// A box of which pruning left nothing.
    Excluded,
    /// A box that was searched after the record of steps was full.
    Unrecorded,
    Cut,
    Pending,
    Reported(Status),
}

/// A picture of two variables. [`Report::plot`] and [`Solver::plot_search`] make one.
#[derive(Clone, Debug, PartialEq)]
#[must_use = "a plot does nothing until it is saved"]
pub struct Plot {
    variables: [usize; 2],
    labels: [String; 2],
    /// In the order in which they were added.
    shapes: Vec<(Kind, Projection)>,
    curves: Option<Curves>,
    title: String,
    size: (u32, u32),
    view: Projection,
}

/// One line of text that XML can hold. XML forbids most control characters, U+FFFE and U+FFFF, even as escapes;
/// `plotters` escapes the markup.
fn one_line(text: &str) -> String {
    let spaced =
        text.chars().map(|letter| if letter.is_control() && letter.is_whitespace() { ' ' } else { letter });
    spaced.filter(|&letter| !letter.is_control() && !matches!(letter, '\u{fffe}' | '\u{ffff}')).collect()
}

impl Plot {
    fn new<S: Naming>(handle: &S::Handle, labels: [&str; 2]) -> Result<Self, Error> {
        let (signature, of_type) = (S::signature_of(handle), S::STATIC_SIGNATURE.map(|it| it.names));
        let find = |label: &str| {
            let is_meant = |&variable: &usize| Label::of(signature.names, variable).to_string() == label;
            (0..signature.variables).find(is_meant).ok_or_else(|| {
                let firsts = signature
                    .names
                    .iter()
                    .map(|each| Name::of(of_type, signature.names, each.first as usize));
                Error::Variable { name: label.into(), examples: firsts.take(8).collect() }
            })
        };
        Ok(Self {
            variables: [find(labels[0])?, find(labels[1])?],
            labels: labels.map(one_line),
            shapes: Vec::new(),
            curves: None,
            title: String::new(),
            size: (720, 560),
            view: [Interval::ENTIRE; 2],
        })
    }

    fn add_curves<S: Naming>(&mut self, handle: &S::Handle, scene: Option<Scene>) {
        self.curves = scene.and_then(|scene| Curves::of::<S>(handle, scene, self.variables));
    }

    fn add_boxes<'a>(&mut self, boxes: impl Iterator<Item = (Status, &'a [Interval])>) {
        let variables = self.variables;
        self.shapes.extend(boxes.map(|(status, cell)| (Kind::Reported(status), variables.map(|k| cell[k]))));
    }

    fn add_entries<'a>(&mut self, kind: Kind, entries: impl Iterator<Item = crate::search::Entry<'a>>) {
        let variables = self.variables;
        self.shapes.extend(entries.map(|entry| (kind, variables.map(|k| entry.interval(k)))));
    }

    /// Puts a title above the picture, on one line. Characters that an SVG file cannot hold are left out.
    pub fn title(mut self, title: &str) -> Self {
        self.title = one_line(title);
        self
    }

    /// The size in pixels; 720 by 560 by default. Each side is kept from 320 to 10,000.
    pub fn size(mut self, width: u32, height: u32) -> Self {
        self.size = (width.clamp(320, 10_000), height.clamp(320, 10_000));
        self
    }

    /// The part of the plane to show. An end that is infinite, as all are by default, is chosen to fit the
    /// boxes.
    pub fn view(mut self, horizontal: Interval, vertical: Interval) -> Self {
        self.view = [horizontal, vertical];
        self
    }

    /// The picture as the text of an SVG file.
    #[must_use]
    pub fn to_svg(&self) -> String {
        let mut svg = String::new();
        draw::draw(self, &mut svg).expect("drawing into a string cannot fail");
        svg
    }

    /// Writes the picture to an SVG file.
    ///
    /// # Errors
    ///
    /// If the file cannot be written. An earlier file is then left as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> std::io::Result<()> {
        crate::drive::replace::write_whole(path.as_ref(), self.to_svg().as_bytes())
    }
}

impl<S: Naming> Report<S> {
    /// A picture of all boxes, in the plane of two variables. They are named as a report prints them: `"x"`,
    /// `"q[2]"`.
    ///
    /// A system in two variables has each equation's curve under its boxes. For one in a single variable, name
    /// that twice: the picture is the graph of each equation's left side less its right.
    ///
    /// # Errors
    ///
    /// If the system has no variable of such a name.
    pub fn plot(&self, horizontal: &str, vertical: &str) -> Result<Plot, Error> {
        let mut plot = Plot::new::<S>(&self.handle, [horizontal, vertical])?;
        plot.add_curves::<S>(&self.handle, self.record.scene.clone());
        plot.add_entries(Kind::Pending, self.record.pending());
        plot.add_boxes(self.record.boxes().iter());
        Ok(plot)
    }
}

impl<S: Solvable> Solver<'_, S> {
    /// Solves, and gives a picture of the pruning and splitting, under the boxes that they led to. The steps
    /// of the first few thousand boxes are shown.
    ///
    /// It searches from the start and on this thread, and heeds the limits on time, work, boxes and memory.
    ///
    /// # Errors
    ///
    /// If the system has no variable of such a name, or a parameter or an option is bad.
    pub fn plot_search(&self, horizontal: &str, vertical: &str) -> Result<Plot, Error> {
        let ((settings, backend), mut plot) =
            (self.checked()?, Plot::new::<S>(self.system.handle(), [horizontal, vertical])?);
        let mut search = |engine: Engine<'_>| {
            plot.add_curves::<S>(self.system.handle(), Scene::of(engine));
            trace::search(engine, &self.options, &mut plot);
        };
        with_engine(self.system, backend, Recipe::Allocating(self.options.method), &settings, &mut search)
            .ok_or(Error::Backend { backend })?;
        Ok(plot)
    }
}
