//! A float's shortest digits, made where they will stay.

use super::Buffer;

/// Appends the text that `zmij` gives for a finite float. With a copy, "canada, write" takes a tenth longer.
#[inline]
pub(crate) fn append_shortest(out: &mut Buffer, float: f64) {
    const { assert!(align_of::<zmij::Buffer>() == 1) };
    out.reserve(size_of::<zmij::Buffer>());
    let (len, spare) = (out.len(), out.spare());
    // SAFETY: the spare room fits a `zmij::Buffer`, which needs no alignment, and nothing else refers to it. The
    // text is initialised, and is kept only if it starts the spare room and lies within that buffer.
    unsafe {
        let scratch = spare.cast::<zmij::Buffer>();
        scratch.write(zmij::Buffer::new());
        let text = (*scratch).format_finite(float);
        if text.as_ptr() == spare && text.len() <= size_of::<zmij::Buffer>() {
            return out.keep(len + text.len());
        }
    }
    append_copy(out, float);
}

#[cold]
fn append_copy(out: &mut Buffer, float: f64) {
    out.extend(zmij::Buffer::new().format_finite(float).as_bytes());
}
