//! Declarations: the types that they spell, and the first values of their variables.

use super::conversion::truncated;
use super::run::{Operand, Runner};
use super::tree::{Base, Declaration, Declarator, Expr, Node, Specifiers, WholeType};
use super::types::{Field, Scalar, Struct, Type, array_of};
use super::variables::Place;
use crate::error::{Error, Result, refuse};
use crate::eval::Value;
use std::iter::Peekable;
use std::rc::Rc;
use std::slice::Iter;

const LONGEST_ARRAY: usize = 4096;
const DEEPEST_TYPE: usize = 6;

pub fn within_limits(of: Type) -> Result<Type> {
    let (count, depth) = of.bulk();
    let most = if matches!(of, Type::Array(ref element, _) if element.bulk().0 == 1) {
        LONGEST_ARRAY
    } else {
        4 * LONGEST_ARRAY
    };
    if count > most || depth > DEEPEST_TYPE {
        refuse!(
            format!(
                "this is past the limit for an array: {LONGEST_ARRAY} elements, or {} in its rows and structs",
                4 * LONGEST_ARRAY
            ),
            "make it smaller"
        );
    }
    Ok(of)
}

impl Runner<'_> {
    /// The type that the words name. A struct or an enum that they define is defined now.
    fn base(&mut self, specifiers: &Specifiers, first_name: &str) -> Result<Type> {
        let (name, of) = match &specifiers.base {
            Base::Known(of) => return Ok(of.clone()),
            // A struct may point to its own kind before it is complete.
            Base::Named(name) => return Ok(self.host.program().named_types.get(name).cloned().unwrap_or(Type::Any)),
            Base::Structure(name, members) => {
                let mut fields = Vec::new();
                for Declaration { specifiers, names } in members {
                    let base = self.base(specifiers, "")?;
                    for declarator in names {
                        let of = self.declared(&base, declarator)?;
                        let default =
                            declarator.initial.as_ref().map(|initial| self.initial(&of, initial)).transpose()?;
                        let default = default.map_or_else(|| of.zero(), |default| default.value().clone());
                        self.spend(1 + default.cost() / 64)?;
                        fields.push(Field { name: declarator.name.clone(), of, default });
                    }
                }
                let own = Struct { name: name.as_deref().unwrap_or(first_name).into(), fields };
                (name, within_limits(Type::Struct(Rc::new(own)))?)
            }
            Base::Enumeration(name, constants) => {
                let mut next = Operand::int(0);
                for constant in constants {
                    let value =
                        constant.initial.as_ref().map_or(Ok(next), |own| self.initial(&Scalar::INT.into(), own))?;
                    self.keep(&constant.name, &value)?;
                    next = self.binary(&value, "+", &Operand::int(1))?;
                }
                (name, Scalar::INT.into())
            }
        };
        name.iter().for_each(|name| drop(self.host.program().named_types.insert(name.clone(), of.clone())));
        Ok(of)
    }

    fn declared(&mut self, base: &Type, declarator: &Declarator) -> Result<Type> {
        let mut of = base.clone();
        for _ in 0..declarator.pointers {
            // A library's handle is only ever passed on.
            let is_a_handle = of == Type::Any && !declarator.name.is_empty() && declarator.initial.is_some();
            of = if is_a_handle { of } else { Type::Pointer(of.into()) };
        }
        for (at, extent) in declarator.extents.iter().enumerate().rev() {
            let length = extent.as_ref().map(|size| truncated(&self.number(size)?)).transpose()?;
            if length.map_or(at > 0, |length| length < 1) {
                refuse!(
                    "the limit for an array is at least 1 element each way",
                    "give every size but the first, as in m[][4]"
                );
            }
            of = Type::Array(of.into(), usize::try_from(length.unwrap_or(0)).unwrap_or(usize::MAX));
        }
        within_limits(of).map_err(|error| error.at(declarator.span))
    }

    pub fn whole_type(&mut self, whole: &WholeType) -> Result<Type> {
        let base = self.base(&whole.0, "")?;
        self.declared(&base, &whole.1)
    }

    /// An array or a struct from the next items, which may leave out inner braces and any zeros at the end.
    fn filled(&mut self, of: &Type, items: &mut Peekable<Iter<Expr>>) -> Result<Value> {
        let mut parts = Vec::new();
        let count = match of {
            Type::Struct(own) => own.fields.len(),
            Type::Array(_, length) => *length,
            _ => 0,
        };
        while parts.len() < count || (matches!(of, Type::Array(_, 0)) && items.peek().is_some()) {
            self.spend(usize::from(parts.len() % 16 == 0))?;
            let (part, left) = (of.part(parts.len()), items.len());
            let is_a_whole = |item: &&Expr| {
                !matches!(part, Type::Array(..) | Type::Struct(_))
                    || matches!(item.node, Node::Braces(_) | Node::Text(_))
                    || self.type_of(item) == part
            };
            parts.push(match (items.next_if(is_a_whole), of) {
                (Some(item), _) => self.initial(&part, item)?.value().clone(),
                (None, Type::Struct(own)) if left == 0 => own.fields[parts.len()].default.clone(),
                (None, _) if left == 0 => part.zero(),
                (None, _) => self.filled(&part, items)?,
            });
        }
        Ok(if let Type::Struct(own) = of { own.with(parts) } else { array_of(parts) })
    }

    /// A value of this type from the items of its braces, or the arguments of its constructor.
    pub fn built_from(&mut self, of: &Type, items: &[Expr]) -> Result<Operand> {
        match (of, items) {
            (Type::Pointer(_), [only]) => return self.initial(of, only),
            (Type::Struct(_), [only]) if self.type_of(only) == *of => return self.initial(of, only),
            (Type::Array(..) | Type::Struct(_), _) => {}
            _ => return Ok(Operand::of(of.constructed(&self.values(items)?)?, of.clone())),
        }
        let mut items = items.iter().peekable();
        let value = self.filled(of, &mut items)?;
        if let Some(extra) = items.next() {
            let help =
                if matches!(of, Type::Struct(_)) { "give one value for each field" } else { "make the array longer" };
            let whole = if matches!(of, Type::Struct(_)) { "struct" } else { "array" };
            return Err(Error::new(format!("this is more than the {whole} holds")).help(help).at(extra.span));
        }
        let of = match (of, &value) {
            (Type::Array(element, 0), Value::List(items, _)) => Type::Array(Rc::clone(element), items.len()),
            (Type::Array(element, 0), Value::Vector(items, _)) => Type::Array(Rc::clone(element), items.len()),
            _ => of.clone(),
        };
        Ok(Operand::of(value, of))
    }

    /// A value for a variable, a parameter or a result of this type.
    pub fn initial(&mut self, of: &Type, expr: &Expr) -> Result<Operand> {
        let made = match &expr.node {
            Node::Braces(items) if *of != Type::Any => self.deeper(expr.span, |runner| runner.built_from(of, items)),
            _ => {
                let operand = self.evaluate(expr)?;
                self.suspect_in_a_value(of, expr);
                self.converted(operand, of)
            }
        };
        made.map_err(|error| error.at(expr.span))
    }

    /// Makes a variable in the innermost scope.
    fn keep(&mut self, name: &str, operand: &Operand) -> Result<()> {
        match self.scopes.last_mut() {
            Some(scope) => drop(scope.insert(name.into(), Place::holding(operand.clone()))),
            None => drop(self.new_global(name, operand)?),
        }
        Ok(())
    }

    /// Gives the last variable's name and first value, if the declaration has one.
    pub fn declare<'d>(
        &mut self,
        Declaration { specifiers, names }: &'d Declaration,
    ) -> Result<Option<(&'d str, Operand)>> {
        let (base, mut last) = (self.base(specifiers, names.first().map_or("", |first| &first.name))?, None);
        for declarator in names {
            let of = self.declared(&base, declarator)?;
            if specifiers.has("typedef") {
                self.host.program().named_types.insert(declarator.name.clone(), of);
                continue;
            }
            let first = self.one_variable(specifiers, &of, declarator).map_err(|error| error.at(declarator.span))?;
            last = first.map(|first| (declarator.name.as_str(), first));
        }
        Ok(last)
    }

    fn one_variable(&mut self, specifiers: &Specifiers, of: &Type, declarator: &Declarator) -> Result<Option<Operand>> {
        let name = &declarator.name;
        // A static variable outlives its function, under a name that no script can type.
        let lasting = (specifiers.has("static") && !self.scopes.is_empty())
            .then(|| format!("{name} of {}", self.calls.last().map_or("", String::as_str)));
        let is_from_outside = ["in", "attribute", "varying", "uniform"].iter().any(|word| specifiers.has(word));
        if is_from_outside && declarator.initial.is_none() {
            self.host.program().shader_inputs.push(name.clone());
            self.host.program().is_a_shader |= !specifiers.has("uniform");
        }
        self.host.program().is_a_shader |= specifiers.has("out");
        let (place, first) = match &declarator.initial {
            _ if let Some(kept) = lasting.as_ref().filter(|kept| self.is_variable(kept)) => (self.global(kept), None),
            Some(target) if declarator.is_reference && !specifiers.has("const") => {
                if self.scopes.is_empty() {
                    refuse!(
                        "a reference outside a function is outside the C that gfxcalc runs",
                        "use the variable itself"
                    );
                }
                (self.place(target)?, None)
            }
            Some(initial) => {
                let operand = self.initial(of, initial)?;
                (Place::holding(operand.clone()), Some(operand))
            }
            None => {
                if matches!(of, Type::Matrix(..) | Type::Quaternion) && !is_from_outside && !self.is_on_trial {
                    self.work.warn(|| format!("{name} has no initial value, so it is all zeros here. Older versions of glm made it the identity"));
                }
                self.spend(of.bulk().0 / 16)?;
                (Place::unset(of), None)
            }
        };
        let place = match lasting.as_ref().or(self.scopes.is_empty().then_some(name)) {
            Some(global) => self.read(&place).and_then(|operand| self.new_global(global, &operand))?,
            None => place,
        };
        self.scopes.last_mut().map(|scope| scope.insert(name.clone(), place));
        Ok(first)
    }
}
