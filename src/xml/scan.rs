//! Finds the ends of names, of values and of white space.

/// The bytes of a name, apart from the colon.
const IS_NAME_BYTE: [bool; 256] = {
    let mut table = [false; 256];
    let mut index = 0;
    while index < table.len() {
        let byte = index as u8;
        table[index] = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.' | 0x80..);
        index += 1;
    }
    table
};

/// The bytes that mean nothing but themselves in the value of an attribute. A `=` may show that
/// the closing quote is missing.
const IS_LITERAL_BYTE: [bool; 256] = {
    let mut table = [false; 256];
    let mut index = 0;
    while index < table.len() {
        table[index] = !matches!(index as u8, ..b' ' | b'"' | b'\'' | b'&' | b'<' | b'=');
        index += 1;
    }
    table
};

pub(super) fn literal_end(bytes: &[u8], from: usize) -> usize {
    skip_while(bytes, from, |byte| IS_LITERAL_BYTE[usize::from(byte)])
}

pub(super) fn starts_name(byte: u8) -> bool {
    matches!(byte, b'a'..=b'z' | b'A'..=b'Z' | b'_' | b':' | 0x80..)
}

pub(super) fn skip_while(bytes: &[u8], mut at: usize, holds: impl Fn(u8) -> bool) -> usize {
    while bytes.get(at).is_some_and(|&byte| holds(byte)) {
        at += 1;
    }
    at
}

/// The end of a name, and the length of its prefix with the colon.
#[inline]
pub(super) fn prefixed_name(bytes: &[u8], from: usize) -> (usize, usize) {
    let end = skip_while(bytes, from, |byte| IS_NAME_BYTE[usize::from(byte)]);
    if bytes.get(end) != Some(&b':') {
        return (end, 0);
    }
    let is_in_name = |byte: u8| IS_NAME_BYTE[usize::from(byte)] || byte == b':';
    (skip_while(bytes, end, is_in_name), end + 1 - from)
}

#[inline]
pub(super) fn name_end(bytes: &[u8], from: usize) -> usize {
    prefixed_name(bytes, from).0
}

pub(super) fn skip_space(bytes: &[u8], from: usize) -> usize {
    skip_while(bytes, from, |byte| byte.is_ascii_whitespace())
}
