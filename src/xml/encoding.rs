//! A file's bytes to text, and back in the same encoding.

use encoding_rs::{Encoding, REPLACEMENT, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::base::message::quoted;

/// An XML declaration with all its settings takes a third of this.
const LONGEST_DECLARATION: usize = 200;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct FileEncoding {
    encoding: &'static Encoding,
    byte_order_mark: &'static [u8],
    /// ASCII and ISO-8859-1 are read as Windows-1252, but stricter tools know no character past
    /// this.
    highest: char,
}

#[derive(Debug)]
pub(crate) struct Decoded {
    /// Without a byte-order mark.
    pub(crate) text: String,
    pub(crate) encoding: FileEncoding,
    /// Says so if the bytes are not in the encoding that the file claims.
    pub(crate) surprise: Option<String>,
}

impl FileEncoding {
    /// A character that the encoding lacks becomes a character reference.
    pub(crate) fn encode(self, text: &str) -> Vec<u8> {
        let mut bytes = self.byte_order_mark.to_vec();
        if self.encoding == UTF_16LE {
            bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes));
        } else if self.encoding == UTF_16BE {
            bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes));
        } else {
            for run in text.split_inclusive(|character| character > self.highest) {
                let lacking = run.chars().next_back().filter(|&last| last > self.highest);
                let known = &run[..run.len() - lacking.map_or(0, char::len_utf8)];
                bytes.extend_from_slice(&self.encoding.encode(known).0);
                bytes.extend(
                    lacking
                        .iter()
                        .flat_map(|&character| format!("&#{};", character as u32).into_bytes()),
                );
            }
        }
        bytes
    }
}

/// The value of `encoding` in the XML declaration.
fn declared_label(bytes: &[u8]) -> Option<String> {
    let head = bytes.trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration = String::from_utf8_lossy(
        &head[..head
            .iter()
            .take(LONGEST_DECLARATION)
            .position(|&byte| byte == b'>')?],
    );
    Some(
        declaration
            .split_once("encoding")?
            .1
            .split(['"', '\''])
            .nth(1)?
            .to_owned(),
    )
}

/// The last character of the declared encoding, if the text keeps to that.
fn highest_character(text: &str, label: Option<&str>, encoding: &'static Encoding) -> char {
    let highest = match label.unwrap_or_default().trim().to_ascii_lowercase() {
        label if encoding != WINDOWS_1252 || label.is_empty() || label.contains("1252") => {
            return char::MAX;
        }
        label if label.contains("ascii") || label.starts_with("ansi") => '\x7f',
        _ => '\u{ff}',
    };
    if text.chars().all(|character| character <= highest) {
        highest
    } else {
        char::MAX
    }
}

/// What a file that starts like this is, if it is no text that we read.
fn foreign_format(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [0xff, 0xfe, 0, 0, ..]
        | [0, 0, 0xfe, 0xff, ..]
        | [b'<', 0, 0, 0, ..]
        | [0, 0, 0, b'<', ..] => Some("the file is in UTF-32; save it as UTF-8"),
        [b'P', b'K', 3, 4, ..] | [0x1f, 0x8b, ..] => {
            Some("the file is a compressed archive; unpack it first")
        }
        _ => None,
    }
}

/// The bytes decide over the declaration, since tools often convert a file and leave that as it
/// was.
pub(crate) fn decode(mut bytes: Vec<u8>) -> Result<Decoded, String> {
    if let Some(format) = foreign_format(&bytes) {
        return Err(format.to_owned());
    }
    let (wide, byte_order_mark): (Option<&'static Encoding>, &[u8]) = match bytes[..] {
        [0xef, 0xbb, 0xbf, ..] => (None, b"\xef\xbb\xbf"),
        [0xff, 0xfe, ..] => (Some(UTF_16LE), b"\xff\xfe"),
        [0xfe, 0xff, ..] => (Some(UTF_16BE), b"\xfe\xff"),
        [1..0x80, 0, ..] => (Some(UTF_16LE), b""),
        [0, 1..0x80, ..] => (Some(UTF_16BE), b""),
        _ => (None, b""),
    };
    bytes.drain(..byte_order_mark.len());
    let strictly = |encoding: &'static Encoding, bytes: &[u8]| {
        Some((
            encoding
                .decode_without_bom_handling_and_without_replacement(bytes)?
                .into_owned(),
            encoding,
        ))
    };
    let named = |label: &Option<String>| Encoding::for_label(label.as_ref()?.as_bytes());
    let (text, encoding) = if let Some(wide) = wide {
        strictly(wide, &bytes)
            .ok_or("the file starts as UTF-16, but is cut off or damaged further on")?
    } else {
        let legacy = named(&declared_label(&bytes)).filter(|declared| {
            ![UTF_8, UTF_16LE, UTF_16BE, REPLACEMENT].contains(declared)
                && byte_order_mark.is_empty()
        });
        match String::from_utf8(bytes) {
            Ok(text) => {
                let encoding = legacy
                    .filter(|legacy| legacy.is_ascii_compatible() && text.is_ascii())
                    .unwrap_or(UTF_8);
                (text, encoding)
            }
            // Windows-1252 gives each byte a character, so nothing is lost when the file is written
            // back.
            Err(error) => (legacy.into_iter().chain([WINDOWS_1252]))
                .find_map(|encoding| strictly(encoding, error.as_bytes()))
                .ok_or("the file is not text in any encoding that can be read")?,
        }
    };
    let label = declared_label(text.as_bytes());
    let is_wide = |encoding: &Encoding| encoding == UTF_16LE || encoding == UTF_16BE;
    let as_declared = match named(&label) {
        Some(declared) => declared == encoding || is_wide(declared) && is_wide(encoding),
        None => encoding != WINDOWS_1252,
    };
    let highest = highest_character(&text, label.as_deref(), encoding);
    let surprise = (!as_declared).then(|| {
        let claim = label.map_or("no encoding, which means UTF-8".to_owned(), |label| {
            quoted(&label)
        });
        format!(
            "the file declares {claim}, but its bytes are {}, and are read as that",
            encoding.name()
        )
    });
    Ok(Decoded {
        text,
        encoding: FileEncoding {
            encoding,
            byte_order_mark,
            highest,
        },
        surprise,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_characters_of_the_declared_encoding_are_written_as_bytes() {
        let cases: [(&str, &[u8], &[u8]); 4] = [
            ("US-ASCII", b"", b"&#233;&#8364;"),
            ("ISO-8859-1", b"", b"\xe9&#8364;"),
            ("ISO-8859-1", b"\x80", b"\xe9\x80"),
            ("windows-1252", b"", b"\xe9\x80"),
        ];
        for (label, content, expected) in cases {
            let file = [format!("<?xml encoding='{label}'?>").as_bytes(), content].concat();
            assert_eq!(
                decode(file).unwrap().encoding.encode("é€"),
                expected,
                "{label}"
            );
        }
    }
}
