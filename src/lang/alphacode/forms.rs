//! The table of functions (section 9, with the addenda).

use super::syntax::{Elementary, Form, Function, Role, Target};
use crate::lang::common::operation::Relation;

const fn form(
    code: u32,
    word: &'static str,
    function: Function,
    (roles, target): ([Role; 3], Target),
    wording: &'static str,
) -> Form {
    Form { function, code, word, roles, target, wording }
}

const fn sum(code: u32, word: &'static str, function: Function, wording: &'static str) -> Form {
    form(code, word, function, ([Role::Result, Role::Value, Role::Value], Target::Nothing), wording)
}

const fn test(code: u32, word: &'static str, relation: Relation, wording: &'static str) -> Form {
    let columns = ([Role::Unused, Role::Value, Role::Value], Target::Reference);
    form(code, word, Function::Compare(relation), columns, wording)
}

const fn elementary(code: u32, word: &'static str, function: Elementary) -> Form {
    let columns = ([Role::Result, Role::Unused, Role::Value], Target::Nothing);
    form(code, word, Function::Of(function), columns, "$a is $f of $c")
}

const fn table(code: u32, word: &'static str, function: Function, wording: &'static str) -> Form {
    form(
        code,
        word,
        function,
        ([Role::Result, Role::Number, Role::Table], Target::Nothing),
        wording,
    )
}

const fn control(
    code: u32,
    word: &'static str,
    function: Function,
    target: Target,
    wording: &'static str,
) -> Form {
    form(code, word, function, ([Role::Unused; 3], target), wording)
}

impl Form {
    pub fn numbered(code: u32) -> Option<&'static Self> {
        FORMS.iter().find(|form| form.code == code)
    }
}

pub(super) static UNKNOWN: Form = control(99, "?", Function::Unknown, Target::Nothing, "?");

#[rustfmt::skip]
pub(super) static FORMS: [Form; 41] = {
    use {Elementary as E, Function as F, Role as R};
    [
        form(0, "MOVED", F::Moved, ([R::Result, R::Value, R::Unused], Target::Nothing), "$a is $b $f"),
        sum(1, "PLUS", F::Plus, "$a is $b $f $c"),
        sum(2, "MINUS", F::Minus, "$a is $b $f $c"),
        sum(3, "MULTIPLIED", F::Multiplied, "$a is $b $f by $c"),
        sum(4, "DIVIDED", F::Divided, "$a is $b $f by $c"),
        control(5, "JUMP", F::Jump, Target::Anywhere, "$f to $d"),
        test(6, "EQUALS", Relation::Equal, "If $b $f $c jump to $d"),
        test(7, "UNEQUAL", Relation::Unequal, "If $b is $f to $c jump to $d"),
        test(8, "AS BIG", Relation::AtLeast, "If $b is $f as $c jump to $d"),
        test(9, "BIGGER", Relation::Greater, "If $b is $f than $c jump to $d"),
        form(10, "UP TO", F::UpTo, ([R::Unused, R::Counter, R::Amount], Target::Reference),
            "Count $b $f $c. Jumping to $d"),
        form(11, "CONSTANT", F::Constant, ([R::Result, R::Unused, R::Constant], Target::Nothing),
            "$a is the $f $c"),
        form(12, "MODIFY", F::Modify, ([R::Modifier; 3], Target::Nothing), "$a $b $f $c"),
        sum(13, "MAXIMUM", F::Maximum, "$a is $b $f $c"),
        control(14, "STOP", F::Stop, Target::Nothing, "$f"),
        control(18, "FINISH", F::Finish, Target::Nothing, "$f"),
        control(19, "SUBROUTINE", F::Subroutine, Target::Nothing, "$f"),
        control(20, "END OF", F::EndOf, Target::Subroutine, "$f subroutine $d"),
        control(21, "BUZZ", F::Buzz, Target::Reference, "$f, stop and jump to $d"),
        form(23, "DATA", F::Data, ([R::Unused, R::Amount, R::Cards], Target::Nothing),
            "Read $b $f into $c"),
        form(24, "RESULTS", F::Results, ([R::Batch, R::Amount, R::Cards], Target::Type),
            "Batch $a. Punch $b $f from $c$d"),
        elementary(25, "ROOT", E::Root),
        sum(26, "MODULUS", F::Modulus, "$a is $b $f $c"),
        table(27, "SERIES", F::Series, "$a is sum $b term $f. Argument $c"),
        elementary(28, "LOG", E::Log),
        elementary(29, "EXP", E::Exp),
        elementary(30, "SIN", E::Sin),
        elementary(31, "COS", E::Cos),
        elementary(32, "TAN", E::Tan),
        form(33, "DIFF.EQUATIONS", F::Equations, ([R::Unused, R::Number, R::Table], Target::Subroutine),
            "Solve $b $f at $c intervals, using $d"),
        elementary(34, "SIN-1", E::Arcsin),
        elementary(35, "COS-1", E::Arccos),
        elementary(36, "TAN-1", E::Arctan),
        elementary(37, "SINH", E::Sinh),
        elementary(38, "COSH", E::Cosh),
        elementary(39, "TANH", E::Tanh),
        elementary(40, "SINH-1", E::Arsinh),
        elementary(41, "COSH-1", E::Arcosh),
        elementary(42, "TANH-1", E::Artanh),
        table(43, "INTEGRAL", F::Integral, "$a is the $b step $f with interval $c"),
        table(44, "GRAPH", F::Graph, "Read $a from $b pt. $f at $c"),
    ]
};
