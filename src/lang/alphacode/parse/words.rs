//! A typed line. Only its reference, function word, operands and final marks matter; the rest is
//! free wording in any language (section 2).

use std::ops::Range;

use super::wording::{self, Word, function_at, split};
use crate::lang::alphacode::data::Datum;
use crate::lang::alphacode::forms::UNKNOWN;
use crate::lang::alphacode::syntax::{
    A, B, C, COLUMN_NAMES, Form, Function, Instruction, Letter, Name, Origin, Role, Stop, Target,
};
use crate::lang::deuce_family::{Findings, Line, Text};
use crate::lang::{Diagnostic, Span};

/// The first function word in capitals. Small letters will do in a line with no word in capitals.
fn find_function(words: &[Word]) -> Option<(&'static Form, Range<usize>)> {
    let find = |accepts: &dyn Fn(&Word) -> bool| {
        let mut starts =
            (0..words.len()).filter(|&at| words[at].name.is_none() && accepts(&words[at]));
        starts
            .find_map(|at| function_at(&words[at..]).map(|(form, length)| (form, at..at + length)))
    };
    let is_in_capitals =
        |word: &Word| word.is_capitals() && word.text.len() > 2 && is_wording(word);
    find(&Word::is_capitals)
        .or_else(|| find(&|_| true).filter(|_| !words.iter().any(is_in_capitals)))
}

fn is_wording(word: &Word) -> bool {
    word.text.chars().all(char::is_alphabetic)
}

/// The function that a cell of a sheet names, with any wording round it.
pub(super) fn form_named(text: &str) -> Option<&'static Form> {
    let words = split(&text.to_uppercase().chars().collect::<Vec<_>>());
    find_function(&words).filter(|_| words.iter().all(|it| it.name.is_none())).map(|it| it.0)
}

/// Reports what the cell for the function has besides its word and mere wording.
pub(super) fn check_cell(cell: &Text, form: &Form, findings: &mut Findings) {
    let glyphs: Vec<char> = cell.text.chars().collect();
    let words = split(&glyphs);
    let place = find_function(&split(&cell.text.to_ascii_uppercase().chars().collect::<Vec<_>>()));
    let own = place.and_then(|(_, place)| words.get(place)).map(extent);
    let doubt = own.and_then(|own| wording::doubt(&glyphs, &words, form, &[own]));
    doubt.into_iter().for_each(|(found, _)| findings.add(found.at(cell.span)));
}

fn extent(words: &[Word]) -> Range<usize> {
    words
        .first()
        .zip(words.last())
        .map_or(0..0, |(first, last)| first.glyphs.start..last.glyphs.end)
}

/// Sets the mark P, S or O, or gives false.
pub(super) fn mark(instruction: &mut Instruction, glyph: char) -> bool {
    match (glyph.to_ascii_uppercase(), instruction.stop) {
        ('P', _) => instruction.punches = true,
        ('S', None) => instruction.stop = Some(Stop::Always),
        ('O', None) => instruction.stop = Some(Stop::Optional),
        _ => return false,
    }
    true
}

pub(super) fn no_operand(text: &Text) -> Diagnostic {
    Diagnostic::error(format!("{text} is not an operand"))
        .at(text.span)
        .noting("an operand is X, N, T, R or S with a number, or a whole number without a sign")
}

pub(super) fn read(line: &Line, findings: &mut Findings) -> Instruction {
    let (mut words, whole) = (split(line.before_remark()), line.trimmed());
    let Some((form, place)) = find_function(&words) else {
        let mut unknown = Instruction::new(&UNKNOWN, whole.span, Origin::Typed(None));
        unknown.label = words.first().and_then(|word| word.name).filter(|name| is_label(*name));
        let advice = "it is written in capitals, such as PLUS, DATA or UP TO; # begins a remark";
        let fault = Diagnostic::error("this line has no function word").noting(advice);
        findings.add(fault.at(whole.span));
        return unknown;
    };
    let instruction = Instruction::new(form, whole.span, Origin::Typed(None));
    if matches!(form.function, Function::Constant | Function::UpTo) {
        wording::join_thousands(&mut words, place.end);
    }
    let errors = findings.errors();
    let used = words[place.clone()].iter().map(|word| word.glyphs.clone()).collect();
    let mut parser = Parser { line, findings, instruction, used };
    let before = parser.label(&words[..place.start]);
    parser.operands_before(before);
    let mut after = parser.marks(&words[place.end..]);
    if parser.instruction.takes_constant() {
        after = parser.constant(after);
    }
    parser.operands_after(after);
    let Parser { instruction, used, .. } = parser;
    let doubt = wording::doubt(line.before_remark(), &words, form, &used);
    if let Some((found, glyphs)) = doubt.filter(|_| findings.errors() == errors) {
        findings.add(found.at(line.span(glyphs)));
    }
    instruction
}

pub(super) fn is_label(name: Name) -> bool {
    matches!(name.letter, Letter::Plain | Letter::R | Letter::S)
}

struct Parser<'a> {
    line: &'a Line<'a>,
    findings: &'a mut Findings,
    instruction: Instruction,
    /// The glyphs that have been taken as something other than an operand.
    used: Vec<Range<usize>>,
}

impl Parser<'_> {
    fn span(&self, word: &Word) -> Span {
        self.line.span(word.glyphs.clone())
    }

    /// Takes the reference, and the Nr. and r that figure 1 has before it. Gives the rest.
    fn label<'w>(&mut self, mut words: &'w [Word]) -> &'w [Word] {
        let form = self.instruction.form;
        let operands = |words: &[Word]| words.iter().filter(|word| word.name.is_some()).count();
        let needed = form.roles[..C].iter().filter(|role| !role.is_optional()).count();
        let is_results = form.function == Function::Results;
        if let [number, code, rest @ ..] = words
            && number.is_plain()
            && code.text == format!("{:02}", form.code)
            && operands(rest) >= needed + usize::from(is_results)
        {
            words = rest;
        }
        let Some((first, rest)) = words.split_first() else { return words };
        // Without wording, `20 DATA X6` begins with its count and `3 1 RESULTS X4` with its batch.
        let is_batch = is_results && operands(rest) == 1 && rest[0].name.is_some();
        let is_operand = first.is_plain() && (operands(rest) < needed || is_batch);
        match first.name.filter(|&name| is_label(name) && !is_operand) {
            Some(name) => {
                self.instruction.label = Some(name);
                self.instruction.spans.label = self.span(first);
                rest
            }
            None => words,
        }
    }

    /// The operands among `words`. A word that is nearly one is a fault, not free wording.
    fn operands(&mut self, words: &[Word]) -> Vec<(Name, Span)> {
        let is_nearly = |word: &&Word| {
            let rest = word.text.strip_prefix(['X', 'N', 'T', 'x', 'n', 't', '-']);
            let is_number = rest.unwrap_or(&word.text).starts_with(|it: char| it.is_ascii_digit());
            let is_misread = word.text.starts_with(['X', 'N'])
                && word.text != "NO"
                && rest.is_some_and(|it| !it.is_empty() && it.chars().all(|it| "OIl".contains(it)));
            let is_nearly = is_number && (rest.is_some() || word.text.contains('.'));
            word.name.is_none() && (is_nearly || is_misread)
        };
        for word in words.iter().filter(is_nearly).take(1) {
            self.findings.add(no_operand(&self.line.part(word.glyphs.clone())));
            self.instruction.is_whole = false;
        }
        let is_prefixed = |word: &&Word| match &self.line.glyphs[..word.glyphs.start] {
            [.., before, '-' | '−' | '.'] => !before.is_alphanumeric() && !"-.".contains(*before),
            start => matches!(start, ['-' | '−' | '.']),
        };
        if let Some(word) = words.iter().filter(|word| word.name.is_some()).find(is_prefixed) {
            self.findings.add(no_operand(&self.line.part(word.glyphs.start - 1..word.glyphs.end)));
            self.instruction.is_whole = false;
        }
        words.iter().filter_map(|word| Some((word.name?, self.span(word)))).collect()
    }

    fn operands_before(&mut self, words: &[Word]) {
        let mut operands = self.operands(words).into_iter().rev();
        for column in [B, A] {
            self.fill(column, &mut operands, "before");
        }
        self.refuse(operands.next());
    }

    fn operands_after(&mut self, words: &[Word]) {
        let mut operands = self.operands(words).into_iter();
        if !self.instruction.takes_constant() {
            self.fill(C, &mut operands, "after");
        }
        let form = self.instruction.form;
        let is_named = operands.as_slice().first().is_some_and(|it| it.0.letter != Letter::Plain);
        let has_room =
            form.target != Target::Nothing || form.function == Function::Constant && is_named;
        if let Some((name, span)) = has_room.then(|| operands.next()).flatten() {
            (self.instruction.target, self.instruction.spans.target) = (Some(name), span);
        } else if form.function == Function::Subroutine && self.instruction.label.is_none() {
            // `SUBROUTINE S1` can mean nothing but `S1 SUBROUTINE`.
            self.instruction.label = operands.next().map(|(name, _)| name);
        }
        self.refuse(operands.next());
    }

    fn fill(
        &mut self,
        column: usize,
        operands: &mut impl Iterator<Item = (Name, Span)>,
        side: &str,
    ) {
        let Instruction { form, spans, operands: columns, is_whole, .. } = &mut self.instruction;
        let role = form.roles[column];
        if let Some((name, span)) = (role != Role::Unused).then(|| operands.next()).flatten() {
            (columns[column], spans.operands[column]) = (name, span);
        } else if !role.is_optional() && std::mem::replace(is_whole, false) {
            let (word, column) = (form.word, COLUMN_NAMES[column]);
            let message = format!("{word} needs an operand {side} it, for column {column}");
            let model = form.wording.replace("$f", word).replace("$d", " d").replace('$', "");
            let note = format!("its form is: {}", model.replace("  ", " "));
            self.findings.add(Diagnostic::error(message).at(spans.whole).noting(note));
        }
    }

    fn refuse(&mut self, spare: Option<(Name, Span)>) {
        if let Some((name, span)) = spare {
            let message = format!("{} has no column for {name}", self.instruction.form.word);
            self.findings.add(Diagnostic::error(message).at(span));
        }
    }

    /// Takes the final marks, and gives the words before them.
    fn marks<'w>(&mut self, mut words: &'w [Word]) -> &'w [Word] {
        let is_marks = |word: &Word| {
            ["P", "S", "O", "PS", "PO"].iter().any(|marks| word.text.eq_ignore_ascii_case(marks))
        };
        while let Some((last, rest)) = words.split_last().filter(|(last, _)| is_marks(last)) {
            if !last.text.chars().all(|glyph| mark(&mut self.instruction, glyph)) {
                let fault = Diagnostic::error("an instruction has only one of the marks S and O");
                self.findings.add(fault.at(self.span(last)));
            }
            self.used.push(last.glyphs.clone());
            words = rest;
        }
        words
    }

    /// Takes the value, which is in brackets or is all the figures. Gives the words after it.
    fn constant<'w>(&mut self, words: &'w [Word]) -> &'w [Word] {
        let glyphs = &self.line.glyphs;
        let is_figures = |word: &Word| {
            word.text.trim_start_matches('-').starts_with(|glyph: char| glyph.is_ascii_digit())
        };
        let (Some(first), Some(last)) =
            (words.iter().position(is_figures), words.iter().rposition(is_figures))
        else {
            return words;
        };
        let (mut start, mut end) = (words[first].glyphs.start, words[last].glyphs.end);
        let lead = glyphs[..start].iter().rev().take_while(|glyph| "+-., ".contains(**glyph));
        start -= lead.count();
        if start > 0 && glyphs[start - 1] == '(' {
            let close = glyphs[start..].iter().position(|&glyph| glyph == ')');
            end = close.map_or(end, |length| start + length);
        }
        let mut text = self.line.part(start..end);
        // The stop of `CONSTANT. 5` is wording, unlike the point of `.5`.
        text.text = text.text.trim_start_matches(". ").replace(['(', ')'], "");
        if text.text.starts_with(',') && !text.text.starts_with(", ") {
            text.text.replace_range(..1, ".");
        }
        self.instruction.constant =
            Some(Datum::typed(&text).constant(self.findings).unwrap_or_default());
        self.used.push(start..end);
        let spare = self.operands(&words[..first]).into_iter().next();
        self.refuse(spare);
        self.instruction.spans.operands[C] = text.span;
        &words[words.partition_point(|word| word.glyphs.start < end)..]
    }
}
