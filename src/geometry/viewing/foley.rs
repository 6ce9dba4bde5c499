//! Foley's camera: from VRP, VPN, VUP and PRP to a canonical view volume.

use super::camera::{basis, with_rows};
use crate::error::{Result, refuse};
use crate::geometry::linear::{composed, is_zero};
use crate::geometry::rectangle::Rectangle;
use crate::geometry::transform::{given_entries, scaling, translation};
use crate::geometry::vectors::unit;
use crate::geometry::{Matrix, Vector};
use crate::number::Num;
use crate::working::{Meaning, Term, Work, grid, tuple};

const PROJECTION: Meaning = Meaning::Projection { negates_w: false };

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
        let [vrp, vpn, vup, prp] = [("VRP", &self.vrp), ("VPN", &self.vpn), ("VUP", &self.vup), ("PRP", &self.prp)]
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
            (work.define("T", translation(&-vrp)), work.define("R", with_rows(axes.each_ref())));
        work.heading(|| "SHpar shears the direction of projection onto the z axis");
        let [umin, vmin] = given_entries(&["umin", "vmin"], &self.window.min, work).parts();
        let [umax, vmax] = given_entries(&["umax", "vmax"], &self.window.max, work).parts();
        let centre = work.define(Meaning::Point.named("CW"), tuple![(&umax + &umin) / 2, (&vmax + &vmin) / 2, 0]);
        let [x, y, z] = work.define(Meaning::Free.named("DOP"), &centre - &prp).parts();
        let (shx, shy) = (work.define("shx", -x / &z), work.define("shy", -y / &z));
        let shear = work.define("SHpar", grid![1, 0, shx, 0; 0, 1, shy, 0; 0, 0, 1, 0; 0, 0, 0, 1]);
        work.also("SH", &shear);
        let (front, back) = (work.given("F", &self.front), work.given("B", &self.back));
        Ok(Aligned { to_origin, rotation, shear, prp, centre, size: [umax - umin, vmax - vmin], front, back })
    }

    pub fn parallel(&self, work: &mut Work) -> Result<Normalisation> {
        let Aligned { to_origin, rotation, shear, centre, size: [width, height], front, back, .. } =
            self.aligned("N_par", work)?;
        work.heading(
            || "Tpar moves the centre of the front face to the origin; Spar scales to |x|, |y| ≤ 1, -1 ≤ z ≤ 0",
        );
        let factors =
            [work.define("sx", 2 / width), work.define("sy", 2 / height), work.define("sz", 1 / (&front - back))];
        let shift = work.define("Tpar", translation(&tuple![-centre.at(0), -centre.at(1), -front]));
        let scale = work.define("Spar", scaling(&Term::tuple(factors)));
        work.also("T_par", &shift);
        work.also("S", &scale);
        let matrix =
            work.define(PROJECTION.named("N_par"), Term::chain(&[&scale, &shift, &shear, &rotation, &to_origin]));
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
        let to_prp = work.define("T_PRP", translation(&-&prp));
        let moved = work.define(Meaning::Point.named("VRP′"), (&shear * (-prp).with_w(1)).head(3));
        let d = work.define("d", moved.at(2));
        work.heading(|| "Sper scales to |x|, |y| ≤ -z, -1 ≤ z ≤ z_min");
        let factors = [
            work.define("sx", 2 * &d / (width * (&d + &back))),
            work.define("sy", 2 * &d / (height * (&d + &back))),
            work.define("sz", -1 / (&d + &back)),
        ];
        let z_min = work.define("z_min", -(&d + front) / (&d + back));
        let scale = work.define("Sper", scaling(&Term::tuple(factors)));
        work.also("S", &scale);
        let matrix =
            work.define(PROJECTION.named("N_per"), Term::chain(&[&scale, &shear, &to_prp, &rotation, &to_origin]));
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
    Ok(work.define(PROJECTION.named("M"), grid![1, 0, 0, 0; 0, 1, 0, 0; 0, 0, 1 / &depth, -z_min / depth; 0, 0, -1, 0]))
}

/// N′_per, which clipping in homogeneous coordinates needs.
pub fn for_homogeneous_clipping(n_per: &Term<Matrix>, z_min: &Term, work: &mut Work) -> Result<Matrix> {
    let unsquashing = perspective_to_parallel(z_min, work)?;
    Ok(work.define(PROJECTION.named("N_per_prime"), unsquashing * n_per).value)
}
