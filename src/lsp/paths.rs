//! From `file:` URIs to paths, and back.
//!
//! The conversions of `ls-types` take any scheme for a file, and misread Windows' network paths.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use tower_lsp_server::ls_types::Uri;

use super::transport;

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

#[derive(Clone, Copy, PartialEq, Eq)]
enum System {
    Unix,
    Windows,
}

const THIS_SYSTEM: System = if cfg!(windows) {
    System::Windows
} else {
    System::Unix
};

/// The same for all spellings of a URI. `None` if it names nothing on this machine's disks.
pub(super) fn path_of(uri: &Uri) -> Option<PathBuf> {
    decode(&transport::spelling(uri), THIS_SYSTEM).map(PathBuf::from)
}

/// `None` if the path is not Unicode, since editors cannot open such a file.
pub(super) fn uri_of(path: &Path) -> Option<Uri> {
    encode(path.to_str()?, THIS_SYSTEM).parse().ok()
}

fn decode(uri: &str, system: System) -> Option<String> {
    let rest = uri.strip_prefix("file:")?;
    let rest = percent_decode_str(rest).decode_utf8().ok()?;
    let (host, path) = match rest.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find('/')?),
        None => ("", &*rest),
    };
    let is_local = host.is_empty() || host == "localhost";
    match system {
        System::Unix => is_local.then(|| path.to_owned()),
        System::Windows if is_local => Some(path.strip_prefix('/')?.replace('/', "\\")),
        System::Windows => Some(format!("//{host}{path}").replace('/', "\\")),
    }
}

fn encode(path: &str, system: System) -> String {
    let escaped = |text: &str| utf8_percent_encode(text, ESCAPED).to_string();
    if system == System::Unix {
        return format!("file://{}", escaped(path));
    }
    let path = path.replace('\\', "/");
    match path.split_once(':') {
        Some((drive, rest)) => format!("file:///{drive}:{}", escaped(rest)),
        None => format!("file:{}", escaped(&path)),
    }
}

#[cfg(test)]
mod tests {
    use super::System::{Unix, Windows};
    use super::*;

    #[test]
    fn a_path_and_its_uri_lead_to_each_other() {
        for (system, path, uri) in [
            (
                Unix,
                "/a b/é#[1].pnml",
                "file:///a%20b/%C3%A9%23%5B1%5D.pnml",
            ),
            (Windows, r"C:\nets\a b.pnml", "file:///C:/nets/a%20b.pnml"),
            (
                Windows,
                r"\\server\nets\a.pnml",
                "file://server/nets/a.pnml",
            ),
        ] {
            assert_eq!(encode(path, system), uri);
            assert_eq!(decode(uri, system).as_deref(), Some(path));
        }
    }

    #[test]
    fn other_spellings_give_the_same_path_and_other_schemes_none() {
        for (system, uri, path) in [
            (Unix, "file:/a/[b] c", Some("/a/[b] c")),
            (Unix, "file://localhost/a", Some("/a")),
            (Unix, "file://server/a", None),
            (Unix, "git:/a/net.pnml?ref", None),
            (Unix, "untitled:Untitled-1", None),
            (Windows, "file:///c%3A/a", Some(r"c:\a")),
        ] {
            assert_eq!(decode(uri, system).as_deref(), path, "{uri}");
        }
    }
}
