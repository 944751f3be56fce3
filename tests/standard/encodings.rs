//! Characters that an encoding can read, but not write back as they were.

use crate::support::{Output, run_in};

/// Reduces a sequence whose first place has this id. Gives the new file too, if one is written.
fn reduced(encoding: &str, id: &[u8]) -> (Output, Option<Vec<u8>>) {
    let text = format!(
        "<?xml version='1.0' encoding='{encoding}'?><pnml><net id='n'>\
         <place id='$'/><place id='p'/><place id='o'/><transition id='t'/><transition id='u'/>\
         <arc id='a' source='$' target='t'/><arc id='b' source='t' target='p'/>\
         <arc id='c' source='p' target='u'/><arc id='d' source='u' target='o'/></net></pnml>"
    );
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("in.pnml"),
        text.split('$')
            .map(str::as_bytes)
            .collect::<Vec<_>>()
            .join(id),
    )
    .unwrap();
    let output = run_in(folder.path(), &["reduce", "in.pnml", "-o", "out.pnml"]);
    (output, std::fs::read(folder.path().join("out.pnml")).ok())
}

#[test]
fn a_file_whose_characters_would_change_is_not_written() {
    // A user-defined character, one of JIS X 0212, and one of the Hong Kong supplement.
    let cases: [(&str, &[u8]); 3] = [
        ("Shift_JIS", b"\xf7\xf7"),
        ("EUC-JP", b"\x8f\xb0\xa1"),
        ("Big5", b"\x87\x40"),
    ];
    for (encoding, id) in cases {
        let (output, written) = reduced(encoding, id);
        assert!(
            written.is_none() && output.stderr.contains("save the file as UTF-8"),
            "{encoding}: {}",
            output.stderr
        );
    }
    let written = reduced("Shift_JIS", b"\x93\xfa").1.unwrap();
    assert!(written.windows(2).any(|pair| pair == b"\x93\xfa"));
}

#[test]
fn an_ascii_file_stays_ascii() {
    let (output, written) = reduced("US-ASCII", b"caf&#233;");
    assert!(written.expect(&output.stderr).is_ascii());
}
