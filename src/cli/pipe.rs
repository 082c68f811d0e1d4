//! I/O adapters for `find`: one limits the memory that buffered output takes, and one prints matches without delay.

use std::io::{self, Read, Write};

/// Buffers output in memory. Writes fail once it holds more than `limit` bytes.
pub struct CappedBuffer {
    pub bytes: Vec<u8>,
    pub limit: usize,
}

impl Write for CappedBuffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.bytes.len() > self.limit { Err(io::ErrorKind::StorageFull.into()) } else { self.bytes.write(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Pairs a reader with a writer that is flushed before each read, so that matches in a slow pipe appear at once.
pub struct FlushOnRead<R, W>(std::cell::RefCell<(R, W)>);

impl<R, W> FlushOnRead<R, W> {
    pub fn new(reader: R, writer: W) -> Self {
        Self((reader, writer).into())
    }
}

impl<R: Read, W: Write> Read for &FlushOnRead<R, W> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (reader, writer) = &mut *self.0.borrow_mut();
        // If the flush fails, signal the end of the input so that the search stops. An error returned from here would
        // be taken for a read error, so it is left for the next write to report.
        if writer.flush().is_err() { Ok(0) } else { reader.read(buffer) }
    }
}

impl<R, W: Write> Write for &FlushOnRead<R, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().1.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.borrow_mut().1.flush()
    }
}
