//! World-to-pixel problems, written once for gfxcalc and once for PARI/GP.

use oorandom::Rand32;
use std::path::{Path, PathBuf};

/// Each has a whole length, and so has its cross product with up: gp then stays in fractions.
const GAZES: [[i32; 3]; 6] = [[3, 0, -4], [0, 4, -3], [-5, 0, -12], [12, -8, -9], [-9, 20, -12], [8, 0, 15]];
const SCREENS: [(i32, i32); 3] = [(640, 480), (1280, 720), (256, 256)];

/// The same three matrices as gfxcalc builds under `opengl`.
const GP_FUNCTIONS: &str = "\
cross(a,b)=[a[2]*b[3]-a[3]*b[2],a[3]*b[1]-a[1]*b[3],a[1]*b[2]-a[2]*b[1]];
unit(a)=a/sqrtint(norml2(a));
view(e,g)=my(w=-unit(g),u=unit(cross(g,[0,1,0])),v=cross(w,u));\
[u[1],u[2],u[3],-u*e~;v[1],v[2],v[3],-v*e~;w[1],w[2],w[3],-w*e~;0,0,0,1];
frustum(l,r,b,t,n,f)=[2*n/(r-l),0,(r+l)/(r-l),0;0,2*n/(t-b),(t+b)/(t-b),0;0,0,(f+n)/(n-f),2*f*n/(n-f);0,0,-1,0];
screen(x,y)=[x/2,0,0,x/2;0,y/2,0,y/2;0,0,1/2,1/2;0,0,0,1];
pixel(M,p)=my(h=M*concat(p,1)~);print(h[1..3]/h[4]);
";

pub struct Workload {
    pub ours: PathBuf,
    pub gp: PathBuf,
}

impl Workload {
    pub fn write(problems: usize, folder: &Path) -> std::io::Result<Self> {
        let mut random = Rand32::new(1);
        let mut between = |low: i32, high: i32| low + random.rand_range(0..(high - low + 1) as u32) as i32;
        let (mut ours, mut gp) = (String::new(), String::from(GP_FUNCTIONS));
        for turn in 0..problems {
            let [l, r, b, t] = [-1, 1, -1, 1].map(|side| side * between(1, 4));
            let (n, f) = (between(1, 3), between(50, 200));
            let (gaze, (nx, ny)) = (GAZES[between(0, 5) as usize], SCREENS[between(0, 2) as usize]);
            let eye = [0; 3].map(|_| between(-5, 5));
            let point = [0, 1, 2].map(|axis| eye[axis] + 3 * gaze[axis] + between(-2, 2));
            let [eye, gaze, point] = [eye, gaze, point].map(|[x, y, z]| format!("{x},{y},{z}"));
            // Four spellings take turns, as a class would type them.
            ours += &match turn % 4 {
                0 => format!(
                    "persp l={l} r={r} b={b} t={t} n={n} f={f};\ncamera eye=({eye}) gaze=({gaze}) up=(0,1,0);\n\
                     viewport nx={nx} ny={ny};\napply M_vp*M_per*M_cam to ({point})\n"
                ),
                1 => format!(
                    "persp(l={l},r={r},b={b},t={t},n={n},f={f});\ncamera(eye=({eye}),gaze=({gaze}),up=(0,1,0));\n\
                     viewport({nx},{ny});\napply M_vp * M_per * M_cam to ({point})\n"
                )
                .replace(',', ", "),
                2 => format!(
                    "persp {l}.0 {r}.0 {b}.0 {t}.0 {n}.0 {f}.0;\ncamera ({eye}) gaze=({gaze});\n\
                     viewport {nx} {ny};\napply M_vp*M_per*M_cam to [{point}]\n"
                ),
                _ => format!(
                    "P = persp({l},{r},{b},{t},{n},{f});\nV = camera eye=({eye}) gaze=({gaze});\n\
                     W = viewport({nx},{ny});\napply W*P*V to ({point})\n"
                ),
            };
            gp += &format!(
                "pixel(screen({nx},{ny})*frustum({l},{r},{b},{t},{n},{f})*view([{eye}],[{gaze}]),[{point}])\n"
            );
        }
        let workload = Self { ours: folder.join(format!("{problems}.gfx")), gp: folder.join(format!("{problems}.gp")) };
        std::fs::write(&workload.ours, ours)?;
        std::fs::write(&workload.gp, gp + "quit\n")?;
        Ok(workload)
    }
}
