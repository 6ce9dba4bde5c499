//! Foley's camera: from VRP, VPN, VUP and PRP to a canonical view volume.

use super::camera::basis;
use crate::error::{Result, refuse};
use crate::geometry::linear::{embedded, is_zero, matrix, stacked, vector, with_w};
use crate::geometry::products::named_product;
use crate::geometry::transform::{Rectangle, scaling, translation};
use crate::geometry::{Matrix, Vector};
use crate::number::Num;
use crate::working::{Formulas, Step, Work, say};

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
    pub matrix: Matrix,
    /// World to view-reference coordinates.
    pub orientation: Matrix,
    /// The front plane of the canonical perspective volume.
    pub z_min: Option<Num>,
}

/// The steps that both kinds of projection share.
struct Aligned {
    to_origin: Matrix,
    rotation: Matrix,
    shear: Matrix,
    centre: Vector,
}

impl View {
    fn given(&self) -> Formulas {
        Formulas::new("quantity")
            .given_all(&["VPN", "VUP", "PRP"], [&self.vpn, &self.vup, &self.prp])
            .given_all(&["umin", "vmin"], &self.window.min)
            .given_all(&["umax", "vmax"], &self.window.max)
            .given_all(&["F", "B", "PRPn"], [&self.front, &self.back, &self.prp[2]])
    }

    fn aligned(&self, kind: &str, work: &mut Work) -> Result<Aligned> {
        if is_zero(&self.vpn) {
            refuse!("vpn": "VPN is the zero vector, so there is no view plane", "give its normal, such as vpn=(0,0,1)");
        }
        let Some([u, v, n]) = basis(&self.vpn, &self.vup)? else {
            refuse!("vup": "VUP is zero or parallel to VPN, so it does not say which way is up", "give a VUP that leans away from VPN");
        };
        if self.prp[2].is_zero() {
            refuse!("prp": "PRP lies in the view plane (its n is zero), so the projectors are parallel to that plane", "give PRP a non-zero third coordinate");
        }
        if self.front == self.back || (&self.front - &self.back).is_known_negative() {
            refuse!("back": "the front plane must be further along VPN than the back plane (F > B)", "they are signed distances along VPN, as in front=1 back=-8");
        }
        let centre = with_w(&self.window.centre(), 0);
        let dop = &centre - &self.prp;
        let (shx, shy) = (-&dop[0] / &dop[2], -&dop[1] / &dop[2]);
        work.step(|| {
            let table = self
                .given()
                .row("n", "VPN/|VPN|", &n)
                .row("right", "VUP×n", self.vup.cross(&n))
                .row("u", "right/|right|", &u)
                .row("v", "n×u", &v);
            Step::new(format!("Foley's {kind}: T moves VRP to the origin, and R has rows u, v, n")).table(table)
        });
        work.step(|| {
            let table = self
                .given()
                .row("CW", "((umin+umax)/2, (vmin+vmax)/2, 0)", &centre)
                .row("DOP", "CW - PRP", &dop)
                .given_all(&["DOPx", "DOPy", "DOPz"], &dop);
            Step::new("SH shears the direction of projection onto the z axis")
                .table(table.row("shx", "-DOPx/DOPz", &shx).row("shy", "-DOPy/DOPz", &shy))
        });
        [("u", &u), ("v", &v), ("n", &n), ("CW", &centre), ("DOP", &dop)]
            .into_iter()
            .for_each(|(name, value)| work.keep(name, value));
        work.keep("shx", &shx);
        work.keep("shy", &shy);
        let shear = matrix![1, 0, shx, 0; 0, 1, shy, 0; 0, 0, 1, 0; 0, 0, 0, 1];
        Ok(Aligned { to_origin: translation(&-&self.vrp), rotation: embedded(&stacked(&[&u, &v, &n])), shear, centre })
    }

    pub fn parallel(&self, work: &mut Work) -> Result<Normalisation> {
        let Aligned { to_origin, rotation, shear, centre } = self.aligned("N_par", work)?;
        let size = self.window.size();
        let scale = vector![size[0].recip() * 2, size[1].recip() * 2, (&self.front - &self.back).recip()];
        let shift = vector![-&centre[0], -&centre[1], -&self.front];
        work.step(|| {
            let table = self.given().given_all(&["CWu", "CWv"], &centre).row("shift", "(-CWu, -CWv, -F)", &shift);
            let table = table
                .row("sx", "2/(umax-umin)", &scale[0])
                .row("sy", "2/(vmax-vmin)", &scale[1])
                .row("sz", "1/(F-B)", &scale[2]);
            Step::new("T_par moves the front centre to the origin; S scales to |x|, |y| ≤ 1, -1 ≤ z ≤ 0").table(table)
        });
        let factors = [
            ("S", &scaling(&scale)),
            ("T_par", &translation(&shift)),
            ("SH", &shear),
            ("R", &rotation),
            ("T", &to_origin),
        ];
        Ok(Normalisation {
            matrix: named_product("N_par", &factors, work),
            orientation: rotation * to_origin,
            z_min: None,
        })
    }

    pub fn perspective(&self, work: &mut Work) -> Result<Normalisation> {
        let Aligned { to_origin, rotation, shear, .. } = self.aligned("N_per", work)?;
        let d = -&self.prp[2];
        let (to_front, to_back) = (&d + &self.front, &d + &self.back);
        if to_front.is_zero() || to_back.is_zero() || (&to_front * &to_back).is_known_negative() {
            refuse!("front": "PRP is on or between the front and back planes, so the front one is at or behind the eye and they bound no frustum", "put both planes in front of it: B < F < PRPn");
        }
        if (-&to_front).is_known_negative() {
            work.warn(|| "both planes are behind the eye, which is PRP looking down -n. They were used as written; for a volume in front of it, make B < F < PRPn");
        }
        let size = self.window.size();
        let scale = vector![&d * 2 / (&size[0] * &to_back), &d * 2 / (&size[1] * &to_back), -to_back.recip()];
        let (to_prp, z_min) = (translation(&-&self.prp), -&to_front / &to_back);
        let vrp_prime = crate::geometry::linear::head(&(&shear * &to_prp * vector![0, 0, 0, 1]), 3);
        work.step(|| {
            let table = self.given().row("d", "-PRPn", &d).row("sx", "2d/((umax-umin)·(d+B))", &scale[0]).row(
                "sy",
                "2d/((vmax-vmin)·(d+B))",
                &scale[1],
            );
            Step::new("T_PRP moves PRP to the origin; S scales to |x|, |y| ≤ -z, -1 ≤ z ≤ z_min")
                .line(say!("VRP′ = SH·T_PRP·(0,0,0) = {}, and d is its z.", vrp_prime))
                .table(table.row("sz", "-1/(d+B)", &scale[2]).row("z_min", "-(d+F)/(d+B)", &z_min))
        });
        work.keep("VRP′", &vrp_prime);
        work.keep("d", &d);
        work.keep("z_min", &z_min);
        let factors =
            [("S", &scaling(&scale)), ("SH", &shear), ("T_PRP", &to_prp), ("R", &rotation), ("T", &to_origin)];
        Ok(Normalisation {
            matrix: named_product("N_per", &factors, work),
            orientation: rotation * to_origin,
            z_min: Some(z_min),
        })
    }
}

/// From the canonical perspective volume to the canonical parallel one.
pub fn perspective_to_parallel(z_min: &Num, work: &mut Work) -> Result<Matrix> {
    let depth = z_min + 1;
    if depth.is_zero() || z_min.is_zero() {
        refuse!("zmin": format!("with z_min = {z_min} the volume is degenerate: the front plane is on the back plane or at the eye"), "z_min is between -1 and 0, as in `per2par -1/4`");
    }
    if depth.is_known_negative() || (-z_min).is_known_negative() {
        work.note(|| "z_min is normally between -1 and 0: it is the z of the front plane, which is negative");
    }
    let result = matrix![1, 0, 0, 0; 0, 1, 0, 0; 0, 0, depth.recip(), -z_min / &depth; 0, 0, -1, 0];
    work.step(|| {
        let table = Formulas::new("entry").given("z_min", z_min).row("(3,3)", "1/(1+z_min)", &result[(2, 2)]).row(
            "(3,4)",
            "-z_min/(1+z_min)",
            &result[(2, 3)],
        );
        Step::new("Perspective to parallel volume: z = z_min goes to 0, and z = -1 stays").table(table)
    });
    Ok(result)
}
