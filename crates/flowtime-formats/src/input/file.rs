//! Loading a file and decoding its text. Every reader's bytes pass through here.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::account::{Account, quoted};
use super::limits::FILE_BYTES;
use super::{ReadError, ReadErrorKind, ReadOptions};

/// The bytes of a file, with its name as messages give it.
pub struct File {
    pub name: String,
    pub bytes: Vec<u8>,
}

/// The decoded text of a file.
pub struct Text {
    pub name: String,
    pub content: String,
}

impl File {
    /// Loads `path`, or standard input for `-`.
    pub fn load(path: &Path, account: &mut Account) -> Result<File, ReadError> {
        let is_piped = path == Path::new("-");
        let name = if is_piped { "standard input".to_owned() } else { path.display().to_string() };
        account.files.extend((!is_piped).then(|| path.to_owned()));
        let bytes = if is_piped { read_bounded(io::stdin().lock(), 0) } else { read_path(path) };
        match bytes {
            Ok(bytes) => Ok(File { name, bytes }),
            Err(error) => Err(explain(&error).in_file(&name)),
        }
    }

    /// Whether it is a zip archive, as a workbook is.
    pub fn is_zip(&self) -> bool {
        self.bytes.starts_with(b"PK\x03\x04")
    }

    /// Decodes by the byte-order mark, else as UTF-8, else by the option, the XML declaration or as Windows-1252.
    pub fn decode(self, options: &ReadOptions, account: &mut Account) -> Result<Text, ReadError> {
        let File { name, bytes } = self;
        let content = decode(bytes, &name, options, account).map_err(|error| error.in_file(&name))?;
        Ok(Text { name, content })
    }
}

impl Text {
    /// The lines with their numbers, whichever line ends the file has.
    pub fn lines(&self) -> impl Iterator<Item = (usize, &str)> {
        (1..).zip(self.content.lines().flat_map(|line| line.split('\r')))
    }

    /// The number of the line that holds the byte at `offset`.
    pub fn line_at(&self, offset: usize) -> usize {
        1 + line_ends(&self.content.as_bytes()[..offset.min(self.content.len())])
    }
}

/// Line numbers for offsets that mostly rise, at a cost linear in the text.
#[derive(Default)]
pub struct LineCounter {
    offset: usize,
    line_ends: usize,
}

impl LineCounter {
    pub fn line_at(&mut self, text: &Text, offset: usize) -> usize {
        if offset < self.offset {
            *self = LineCounter::default();
        }
        self.line_ends += line_ends(&text.content.as_bytes()[self.offset..offset]);
        self.offset = offset;
        self.line_ends + 1
    }
}

/// How many lines end in `bytes`: with LF, CR or both.
pub fn line_ends(bytes: &[u8]) -> usize {
    let ends_line = |at: usize| bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'));
    (0..bytes.len()).filter(|&at| ends_line(at)).count()
}

/// The file in `folder` called `name`, in any letter case.
pub fn find_in(folder: &Path, name: &str) -> Option<PathBuf> {
    if folder.join(name).exists() {
        return Some(folder.join(name));
    }
    let listing = fs::read_dir(if folder.as_os_str().is_empty() { Path::new(".") } else { folder }).ok()?;
    let matches = listing.flatten().map(|entry| entry.file_name()).filter(|entry| entry.eq_ignore_ascii_case(name));
    matches.min().map(|entry| folder.join(entry))
}

fn read_path(path: &Path) -> io::Result<Vec<u8>> {
    let file = fs::File::open(path)?;
    match usize::try_from(file.metadata()?.len()) {
        Ok(size) if size <= FILE_BYTES => read_bounded(file, size),
        _ => Err(io::ErrorKind::FileTooLarge.into()),
    }
}

fn read_bounded(source: impl Read, expected: usize) -> io::Result<Vec<u8>> {
    let (mut bytes, mut source) = (Vec::with_capacity(expected), source.take(FILE_BYTES as u64));
    source.read_to_end(&mut bytes)?;
    let has_more = source.limit() == 0 && source.into_inner().read(&mut [0])? > 0;
    if has_more { Err(io::ErrorKind::FileTooLarge.into()) } else { Ok(bytes) }
}

fn explain(error: &io::Error) -> ReadError {
    let message = match error.kind() {
        io::ErrorKind::FileTooLarge => {
            let limit = FILE_BYTES >> 20;
            return ReadError::too_large(format!("larger than the limit of {limit} MiB; drop the columns not needed"));
        }
        io::ErrorKind::NotFound => "no such file or folder; check the path".to_owned(),
        io::ErrorKind::IsADirectory => "is a folder; give the path of a file".to_owned(),
        _ => format!("cannot be read: {error}"),
    };
    ReadError::new(ReadErrorKind::Io, message)
}

fn decode(bytes: Vec<u8>, name: &str, options: &ReadOptions, account: &mut Account) -> Result<String, ReadError> {
    let chosen = options.encoding.as_deref().map(named_encoding).transpose()?;
    refuse_binary(&bytes)?;
    if let Some((encoding, mark)) = Encoding::for_bom(&bytes).or_else(|| unmarked_utf16(&bytes)) {
        return decode_as(encoding, &bytes[mark..]);
    }
    let (bytes, fault) = match String::from_utf8(bytes) {
        Ok(text) => return Ok(text),
        Err(error) => {
            let fault = error.utf8_error().valid_up_to();
            (error.into_bytes(), fault)
        }
    };
    if let Some(encoding) = chosen.or_else(|| declared_encoding(&bytes)) {
        account.note(format!("{name} was read as {}", encoding.name()));
        return decode_as(encoding, &bytes);
    }
    let line = 1 + line_ends(&bytes[..fault]);
    if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) {
        let message = "is not UTF-8, and its encoding is unclear; name it with --encoding, or save it as UTF-8";
        return Err(ReadError::ambiguous(message).at_line(line));
    }
    account.warn(format!(
        "{name} is not UTF-8 (see line {line}) and was read as Windows-1252; if names look wrong, give its --encoding"
    ));
    decode_as(WINDOWS_1252, &bytes)
}

fn named_encoding(label: &str) -> Result<&'static Encoding, ReadError> {
    let web_name = match label.to_ascii_lowercase().as_str() {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "cp874" => "windows-874",
        _ => label,
    };
    Encoding::for_label_no_replacement(web_name.as_bytes()).ok_or_else(|| {
        ReadError::option(format!("--encoding {} is unknown; write a name like windows-1250 or gbk", quoted(label)))
    })
}

fn refuse_binary(bytes: &[u8]) -> Result<(), ReadError> {
    let cause = match bytes {
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "is an old .xls workbook or has a password; save it as .xlsx without one",
        [0x1F, 0x8B, ..] | [b'P', b'K', 3, 4, ..] => "is compressed; unpack it first",
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => "is UTF-32; save it as UTF-8",
        _ => return Ok(()),
    };
    Err(ReadError::invalid(cause))
}

/// Every format starts with ASCII, whose other byte in UTF-16 is 0.
fn unmarked_utf16(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    match bytes {
        [1..=255, 0, 1..=255, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=255, 0, 1..=255, ..] => Some((UTF_16BE, 0)),
        _ => None,
    }
}

fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    match quick_xml::Reader::from_reader(bytes.starts_with(b"<?xml").then_some(bytes)?).read_event() {
        Ok(quick_xml::events::Event::Decl(declaration)) => {
            let label = declaration.encoding()?.ok()?;
            named_encoding(std::str::from_utf8(&label).ok()?).ok().filter(|encoding| encoding.is_ascii_compatible())
        }
        _ => None,
    }
}

fn decode_as(encoding: &'static Encoding, bytes: &[u8]) -> Result<String, ReadError> {
    let (text, is_damaged) = encoding.decode_without_bom_handling(bytes);
    if !is_damaged {
        return Ok(text.into_owned());
    }
    let line = 1 + line_ends(&text.as_bytes()[..text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0)]);
    let remedy = if encoding == UTF_8 { "retype it" } else { "save the file as UTF-8" };
    Err(ReadError::invalid(format!("a character is not valid {}; {remedy}", encoding.name())).at_line(line))
}
