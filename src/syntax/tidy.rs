//! Characters from slides, word processors and LaTeX, made plain. One character stays one
//! character, so that a place in the tidied text is the same place in what was typed.

use crate::number::greek_letter;

pub fn plain(typed: char) -> char {
    match typed {
        '\t' | '$' | '\u{b}' | '\u{c}' | '\u{1a}' => ' ',
        _ if typed.is_ascii() => typed,
        '−' | '–' | '—' | '‐' | '‑' | '‒' | '－' => '-',
        '⋅' | '∙' | '•' => '·',
        '∗' | '＊' => '*',
        '⨯' | '✕' => '×',
        '⁄' | '∕' => '/',
        'º' | '˚' | '∘' => '°',
        '’' | '‘' | '′' | '´' => '\'',
        '“' | '”' | '„' | '‟' => '"',
        '⟨' | '〈' => '<',
        '⟩' | '〉' => '>',
        'ϕ' => 'φ',
        'ϑ' | '𝜃' => 'θ',
        '𝜋' => 'π',
        '\u{2126}' => 'Ω',
        '⊤' => 'ᵀ',
        '‖' | '∥' | '∣' => '|',
        '（' => '(',
        '）' => ')',
        '，' => ',',
        '＝' => '=',
        // A matrix as gfxcalc prints it.
        '⎡' => '[',
        '⎦' => ']',
        '⎤' | '⎢' | '⎥' | '⎣' => ' ',
        '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{2064}' | '\u{feff}' => ' ',
        _ if typed.is_whitespace() => ' ',
        _ => typed,
    }
}

/// The LaTeX command at the start of `text`, such as `\cdot` or `\,`.
pub fn tex_command(text: &str) -> &str {
    let letters = text[1..].bytes().take_while(u8::is_ascii_alphabetic).count();
    let symbol = usize::from(text[1..].starts_with([',', ';', ':', '!', ' ', '[', ']', '(', ')', '\\']));
    &text[..1 + if letters > 0 { letters } else { symbol }]
}

/// A LaTeX command as plain characters, as many as it had.
pub fn plain_tex(command: &str) -> String {
    let word = &command[1..];
    let replacement = match word {
        "left" | "right" | "quad" | "qquad" | "displaystyle" | "mathsf" | "mathrm" | "mathbf" | "," | ";" | ":"
        | "!" | " " | "[" | "]" | "(" | ")" => String::new(),
        "cdot" => "·".into(),
        "times" => "×".into(),
        "pi" => "π".into(),
        "varphi" => "φ".into(),

        _ => greek_letter(word).map_or_else(|| command.into(), String::from),
    };
    format!("{replacement:width$}", width = command.len())
}

/// Superscripts that are one sign in plain text.
pub const TEX_SUPERSCRIPTS: [(&str, char); 4] =
    [("^\\circ", '°'), ("^{\\circ}", '°'), ("^\\top", 'ᵀ'), ("^{\\top}", 'ᵀ')];
