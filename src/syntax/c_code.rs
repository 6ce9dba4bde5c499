//! The C and C++ around OpenGL calls on a slide: types, casts and `f` suffixes, blanked out in place.

const TYPES: [&str; 16] = [
    "const", "static", "auto", "float", "double", "int", "GLfloat", "GLdouble", "GLint", "GLuint", "GLsizei", "vec2",
    "vec3", "vec4", "mat3", "mat4",
];

/// Calls that change nothing geometric.
const IGNORED: [&str; 22] = [
    "glColor",
    "glClear",
    "glFlush",
    "glFinish",
    "glEnable",
    "glDisable",
    "glNormal",
    "glTexCoord",
    "glMaterial",
    "glLight",
    "glShadeModel",
    "glLineWidth",
    "glPointSize",
    "glPolygonMode",
    "glCullFace",
    "glDepthFunc",
    "glBindTexture",
    "glPushAttrib",
    "glPopAttrib",
    "glUniform",
    "glutSwapBuffers",
    "glutPostRedisplay",
];

const DRAWING: [&str; 6] = ["draw", "glutSolid", "glutWire", "gluSphere", "gluCylinder", "gluDisk"];

fn starts_with_any(word: &str, prefixes: &[&str]) -> bool {
    prefixes.iter().any(|prefix| word.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix)))
}

pub fn is_ignored(word: &str) -> bool {
    starts_with_any(word, &IGNORED)
}

pub fn is_drawing(word: &str) -> bool {
    starts_with_any(word, &DRAWING)
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b':' | b'.')
}

fn is_type(word: &str) -> bool {
    TYPES.contains(&word.trim_start_matches("glm::"))
}

/// Where the name starts in a declaration such as `const float angle = 30.0f`.
fn declared_name(text: &str) -> Option<usize> {
    let (declarator, _) = text.split_once('=')?;
    let (types, _) = declarator.trim_end().rsplit_once(' ')?;
    types.split_whitespace().all(is_type).then_some(types.len() + 1)
}

/// Whether this declares a name and gives it no value, as `GLfloat angle` does.
pub fn is_bare_declaration(text: &str) -> bool {
    let is_name = |name: &str| name.starts_with(char::is_alphabetic) && name.bytes().all(is_in_word);
    text.rsplit_once(' ').is_some_and(|(types, name)| {
        is_name(name) && types.split_whitespace().all(|word| is_type(word) && !word.starts_with(['v', 'm']))
    })
}

/// The commas between the names of a declaration such as `float a = 1, b = 2`, counted in characters.
pub fn commas_between_declared(text: &str) -> Vec<usize> {
    let mut depth = 0;
    let is_between = |(_, next): &(usize, char)| {
        depth += i32::from("([{".contains(*next)) - i32::from(")]}".contains(*next));
        *next == ',' && depth == 0
    };
    match text.split_once(' ').is_some_and(|(first, _)| is_type(first)) && declared_name(text).is_some() {
        true => text.chars().enumerate().filter(is_between).map(|comma| comma.0).collect(),
        false => vec![],
    }
}

/// Outside C, `2f` is twice f. But nobody means that by `2.0f`, nor by `0.5f` when there is no f.
fn is_plainly_a_float(digits: &str, has_variable_f: &dyn Fn() -> bool) -> bool {
    digits.split_once('.').is_some_and(|(_, fraction)| fraction.bytes().all(|digit| digit == b'0') || !has_variable_f())
}

/// A quick look for the start of `gl`, `vec` or `mat`, or for a decimal point.
fn may_hold_c(text: &[u8]) -> bool {
    text.windows(2).any(|pair| matches!(pair, b"gl" | b"ve" | b"ma" | [b'.', _]))
}

/// The statement without its C, if it has any. Every byte keeps its place.
pub fn without_c(text: &str, has_variable_f: &dyn Fn() -> bool) -> Option<String> {
    let name = declared_name(text);
    if name.is_none() && !may_hold_c(text.as_bytes()) {
        return None;
    }
    let mut bytes = text.as_bytes().to_vec();
    if let Some((name, equals)) = name.zip(text.find('=')) {
        bytes[..name].fill(b' ');
        text[..equals].find('[').into_iter().for_each(|size| bytes[size..equals].fill(b' '));
    }
    let (mut in_call, mut word_start, mut quoted) = (vec![name.is_some()], 0, false);
    for (at, byte) in text.bytes().chain([b' ']).enumerate().filter(|(_, byte)| !is_in_word(*byte)) {
        let word = text.get(word_start..at).unwrap_or_default();
        let is_c = in_call.last() == Some(&true);
        quoted ^= byte == b'"';
        let digits = word
            .strip_suffix(['f', 'F'])
            .filter(|digits| !quoted && digits.starts_with(|first: char| first.is_ascii_digit() || first == '.'));
        if digits
            .is_some_and(|digits| is_c || (digits.parse::<f64>().is_ok() && is_plainly_a_float(digits, has_variable_f)))
        {
            bytes[at - 1] = b' ';
        } else if is_c && !quoted && byte == b')' && is_type(word) && text[..word_start].ends_with('(') {
            bytes[word_start - 1..=at].fill(b' ');
        }
        match byte {
            b'(' => {
                let callee = text[..at]
                    .trim_end()
                    .rsplit(|next: char| !next.is_ascii() || !is_in_word(next as u8))
                    .next()
                    .unwrap_or_default();
                in_call.push(is_c || callee.starts_with("gl") || is_type(callee) || callee == "mat4x4");
            }
            b')' if in_call.len() > 1 => drop(in_call.pop()),
            _ => {}
        }
        word_start = at + 1;
    }
    String::from_utf8(bytes).ok()
}
