//! Hashes the bytes of an input as they are stored, before any decoding.

use std::io::{self, Read};
use std::path::Path;

use aks_cli::console::open_input;
use aks_schema::Digest;
use sha2::{Digest as _, Sha256};

pub(crate) struct Hashed {
    source: Box<dyn Read + Send>,
    hash: Sha256,
}

impl Hashed {
    pub(crate) fn open(path: &Path) -> io::Result<Self> {
        let (source, hash) = (open_input(path)?, Sha256::new());
        Ok(Self { source, hash })
    }

    /// Of all that has been read.
    pub(crate) fn digest(self) -> Digest {
        Digest(self.hash.finalize().into())
    }
}

impl Read for Hashed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer)?;
        self.hash.update(&buffer[..count]);
        Ok(count)
    }
}
