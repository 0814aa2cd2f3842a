//! The names of variables and parameters, as messages print them.

use core::fmt::{self, Display, Formatter};

use super::Declaration;

/// A variable or a parameter, or one element of it. It prints as in the source: `x` or `x[2][0]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Name(Text);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Text {
    Static(Label<'static>),
    /// A name may outlive its model, and is `Copy`. So it holds its text, cut short and padded with zeros.
    #[cfg(feature = "model")]
    Copied([u8; 55]),
}

impl Name {
    /// The name of an element of `declarations`. `of_type` is the same list, if that outlives the system.
    #[doc(hidden)]
    pub fn of(
        of_type: Option<&'static [Declaration<'static>]>,
        #[cfg_attr(not(feature = "model"), expect(unused_variables))] declarations: &[Declaration<'_>],
        element: usize,
    ) -> Self {
        #[cfg(feature = "model")]
        if of_type.is_none() {
            let (mut text, mut bytes) = (alloc::format!("{}", Label::of(declarations, element)), [0; 55]);
            if text.len() > bytes.len() {
                while text.len() + '…'.len_utf8() > bytes.len() {
                    text.pop();
                }
                text.push('…');
            }
            bytes[..text.len()].copy_from_slice(text.as_bytes());
            return Self(Text::Copied(bytes));
        }
        Self(Text::Static(Label::of(of_type.unwrap_or_default(), element)))
    }
}

impl Display for Name {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Text::Static(label) => label.fmt(f),
            #[cfg(feature = "model")]
            Text::Copied(bytes) => {
                f.write_str(str::from_utf8(bytes).unwrap_or_default().trim_end_matches('\0'))
            }
        }
    }
}

/// A [`Name`] that borrows from its system.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label<'a> {
    declaration: Declaration<'a>,
    offset: usize,
}

impl<'a> Label<'a> {
    /// The name of an element of `declarations`.
    pub fn of(declarations: &[Declaration<'a>], element: usize) -> Self {
        let is_begun = |each: &Declaration<'_>| each.first as usize <= element;
        // A model may have thousands of names, and firmware has no room for a binary search.
        let end = if cfg!(feature = "model") { declarations.partition_point(is_begun) } else { usize::MAX };
        let unnamed = Declaration { name: "", shape: &[], first: 0 };
        let begun = declarations.get(..end).unwrap_or(declarations);
        let declaration = begun.iter().copied().rfind(is_begun).unwrap_or(unnamed);
        Self { declaration, offset: element - declaration.first as usize }
    }
}

impl Display for Label<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Declaration { name, shape, .. } = self.declaration;
        f.write_str(name)?;
        for (axis, &length) in shape.iter().enumerate() {
            let stride: usize = shape[axis + 1..].iter().map(|&entry| Declaration::length(entry)).product();
            match self.offset / stride % Declaration::length(length) {
                part if length == Declaration::PARTS => f.write_str(if part == 0 { ".re" } else { ".im" })?,
                index => write!(f, "[{index}]")?,
            }
        }
        Ok(())
    }
}
