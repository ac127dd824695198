//! How TJSON is written.
//!
//! A tag stands before its value, yet an array's tag depends on all of its elements, and may even change their
//! form. So each value is written in its usual form and leaves its [`Shape`] behind. An array merges the shapes of
//! its elements, mends its tag when it closes, and only if they disagreed rewrites its tuples and unit variants as
//! objects, at the [`Marks`] that they left.

mod array;
mod marks;
mod object;
mod shape;
mod value;

use richjson_core::__private::kernel::Buffer;
use richjson_core::__private::write::{Context, Format};

use crate::de::Identities;
use marks::Marks;
use shape::{Nestings, Shape};
use value::{Place, ValueWriter};

/// What the writer remembers from one value to the next.
#[derive(Default)]
pub struct Writing {
    /// The shape of the value that was written last.
    shape: Shape,
    nestings: Nestings,
    marks: Marks,
    /// Sets are checked when the outermost one closes.
    open_sets: usize,
    /// Scratch space for checking a set: its tag, and its members.
    tag: Buffer,
    identities: Identities,
}

impl Format for Writing {
    type Top<'a> = ValueWriter<'a>;

    #[inline]
    fn top(context: &mut Context<Self>) -> ValueWriter<'_> {
        context.format.marks = Marks::default();
        context.format.open_sets = 0;
        ValueWriter::new(context, Place::Top)
    }
}
