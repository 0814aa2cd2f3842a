//! A report as a table: a row for each box, or, where those would be too long, a column for each.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt::{self, Display, Formatter};

use super::digits::{Digits, Ends};
use super::paint::Paint;
use super::{Record, verdict};
use crate::context::Status;
use crate::system::{Declaration, Label};

/// An abridged table shows about so many boxes, and so many variables.
const MOST_SHOWN: usize = 20;
/// The length of a line, unless the format gives a width.
const LINE: usize = 110;
const GAP: &str = "  ";

/// A report that is ready to print.
pub(super) struct Table<'a> {
    pub record: &'a Record,
    pub names: &'a [Declaration<'a>],
    pub paint: Paint,
}

fn length(text: &str) -> usize {
    text.chars().count()
}

/// Pads numbers so that their points stand one below the other. Pairs of ends are aligned on the right.
fn align(numbers: &[String]) -> Vec<String> {
    let point = |text: &str| text.find(['.', 'e']).unwrap_or(text.len());
    let plain = numbers.iter().filter(|text| !text.starts_with('['));
    let before = plain.clone().map(|text| point(text)).max().unwrap_or(0);
    let after = plain.map(|text| text.len() - point(text)).max().unwrap_or(0);
    let width = numbers.iter().map(String::len).max().unwrap_or(0).max(before + after);
    let pad = |text: &String| {
        let behind = if text.starts_with('[') { 0 } else { after - (text.len() - point(text)) };
        [" ".repeat(width - behind - text.len()), text.clone(), " ".repeat(behind)].concat()
    };
    numbers.iter().map(pad).collect()
}

/// The first and the last of some indices, at most `most` in all.
fn both_ends(all: impl Iterator<Item = usize> + Clone, most: usize) -> impl Iterator<Item = usize> {
    let count = all.clone().count();
    all.enumerate()
        .filter(move |&(k, _)| k < most.div_ceil(2) || count - k <= most / 2)
        .map(|(_, index)| index)
}

/// Texts of one length: some headings, and then an entry for each row.
struct Column(Vec<String>, usize);

impl Column {
    fn new(texts: impl IntoIterator<Item = String>, to_the_right: bool) -> Self {
        let texts: Vec<String> = texts.into_iter().collect();
        let width = texts.iter().map(|text| length(text)).max().unwrap_or(0);
        let pad = |text: String| {
            let spare = " ".repeat(width - length(&text));
            if to_the_right { spare + &text } else { text + &spare }
        };
        Self(texts.into_iter().map(pad).collect(), width)
    }
}

impl Table<'_> {
    /// The boxes to show. Those of which least is proved are left out first.
    fn selection(&self, most: usize) -> Vec<usize> {
        let labels = &self.record.boxes().labels;
        let of = |status: Status| (0..labels.len()).filter(move |&index| labels[index] == status);
        let mut shown = Vec::new();
        for status in [Status::Unique, Status::Exists, Status::Inner, Status::Borderline, Status::Unknown] {
            shown.extend(both_ends(of(status), most - shown.len()));
        }
        crate::context::sort::sort(&mut shown, &|a, b| a.cmp(&b));
        shown
    }

    fn name(&self, variable: usize) -> String {
        Label::of(self.names, variable).to_string()
    }

    fn status(&self, index: usize) -> Status {
        self.record.boxes().labels[index]
    }

    fn numbers(&self, f: &Formatter<'_>, places: impl Iterator<Item = (usize, usize)>) -> Vec<String> {
        let digits = |(index, variable): (usize, usize)| {
            let x = self.record.boxes().get(index)[variable];
            // Digits would look like a solution.
            match self.status(index) {
                Status::Unknown => Ends(x, f.precision()).to_string(),
                _ => Digits(x, f.precision()).to_string(),
            }
        };
        align(&places.map(digits).collect::<Vec<_>>())
    }

    /// A row for each box, if that fits in a line.
    fn by_rows(&self, f: &Formatter<'_>, shown: &[usize], line: usize) -> Option<Vec<Column>> {
        let column = |heading: &str, entries: Vec<String>, to_the_right| {
            Column::new([heading.into()].into_iter().chain(entries), to_the_right)
        };
        let mut columns = vec![
            column("#", shown.iter().map(|index| format!("{}", index + 1)).collect(), true),
            column("status", shown.iter().map(|&index| format!("{:?}", self.status(index))).collect(), false),
        ];
        let mut used = columns[0].1 + GAP.len() + columns[1].1;
        for variable in 0..self.record.boxes().dimension {
            let numbers = self.numbers(f, shown.iter().map(|&index| (index, variable)));
            columns.push(column(&self.name(variable), numbers, true));
            used += GAP.len() + columns[2 + variable].1;
            if used > line {
                return None;
            }
        }
        columns.iter_mut().for_each(|column| column.0[0] = self.paint.heading(&column.0[0]));
        for (text, &index) in columns[1].0[1..].iter_mut().zip(shown) {
            *text = self.paint.status(self.status(index), text);
        }
        Some(columns)
    }

    /// A column for each box, in blocks that fit in a line. Abridged, there is one block, in which the proved
    /// boxes come first.
    fn write_by_columns(
        &self,
        f: &mut Formatter<'_>,
        shown: &[usize],
        line: usize,
        most: usize,
    ) -> fmt::Result {
        let boxes = self.record.boxes();
        let variables: Vec<usize> = both_ends(0..boxes.dimension, most).collect();
        let column = |f: &Formatter<'_>, index: usize| {
            let headings = [format!("{}", index + 1), format!("{:?}", self.status(index))];
            let numbers = self.numbers(f, variables.iter().map(|&variable| (index, variable)));
            let mut column = Column::new(headings.into_iter().chain(numbers), true);
            column.0[1] = self.paint.status(self.status(index), &column.0[1]);
            column
        };
        let (mut order, mut written) = (shown.to_vec(), 0);
        if !f.alternate() {
            let key =
                |index: usize| (self.status(index) != Status::Unique, !self.status(index).is_proved(), index);
            crate::context::sort::sort(&mut order, &|a, b| key(a).cmp(&key(b)));
        }
        let mut left = &order[..];
        while !left.is_empty() {
            let names =
                ["#".into(), "status".into()].into_iter().chain(variables.iter().map(|&k| self.name(k)));
            let mut columns = vec![Column::new(names, false)];
            columns[0].0.iter_mut().for_each(|text| *text = self.paint.heading(text));
            let mut used = columns[0].1;
            for &index in left {
                let next = column(f, index);
                used += GAP.len() + next.1;
                if used > line && columns.len() > 1 {
                    break;
                }
                columns.push(next);
            }
            write_columns(f, &columns, &variables)?;
            left = &left[columns.len() - 1..];
            written += columns.len() - 1;
            match boxes.count() - written {
                0 => {}
                _ if f.alternate() => f.write_str("\n")?,
                1 => return writeln!(f, "... 1 more box"),
                more => return writeln!(f, "... {more} more boxes"),
            }
        }
        Ok(())
    }
}

/// Writes columns side by side. Below the headings are the rows of these `indices`, and a line for each gap.
fn write_columns(f: &mut Formatter<'_>, columns: &[Column], indices: &[usize]) -> fmt::Result {
    let headings = columns[0].0.len() - indices.len();
    for row in 0..columns[0].0.len() {
        if let Some(place) = row.checked_sub(headings)
            && let skipped @ 1.. = indices[place] - place.checked_sub(1).map_or(0, |last| indices[last] + 1)
        {
            writeln!(f, "... {skipped} more")?;
        }
        let texts: Vec<&str> = columns.iter().map(|column| column.0[row].as_str()).collect();
        writeln!(f, "{}", texts.join(GAP).trim_end())?;
    }
    Ok(())
}

impl Display for Table<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (most, line) = (if f.alternate() { usize::MAX } else { MOST_SHOWN }, f.width().unwrap_or(LINE));
        let shown = self.selection(most);
        match self.by_rows(f, &shown, line) {
            _ if shown.is_empty() => {}
            Some(columns) => {
                let after = self.record.boxes().count() - 1 - shown[shown.len() - 1];
                write_columns(f, &columns, &shown)?;
                if after > 0 {
                    writeln!(f, "... {after} more")?;
                }
            }
            None => self.write_by_columns(f, &shown, line, most)?,
        }
        verdict::write(f, self.record, self.paint)
    }
}
