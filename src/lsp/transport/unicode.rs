//! Makes a message valid Unicode.
//!
//! An editor's text may hold half a surrogate pair, or a byte that is not UTF-8. Each is replaced
//! by a character of the same width in UTF-8 and in UTF-16, so that columns still agree.

/// Stands for one byte that is not UTF-8. It is ASCII's "substitute" character.
pub(in crate::lsp) const STRAY_BYTE: char = '\u{1a}';

const STRAY_BYTE_IN_JSON: &str = r"\u001a";
const HALF_PAIR_IN_JSON: &str = r"\ufffd";

/// The same JSON, with every string valid.
pub(super) fn make_valid(json: &[u8]) -> String {
    without_escaped_halves(&decode(json))
}

fn decode(mut bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    while let Some(chunk) = bytes.utf8_chunks().next() {
        text.push_str(chunk.valid());
        let (replacement, rest) = match &bytes[chunk.valid().len()..] {
            [] => break,
            // Half a pair, encoded as if it were a character.
            [0xed, 0xa0..=0xbf, 0x80..=0xbf, rest @ ..] => (HALF_PAIR_IN_JSON, rest),
            [_, rest @ ..] => (STRAY_BYTE_IN_JSON, rest),
        };
        text.push_str(replacement);
        bytes = rest;
    }
    text
}

fn without_escaped_halves(mut json: &str) -> String {
    let mut valid = String::with_capacity(json.len());
    while let Some(backslash) = json.find('\\') {
        let (before, escape) = json.split_at(backslash);
        valid.push_str(before);
        let (kept, rest) = match escaped_unit(escape) {
            Some((0xd800..=0xdbff, rest)) => match escaped_unit(rest) {
                Some((0xdc00..=0xdfff, rest)) => escape.split_at(escape.len() - rest.len()),
                _ => (HALF_PAIR_IN_JSON, rest),
            },
            Some((0xdc00..=0xdfff, rest)) => (HALF_PAIR_IN_JSON, rest),
            _ if escape.starts_with(r"\\") => escape.split_at(2),
            _ => escape.split_at(1),
        };
        valid.push_str(kept);
        json = rest;
    }
    valid + json
}

/// The UTF-16 code unit of a `\uXXXX` at the start, and the text after it.
fn escaped_unit(json: &str) -> Option<(u16, &str)> {
    let (digits, rest) = json.strip_prefix(r"\u")?.split_at_checked(4)?;
    Some((u16::from_str_radix(digits, 16).ok()?, rest))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_is_invalid_is_replaced_and_widths_stay() {
        let cases: [(&[u8], &str); 8] = [
            (br"\ud83d\ude00 \u00e9\n", "😀 é\n"),
            (br"a\ud83db", "a\u{fffd}b"),
            (br"\ude00\uD83D", "\u{fffd}\u{fffd}"),
            (br"\ud83d\ud83d\ude00", "\u{fffd}😀"),
            (br"\\ud83d \\\ud83d", "\\ud83d \\\u{fffd}"),
            (b"gepr\xfcft \xc3\xbc", "gepr\u{1a}ft ü"),
            (b"\xf0\x9f\x98", "\u{1a}\u{1a}\u{1a}"),
            (b"\xed\xa0\xbd!", "\u{fffd}!"),
        ];
        for (sent, expected) in cases {
            let json = make_valid(&[b"\"", sent, b"\""].concat());
            assert_eq!(serde_json::from_str::<String>(&json).unwrap(), expected);
        }
    }
}
