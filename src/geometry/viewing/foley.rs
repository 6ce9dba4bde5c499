//! Foley's camera: from VRP, VPN, VUP and PRP to a canonical view volume.

use super::camera::{basis, with_rows};
use crate::error::{Result, refuse};
use crate::geometry::linear::{composed, is_zero};
use crate::geometry::rectangle::{OF_THE_WINDOW, Rectangle};
use crate::geometry::transform::{FACTOR, given_entries, scaling, translation};
use crate::geometry::vectors::unit;
use crate::geometry::{Matrix, Vector};
use crate::number::Num;
use crate::working::{Meaning, Nature, Term, Work, grid, tuple};

const VRP: Meaning = Meaning::new(Nature::Point, "VRP", "the view reference point");
const VPN: Meaning = Meaning::new(Nature::Direction, "VPN", "the view plane normal");
const VUP: Meaning = Meaning::new(Nature::Direction, "VUP", "the view up vector");
const PRP: Meaning =
    Meaning::new(Nature::Point, "PRP", "the projection reference point, in view-reference coordinates");
const TO_THE_ORIGIN: Meaning = Meaning::new(Nature::Matrix, "T", "moves VRP to the origin");
const ONTO_THE_AXES: Meaning = Meaning::new(Nature::Matrix, "R", "turns u, v and n onto x, y and z");
const CENTRE: Meaning = Meaning::new(Nature::Point, "CW", "the centre of the window");
const PROJECTION_DIRECTION: Meaning = Meaning::new(Nature::Free, "DOP", "the direction of projection");
const X_SHEAR: Meaning = Meaning::new(Nature::Number, "shx", "how much of z is added to x");
const Y_SHEAR: Meaning = Meaning::new(Nature::Number, "shy", "how much of z is added to y");
const SHEAR: Meaning = Meaning::new(Nature::Matrix, "SHpar", "shears the direction of projection onto z");
const FRONT: Meaning = Meaning::new(Nature::Number, "F", "the distance to the front plane, along VPN");
const BACK: Meaning = Meaning::new(Nature::Number, "B", "the distance to the back plane, along VPN");
const FRONT_TO_THE_ORIGIN: Meaning =
    Meaning::new(Nature::Matrix, "Tpar", "moves the front centre of the volume to the origin");
const PARALLEL_SCALE: Meaning = Meaning::new(Nature::Matrix, "Spar", "scales the box to the canonical one");
const PARALLEL: Meaning = Meaning::new(Nature::PROJECTION, "N_par", "from the world to the canonical parallel volume");
const APEX_TO_THE_ORIGIN: Meaning = Meaning::new(Nature::Matrix, "T_PRP", "moves PRP to the origin");
const MOVED_VRP: Meaning = Meaning::new(Nature::Point, "VRP′", "VRP after the translation and the shear");
const VIEW_PLANE: Meaning = Meaning::new(Nature::Number, "d", "z of the view plane, from PRP").also(&["vrp′z"]);
pub const FRONT_AFTER: Meaning = Meaning::new(Nature::Number, "z_min", "z of the front plane in the canonical volume");
const PERSPECTIVE_SCALE: Meaning = Meaning::new(Nature::Matrix, "Sper", "scales the pyramid to the canonical one");
const PERSPECTIVE: Meaning =
    Meaning::new(Nature::PROJECTION, "N_per", "from the world to the canonical perspective volume");
const TO_PARALLEL: Meaning =
    Meaning::new(Nature::PROJECTION, "M", "from the canonical perspective volume to the parallel one");
const FOR_CLIPPING: Meaning =
    Meaning::new(Nature::PROJECTION, "N_per_prime", "from the world to homogeneous clip space").written("N′_per");

pub struct View {
    pub vrp: Vector,
    pub vpn: Vector,
    pub vup: Vector,
    /// In (u, v, n) coordinates.
    pub prp: Vector,
    pub window: Rectangle,
    pub front: Num,
    pub back: Num,
}

pub struct Normalisation {
    pub matrix: Term<Matrix>,
    /// World to view-reference coordinates.
    pub orientation: Matrix,
    /// The front plane of the canonical perspective volume.
    pub z_min: Option<Term>,
}

/// The steps that both kinds of projection share.
struct Aligned {
    to_origin: Term<Matrix>,
    rotation: Term<Matrix>,
    shear: Term<Matrix>,
    prp: Term<Vector>,
    centre: Term<Vector>,
    size: [Term; 2],
    front: Term,
    back: Term,
}

impl View {
    fn aligned(&self, kind: &str, work: &mut Work) -> Result<Aligned> {
        if is_zero(&self.vpn) {
            refuse!("vpn": "VPN is the zero vector, so there is no view plane", "give its normal, such as vpn=(0,0,1)");
        }
        work.heading(|| {
            format!("Foley's {kind}: T moves VRP to the origin, and R has the rows Rx, Ry and Rz, which are u, v and n")
        });
        let [vrp, vpn, vup, prp] = [(VRP, &self.vrp), (VPN, &self.vpn), (VUP, &self.vup), (PRP, &self.prp)]
            .map(|(name, vector)| work.given(name, vector));
        let Some(axes) = basis(["Rx", "Ry", "Rz"], unit(&vpn, "VPN")?, &vup, work)? else {
            refuse!("vup": "VUP is zero or parallel to VPN, so it does not say which way is up", "give a VUP that leans away from VPN");
        };
        if self.prp[2].is_zero() {
            refuse!("prp": "PRP lies in the view plane (its n is zero), so the projectors are parallel to that plane", "give PRP a non-zero third coordinate");
        }
        if self.front == self.back || (&self.front - &self.back).is_known_negative() {
            refuse!("back": "the front plane must be further along VPN than the back plane (F > B)", "they are signed distances along VPN, as in front=1 back=-8");
        }
        for (name, axis) in ["u", "v", "n"].into_iter().zip(&axes) {
            work.also(name, axis);
        }
        let (to_origin, rotation) =
            (work.define(TO_THE_ORIGIN, translation(&-vrp)), work.define(ONTO_THE_AXES, with_rows(axes.each_ref())));
        work.heading(|| "SHpar shears the direction of projection onto the z axis");
        let [umin, vmin] = given_entries(OF_THE_WINDOW, &["umin", "vmin"], &self.window.min, work).parts();
        let [umax, vmax] = given_entries(OF_THE_WINDOW, &["umax", "vmax"], &self.window.max, work).parts();
        let centre = work.define(CENTRE, tuple![(&umax + &umin) / 2, (&vmax + &vmin) / 2, 0]);
        let [x, y, z] = work.define(PROJECTION_DIRECTION, &centre - &prp).parts();
        let (shx, shy) = (work.define(X_SHEAR, -x / &z), work.define(Y_SHEAR, -y / &z));
        let shear = work.define(SHEAR, grid![1, 0, shx, 0; 0, 1, shy, 0; 0, 0, 1, 0; 0, 0, 0, 1]);
        work.also("SH", &shear);
        let (front, back) = (work.given(FRONT, &self.front), work.given(BACK, &self.back));
        Ok(Aligned { to_origin, rotation, shear, prp, centre, size: [umax - umin, vmax - vmin], front, back })
    }

    pub fn parallel(&self, work: &mut Work) -> Result<Normalisation> {
        let Aligned { to_origin, rotation, shear, centre, size: [width, height], front, back, .. } =
            self.aligned("N_par", work)?;
        work.heading(
            || "Tpar moves the centre of the front face to the origin; Spar scales to |x|, |y| ≤ 1, -1 ≤ z ≤ 0",
        );
        let factors = [
            work.define(FACTOR.called("sx"), 2 / width),
            work.define(FACTOR.called("sy"), 2 / height),
            work.define(FACTOR.called("sz"), 1 / (&front - back)),
        ];
        let shift = work.define(FRONT_TO_THE_ORIGIN, translation(&tuple![-centre.at(0), -centre.at(1), -front]));
        let scale = work.define(PARALLEL_SCALE, scaling(&Term::tuple(factors)));
        work.also("T_par", &shift);
        work.also("S", &scale);
        let matrix = work.define(PARALLEL, Term::chain(&[&scale, &shift, &shear, &rotation, &to_origin]));
        Ok(Normalisation { matrix, orientation: composed(&rotation, &to_origin), z_min: None })
    }

    pub fn perspective(&self, work: &mut Work) -> Result<Normalisation> {
        let Aligned { to_origin, rotation, shear, prp, size: [width, height], front, back, .. } =
            self.aligned("N_per", work)?;
        let (to_front, to_back) = (&self.front - &self.prp[2], &self.back - &self.prp[2]);
        if to_front.is_zero() || to_back.is_zero() || (&to_front * &to_back).is_known_negative() {
            refuse!("front": "PRP is on or between the front and back planes, so the front one is at or behind the eye and they bound no frustum", "put both planes in front of it: B < F < PRPn");
        }
        if (-&to_front).is_known_negative() {
            work.warn(|| "both planes are behind the eye, which is PRP looking down -n. They were used as written; for a volume in front of it, make B < F < PRPn");
        }
        work.heading(|| "T_PRP moves PRP to the origin. After the shear, VRP has moved to VRP′, and d is its z");
        let to_prp = work.define(APEX_TO_THE_ORIGIN, translation(&-&prp));
        let moved = work.define(MOVED_VRP, (&shear * (-prp).with_w(1)).head(3));
        let d = work.define(VIEW_PLANE, moved.at(2));
        work.heading(|| "Sper scales to |x|, |y| ≤ -z, -1 ≤ z ≤ z_min");
        let factors = [
            work.define(FACTOR.called("sx"), 2 * &d / (width * (&d + &back))),
            work.define(FACTOR.called("sy"), 2 * &d / (height * (&d + &back))),
            work.define(FACTOR.called("sz"), -1 / (&d + &back)),
        ];
        let z_min = work.define(FRONT_AFTER, -(&d + front) / (&d + back));
        let scale = work.define(PERSPECTIVE_SCALE, scaling(&Term::tuple(factors)));
        work.also("S", &scale);
        let matrix = work.define(PERSPECTIVE, Term::chain(&[&scale, &shear, &to_prp, &rotation, &to_origin]));
        Ok(Normalisation { matrix, orientation: composed(&rotation, &to_origin), z_min: Some(z_min) })
    }
}

/// M, from the canonical perspective volume to the canonical parallel one.
pub fn perspective_to_parallel(z_min: &Term, work: &mut Work) -> Result<Term<Matrix>> {
    let depth = 1 + z_min;
    if depth.is_zero() || z_min.is_zero() {
        refuse!("zmin": format!("with z_min = {} the volume is degenerate: the front plane is on the back plane or at the eye", z_min.value), "z_min is between -1 and 0, as in `per2par -1/4`");
    }
    if depth.is_known_negative() || (-z_min).is_known_negative() {
        work.note(|| "z_min is normally between -1 and 0: it is the z of the front plane, which is negative");
    }
    work.heading(|| "M takes the perspective volume to the parallel one: z = z_min goes to 0, and z = -1 stays");
    Ok(work.define(TO_PARALLEL, grid![1, 0, 0, 0; 0, 1, 0, 0; 0, 0, 1 / &depth, -z_min / depth; 0, 0, -1, 0]))
}

/// N′_per, which clipping in homogeneous coordinates needs.
pub fn for_homogeneous_clipping(n_per: &Term<Matrix>, z_min: &Term, work: &mut Work) -> Result<Matrix> {
    let unsquashing = perspective_to_parallel(z_min, work)?;
    Ok(work.define(FOR_CLIPPING, unsquashing * n_per).value)
}
