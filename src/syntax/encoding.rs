//! Text from bytes that are not all UTF-8.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, WINDOWS_1252};

/// The signs of Windows-1252 that scripts use. A detector takes them for the letters of other code pages.
const SIGNS: &str = "°º×÷·•²³¹–—‘’“”„´…±µ½¼¾\u{a0}";

#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    /// With any byte that does not belong read as Windows-1252.
    Utf8,
    CodePage(&'static Encoding),
}

pub struct Guess {
    pub reading: Reading,
    /// What to tell the user, if the guess could be wrong.
    pub assumption: Option<String>,
}

/// `None` while the sample is all UTF-8.
pub fn guess(sample: &[u8]) -> Option<Guess> {
    let (mut sound, mut stray) = (0, 0);
    for chunk in sample.utf8_chunks() {
        sound += chunk.valid().chars().filter(|next| !next.is_ascii()).count();
        stray += usize::from(!chunk.invalid().is_empty());
    }
    if stray == 0 {
        return None;
    }
    if sound >= stray {
        let assumption = "has bytes that are not UTF-8 in text that is. They were read as Windows-1252".into();
        return Some(Guess { reading: Reading::Utf8, assumption: Some(assumption) });
    }
    let western = WINDOWS_1252.decode_without_bom_handling(sample).0;
    let is_letter = |next: char| !next.is_ascii() && !SIGNS.contains(next);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    let has_words = western.split(|next| !is_letter(next)).any(|run| run.chars().count() > 1);
    let detected = if western.contains(is_letter) { detector.guess(None, Utf8Detection::Deny) } else { WINDOWS_1252 };
    // Lone accents beside signs such as ² are too little to leave the commonest code page for.
    let encoding = if !has_words && western.contains(['²', '·', '×', '°']) { WINDOWS_1252 } else { detected };
    let assumption = (encoding != WINDOWS_1252 || has_words).then(|| {
        format!("is not UTF-8, and was read as {}. If its text looks wrong, save it as UTF-8", encoding.name())
    });
    Some(Guess { reading: Reading::CodePage(encoding), assumption })
}

impl Reading {
    pub fn decoded(self, line: &[u8]) -> String {
        match self {
            Self::CodePage(encoding) => encoding.decode_without_bom_handling(line).0.into_owned(),
            Self::Utf8 => {
                let mut text = String::with_capacity(line.len());
                for chunk in line.utf8_chunks() {
                    text += chunk.valid();
                    text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
                }
                text
            }
        }
    }
}
