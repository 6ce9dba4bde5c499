//! `|x|` and `||v||`. A bar opens or closes by what stands before it, which a grammar could only find by trying both.

const OPENS: u8 = 2;
const CLOSES: u8 = 3;

/// The text with each pair of bars as the grammar's two signs, if it has any. Every byte keeps its place.
pub fn paired(text: &str) -> Option<String> {
    let mut bytes = text.contains('|').then(|| text.as_bytes().to_vec())?;
    let (mut open, mut pairs, mut is_quoted, mut is_after_a_value) = (Vec::new(), Vec::new(), false, false);
    for (at, byte) in text.bytes().enumerate() {
        is_quoted ^= byte == b'"';
        match byte {
            b' ' => {}
            b'|' if !is_quoted => match open.pop_if(|_| is_after_a_value) {
                Some(start) => pairs.push((start, at)),
                None => {
                    open.push(at);
                    is_after_a_value = false;
                }
            },
            _ => is_after_a_value = !b"+-*/^(,=[".contains(&byte),
        }
    }
    let mut inner = None;
    for (start, end) in pairs {
        (bytes[start], bytes[end]) = (OPENS, CLOSES);
        if inner == Some((start + 1, end - 1)) {
            (bytes[start + 1], bytes[end - 1]) = (b' ', b' ');
        }
        inner = Some((start, end));
    }
    let depth = |depth: &mut usize, byte: &u8| {
        *depth = *depth + usize::from(*byte == OPENS) - usize::from(*byte == CLOSES && *depth > 0);
        Some(*depth)
    };
    let is_shallow = bytes.iter().scan(0, depth).all(|depth| depth <= DEEPEST);
    String::from_utf8(bytes).ok().filter(|_| is_shallow)
}

/// Deeper bars are left for the grammar to refuse.
const DEEPEST: usize = 4;
