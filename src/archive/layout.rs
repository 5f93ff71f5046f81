//! Where things lie in a bag that chadless makes. docs/archive.md describes it.

pub(super) const VERSION: u32 = 1;
/// Holds the version in `bag-info.txt`.
pub(super) const VERSION_LABEL: &str = "Chadless-Layout";

pub(super) const DECLARED: &str = "BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n";

pub(super) const ORIGINALS: &str = "data/originals";
pub(super) const PROVENANCE: &str = "data/provenance.json";
pub(super) const CATALOGUE: &str = "data/catalogue.csv";
pub(super) const INDEX: &str = "data/index.html";
pub(super) const SHEET: &str = "data/sheet.csv";

pub(super) const READING: &str = "reading.json";
pub(super) const HEX_DUMP: &str = "dump.hex";
pub(super) const RAW_DUMP: &str = "dump.bin";
pub(super) const TRANSCRIPT: &str = "text.transcript";
pub(super) const TEXT: &str = "text.txt";
pub(super) const CHECK: &str = "check.txt";
pub(super) const OUTPUT: &str = "output.txt";
pub(super) const PUNCHED: &str = "punched.hex";
pub(super) const RUN_LOG: &str = "run.txt";

/// Ends the name of the folder in which a bag is built.
pub(super) const UNFINISHED: &str = ".chadless-unfinished";

/// Of a file named as it was in the collection.
pub(super) fn original(name: &str) -> String {
    format!("{ORIGINALS}/{name}")
}

/// An item's folder has the name of its first file, so no two can clash.
pub(super) fn derived(item: &str, file: &str) -> String {
    format!("data/derived/{item}/{file}")
}

/// A path as a manifest has it (RFC 8493, section 2.1.3).
pub(super) fn encode(path: &str) -> String {
    path.replace('%', "%25").replace('\n', "%0A").replace('\r', "%0D")
}

/// Of a name with `/` between its parts.
pub(super) fn last_part(name: &str) -> &str {
    name.rsplit('/').next().unwrap_or(name)
}
