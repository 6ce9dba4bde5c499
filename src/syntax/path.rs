//! A path as it is typed, or as dragging a file into a terminal types it.

use std::path::PathBuf;

/// The name without a shell's quotes and escapes. Windows' backslashes, and an apostrophe in a name, stay.
fn unescaped(typed: &str) -> String {
    if let Some(inside) = typed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        return inside.into();
    }
    let has_escape = !cfg!(windows) && typed.split('\\').skip(1).any(|after| !after.starts_with(char::is_alphanumeric));
    match shlex::split(typed).filter(|_| typed.starts_with('\'') || has_escape).as_deref() {
        Some([word]) => word.clone(),
        _ => typed.into(),
    }
}

pub fn path(typed: &str) -> PathBuf {
    let name = unescaped(typed);
    let in_home = name.strip_prefix('~').and_then(|rest| rest.strip_prefix(std::path::is_separator));
    in_home.zip(std::env::home_dir()).map_or_else(|| name.as_str().into(), |(rest, home)| home.join(rest))
}
