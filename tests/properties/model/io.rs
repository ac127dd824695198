//! Readers and writers that imitate sockets and pipes: they transfer data in small pieces, get interrupted, or fail.

use std::io::{self, ErrorKind, Read, Write};

use proptest::collection::vec;
use proptest::prelude::*;

/// The kind of the I/O error that [`Broken`] returns.
pub const BROKEN: ErrorKind = ErrorKind::ConnectionReset;

/// Wraps a reader or writer, and limits each call to the next size in a repeating list. A size of 0 makes the call fail
/// with `ErrorKind::Interrupted`.
pub struct Chunked<T> {
    pub inner: T,
    sizes: Vec<usize>,
}

impl<T> Chunked<T> {
    pub fn new(inner: T, sizes: &[usize]) -> Self {
        Self { inner, sizes: sizes.to_vec() }
    }

    fn next_size(&mut self, wanted: usize) -> io::Result<usize> {
        self.sizes.rotate_left(1);
        match self.sizes[0] {
            0 => Err(ErrorKind::Interrupted.into()),
            size => Ok(size.min(wanted)),
        }
    }
}

/// Generates the sizes for a [`Chunked`]. At least one is not 0, so that the transfer makes progress.
pub fn piece_sizes() -> impl Strategy<Value = Vec<usize>> {
    let mixed = (vec(0..5usize, 0..4), 1..200usize).prop_map(|(sizes, last)| [sizes, vec![last]].concat());
    prop_oneof![Just(vec![1]), Just(vec![1, 0]), mixed]
}

impl<R: Read> Read for Chunked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let size = self.next_size(buffer.len())?;
        self.inner.read(&mut buffer[..size])
    }
}

impl<W: Write> Write for Chunked<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let size = self.next_size(bytes.len())?;
        self.inner.write(&bytes[..size])
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}

/// A broken connection. Every read fails, and writes fail after `room` more bytes have been accepted.
#[derive(Default)]
pub struct Broken {
    pub room: usize,
}

impl Read for Broken {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(BROKEN.into())
    }
}

impl Write for Broken {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let taken = bytes.len().min(self.room);
        self.room -= taken;
        if taken == 0 { Err(BROKEN.into()) } else { Ok(taken) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
