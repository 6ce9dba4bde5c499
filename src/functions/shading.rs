//! Lighting, textures and colour.

use super::interpolation::{as_numbers, each_as_a_point};
use super::{Function, Topic};
use crate::error::{Result, refuse};

use crate::eval::call::Call;
use crate::eval::parameter::{DIRECTION, Kind, NORMAL, POINT, Parameter, method, parameters};
use crate::eval::role::{RecordRole, VectorRole};
use crate::eval::slip::Slip;
use crate::eval::sorts::Use;
use crate::eval::{Mistake, Value};
use crate::geometry::lighting::{ALL_NORMALISED, Amount, Model, Scene, Towards};
use crate::geometry::linear::{is_zero, with_w};
use crate::geometry::{Vector, colour};

use crate::working::{Work, say};

const SCENE: &[Parameter] = parameters![
    "p" "point": POINT, "the point on the surface"; "normal" "n": NORMAL, "its normal, of any length";
    "light": Kind::Vector(Use::PointOrDirection, 2, 3), "where the light is, or dir(…) towards it"; "eye" "viewer" "camera" "e": Kind::Vector(Use::PointOrDirection, 2, 3), "where the eye is, or dir(…) towards it";
    "L": DIRECTION, "the direction towards the light"; "V": DIRECTION, "the direction towards the eye";
    "ka": Kind::Any(Use::Colour), "the ambient coefficient, a number or a colour; 0 by default"; "kd": Kind::Any(Use::Colour), "the diffuse one"; "ks": Kind::Any(Use::Colour), "the specular one";
    "shininess" "alpha" "exponent": Kind::Scalar, "the specular exponent";
    "intensity" "I": Kind::Any(Use::Colour), "the light's; 1 by default"; "ambient" "Ia": Kind::Any(Use::Colour), "the ambient light's; 1 by default"; "attenuation": Kind::Any(Use::Colour), "the share of the light that arrives; 1 by default";
    "Id": Kind::Any(Use::Colour), "the light's diffuse intensity, in place of intensity";
    "Is": Kind::Any(Use::Colour), "its specular one";
    "falloff": Kind::Vector(Use::Amounts, 3, 3), "(kc,kl,kq), for an attenuation of 1/(kc + kl·d + kq·d²) at the distance d"
];
const FILTERS: Kind = Kind::Method(&[
    method(&["lerps"], "along s twice, and then along t"),
    method(&["weights"], "a weight for each corner"),
]);
const RGBA: Kind = Kind::Vector(Use::Colour, 3, 4);

pub const FUNCTIONS: &[Function] = &[
    Function {
        names: &["phong"],
        topic: Topic::Shading,
        summary: "A record: the ambient, diffuse and specular terms by R·V, and their total.",
        forms: &[
            "[p=] normal= light= [eye=] [ka=] [kd=] [ks=] [shininess=] [intensity=] [Id=] [Is=] [ambient=] [attenuation=] [falloff=]",
            "[p=] normal= L= [V=] [ka=] [kd=] [ks=] [shininess=] [intensity=] [Id=] [Is=] [ambient=] [attenuation=]",
        ],
        parameters: SCENE,
        example: "phong p=(0,0,0) normal=(0,1,0) light=(3,4,0) eye=(0,5,0) kd=1/2 ks=1/4 shininess=2",
        body: lit,
        slips: LIGHTING,
    },
    Function {
        names: &["blinn", "blinnphong"],
        topic: Topic::Shading,
        summary: "The same as `phong`, with the halfway vector: N·H in place of R·V.",
        forms: &[
            "[p=] normal= light= [eye=] [ka=] [kd=] [ks=] [shininess=] [intensity=] [Id=] [Is=] [ambient=] [attenuation=] [falloff=]",
            "[p=] normal= L= [V=] [ka=] [kd=] [ks=] [shininess=] [intensity=] [Id=] [Is=] [ambient=] [attenuation=]",
        ],
        parameters: SCENE,
        example: "blinn normal=(0,1,0) L=(3,4,0) V=(-3,4,0) kd=(1,1/2,0) ks=1/5 shininess=8",
        body: lit,
        slips: LIGHTING,
    },
    Function {
        names: &["bilinear", "bilerp"],
        topic: Topic::Shading,
        summary: "The value at (s,t) between four texels.",
        forms: &["at v00 v10 v01 v11 [method=]"],
        parameters: parameters!["at" "st" "uv": Kind::Vector(Use::Amounts, 2, 2), "(s,t), each from 0 to 1"; "v00": Kind::Any(Use::Blended), "the number or colour at (0,0)"; "v10": Kind::Any(Use::Blended), "at s = 1, t = 0"; "v01": Kind::Any(Use::Blended), "at s = 0, t = 1"; "v11": Kind::Any(Use::Blended), "at (1,1)"; "method": FILTERS, "the form of the formula"],
        example: "bilinear (1/4,1/2) 10 20 30 60",
        body: |call| {
            let corners = each_as_a_point(call, &["v00", "v10", "v01", "v11"])?;
            let (place, by_weights) = (call.args.get("at")?, call.args.method() == "weights");
            Ok(match as_numbers(&corners) {
                Some(numbers) => colour::bilinear(place, &numbers, by_weights, call.work).into(),
                None => Value::from(colour::bilinear(place, &corners, by_weights, call.work))
                    .blended_from(call.args.values_of(&["v00", "v10", "v01", "v11"])),
            })
        },
        slips: &[Slip::in_arguments(Mistake::Order, |call, _| call.args.swap("v10", "v01"))
            .saying("You swapped s and t. s runs from v00 to v10.")],
    },
    Function {
        names: &["over"],
        topic: Topic::Shading,
        summary: "One (r,g,b,a) composited over another.",
        forms: &["front back [premultiplied=]"],
        parameters: parameters!["front": RGBA, "the nearer colour; without a it is opaque"; "back": RGBA, "the one behind it"; "premultiplied": Kind::Word(&["yes", "no", "true", "false"]), "whether r, g and b are already multiplied by a"],
        example: "over (1,0,0,1/2) (0,0,1,1/2)",
        body: over,
        slips: &[Slip::in_arguments(Mistake::Order, |call, _| call.args.swap("front", "back"))
            .saying("You put the back colour in front.")],
    },
];

fn over(call: &mut Call) -> Result<Value> {
    let with_alpha = |name| {
        call.args.get::<Vector>(name).map(|colour| if colour.len() == 3 { with_w(colour, 1) } else { colour.clone() })
    };
    let (front, back) = (with_alpha("front")?, with_alpha("back")?);
    let said = call.args.optional::<str>("premultiplied");
    if said.is_none() {
        call.work.assume(|| "the colours are not premultiplied; if yours are, add premultiplied=yes");
    }
    Ok(Value::Vector(colour::over(&front, &back, matches!(said, Some("yes" | "true")), call.work)?, VectorRole::Colour))
}

fn scene(call: &Call) -> Result<Scene> {
    let args = &call.args;
    let towards = |place, direction| match args.optional::<Vector>(direction) {
        Some(direction) => Some(Towards::Direction(direction.clone())),
        None => match args.optional(place)? {
            Value::Vector(direction, role) if role.is_a_direction() => Some(Towards::Direction(direction.clone())),
            point => Some(Towards::Point(point.as_vector()?.0.clone())),
        },
    };
    let mut amounts = Vec::new();
    for name in ["ka", "kd", "ks", "intensity", "Id", "Is", "ambient", "attenuation"] {
        amounts.push(match args.optional(name) {
            None => continue,
            Some(Value::Scalar(grey, _)) => (name, Amount::Grey(grey.clone().into())),
            Some(Value::Vector(colour, _)) if colour.len() == 3 => (name, Amount::Colour(colour.clone().into())),
            Some(_) => return Err(args.unsuitable(name, "a number or an (r,g,b)")),
        });
    }
    if !amounts.iter().any(|amount| amount.0.starts_with('k')) {
        refuse!(
            "the material has no coefficient, so it would be black",
            "add ka=, kd= or ks=; one that is left out is 0"
        );
    }
    Ok(Scene {
        model: if args.function.name() == "phong" { Model::Phong } else { Model::Blinn },
        point: args.optional("p").cloned(),
        normal: args.get::<Vector>("normal")?.clone(),
        light: towards("light", "L").ok_or_else(|| args.missing("light"))?,
        eye: towards("eye", "V"),
        amounts,
        shininess: args.optional("shininess").cloned(),
        falloff: if args.has("attenuation") { None } else { args.optional("falloff").cloned() },
        normalised: ALL_NORMALISED,
    })
}

fn terms(scene: &Scene, work: &mut Work) -> Result<Value> {
    let values = scene.lit(work)?.map(|term| match term {
        Amount::Grey(grey) => grey.value.into(),
        Amount::Colour(colour) => Value::Vector(colour.value, VectorRole::Colour),
    });
    Ok(Value::record(RecordRole::Plain, ["ambient", "diffuse", "specular", "total"].into_iter().zip(values)))
}

fn lit(call: &mut Call) -> Result<Value> {
    if let Some(Value::Vector(shares, role)) = call.args.optional("attenuation")
        && *role != VectorRole::Colour
        && let [constant, linear, square] = shares.as_slice()
    {
        call.work.warn(|| say!("attenuation={} was read as the shares of red, green and blue that arrive. For a falloff with the distance d, which is 1/({} + {}*d + {}*d^2), type falloff={}", shares, constant, linear, square, shares));
    }
    for (name, direction) in [("light", "L"), ("eye", "V")] {
        if call.args.optional(name).is_some_and(|place: &Value| *place.vector_role() == VectorRole::Free)
            && call.args.optional("p").is_some_and(|point| !is_zero(point))
        {
            call.work.warn(|| format!("this unit vector or cross product was read as where the {name} is. For the direction towards it, type {direction}= in place of {name}="));
        }
    }
    terms(&scene(call)?, call.work)
}

/// The vectors that are still made unit, and those that are not.
const LEFT_LONG: [(&str, &str); 6] =
    [("NVH", "L"), ("LVH", "N"), ("NLH", "V"), ("NLV", "H"), ("NH", "L and V"), ("H", "N, L and V")];

const LIGHTING: &[Slip] = &[
    Slip::in_result(Mistake::NotNormalized, |call, _, way| {
        terms(&Scene { normalised: LEFT_LONG[way].0, ..scene(call).ok()? }, call.work).ok()
    })
    .in_ways(LEFT_LONG.len())
    .saying_of_each(|way| {
        format!("You did not normalise {}. A dot product is a cosine only between unit vectors.", LEFT_LONG[way].1)
    }),
    Slip::in_result(Mistake::Formula, |call, _, _| {
        let scene = scene(call).ok()?;
        terms(
            &Scene { model: if scene.model == Model::Phong { Model::Blinn } else { Model::Phong }, ..scene },
            call.work,
        )
        .ok()
    })
    .saying("You used the other model. Phong's highlight is by R·V, and Blinn's by N·H."),
    Slip::in_arguments(Mistake::Formula, |call, _| call.args.remove("falloff"))
        .saying("You left the attenuation out. It scales the diffuse and specular terms, but not the ambient one."),
    Slip::in_arguments(Mistake::Direction, |call, _| {
        call.args.change("light", |light: &Vector| Value::Vector(light.clone(), VectorRole::Direction))
    })
    .saying("You took the light's position as its direction. L points from p to the light: light - p."),
];
