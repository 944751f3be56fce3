//! Tells the files in a folder that hold nets from the others.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use quick_xml::events::Event;

/// A file with one of these is checked whatever it holds.
pub(crate) const NET_EXTENSIONS: [&str; 4] = ["pnml", "apnml", "pnmlx", "tapn"];
/// How much of an `.xml` file is read to find its root element. It leaves room for a long licence.
const SNIFFED_BYTES: u64 = 64 << 10;

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

pub(crate) fn has_net_extension(path: &Path) -> bool {
    NET_EXTENSIONS
        .iter()
        .any(|extension| has_extension(path, extension))
}

/// Whether the name alone leaves it possible.
pub(crate) fn may_hold_a_net(path: &Path) -> bool {
    has_net_extension(path) || has_extension(path, "xml")
}

/// PIPE and TAPAAL save nets as `.xml`, but so does everything else. A file that cannot be read
/// may hold a net, and the check will say why it cannot.
pub(crate) fn holds_a_net(path: &Path) -> bool {
    if !has_extension(path, "xml") {
        return has_net_extension(path);
    }
    let mut head = Vec::new();
    let read = File::open(path).and_then(|file| file.take(SNIFFED_BYTES).read_to_end(&mut head));
    read.is_err() || starts_like_pnml(head)
}

fn starts_like_pnml(mut head: Vec<u8>) -> bool {
    // Without its zero bytes, UTF-16 markup reads like ASCII.
    head.retain(|&byte| byte != 0);
    let head = String::from_utf8_lossy(&head);
    if !head.contains("<pnml") && !head.contains(":pnml") {
        return false;
    }
    let mut reader = quick_xml::Reader::from_str(&head);
    loop {
        match reader.read_event() {
            Ok(Event::Start(root) | Event::Empty(root)) => {
                return matches!(root.local_name().as_ref(), "pnml" | "module" | "net");
            }
            // It is broken before its root element ends. That may be a damaged net.
            Err(_) | Ok(Event::Eof) => return true,
            Ok(_) => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_root_element_tells_a_net_from_other_xml() {
        for (head, expected) in [
            ("<?xml version='1.0'?><!-- a -- b --><pnml><net", true),
            ("<!DOCTYPE pnml [<!ENTITY a '<b>'>]><pnml/>", true),
            ("<p:pnml xmlns:p='x'>", true),
            ("\u{feff}<\0p\0n\0m\0l\0>\0", true),
            ("<pnml xmlns='cut off", true),
            ("<project><pnml.version>2.2</pnml.version>", false),
            ("<project><properties><pnml>2.2</pnml>", false),
            ("<!-- reads <pnml> --><beans xmlns:pnml='x'>", false),
            ("<module name='Checker'>", false),
            ("", false),
        ] {
            assert_eq!(starts_like_pnml(head.into()), expected, "{head}");
        }
    }
}
