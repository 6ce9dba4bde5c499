//! What an OpenGL call asks for. Only a statement can carry one out.

use crate::geometry::{Matrix, Vector};
use crate::number::Num;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    ModelView,
    Projection,
    Texture,
}

pub const LOOK_AT: &str = "LookAt";
pub const MODE_NAMES: [&str; 3] = ["GL_MODELVIEW", "GL_PROJECTION", "GL_TEXTURE"];

#[derive(Clone, Debug)]
pub enum Command {
    Mode(Mode),
    /// `name` is how the call is written in the working; `register` is what it also sets under `opengl`.
    Multiply {
        name: String,
        matrix: Matrix,
        register: Option<&'static str>,
    },
    Load(Option<Matrix>),
    Push,
    Pop,
    Viewport(Matrix),
    /// With its mode.
    Begin(String),
    End,
    Vertices(Vec<Vector>),
    DepthRange([Num; 2]),
    PushAttributes {
        mode: bool,
        viewport: bool,
    },
    PopAttributes,
    /// A part by the name of its call, with its size if it is one of GLUT's solids.
    Draw(String, Option<f64>),
    NewList {
        name: String,
        also_run: bool,
    },
    EndList,
    CallList(String),
    ReserveLists(usize),
}

impl Command {
    pub fn numbers(&self) -> &[Num] {
        match self {
            Self::Multiply { matrix, .. } | Self::Load(Some(matrix)) | Self::Viewport(matrix) => matrix.as_slice(),
            Self::Vertices(points) => points.first().map_or(&[], Vector::as_slice),
            _ => &[],
        }
    }
}
