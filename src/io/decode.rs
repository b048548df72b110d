//! Bytes as text, in whichever encoding and with whichever line ends they were saved.

use crate::fault::{Cause, Outcome};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The text, with `\n` for every line end. `name` is for the error.
pub fn decode(bytes: &[u8], name: &str) -> Outcome<String> {
    let (encoding, start) = Encoding::for_bom(bytes).unwrap_or_else(|| {
        // Without a mark, UTF-16 shows by the zero half of its ASCII characters.
        let zeros = |parity: usize| {
            bytes.iter().take(400).skip(parity).step_by(2).filter(|&&byte| byte == 0).count()
        };
        match [0, 1].map(|parity| 4 * zeros(parity) > bytes.len().min(400)) {
            [false, true] => (UTF_16LE, 0),
            [true, false] => (UTF_16BE, 0),
            _ => (if std::str::from_utf8(bytes).is_ok() { UTF_8 } else { WINDOWS_1252 }, 0),
        }
    });
    let (text, damaged) = encoding.decode_without_bom_handling(&bytes[start..]);
    let mut text = if text.contains('\r') {
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.into_owned()
    };
    if let Some(at) = text.find(|c| c == '\0' || (damaged && c == char::REPLACEMENT_CHARACTER)) {
        let place = format!("{name}, line {}", text[..at].matches('\n').count() + 1).into();
        return Err(Cause::Data {
            place,
            reason: "this is not text in UTF-8, UTF-16 or Windows-1252".into(),
        }
        .into());
    }
    // DOS ends a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    Ok(text)
}
