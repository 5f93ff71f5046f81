//! The title and the declarations ("Preliminary statements"). The compiler knows them by TITLE,
//! INTEGERS, SUBSCRIPTS and GRAM, and passes over all else.

use super::Parser;
use super::directory;
use crate::code::Token;
use crate::lang::Diagnostic;
use crate::lang::common::limits::MOST_FINDINGS;
use crate::lang::interprogram::cursor::{self, Cursor, Word};
use crate::lang::interprogram::numeral::read_digits;
use crate::lang::interprogram::{typed, vocabulary};

const LARGEST_SUBSCRIPT: i32 = 9999;
const FOURTH: &str = "(4) COMPILE THE FOLLOWING INTERPROGRAM";

impl Parser<'_> {
    pub(super) fn preliminaries(&mut self) {
        match self.title() {
            Ok(title) => self.programme.title = title,
            Err(fault) => self.findings.push(fault),
        }
        while self.cursor.peek().is_some() && self.findings.len() <= MOST_FINDINGS {
            if vocabulary::begins_statement(self.cursor) {
                let fault = Diagnostic::error(format!("{FOURTH} has to come before this"));
                return self.findings.push(self.at_cursor(fault));
            }
            if self.preliminary_line() {
                return;
            }
        }
    }

    fn title(&mut self) -> Result<Vec<u16>, Diagnostic> {
        let mut ahead = self.cursor;
        let mut passed = None;
        while ahead.peek().is_some() && !typed::follows_title(ahead) {
            let (line, is_empty) = (ahead.at, ahead.sees_line_end());
            while !matches!(ahead.peek(), None | Some('\n')) {
                let start = ahead.at;
                match ahead.word() {
                    Some(word) if word.letters.starts_with("TITLE") => {
                        self.findings.extend(passed);
                        self.cursor.at =
                            after_letters(Cursor { at: start, ..ahead }, "TITLE".len());
                        return self.alphameric(typed::follows_title);
                    }
                    Some(_) => {}
                    None => ahead.at += 1,
                }
            }
            if !is_empty && ahead.frames[line].is_typed {
                let note = Diagnostic::note("what comes before (1) TITLE is passed over");
                passed = passed.or(Some(note.at(ahead.span_from(line))));
            }
            ahead.pass_line();
        }
        self.cursor.peek();
        Err(self.at_cursor(Diagnostic::error("the programme has to begin with (1) TITLE")))
    }

    /// True once the letters GRAM have ended the preliminary statements.
    fn preliminary_line(&mut self) -> bool {
        let start = self.cursor.at;
        let (mut has_words, mut has_any_word) = (false, false);
        while !self.cursor.sees_line_end() {
            let Some(word) = self.cursor.word() else {
                self.cursor.at += 1;
                continue;
            };
            if let Some((_, after)) = word.letters.split_once("GRAM") {
                if !after.is_empty() {
                    let fault = Diagnostic::error("OPERATION NOT IN DIRECTORY").at(word.span);
                    self.findings.push(fault.labelled("this word has to end with GRAM"));
                }
                return true;
            }
            has_any_word = true;
            has_words =
                !word.letters.ends_with("INTEGERS") && !word.letters.ends_with("SUBSCRIPTS");
            if !has_words {
                self.declarations(word.letters.ends_with("INTEGERS"));
            }
        }
        if has_words || !has_any_word && self.cursor.at > start {
            let warning = Diagnostic::warning("this line is passed over, and declares nothing");
            let advice =
                "a preliminary statement needs the word INTEGERS, SUBSCRIPTS or INTERPROGRAM";
            self.findings.push(warning.at(self.cursor.span_from(start)).noting(advice));
        }
        self.cursor.pass_line();
        false
    }

    fn declarations(&mut self, are_integers: bool) {
        while !self.cursor.sees_line_end() && self.findings.len() <= MOST_FINDINGS {
            if self.cursor.eat(',') || self.cursor.eat('&') || self.cursor.eat_word("NONE") {
                continue;
            }
            let declared = self.declared().and_then(|(name, subscript)| match are_integers {
                true => self.declare_integer(&name, subscript),
                false => self.declare_subscripted(&name, subscript),
            });
            if let Err(finding) = declared {
                if finding.is_error() {
                    self.cursor.pass_statement();
                }
                self.findings.push(finding);
            }
        }
    }

    fn declared(&mut self) -> Result<(Word, Option<i32>), Diagnostic> {
        let name = self.cursor.word().ok_or_else(|| self.cursor.expected("a name"))?;
        if matches!(directory::key(&name), "IS" | "THIS") {
            let message = format!("{} cannot name a variable", name.letters);
            return Err(Diagnostic::error(message).at(name.span));
        }
        self.directory.namesake(&name);
        if !self.cursor.eat('(') {
            return Ok((name, None));
        }
        self.cursor.eat('+');
        if !self.cursor.sees_digit() {
            return Err(self.cursor.expected("a subscript from 0 up"));
        }
        let subscript = read_digits(&mut self.cursor, cursor::is_ignored).parse();
        if !self.cursor.eat(')') {
            return Err(self.cursor.expected("`)`"));
        }
        Ok((name, Some(subscript.unwrap_or(LARGEST_SUBSCRIPT).min(LARGEST_SUBSCRIPT))))
    }

    fn declare_integer(&mut self, name: &Word, subscript: Option<i32>) -> Result<(), Diagnostic> {
        let warning = |message: String| Diagnostic::warning(message).at(name.span);
        let letters = &name.letters;
        let place = self.directory.add_integer(name).ok_or_else(|| {
            warning(format!(
                "only 8 integers can be declared, so {letters} gets no place among them"
            ))
            .noting("a name that is not among the integers is scaled")
        })?;
        let reached = place.room.1 - place.base - 1;
        match subscript.unwrap_or(0) {
            listed if listed == reached => Ok(()),
            _ if subscript.is_none() => Err(warning(format!("{letters} is already an integer"))
                .noting("only the first four letters of a name count")),
            listed => Err(warning(format!("this does not reserve {letters}({listed})"))
                .noting(format!("list each in turn, as {letters}(0) {letters}(1) {letters}(2)"))),
        }
    }

    fn declare_subscripted(&mut self, name: &Word, largest: Option<i32>) -> Result<(), Diagnostic> {
        let letters = &name.letters;
        if self.directory.find(name).is_some() {
            return Err(Diagnostic::warning(format!(
                "{letters} is already declared, and this has no effect"
            ))
            .at(name.span)
            .noting("subscripted integers are listed one by one, in statement (2)"));
        }
        self.directory.reserve(name, largest.unwrap_or(0) + 1);
        Ok(())
    }
}

fn after_letters(mut cursor: Cursor, count: usize) -> usize {
    for _ in 0..count {
        cursor.skip(|token| !matches!(token, Token::Char(_)));
        cursor.at += 1;
    }
    cursor.at
}
