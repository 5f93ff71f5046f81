//! Instructions with `=` or `≈`, and the φ functions (Parts 1 to 3).

use std::cmp::Ordering;

use super::cursor::{Parsed, Parser};
use crate::lang::Diagnostic;
use crate::lang::common::operation::Operator;
use crate::lang::mercury::number::Rounding;
use crate::lang::mercury::spelling;
use crate::lang::mercury::store::Index;
use crate::lang::mercury::syntax::{
    Cycle, Formula, Function, FunctionOfTwo, IndexFormula, Item, NUMBERED_FUNCTIONS, PairOperation,
    Pairs, Quantity, Routine, Statement, Usage, Whole,
};

const FUNCTIONS: [(&str, Function); 10] = [
    ("sqrt", Function::Sqrt),
    ("sign", Function::Sign),
    ("sin", Function::Sin),
    ("cos", Function::Cos),
    ("tan", Function::Tan),
    ("exp", Function::Exp),
    ("log", Function::Log),
    ("mod", Function::Modulus),
    ("intpt", Function::IntegralPart),
    ("frpt", Function::FractionalPart),
];
const FUNCTIONS_OF_TWO: [(&str, FunctionOfTwo); 3] = [
    ("divide", FunctionOfTwo::Divide),
    ("arctan", FunctionOfTwo::Arctan),
    ("radius", FunctionOfTwo::Radius),
];
const DETERMINANT: u8 = 25;

/// The parameters of φ8 to φ31, as the manual writes them.
fn matrix_parameters(function: u8) -> &'static [&'static str] {
    match function {
        8 => &["a'", "u", "v", "m", "n"],
        9 => &["a'", "u", "v", "n"],
        10 | DETERMINANT | 31 => &["a'", "u"],
        11 | 12 => &["b'", "c'", "u"],
        13 | 14 => &["b'", "x", "c'", "u"],
        15 | 17 | 18 => &["b'", "u"],
        16 => &["b'", "u", "v"],
        19 | 20 => &["b'", "x", "u"],
        21 | 22 => &["b'", "d'", "u"],
        23 | 24 => &["b'", "x", "d'", "u"],
        26 | 27 => &["b'", "c'", "u", "v", "w"],
        28 => &["b'", "m", "n"],
        _ => &["u"],
    }
}

impl Parser<'_> {
    fn equals(&mut self) -> Parsed<Rounding> {
        let sign = self.choose(&[("=", Rounding::Rounded), ("≈", Rounding::Unrounded)]);
        sign.ok_or_else(|| self.expected("`=`"))
    }

    /// Reads a right-hand side. Where that fails and it is a function but for its φ, says so.
    fn right_side<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let start = self.at;
        let lacks_phi = self.digits_ahead() == 0 && spelling::is_call(self.rest());
        let reported = self.diagnostics.len();
        let side = read(self);
        if lacks_phi && (side.is_err() || self.diagnostics.len() > reported) {
            self.diagnostics.truncate(reported);
            self.at = start;
            while self.take(|glyph| (glyph != '(').then_some(())).is_some() {}
            return Err(self.error(start, "a function needs φ before its name"));
        }
        side
    }

    pub fn assignment(&mut self) -> Parsed<Statement> {
        let target = self.variable(Usage::Set)?;
        let rounding = self.equals()?;
        let formula = if self.peek() == Some('φ') && self.peek_at(1).is_some_and(char::is_numeric)
        {
            match self.matrix(Some(Quantity::Variable(target)))? {
                Statement::Matrix { function: DETERMINANT, operands, .. } => {
                    Formula::Determinant { matrix: operands[0], order: operands[1] }
                }
                statement => {
                    // The left-hand side only says where the result goes.
                    for mention in &mut self.mentions {
                        if let Usage::Set(name) = mention.usage {
                            mention.usage = Usage::Read(name);
                        }
                    }
                    return Ok(statement);
                }
            }
        } else if self.eat("φ") {
            self.function()?
        } else {
            Formula::Plain(self.right_side(Self::expression)?)
        };
        Ok(Statement::Assign { target, formula, rounding, query: false })
    }

    fn function(&mut self) -> Parsed<Formula> {
        let letters = self.rest().iter().take_while(|it| it.glyph.is_ascii_lowercase()).count();
        if self.peek_at(letters) == Some('(') && !spelling::is_call(self.rest()) {
            return Err(self.unknown_real_function());
        }
        if let Some(function) = self.choose(&FUNCTIONS) {
            return Ok(Formula::Function(function, self.bracketed(Self::expression)?));
        }
        if let Some(function) = self.choose(&FUNCTIONS_OF_TWO) {
            return self.bracketed(|parser| {
                let first = parser.expression()?;
                Ok(Formula::OfTwo(function, first, parser.after_comma(Self::expression)?))
            });
        }
        if self.eat("poly") {
            let argument = self.bracketed(Self::expression)?;
            let coefficients = self.first_member()?;
            let degree = self.after_comma(Self::whole)?;
            return Ok(Formula::Polynomial { argument, coefficients, degree });
        }
        if self.eat("parity") {
            return self.bracketed(Self::index_expression).map(Formula::Parity);
        }
        if self.eat("random") {
            return self.bracketed(Self::random);
        }
        Err(self.unknown_real_function())
    }

    fn unknown_real_function(&mut self) -> Diagnostic {
        self.unknown_function("a variable").noting(
            "the functions are sqrt, sin, cos, tan, exp, log, mod, int pt, fr pt, sign, divide, \
             arctan, radius, poly, parity and random",
        )
    }

    fn random(&mut self) -> Parsed<Formula> {
        let start = self.at;
        let (previous, mode) = (self.operand()?, self.after_comma(Self::whole)?);
        match (previous, mode) {
            (_, Whole::Integer(3..)) => Err(self.error(start, "φ random does 0, 1 or 2")),
            (Quantity::Constant(_), Whole::Integer(1..)) => {
                Err(self.error(start, "the last random number has to be in a variable"))
            }
            _ => Ok(Formula::Random { previous, mode }),
        }
    }

    fn unknown_function(&mut self, giving: &str) -> Diagnostic {
        let start = self.at;
        while self.take(|glyph| glyph.is_ascii_alphanumeric().then_some(())).is_some() {}
        let name = spelling::string(&self.glyphs[start..self.at]);
        self.error(start, format!("there is no function `φ {name}` that gives {giving}"))
    }

    pub fn index_assignment(&mut self) -> Parsed<Statement> {
        let target = self.index(Usage::Set)?;
        let rounding = self.equals()?;
        let formula = if !self.eat("φ") {
            if self.is_at_cycle() {
                return self.cycle(target);
            }
            IndexFormula::Plain(self.right_side(Self::index_expression)?)
        } else if self.eat("intpt") {
            IndexFormula::IntegralPart(self.bracketed(Self::expression)?, rounding)
        } else if let Some(sought) =
            self.choose(&[("max", Ordering::Greater), ("min", Ordering::Less)])
        {
            self.bracketed(|parser| {
                let group = parser.first_member()?;
                let (from, to) =
                    (parser.after_comma(Self::whole)?, parser.after_comma(Self::whole)?);
                Ok(IndexFormula::Extreme { sought, group, from, to })
            })?
        } else {
            return Err(self.unknown_function("an index").noting("only int pt, max and min do"));
        };
        Ok(Statement::AssignIndex { target, formula, query: false })
    }

    pub fn is_at_cycle(&self) -> bool {
        let sign = usize::from(self.peek() == Some('-'));
        let digits = self.rest()[sign..].iter().take_while(|glyph| glyph.glyph.is_ascii_digit());
        let is_index = self.peek_at(sign).and_then(Index::of).is_some();
        let length = digits.count() + usize::from(is_index);
        length > 0 && self.peek_at(sign + length) == Some('(')
    }

    fn cycle(&mut self, index: Index) -> Parsed<Statement> {
        let limit = |parser: &mut Self| {
            if parser.peek() == Some('-') {
                let error =
                    parser.error(parser.at, "the limits of a cycle cannot be negative numbers");
                return Err(error.noting("use an index that holds the negative value"));
            }
            parser.whole()
        };
        let from = limit(self)?;
        let (is_downward, step) =
            self.bracketed(|parser| Ok((parser.eat("-"), parser.whole()?)))?;
        Ok(Statement::Cycle(Cycle { index, from, step, is_downward, to: limit(self)? }))
    }

    /// A line that starts with φ: a transfer, matrix input or output, or quickies.
    pub fn phi(&mut self) -> Parsed<Item> {
        if let Some(to_auxiliary) = self.choose(&[("φ6(", false), ("φ7(", true)]) {
            self.at -= 1;
            let address = self.bracketed(Self::expression)?;
            let first = self.first_variable(if to_auxiliary { Usage::Read } else { Usage::Set })?;
            let count = self.after_comma(Self::whole)?;
            return Ok(Item::Instruction(Statement::Transfer {
                to_auxiliary,
                address,
                first,
                count,
            }));
        }
        if self.peek_at(1).is_some_and(char::is_numeric) {
            return self.matrix(None).map(Item::Instruction);
        }
        let mut quickies = Vec::new();
        while self.eat("φ") {
            if let Some(function) = self.choose(&FUNCTIONS) {
                quickies.extend(Routine::of(function));
            } else if let Some(function) = self.choose(&FUNCTIONS_OF_TWO) {
                quickies.extend(Routine::of_two(function));
            } else if self.eat("random") {
                quickies.push(Routine::Random);
            } else {
                return Err(self.unknown_function("a quicky"));
            }
            self.eat(",");
        }
        Ok(Item::Quickies(quickies))
    }

    /// A matrix operation whose result goes to a numbered location, as in `1000 = φ20 (…)`.
    pub fn matrix_at_constant(&mut self) -> Parsed<Statement> {
        let start = self.at;
        let result = Quantity::Constant(self.signed_constant()?);
        self.equals()?;
        match self.matrix(Some(result))? {
            Statement::Matrix { function: DETERMINANT, .. } => {
                Err(self.error(start, "a determinant goes into a variable"))
            }
            statement => Ok(statement),
        }
    }

    fn matrix(&mut self, result: Option<Quantity>) -> Parsed<Statement> {
        let start = self.at;
        self.expect("φ")?;
        let function = self.integer(NUMBERED_FUNCTIONS, "the number of a function")? as u8;
        let (parameters, has_result) = (matrix_parameters(function), function > 10);
        let left = match function {
            DETERMINANT => "x = ",
            _ if has_result => "a' = ",
            _ => "",
        };
        let form = || match function {
            6 | 7 => format!("the form is φ{function} (address) x0, n"),
            _ => format!("the form is {left}φ{function} ({})", parameters.join(", ")),
        };
        if function < 8 || has_result != result.is_some() {
            return Err(self.error(start, form()));
        }
        let operands = self.bracketed(|parser| parser.matrix_operands(parameters));
        let operands = operands.map_err(|error| error.noting(form()))?;
        Ok(Statement::Matrix { function, result, operands })
    }

    fn matrix_operands(&mut self, parameters: &[&str]) -> Parsed<Vec<Quantity>> {
        let mut operands = Vec::new();
        for parameter in parameters {
            if !operands.is_empty() {
                self.expect(",")?;
            }
            let start = self.at;
            let operand = self.signed_quantity()?;
            match (operand, matches!(*parameter, "m" | "n")) {
                (Quantity::Variable(_), true) => self.warn(start, "Mercury needed an index here"),
                (Quantity::Index(_), false) => self.warn(start, "Mercury needed a variable here"),
                _ => {}
            }
            operands.push(operand);
        }
        Ok(operands)
    }

    /// `(u, v) = …` and `((u, v)) = …`.
    pub fn pairs(&mut self) -> Parsed<Statement> {
        let is_double_length = self.peek_at(1) == Some('(');
        let target = self.pair(is_double_length, |parser| parser.variable(Usage::Set))?;
        let rounding = self.equals()?;
        let prefix = if is_double_length {
            self.eat("1/").then_some(PairOperation::Reciprocal)
        } else if self.eat("φ") {
            let functions =
                [("sqrt", Function::Sqrt), ("log", Function::Log), ("exp", Function::Exp)];
            let function = self.choose(&functions);
            Some(PairOperation::Function(
                function.ok_or_else(|| self.unknown_function("a complex number"))?,
            ))
        } else {
            None
        };
        let left = self.pair(is_double_length, Self::operand)?;
        let operators = [
            ("+", Operator::Add),
            ("-", Operator::Subtract),
            ("*", Operator::Multiply),
            ("/", Operator::Divide),
        ];
        let operation = match prefix {
            Some(operation) => operation,
            None => match self.choose(&operators) {
                Some(operator) => {
                    PairOperation::Arithmetic(operator, self.pair(is_double_length, Self::operand)?)
                }
                None => PairOperation::Copy,
            },
        };
        if self.choose(&operators).is_some() {
            return Err(self.error(self.at - 1, "an instruction on pairs has only one operation"));
        }
        Ok(Statement::Pairs(Pairs { is_double_length, target, left, operation, rounding }))
    }

    fn pair<T>(&mut self, is_double: bool, part: fn(&mut Self) -> Parsed<T>) -> Parsed<[T; 2]> {
        let parts = |parser: &mut Self| {
            parser.bracketed(|parser| Ok([part(parser)?, parser.after_comma(part)?]))
        };
        if is_double { self.bracketed(parts) } else { parts(self) }
    }
}
