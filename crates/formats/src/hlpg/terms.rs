//! Expressions as single colours and as bags of tuples.
//!
//! The sort of the place flows inwards: `due` lists the classes that are still expected, and each
//! leaf takes the first. It tells colours of one name apart, and puts errors at the leaf.

use petrisynth_net::{Atom, ClassId, ColourTerm, Operator, SymmetricNetError, Term};

use super::definitions::unknown_function;
use super::scope::{Entity, Scope};
use super::syntax::{Expr, Kind, Link};
use crate::assembly::{Sorted, at, lone_or};
use crate::diagnostic::{Fault, Result, Shown};
use crate::reading::Depth;
use crate::symbols::Name;

const SINGLE: &str = "a single colour";

type Chain<'e> = [Link<'e>];

impl Scope<'_> {
    pub(super) fn bag(&mut self, expr: &Expr<'_>, due: &[ClassId], depth: Depth) -> Result<Sorted> {
        match &expr.kind {
            _ if self.is_number(expr) || self.is_computed(expr, due.first().copied()) => {
                self.leaf(expr, due.first().copied())
            }
            Kind::Tuple(parts) => self.tuple(parts, due, depth.deeper(expr.span)?),
            Kind::Sum(chain) if self.offset_base(chain).is_none() => self.sum(chain, due, depth),
            Kind::Product(chain) => self.multiple(chain, due, depth.deeper(expr.span)?),
            _ => self.leaf(expr, due.first().copied()),
        }
    }

    fn leaf(&mut self, expr: &Expr<'_>, due: Option<ClassId>) -> Result<Sorted> {
        Ok(match self.entity(expr, due)? {
            Entity::Class(class) => Sorted::new(class, class),
            Entity::Subclass(subclass, class) => Sorted::new(subclass, class),
            Entity::Colour(colour, class) => Sorted::new(colour, class),
        })
    }

    fn tuple(&mut self, parts: &[Expr<'_>], mut due: &[ClassId], depth: Depth) -> Result<Sorted> {
        let mut sorted = Vec::with_capacity(parts.len());
        for part in parts {
            let part = self.bag(part, due, depth)?;
            due = due.get(part.sort.len()..).unwrap_or_default();
            sorted.push(part);
        }
        Ok(Sorted::tuple(sorted))
    }

    /// A chain of `+` and `-`, from the left. Only a change of operator nests: `a - b - c` is
    /// `a - (b + c)`.
    fn sum(&mut self, chain: &Chain<'_>, due: &[ClassId], mut depth: Depth) -> Result<Sorted> {
        let changes = chain
            .windows(2)
            .skip(1)
            .filter(|pair| pair[0].0 != pair[1].0);
        for (_, first) in chain.iter().take(1).chain(changes.map(|pair| &pair[1])) {
            depth = depth.deeper(first.span)?;
        }
        let (mut summands, mut sort) = (Vec::new(), None);
        for run in chain.chunk_by(|(left, _), (right, _)| left == right) {
            let mut terms = Vec::with_capacity(run.len());
            for (_, operand) in run {
                let found = self.operand(operand, due, depth)?;
                let sort = sort.get_or_insert_with(|| found.sort.clone());
                self.net.expect_sort(sort, &found.sort, operand.span)?;
                terms.push(found.term);
            }
            match run[0].0 {
                Operator::Plus => summands.extend(terms),
                _ => summands = vec![lone_or(summands, Term::Sum) - lone_or(terms, Term::Sum)],
            }
        }
        Ok(Sorted {
            term: lone_or(summands, Term::Sum),
            sort: sort.unwrap_or_default(),
        })
    }

    fn multiple(&mut self, chain: &Chain<'_>, due: &[ClassId], depth: Depth) -> Result<Sorted> {
        if let Some((_, divisor)) = chain
            .iter()
            .find(|(operator, _)| *operator != Operator::Times)
        {
            return Err(Fault::malformed(divisor.span, "colours cannot be divided")
                .help("put a computed number of tokens in brackets, as in `(n / 2) * x`"));
        }
        let (factors, last) = chain.split_at(chain.len() - 1);
        if let Some((_, factor)) = factors.iter().find(|(_, factor)| self.names_colour(factor)) {
            return Err(
                Fault::malformed(factor.span, "a colour cannot count tokens")
                    .help("write the number first, as in `2 * x`"),
            );
        }
        let count = self.multiplicity(factors.iter().map(|(_, factor)| factor))?;
        Ok(self.operand(&last[0].1, due, depth)?.times(count))
    }

    /// Whether it is the name of a variable or a constant, and of no parameter.
    fn names_colour(&self, expr: &Expr<'_>) -> bool {
        matches!(&expr.kind, Kind::Name(name) if !self.parameters.contains_key(&**name)
            && matches!(self.entities.get(&**name), Some(Entity::Colour(..))))
    }

    /// An operand of `+`, `-` or `*`. A number is refused: in `Level - 1` it may have been meant
    /// as a colour or as an amount.
    fn operand(&mut self, expr: &Expr<'_>, due: &[ClassId], depth: Depth) -> Result<Sorted> {
        if !self.is_number(expr) {
            return self.bag(expr, due, depth);
        }
        let fault = self.expected(expr, "colours to add, subtract or multiply");
        let help =
            "in a bag, put `(x + 1)` in brackets of its own, and a colour in quotation marks";
        Err(fault.help(help))
    }

    /// An expression that is not a tuple, a sum of bags or a multiple, and is of the class `due` if given.
    fn entity(&mut self, expr: &Expr<'_>, due: Option<ClassId>) -> Result<Entity> {
        let entity = match (&expr.kind, expr.as_colour_name()) {
            (Kind::Name(_) | Kind::Truth(_), Some(name)) => self.resolve(&name, due, expr.span)?,
            (_, Some(number)) => self.named_colour(&number, due, expr.span)?,
            (Kind::Call(call), _) => self.step(&call.0, &call.1, due)?,
            (Kind::Index(index), _) => self.nth(&index.0, &index.1)?,
            _ if self.is_number(expr) => {
                self.named_colour(&self.number(expr)?.to_string(), due, expr.span)?
            }
            _ if self.is_computed(expr, due) => {
                self.computed(expr, due.expect("it is of numbers"))?
            }
            (Kind::Sum(chain), _) => self.offset(expr, chain, due)?,
            _ => return Err(self.expected(expr, SINGLE)),
        };
        if let Some(due) = due {
            self.net.expect_sort(&[due], &[entity.class()], expr.span)?;
        }
        Ok(entity)
    }

    pub(super) fn colour(
        &mut self,
        expr: &Expr<'_>,
        due: Option<ClassId>,
    ) -> Result<(ColourTerm, ClassId)> {
        match self.entity(expr, due)? {
            Entity::Colour(colour, class) => Ok((colour, class)),
            _ => Err(self
                .expected(expr, SINGLE)
                .help("test for membership with `in`")),
        }
    }

    /// The one operand of `x + 1` or `2 + x - k` that is not a number, if it is added and is no set.
    pub(super) fn offset_base<'e>(&self, chain: &'e Chain<'e>) -> Option<&'e Expr<'e>> {
        let mut others = chain.iter().filter(|(_, operand)| !self.is_number(operand));
        let ((Operator::Plus, base), None) = (others.next()?, others.next()) else {
            return None;
        };
        (!self.names_set(base)).then_some(base)
    }

    /// `x + 1` or `x - k`.
    fn offset(
        &mut self,
        whole: &Expr<'_>,
        chain: &Chain<'_>,
        due: Option<ClassId>,
    ) -> Result<Entity> {
        let base = self
            .offset_base(chain)
            .ok_or_else(|| self.expected(whole, SINGLE))?;
        let (colour, class) = self.colour(base, due)?;
        let numbers = chain.iter().filter(|(_, operand)| self.is_number(operand));
        let amount = self.fold(0, numbers, whole.span)?;
        match self.net.builder.plus(colour, amount) {
            Ok(sum) => Ok(Entity::Colour(sum, class)),
            // The amount is too large for a term.
            Err(SymmetricNetError::OutsideClass(_)) if colour.variable().is_some() => {
                self.computed(whole, class)
            }
            Err(error @ SymmetricNetError::OutsideClass(_)) => Err(at(whole.span)(error)),
            Err(error) => {
                Err(at(whole.span)(error).help("in a cyclic class, the next colour is `succ(x)`"))
            }
        }
    }

    /// `succ(x)` or `pred(x)`.
    fn step(
        &mut self,
        function: &Name<'_>,
        argument: &Expr<'_>,
        due: Option<ClassId>,
    ) -> Result<Entity> {
        let step = match &*function.text {
            "succ" => ColourTerm::succ,
            "pred" => ColourTerm::pred,
            _ => return Err(unknown_function(function)),
        };
        let (colour, class) = self.colour(argument, due)?;
        let colour = step(colour);
        self.net
            .check_steps(colour, function.span)
            .map_err(|fault| {
                let declaration = format!("class {} = cyclic …", self.net.class_name(class));
                fault.help(format!(
                    "declare it as {}; on numbers, write `x + 1` or `x - 1`",
                    Shown(&declaration)
                ))
            })?;
        Ok(Entity::Colour(colour, class))
    }

    /// `Site[2]`
    fn nth(&self, class: &Name<'_>, index: &Expr<'_>) -> Result<Entity> {
        let id = self
            .class(class)
            .map_err(|fault| fault.help("`C[2]` is the second colour of the class `C`"))?;
        let number = self.number(index)?;
        let position = usize::try_from(number)
            .ok()
            .and_then(|number| number.checked_sub(1));
        let Some(colour) = position.and_then(|position| self.net.builder.colour(id, position))
        else {
            let count = self.net.colours(id).len();
            let message = format!("expected a position from 1 to {count}, found {number}");
            return Err(Fault::malformed(index.span, message));
        };
        Ok(Entity::Colour(colour.into(), id))
    }

    /// The value of a `const`, with its successors taken.
    pub(super) fn constant(&mut self, expr: &Expr<'_>) -> Result<Entity> {
        let (ColourTerm { atom, shift }, class) = self
            .colour(expr, None)
            .map_err(|fault| fault.help("`const` names a colour; `param` names a number"))?;
        let Atom::Constant(colour) = atom else {
            return Err(self.expected(expr, "a constant colour"));
        };
        Ok(Entity::Colour(
            self.net.shifted(class, colour, shift).into(),
            class,
        ))
    }
}
