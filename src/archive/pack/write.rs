//! Packs a folder as one file.

use std::fs::{File, Metadata};
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use flate2::Compression;
use flate2::write::{DeflateEncoder, GzEncoder};
use rawzip::path::EntryPath;
use rawzip::time::UtcDateTime;
use rawzip::{CompressionMethod, ZipArchive, ZipArchiveWriter};
use walkdir::{DirEntry, WalkDir};

use super::form::Form;
use crate::archive::digest::pour;

const FILE_MODE: u32 = 0o644;
const FOLDER_MODE: u32 = 0o755;
/// Where the high byte of the flags is, in a local header and in a record of the directory.
const LOCAL_FLAGS: u64 = 7;
const DIRECTORY_FLAGS: u64 = 9;

struct Entry {
    name: String,
    path: PathBuf,
    about: Metadata,
}

impl Entry {
    fn seconds(&self) -> u64 {
        let since = |time: SystemTime| time.duration_since(SystemTime::UNIX_EPOCH).ok();
        self.about.modified().ok().and_then(since).map_or(0, |since| since.as_secs())
    }
}

/// It unpacks as one folder, named `top`. A folder's files come before its folders, so that a
/// bag's manifests are met before its payload. `to` is open for reading too.
pub(in crate::archive) fn write(folder: &Path, top: &str, form: Form, to: &File) -> io::Result<()> {
    let key = |entry: &DirEntry| (entry.file_type().is_dir(), entry.file_name().to_owned());
    let entry = |found: Result<DirEntry, walkdir::Error>| -> io::Result<Entry> {
        let path = found?.into_path();
        let parts = path.strip_prefix(folder).unwrap_or(&path).iter();
        let name = parts.fold(top.to_owned(), |name, part| name + "/" + &part.to_string_lossy());
        Ok(Entry { name, about: path.metadata()?, path })
    };
    let entries =
        WalkDir::new(folder).sort_by(move |a, b| key(a).cmp(&key(b))).into_iter().map(entry);
    let out = BufWriter::with_capacity(1 << 18, to);
    let mut out = match form {
        Form::Zip => write_zip(entries, out)?,
        Form::Tar => write_tar(entries, out)?,
        Form::TarGz => write_tar(entries, GzEncoder::new(out, Compression::default()))?.finish()?,
    };
    out.flush()?;
    if form == Form::Zip { mark_as_utf8(to).map_err(io::Error::other) } else { Ok(()) }
}

fn write_tar<W: Write>(entries: impl Iterator<Item = io::Result<Entry>>, out: W) -> io::Result<W> {
    let mut builder = tar::Builder::new(out);
    for entry in entries {
        let (entry, mut header) = (entry?, tar::Header::new_gnu());
        let is_folder = entry.about.is_dir();
        header.set_entry_type(if is_folder {
            tar::EntryType::Directory
        } else {
            tar::EntryType::Regular
        });
        header.set_mode(if is_folder { FOLDER_MODE } else { FILE_MODE });
        header.set_size(if is_folder { 0 } else { entry.about.len() });
        header.set_mtime(entry.seconds());
        header.set_uid(0);
        header.set_gid(0);
        match is_folder {
            true => builder.append_data(&mut header, entry.name + "/", io::empty())?,
            false => builder.append_data(&mut header, &entry.name, File::open(&entry.path)?)?,
        }
    }
    builder.into_inner()
}

fn write_zip<W: Write>(entries: impl Iterator<Item = io::Result<Entry>>, out: W) -> io::Result<W> {
    let mut archive = ZipArchiveWriter::new(out);
    for entry in entries {
        add_to_zip(&mut archive, &entry?).map_err(io::Error::other)?;
    }
    archive.finish().map_err(io::Error::other)
}

fn add_to_zip<W: Write>(zip: &mut ZipArchiveWriter<W>, entry: &Entry) -> Result<(), rawzip::Error> {
    let is_folder = entry.about.is_dir();
    let name = format!("{}{}", entry.name, if is_folder { "/" } else { "" });
    let time = UtcDateTime::from_unix(entry.seconds() as i64);
    // The crate would respell a name with `\` or `:`, unless it is given as bytes.
    let path = EntryPath::verbatim(name.as_bytes());
    if is_folder {
        let folder = zip.new_dir(path).last_modified(time);
        return folder.unix_permissions(0o040_000 | FOLDER_MODE).create().map(drop);
    }
    let file = zip.new_file(path).last_modified(time).unix_permissions(0o100_000 | FILE_MODE);
    let (mut packed, config) = file.compression_method(CompressionMethod::DEFLATE).start()?;
    let mut content = config.wrap(DeflateEncoder::new(&mut packed, Compression::default()));
    pour(File::open(&entry.path)?, &mut content)?;
    let (encoder, descriptor) = content.finish()?;
    encoder.finish()?;
    packed.finish(descriptor).map(drop)
}

/// Sets bit 11 of the flags (APPNOTE.TXT, section 4.4.4), as the crate does not for a name in bytes.
fn mark_as_utf8(mut file: &File) -> Result<(), rawzip::Error> {
    let mut buffer = vec![0; rawzip::RECOMMENDED_BUFFER_SIZE];
    let archive = ZipArchive::from_file(file.try_clone()?, &mut buffer)?;
    let (mut entries, mut high_bytes) = (archive.entries(&mut buffer), Vec::new());
    while let Some(record) = entries.next_entry()? {
        if !record.file_path().as_bytes().is_ascii() {
            high_bytes.extend([
                record.local_header_offset() + LOCAL_FLAGS,
                record.central_directory_offset() + DIRECTORY_FLAGS,
            ]);
        }
    }
    for offset in high_bytes {
        file.seek(SeekFrom::Start(offset))?;
        file.write_all(&[1 << 3])?;
    }
    Ok(())
}
