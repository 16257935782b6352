//! Reads a polynomial by recursive descent. The value of every part of the text is a list of terms.

use super::tokens::{Kind, Token, name_in_front, tokenize};
use super::{Mistake, Notation, Written};
use crate::geometry::polynomial::{Convention, Polynomial, Term, TermList, product};
use crate::tropical::INF;

/// The deepest nesting of brackets.
const MAX_DEPTH: usize = 64;
/// The most pairs of terms that are multiplied to expand one text.
const MAX_PRODUCTS: usize = 2_000_000;

type Terms = Result<Vec<Term>, Mistake>;

impl Written {
    /// Reads a polynomial. `convention` applies unless the text itself says `min` or `max`.
    pub fn read(text: &str, convention: Convention) -> Result<Self, Mistake> {
        let tokens = tokenize(text)?;
        let has = |kind: Kind| tokens.iter().any(|token| token.kind == kind);
        let named = tokens.iter().find_map(|token| match token.kind {
            Kind::Function(convention) => Some(convention),
            _ => None,
        });
        let notation = match named {
            Some(_) => Notation::Ordinary,
            None if has(Kind::CircledPlus) || has(Kind::CircledTimes) => Notation::Circled,
            None => Notation::Plain,
        };
        let convention = named.unwrap_or(convention);
        let mut reader =
            Reader { tokens: &tokens, next: 0, notation, convention, depth: 0, products: 0 };
        if reader.peek() == Kind::End {
            return Err(reader.mistake_here("Type a polynomial, such as min(x, y, 0)."));
        }
        let mut terms = reader.expression()?;
        match reader.peek() {
            Kind::End => {}
            Kind::Close => return Err(reader.mistake_here("This bracket was never opened.")),
            _ => return Err(reader.missing_operator()),
        }
        terms.retain(|term| term.coefficient * convention.sign() != INF);
        let polynomial =
            Polynomial::new(terms, convention).map_err(|error| reader.mistake_since(0, error))?;
        Ok(Self {
            polynomial,
            name: name_in_front(text).into(),
            notation,
            has_y: has(Kind::Variable(1)),
        })
    }
}

struct Reader<'a> {
    tokens: &'a [Token],
    /// The index of the next token.
    next: usize,
    notation: Notation,
    convention: Convention,
    /// The number of brackets that are open.
    depth: usize,
    /// The number of pairs of terms that have been multiplied.
    products: usize,
}

fn constant(coefficient: f64) -> Vec<Term> {
    vec![Term { coefficient, exponent: [0.0; 2] }]
}

/// Returns the number that a list of terms stands for, if it has no variable.
fn as_number(terms: &[Term]) -> Option<f64> {
    match terms {
        [only] if only.exponent == [0.0; 2] => Some(only.coefficient),
        _ => None,
    }
}

/// These methods serve both kinds of arithmetic.
impl Reader<'_> {
    fn peek(&self) -> Kind {
        self.tokens[self.next].kind
    }

    /// Passes the next token if it is of this kind, and returns whether it was.
    fn take(&mut self, kind: Kind) -> bool {
        let is_next = self.peek() == kind;
        if is_next {
            self.next += 1;
        }
        is_next
    }

    fn mistake_here(&self, message: impl ToString) -> Mistake {
        Mistake::new(self.tokens[self.next].range, message)
    }

    /// Returns a mistake that covers the tokens from the index `first` to the last one read.
    fn mistake_since(&self, first: usize, message: impl ToString) -> Mistake {
        Mistake::new((self.tokens[first].range.0, self.tokens[self.next - 1].range.1), message)
    }

    /// Explains why the next token cannot follow a complete expression.
    fn missing_operator(&self) -> Mistake {
        self.mistake_here(match (self.notation, self.peek()) {
            (Notation::Ordinary, Kind::Caret | Kind::Superscript(_)) => {
                "With min or max the arithmetic is ordinary, so x² is written 2x."
            }
            (Notation::Ordinary, Kind::CircledPlus | Kind::CircledTimes) => {
                "With min or max the arithmetic is ordinary. Write a comma for ⊕, and + for ⊙."
            }
            (_, Kind::Comma) => "A comma belongs between the terms inside min(…) or max(…).",
            (_, Kind::Minus) => {
                "Tropical arithmetic has no subtraction. A negative coefficient is written (-1)*x."
            }
            (_, Kind::Plus) => {
                "This text uses ⊕ or ⊙, so + could mean either. Write the one you mean."
            }
            _ => "An operator is missing before this.",
        })
    }

    fn expression(&mut self) -> Terms {
        match self.notation {
            Notation::Ordinary => self.ordinary_sum(),
            Notation::Circled => self.tropical_sum(Kind::CircledPlus, Self::tropical_product),
            Notation::Plain => self.tropical_sum(Kind::Plus, Self::tropical_product),
        }
    }

    /// Reads parts with a separator between them, and adds them tropically.
    fn tropical_sum(&mut self, separator: Kind, read_part: fn(&mut Self) -> Terms) -> Terms {
        let mut sum = TermList::new(self.convention);
        loop {
            let first = self.next;
            for term in read_part(self)? {
                sum.add(term).map_err(|error| self.mistake_since(first, error))?;
            }
            if !self.take(separator) {
                return Ok(sum.into_terms());
            }
        }
    }

    /// Reads an opening bracket, which is next, then its contents and the closing bracket.
    fn bracketed(&mut self, read_contents: fn(&mut Self) -> Terms) -> Terms {
        if self.depth == MAX_DEPTH {
            return Err(self.mistake_here("The brackets are nested over the limit of 64 levels."));
        }
        let opening = self.tokens[self.next].range;
        self.next += 1;
        self.depth += 1;
        let terms = read_contents(self)?;
        self.depth -= 1;
        if self.take(Kind::Close) {
            Ok(terms)
        } else if self.peek() == Kind::End {
            Err(Mistake::new(opening, "This bracket is never closed."))
        } else {
            Err(self.missing_operator())
        }
    }

    /// Reads a number, a variable, an expression in brackets, or min or max with its arguments.
    fn atom(&mut self) -> Terms {
        let terms = match self.peek() {
            Kind::Number(number) => constant(number),
            Kind::Variable(axis) => {
                vec![Term { coefficient: 0.0, exponent: [[1.0, 0.0], [0.0, 1.0]][axis] }]
            }
            Kind::Open => return self.bracketed(Self::expression),
            Kind::Function(convention) if convention != self.convention => {
                return Err(self.mistake_here("A polynomial uses either min or max, and not both."));
            }
            Kind::Function(convention) => {
                self.next += 1;
                if self.peek() != Kind::Open {
                    let name = convention.name();
                    return Err(self.mistake_here(format!("A bracket must follow {name}.")));
                }
                return self.bracketed(|it| it.tropical_sum(Kind::Comma, Self::ordinary_sum));
            }
            Kind::End => return Err(self.mistake_here("A number, x or y must follow this.")),
            _ => return Err(self.mistake_here("A number, x or y is missing before this.")),
        };
        self.next += 1;
        Ok(terms)
    }

    /// Returns the tropical product. Its text begins at the token `first`.
    fn multiply(&mut self, left: &[Term], right: &[Term], first: usize) -> Terms {
        self.products += left.len() * right.len();
        if self.products > MAX_PRODUCTS {
            return Err(self.mistake_since(first, "This is too large to multiply out."));
        }
        product(left, right, self.convention).map_err(|error| self.mistake_since(first, error))
    }

    /// Returns whether the next token begins a factor that needs no multiplication sign before it.
    fn is_factor_next(&self) -> bool {
        matches!(self.peek(), Kind::Variable(_) | Kind::Open | Kind::Function(_))
    }
}

/// These methods read ordinary arithmetic, as in `min(1 + 2x, x − y)`.
impl Reader<'_> {
    fn ordinary_sum(&mut self) -> Terms {
        let first = self.next;
        let mut sum = self.signed_product()?;
        while matches!(self.peek(), Kind::Plus | Kind::Minus) {
            self.take(Kind::Plus);
            let addend = self.signed_product()?;
            sum = self.multiply(&sum, &addend, first)?;
        }
        Ok(sum)
    }

    /// Reads a product with any sign before it. All its factors but one must be numbers.
    fn signed_product(&mut self) -> Terms {
        let first = self.next;
        let mut factor = if self.take(Kind::Plus) { 1.0 } else { self.signs() };
        let mut terms = self.atom()?;
        loop {
            let is_division = self.take(Kind::Slash);
            if !(is_division || self.take(Kind::Times) || self.is_factor_next()) {
                break;
            }
            factor *= self.signs();
            let next = self.atom()?;
            match (as_number(&terms), as_number(&next)) {
                (_, Some(0.0)) if is_division => {
                    return Err(self.mistake_since(first, "This divides by zero."));
                }
                (_, Some(divisor)) if is_division => factor /= divisor,
                (_, Some(number)) => factor *= number,
                (Some(number), None) if !is_division => {
                    factor *= number;
                    terms = next;
                }
                _ => {
                    let message = "With min or max a term is linear, so x⊙y is written x + y.";
                    return Err(self.mistake_since(first, message));
                }
            }
        }
        if factor < 0.0 && terms.len() > 1 {
            let message = "Subtracting a min or a max does not give a polynomial.";
            return Err(self.mistake_since(first, message));
        }
        let multiples = Vec::from_iter(terms.into_iter().map(|term| term.power(factor)));
        // Multiplying by the constant 0 merges terms whose exponents have become equal.
        self.multiply(&multiples, &constant(0.0), first)
    }

    /// Reads any minus signs, and returns their product.
    fn signs(&mut self) -> f64 {
        let mut sign = 1.0;
        while self.take(Kind::Minus) {
            sign = -sign;
        }
        sign
    }
}

/// These methods read tropical arithmetic, as in `1⊙x^2 ⊕ x⊙y`.
impl Reader<'_> {
    fn tropical_product(&mut self) -> Terms {
        let first = self.next;
        let mut terms = self.tropical_power()?;
        loop {
            let is_division = self.take(Kind::Slash);
            let has_sign = is_division || self.take(Kind::Times) || self.take(Kind::CircledTimes);
            if !has_sign && !self.is_factor_next() {
                return Ok(terms);
            }
            let mut factor = self.tropical_power()?;
            if is_division {
                factor = self.raise(&factor, -1.0, first)?;
            }
            terms = self.multiply(&terms, &factor, first)?;
        }
    }

    fn tropical_power(&mut self) -> Terms {
        let first = self.next;
        let base = match self.peek() {
            Kind::Minus | Kind::Number(_) => constant(self.fraction()?),
            _ => self.atom()?,
        };
        let exponent = if let Kind::Superscript(exponent) = self.peek() {
            self.next += 1;
            exponent
        } else if !self.take(Kind::Caret) {
            return Ok(base);
        } else if self.peek() == Kind::Open {
            self.bracketed(|reader| reader.fraction().map(constant))?[0].coefficient
        } else {
            self.fraction()?
        };
        self.raise(&base, exponent, first)
    }

    /// Reads a number with any sign, such as `-2` or `1/3`.
    fn fraction(&mut self) -> Result<f64, Mistake> {
        let first = self.next;
        let sign = self.signs();
        let Kind::Number(numerator) = self.peek() else {
            return Err(self.mistake_here(if sign < 0.0 {
                "Only a number can be negative. Write (-1)*x for x − 1, or x^-1 for −x."
            } else {
                "An exponent must be a number."
            }));
        };
        self.next += 1;
        let [Token { kind: Kind::Slash, .. }, Token { kind: Kind::Number(denominator), .. }, ..] =
            self.tokens[self.next..]
        else {
            return Ok(sign * numerator);
        };
        self.next += 2;
        if denominator == 0.0 {
            return Err(self.mistake_since(first, "This divides by zero."));
        }
        Ok(sign * numerator / denominator)
    }

    /// Returns a tropical power. Its text begins at the token `first`.
    fn raise(&mut self, base: &[Term], exponent: f64, first: usize) -> Terms {
        if let [only] = base {
            return Ok(vec![only.power(exponent)]);
        }
        if exponent < 0.0 || exponent.fract() != 0.0 {
            let message = "A sum cannot be a divisor, and its exponent must be 0, 1, 2 and so on.";
            return Err(self.mistake_since(first, message));
        }
        let mut power = constant(0.0);
        for _ in 0..exponent as usize {
            power = self.multiply(&power, base, first)?;
        }
        Ok(power)
    }
}
