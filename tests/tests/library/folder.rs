//! A checkpoint directory for one test, and its files as `docs/checkpoint-format.md` describes them.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::fs;
use std::path::{Path, PathBuf};

use aks_prover::{Error, Options};
use aks_schema::Digest;
use serde_json::Value;
use sha2::{Digest as _, Sha256};
use tempfile::TempDir;

use crate::support::{on_threads, prove_until};

pub(crate) struct Folder(TempDir);

impl Folder {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self) -> &Path {
        self.0.path()
    }

    /// The same options, saving here.
    pub(crate) fn with(&self, options: &Options) -> Options {
        let mut options = options.clone();
        options.checkpoint = Some(self.path().into());
        options
    }

    /// Leaves the work of a run on one thread that was cancelled at this share of its congruences.
    pub(crate) fn interrupt(&self, n: impl Display + Send, options: &Options, share: f64) {
        let options = self.with(options);
        let (result, _) = on_threads(1, || prove_until(n, &options, |heard| heard.reached(share)));
        assert!(matches!(result, Err(Error::Cancelled)), "{result:?}");
    }

    pub(crate) fn files(&self) -> BTreeMap<PathBuf, Vec<u8>> {
        files_in(self.path())
    }

    /// The one file with this extension.
    pub(crate) fn only(&self, extension: &str) -> PathBuf {
        let mut paths = self.named(extension);
        assert_eq!(paths.len(), 1, "{paths:?}");
        paths.remove(0)
    }

    pub(crate) fn named(&self, extension: &str) -> Vec<PathBuf> {
        let paths = self.files().into_keys();
        paths
            .filter(|path| path.extension().is_some_and(|found| found == extension))
            .collect()
    }

    /// A new directory with the same files as this one, or as a frozen one.
    pub(crate) fn copy_of(directory: &Path) -> Self {
        let copy = Self::new();
        for (path, bytes) in files_in(directory) {
            let path = copy.path().join(path.strip_prefix(directory).unwrap());
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, bytes).unwrap();
        }
        copy
    }
}

fn files_in(directory: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let list = |path: &Path| fs::read_dir(path).unwrap().map(|e| e.unwrap().path());
    list(directory)
        .filter(|path| path.is_dir())
        .flat_map(|folder| list(&folder))
        .map(|path| (path.clone(), fs::read(path).unwrap()))
        .collect()
}

pub(crate) fn sha256(bytes: impl AsRef<[u8]>) -> String {
    Digest(Sha256::digest(bytes).into()).to_string()
}

/// A file's bytes, with the right checksum.
pub(crate) fn seal(version: &str, header: &Value, body: &[u8]) -> Vec<u8> {
    let rest = [format!("{header}\n").as_bytes(), body].concat();
    let first = format!("{version} sha256={}\n", sha256(&rest));
    [first.as_bytes(), &rest].concat()
}

/// Changes a file's header or body, and mends its checksum.
pub(crate) fn reseal(bytes: &mut Vec<u8>, change: impl FnOnce(&mut Value, &mut Vec<u8>)) {
    let parts: Vec<&[u8]> = bytes.splitn(3, |&byte| byte == b'\n').collect();
    let (mut header, mut body) = (serde_json::from_slice(parts[1]).unwrap(), parts[2].to_vec());
    let version = parts[0].split(|&byte| byte == b' ').next().unwrap();
    change(&mut header, &mut body);
    *bytes = seal(str::from_utf8(version).unwrap(), &header, &body);
}

pub(crate) fn edit(path: &Path, change: impl FnOnce(&mut Vec<u8>)) {
    let mut bytes = fs::read(path).unwrap();
    change(&mut bytes);
    fs::write(path, bytes).unwrap();
}
