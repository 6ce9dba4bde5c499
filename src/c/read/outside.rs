//! What is plainly code, but of a kind that is not run. It is refused by name.

use super::tokens::{Kind, Token, tokens};
use crate::error::{Error, Result};
use crate::eval::State;
use crate::syntax::Names;

const IN_GLM: &str = "write it with glm's vec3 and mat4, or with the calculator's own functions";
const IN_GLSL: &str = "write it in GLSL: vec3 for float3, mat4 for float4x4, and M * v for mul(M, v)";

/// What a word is a sign of, and what to do about it.
fn meaning(word: &str, next: Option<&Token>) -> Option<(&'static str, &'static str)> {
    let after = next.map_or("", |next| next.text);
    let names_something = next.is_some_and(|next| next.kind == Kind::Word && !next.starts_a_line);
    let is_sized = |stems: &[&str]| {
        let stem = word.trim_end_matches(['f', 'd']).trim_end_matches(['2', '3', '4', 'x']);
        stem.len() < word.len() && stems.contains(&stem)
    };
    Some(match word.trim_start_matches("std::") {
        _ if matches!((word, after), ("THREE", ".") | ("new", "THREE")) => ("three.js and JavaScript are", IN_GLM),
        _ if word.starts_with("Eigen::")
            || (names_something && is_sized(&["Vector", "Matrix"]) && word.ends_with(['f', 'd'])) =>
        {
            ("Eigen is", IN_GLM)
        }
        "XMMATRIX" | "XMVECTOR" | "D3DXMATRIX" => {
            ("DirectXMath is", "type `use directx`, and the calculator's `lookat` and `persp`")
        }
        _ if names_something && (word == "cbuffer" || is_sized(&["float", "half"])) => ("HLSL is", IN_GLSL),
        "class" | "union" | "new" | "delete" | "virtual" | "operator" | "template" | "public" | "private"
            if names_something
                || matches!((word, after), ("template", "<") | ("public" | "private", ":") | ("delete", "[")) =>
        {
            ("classes, templates, unions and `new` are", "use a plain struct, functions that take it, and arrays")
        }
        "operator" if next.is_some_and(|next| next.kind == Kind::Sign && next.text != "=") => {
            ("overloaded operators are", "use glm's vec3, which has them, or a function such as add(a, b)")
        }
        "vector" | "array" | "stack" | "list" | "map" | "pair" | "queue" if after == "<" && word.contains("::") => {
            ("a C++ container is", "use an array, as in `glm::vec3 ps[] = {…};`")
        }
        "string" | "ifstream" | "ofstream" | "FILE" if names_something || (word, after) == ("FILE", "*") => {
            ("C++ strings and files are", "use `const char *` for text, and `input` for numbers")
        }
        "goto" if names_something => ("jumps to a label are", "use a loop with `break`"),
        _ => return None,
    })
}

fn refusal(token: &Token, (what, help): (&str, &str)) -> Error {
    let word = token.text.split("::").find(|part| *part != "std").unwrap_or_default();
    Error::new(format!("`{word}`: {what} outside the C that gfxcalc runs")).help(help).at(token.span())
}

/// `is_own` says which words the program has made types of.
pub fn require_subset(tokens: &[Token], is_own: &dyn Fn(&str) -> bool) -> Result<()> {
    for (at, token) in tokens.iter().enumerate().filter(|(_, token)| token.kind == Kind::Word && !is_own(token.text)) {
        let text = |at: usize| tokens.get(at).map_or("", |token| token.text);
        let found = match (token.text, text(at + 1)) {
            _ if at > 0 && matches!(text(at - 1), "struct" | "}") && token.text != "class" => None,
            ("namespace", _) if text(at + 2) == "{" => {
                Some(("namespaces of your own are", "leave it and its braces out"))
            }
            ("vector" | "array" | "stack" | "list" | "map" | "pair" | "queue", "<") if is_own(text(at + 2)) => {
                meaning("std::vector", tokens.get(at + 1))
            }
            (word, _) => meaning(word, tokens.get(at + 1)),
        };
        found.map_or(Ok(()), |found| Err(refusal(token, found)))?;
    }
    Ok(())
}

/// A better error for a statement that the calculator could not read, if it is code in another language.
pub fn foreign(text: &str, state: &State) -> Option<Error> {
    let all: Vec<_> = tokens(text).collect();
    let first = all.first().filter(|first| !state.is_assigned(first.text))?;
    let names_something = all.get(1).is_some_and(|next| next.kind == Kind::Word);
    let is_python = (matches!(first.text, "def" | "import") && names_something)
        || (first.text == "from" && all.iter().any(|token| token.text == "import"))
        || (matches!(first.text, "for" | "if" | "while" | "class" | "elif") && text.ends_with(':'));
    if is_python {
        return Some(refusal(first, ("Python is", "write it in C or GLSL; NumPy's arrays can be pasted as values")));
    }
    require_subset(&all, &crate::syntax::c_words::is_type).err().or_else(|| {
        (matches!(first.text, "var" | "let" | "function") && names_something)
            .then(|| refusal(first, ("JavaScript is", "leave that word out, or declare with a C or glm type")))
    })
}

/// The error for a call of a function that nothing defines.
pub fn unknown_function(name: &str) -> Option<Error> {
    let (what, help) = match name.trim_start_matches("std::") {
        "mul" | "saturate" | "frac" | "rsqrt" => ("HLSL is", IN_GLSL),
        "rand" | "random" | "time" | "clock" => ("chance and the clock are", "put a fixed number in its place"),
        "circle" | "rectangle" | "ellipse" | "getpixel" | "floodfill" | "drawpoly" | "fillpoly" | "bar" | "arc" => {
            ("Borland's calls other than putpixel and line are", "draw it with those, or leave it out")
        }
        "texture" | "texture2D" => ("textures are", "put the colour that it would give in its place"),
        "fopen" | "fscanf" | "fgets" | "gets" | "getline" => ("reading files and lines is", "use scanf or cin"),
        _ => return None,
    };
    Some(Error::new(format!("`{name}`: {what} outside the C that gfxcalc runs")).help(help))
}
