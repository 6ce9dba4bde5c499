//! Tests of the product from outside: through the library's `Calculator`, and through the binary.

mod checking;
mod clipping;
mod code;
mod command_line;
mod derivations;
mod documents;
mod finding;
mod input;
mod language;
mod letters;
mod manual;
mod marking;
mod mistakes;
mod opengl;
mod papers;
mod practice;
mod programs;
mod readings;
mod rendering;
mod rotations;
mod sorts;
mod students;
mod support;
#[cfg(unix)]
mod terminal;
mod textbook;
mod transforms;
mod typing;
mod verdicts;
mod viewing;
mod warnings;
mod working;
mod written;
