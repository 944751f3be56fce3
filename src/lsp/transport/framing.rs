//! The base protocol of LSP: headers, an empty line, and a body of `Content-Length` bytes.

use std::io;

use tokio::io::{AsyncBufRead, AsyncBufReadExt, AsyncReadExt, AsyncWrite, AsyncWriteExt};

/// The body of the next message. The end of the input is an error.
///
/// Other headers are skipped, and so are stray bytes between messages.
pub(super) async fn read(input: &mut (impl AsyncBufRead + Unpin)) -> io::Result<Vec<u8>> {
    let mut announced = None;
    let length = loop {
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line).await? == 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        match announced {
            Some(length) if line.trim_ascii().is_empty() => break length,
            _ => announced = content_length(&line).or(announced),
        }
    };
    // The buffer grows with what arrives, since the announced length may be wrong.
    let mut body = Vec::new();
    if input.take(length).read_to_end(&mut body).await? as u64 == length {
        Ok(body)
    } else {
        Err(io::ErrorKind::UnexpectedEof.into())
    }
}

fn content_length(line: &[u8]) -> Option<u64> {
    let line = String::from_utf8_lossy(line).to_ascii_lowercase();
    line.rsplit_once("content-length:")?.1.trim().parse().ok()
}

pub(super) async fn write(output: &mut (impl AsyncWrite + Unpin), body: &[u8]) -> io::Result<()> {
    let mut frame = format!("Content-Length: {}\r\n\r\n", body.len()).into_bytes();
    frame.extend_from_slice(body);
    output.write_all(&frame).await?;
    output.flush().await
}
