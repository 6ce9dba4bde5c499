//! The calls that set a window up and move no geometry: GLUT's, GLFW's, the loaders' and Borland's.

use super::Program;
use super::drawing::Part;
use super::landing::Landing;
use super::opengl::starts_with_any;
use super::run::{Operand, Runner};
use super::tree::{Call, Expr, Node};
use super::types::{Scalar, Type};
use crate::error::{Error, Result, Span};
use crate::eval::gl::Mode;
use crate::number::Num;
use crate::report::Body;
use crate::working::Shown;

/// The starts of the names of calls that move no geometry, and succeed.
const PASSED_OVER: &str = "glColor glClear glFlush glFinish glEnable glDisable glNormal glTex glMaterial glLight \
    glShadeModel glLine glPointSize glPolygon glCullFace glFrontFace glDepthFunc glDepthMask glBind glBlend glHint glFog \
    glUniform glUseProgram glGenTextures glGenBuffers glGenVertexArrays glGenerateMipmap glBuffer glVertexAttribPointer \
    glGetUniformLocation glGetAttribLocation glGetShader glGetProgram glGetString glCreate glShaderSource glCompileShader \
    glAttachShader glDetachShader glLinkProgram glValidateProgram glActiveTexture glDelete glPixelStore glStencil \
    glScissor glAlphaFunc glIndex glEdgeFlag glLogicOp glDrawBuffer glReadBuffer glRasterPos glBitmap gluNewQuadric \
    gluQuadric gluDeleteQuadric gluErrorString gladLoad glewGet glewIsSupported glutInit glutCreate glutSwapBuffers glutPost \
    glutKeyboard glutMouse glutMotion glutPassive glutSpecial glutTimer glutAdd glutAttachMenu glutSet glutBitmap \
    glutVisibility glutEntry glutIgnore glutFullScreen glutPosition glutDestroy glfwInit glfwWindowHint glfwSet glfwSwap \
    glfwPollEvents glfwWaitEvents glfwTerminate glfwDestroy glfwGetPrimaryMonitor";
/// Those that give 0: no error, no key, and no time gone.
const GIVING_NOTHING: &str = "glewInit glGetError glfwGetKey glfwGetMouseButton glfwGetTime glutGetModifiers";
const BORLAND_S_SET_UP: [&str; 14] = [
    "initgraph",
    "initwindow",
    "detectgraph",
    "closegraph",
    "cleardevice",
    "clrscr",
    "setcolor",
    "setbkcolor",
    "outtextxy",
    "setfillstyle",
    "settextstyle",
    "getch",
    "delay",
    "kbhit",
];
const USUAL_SIZE: i32 = 300;

/// What a program has told GLUT or GLFW.
#[derive(Clone, Default)]
pub struct Window {
    size: Option<[Num; 2]>,
    display: Option<String>,
    reshape: Option<String>,
    idle: Option<String>,
    has_had_its_frame: bool,
}

impl Window {
    fn size(&self) -> [Num; 2] {
        self.size.clone().unwrap_or([USUAL_SIZE.into(), USUAL_SIZE.into()])
    }
}

impl Program {
    pub fn has_borland_s_graphics(&self) -> bool {
        self.preprocessor.includes.iter().any(|header| header == "graphics.h")
    }

    /// Borland's names are common words, so they count only in a program.
    pub fn is_borland_s(&self, name: &str) -> bool {
        name == "putpixel"
            || (BORLAND_S_SET_UP.contains(&name) && !self.preprocessor.includes.is_empty())
            || (matches!(name, "line" | "getmaxx" | "getmaxy") && self.has_borland_s_graphics())
    }
}

impl Runner<'_> {
    pub fn changes_something(&self, expr: &Expr) -> bool {
        expr.every_part().iter().any(|part| matches!(part.node, Node::Assign(..) | Node::Step { .. }))
    }

    /// Evaluates those arguments that change something. The others may name what was never pasted.
    pub fn pass_over(&mut self, arguments: &[Expr]) -> Result<()> {
        for argument in arguments {
            let functions = &self.host.program().functions;
            let calls_its_own =
                |part: &&Expr| matches!(&part.node, Node::Call(call) if functions.contains_key(&call.name));
            if argument.every_part().iter().any(calls_its_own) || self.changes_something(argument) {
                self.evaluate(argument)?;
            }
        }
        Ok(())
    }

    fn whole_numbers<const COUNT: usize>(&mut self, arguments: [&Expr; COUNT]) -> Result<[Num; COUNT]> {
        let mut numbers = [(); COUNT].map(|()| Num::from(0));
        for (number, argument) in numbers.iter_mut().zip(arguments) {
            let operand = self.evaluate(argument)?;
            self.doubt_a_cut(&operand, &Scalar::INT.into());
            *number = Scalar::INT.number(&operand.number(argument.span)?)?;
        }
        Ok(numbers)
    }

    fn write_through(&mut self, address: &Expr, numbers: impl IntoIterator<Item = Num>) -> Result<()> {
        self.evaluate(address).and_then(|address| self.write_at(address, numbers))
    }

    /// `None` if the call is none of these.
    pub fn windowing(&mut self, call: &Call, span: Span) -> Result<Option<Operand>> {
        let name = call.name.as_str();
        if self.is_variable(name) {
            return Ok(None);
        }
        if self.host.program().is_borland_s(name) {
            return self.borland_s(call, span).map(Some);
        }
        let first = call.arguments.first().and_then(|first| first.every_part().last()?.as_name());
        let callback = first.filter(|name| !matches!(*name, "NULL" | "nullptr")).map(String::from);
        let [width, height] = self.host.program().window.size();
        match (name, &call.arguments[..]) {
            ("glutInitWindowSize", [width, height]) => {
                self.host.program().window.size = Some(self.whole_numbers([width, height])?)
            }
            ("glfwCreateWindow", [width, height, ..]) => {
                self.host.program().window.size = self.whole_numbers([width, height]).ok();
                return Ok(Some(Operand::int(1)));
            }
            ("glfwMakeContextCurrent", _) => self.host.program().machine.fill_window(&[width, height])?,
            ("glfwGetFramebufferSize" | "glfwGetWindowSize", [_, across, up]) => {
                self.write_through(across, [width])?;
                self.write_through(up, [height])?;
            }
            ("glutGet", _) => {
                let known =
                    [("GLUT_WINDOW_WIDTH", width), ("GLUT_WINDOW_HEIGHT", height), ("GLUT_ELAPSED_TIME", 0.into())];
                let found = known.into_iter().find(|known| Some(known.0) == first);
                return Ok(found.map(|found| Operand::of(found.1.into(), Scalar::INT)));
            }
            ("glGetFloatv" | "glGetDoublev", [_, address]) => {
                let modes = [("GL_MODELVIEW_MATRIX", Mode::ModelView), ("GL_PROJECTION_MATRIX", Mode::Projection)];
                let Some((_, mode)) = modes.into_iter().find(|mode| Some(mode.0) == first) else { return Ok(None) };
                let numbers = self.host.program().machine.matrix(mode).as_slice().to_vec();
                self.write_through(address, numbers)?;
            }
            ("glutDisplayFunc", _) => self.host.program().window.display = callback,
            ("glutReshapeFunc", _) => self.host.program().window.reshape = callback,
            ("glutIdleFunc", _) => self.host.program().window.idle = callback,
            ("glfwWindowShouldClose", _) => {
                return Ok(Some(Operand::truth(std::mem::replace(
                    &mut self.host.program().window.has_had_its_frame,
                    true,
                ))));
            }
            ("glutMainLoop", _) => {
                self.one_frame()?;
                self.has_exited = true;
            }
            _ if starts_with_any(name, PASSED_OVER) || starts_with_any(name, GIVING_NOTHING) => {
                return self.passed_over(call).map(Some);
            }
            _ => return Ok(None),
        }
        Ok(Some(Operand::nothing()))
    }

    fn passed_over(&mut self, call: &Call) -> Result<Operand> {
        let name = call.name.as_str();
        self.pass_over(&call.arguments)?;
        if name.starts_with("glUniformMatrix") {
            let matrix = call.arguments.last().map_or("M", |last| last.span.of(&self.code.text));
            let inside = |function| matrix.split_once(function)?.1.strip_suffix(')');
            let matrix = inside("value_ptr(").unwrap_or(matrix.trim_start_matches('&').trim_end_matches("[0]"));
            self.work.warn(|| format!("shaders are not run, so the matrix given to {name} moves nothing here. To see what it does, type `apply {matrix} to (x,y,z)`"));
        }
        // A new handle, or the status of a shader.
        if let Some(address @ Expr { node: Node::Unary('&', inner), .. }) = call.arguments.last()
            && starts_with_any(name, "glGen glGet")
            && inner.as_name().is_some_and(|name| self.is_variable(name))
        {
            self.write_through(address, [1.into()])?;
        }
        self.said = Some(Body::Done("ignored: this moves no geometry".line()).into());
        let result = Operand::int(i32::from(!starts_with_any(name, GIVING_NOTHING)));
        Ok(if name == "glfwGetTime" { Operand { of: Scalar::Double.into(), ..result } } else { result })
    }

    fn borland_s(&mut self, call: &Call, span: Span) -> Result<Operand> {
        let pixels = match (call.name.as_str(), &call.arguments[..]) {
            ("putpixel", [x, y, colour @ ..]) => {
                self.pass_over(colour)?;
                vec![self.whole_numbers([x, y])?]
            }
            ("line", [x1, y1, x2, y2]) => vec![self.whole_numbers([x1, y1])?, self.whole_numbers([x2, y2])?],
            ("putpixel" | "line", _) => {
                return Err(Error::new("this takes other arguments")
                    .help("write putpixel(x, y, colour) or line(x1, y1, x2, y2)"));
            }
            ("getmaxx", _) => return Ok(Operand::int(639)),
            ("getmaxy", _) => return Ok(Operand::int(479)),
            _ => return self.passed_over(call),
        };
        self.spend(pixels.len())?;
        let landings: Vec<_> = pixels.into_iter().map(|pixel| Landing::of_a_pixel(&call.name, pixel)).collect();
        let (name, points) = (
            if landings.len() > 1 { "GL_LINES" } else { "putpixel" },
            landings.iter().map(|landing| landing.point.clone()),
        );
        self.host.program().machine.drawing.add(Part {
            name: name.into(),
            points: points.collect(),
            is_of_pixels: true,
            ..Part::default()
        });
        self.landings.extend(landings.into_iter().map(|landing| (span.of(&self.code.text).into(), landing)));
        Ok(Operand::nothing())
    }

    /// As GLUT does: the window gets its size and is drawn, and then there is nothing else to do.
    fn one_frame(&mut self) -> Result<()> {
        let (window, program) = (self.host.program().window.clone(), self.host.program());
        if window.reshape.is_none() || !program.machine.has_a_viewport() {
            program.machine.fill_window(&window.size())?;
        }
        let size = window.size().map(|size| Operand::of(size.into(), Type::from(Scalar::INT)));
        self.call_back(window.reshape.as_deref(), size.into())?;
        self.call_back(window.display.as_deref(), vec![])?;
        // The frame is drawn by now, so it is not lost to an idle function that needs a clock.
        match self.call_back(window.idle.as_deref().filter(|_| window.idle != window.display), vec![]) {
            Err(error) if !crate::number::budget::interrupted() => {
                self.failed_at = None;
                self.work.warn(|| format!("the idle function stopped: {error}"));
                Ok(())
            }
            ended => ended,
        }
    }

    fn call_back(&mut self, name: Option<&str>, arguments: Vec<Operand>) -> Result<()> {
        let Some(name) = name.filter(|_| !self.has_exited) else { return Ok(()) };
        let (types, program) = (arguments.iter().map(Operand::kind).collect::<Vec<_>>(), self.host.program());
        let function = program.overload(name, &types).or_else(|| program.function(name)).ok_or_else(|| {
            Error::new(format!("the program gives GLUT {name}(), which is not defined")).help("paste that function too")
        })?;
        self.call_with(&function, arguments).map(drop)
    }
}
