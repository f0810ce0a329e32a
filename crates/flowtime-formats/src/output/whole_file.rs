//! Writing a file whole or not at all.

use std::io::{self, BufWriter, Write};
use std::path::Path;

/// Fills `path` through `write`. An existing file is replaced only once the new one is complete.
pub fn write_whole(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut out = BufWriter::new(tempfile::NamedTempFile::new_in(folder)?);
    write(&mut out)?;
    out.into_inner()?.persist(path)?;
    Ok(())
}
