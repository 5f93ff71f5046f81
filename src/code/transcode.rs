//! The same text in another code.

use super::{Code, Decoder, Encoder, TAB_STOPS, Token};
use crate::error::{Result, counted};
use crate::medium::{CARD_COLUMNS, Doubt, Kind, Piece, Reading, push_piece};

/// How many different characters a loss names.
const MOST_NAMED: usize = 8;

pub(crate) struct Transcoded {
    pub reading: Reading,
    /// What the new code could not take, a phrase for each kind of loss.
    pub losses: Vec<String>,
    /// Whether any letter changed its case.
    pub has_folded: bool,
}

/// What the new code lacks is punched as its stand-in, or else as `?` or a space.
pub(crate) fn transcode(reading: &Reading, from: &Code, to: &Code) -> Result<Transcoded> {
    let mut punch = Punch::new(from, to);
    let mut decoder = Decoder::new(from);
    let mut first_loss = None;
    for (number, piece) in reading.pieces.iter().enumerate() {
        let length = piece.punched_length();
        for (index, value) in piece.coded_values().enumerate() {
            let (token, start) = (decoder.decode(value), punch.piece.values.len());
            if index < length {
                punch.take(token)?;
            }
            if first_loss.is_none() && punch.lacking_count > 0 {
                first_loss = Some(reading.place(number, index));
            }
            if let Some(doubt) = piece.doubt_at(index) {
                punch.doubt(start, doubt);
            }
        }
        punch.piece.cautions.extend(piece.cautions.iter().cloned());
        punch.end_of(piece.kind)?;
    }
    let Punch { mut pieces, piece, lacking, lacking_count, long_lines, has_folded, .. } = punch;
    pieces.extend((!piece.values.is_empty()).then_some(piece));
    let names: Vec<String> = lacking.iter().map(|token| format!("`{token}`")).collect();
    let lacking = first_loss.map(|place| {
        let (count, names) = (counted(lacking_count, "character"), names.join(" "));
        format!("{count} that the {} code lacks ({names}; the first at {place})", to.name)
    });
    let long = (long_lines > 0).then(|| {
        format!("the layout of lines longer than a card, by adding {}", counted(long_lines, "card"))
    });
    let reading = Reading { code: Some(to.name.clone()), origins: reading.origins.clone(), pieces };
    Ok(Transcoded { reading, losses: lacking.into_iter().chain(long).collect(), has_folded })
}

struct Punch<'a> {
    from: &'a Code,
    to: &'a Code,
    encoder: Encoder<'a>,
    pieces: Vec<Piece>,
    piece: Piece,
    /// A carriage return has come after printing, and no line feed yet.
    has_returned: bool,
    has_printed: bool,
    lacking: Vec<Token>,
    lacking_count: usize,
    long_lines: usize,
    has_folded: bool,
}

impl<'a> Punch<'a> {
    fn new(from: &'a Code, to: &'a Code) -> Self {
        Self {
            from,
            to,
            encoder: Encoder::new(to),
            pieces: Vec::new(),
            piece: Piece { kind: to.kind, ..Piece::tape(to.channels, Vec::new()) },
            has_returned: false,
            has_printed: false,
            lacking: Vec::new(),
            lacking_count: 0,
            long_lines: 0,
            has_folded: false,
        }
    }

    fn take(&mut self, token: Token) -> Result<()> {
        let is_card = self.to.kind == Kind::Card;
        let has_carriage = self.to.has(Token::CarriageReturn) && self.to.has(Token::LineFeed);
        match token {
            _ if token.shift().is_some() => {}
            Token::Blank if is_card => {}
            Token::Erase if !self.to.has(token) => {}
            Token::CarriageReturn if !has_carriage => self.has_returned = self.has_printed,
            Token::LineFeed if !has_carriage => self.end_line()?,
            Token::NewLine => self.end_line()?,
            Token::Tab if !self.to.has(token) => {
                let column = if is_card { self.piece.values.len() } else { TAB_STOPS - 1 };
                (column % TAB_STOPS..TAB_STOPS).try_for_each(|_| self.take(Token::Char(' ')))?;
            }
            Token::Char(_) | Token::Value(_) => self.print(token)?,
            _ if self.encoder.encode(token, &mut self.piece.values) => {}
            _ => self.note_lacking(token),
        }
        Ok(())
    }

    fn print(&mut self, token: Token) -> Result<()> {
        if self.strike(token)? { Ok(()) } else { self.substitute(token) }
    }

    /// False where the new code cannot punch it.
    fn strike(&mut self, token: Token) -> Result<bool> {
        let is_full = self.to.kind == Kind::Card && self.piece.values.len() >= CARD_COLUMNS;
        if is_full && token == Token::Char(' ') {
            return Ok(true);
        } else if self.has_returned || is_full {
            self.long_lines += usize::from(!self.has_returned);
            self.end_line()?;
        }
        self.has_printed = true;
        let Token::Char(glyph) = token else { return Ok(false) };
        let mut cases = [glyph].into_iter().chain(glyph.to_uppercase()).chain(glyph.to_lowercase());
        let punched =
            cases.find(|&case| self.encoder.encode(Token::Char(case), &mut self.piece.values));
        self.has_folded |= punched.is_some_and(|case| case != glyph);
        Ok(punched.is_some())
    }

    fn substitute(&mut self, token: Token) -> Result<()> {
        self.note_lacking(token);
        let stand_ins = self.from.table.stand_ins.iter().filter(|(_, meant)| *meant == token);
        let mut spellings = stand_ins.map(|(typed, _)| typed.as_str()).chain(["?", " "]);
        let to = self.to;
        let spelling =
            spellings.find(|typed| typed.chars().all(|glyph| to.has(Token::Char(glyph))));
        spelling
            .unwrap_or_default()
            .chars()
            .try_for_each(|glyph| self.strike(Token::Char(glyph)).map(drop))
    }

    fn note_lacking(&mut self, token: Token) {
        self.lacking_count += 1;
        if self.lacking.len() < MOST_NAMED && !self.lacking.contains(&token) {
            self.lacking.push(token);
        }
    }

    /// The doubt goes to what was punched from `start` on, or to the value before if that is nothing.
    fn doubt(&mut self, start: usize, doubt: &Doubt) {
        let last = self.piece.values.len().checked_sub(1);
        match last.map(|last| start.min(last)) {
            Some(index) if self.piece.doubts.last().is_some_and(|last| last.index >= index) => {}
            Some(index) => {
                self.piece.doubts.push(Doubt { index, cause: doubt.cause, ..Doubt::default() })
            }
            None if self.piece.cautions.is_empty() => {
                self.piece.cautions.push("something just before it was in doubt".to_owned());
            }
            None => {}
        }
    }

    fn end_line(&mut self) -> Result<()> {
        (self.has_returned, self.has_printed) = (false, false);
        if self.to.kind == Kind::Card {
            self.piece.values.resize(CARD_COLUMNS, 0);
            return self.end_piece();
        }
        if !self.encoder.encode(Token::NewLine, &mut self.piece.values) {
            self.note_lacking(Token::NewLine);
        }
        Ok(())
    }

    fn end_of(&mut self, kind: Kind) -> Result<()> {
        match (kind, self.to.kind) {
            (Kind::Tape, Kind::Tape) => self.end_piece(),
            (Kind::Tape, Kind::Card) if self.piece.values.is_empty() => Ok(()),
            _ => self.end_line(),
        }
    }

    fn end_piece(&mut self) -> Result<()> {
        let next = Piece { kind: self.to.kind, ..Piece::tape(self.to.channels, Vec::new()) };
        push_piece(&mut self.pieces, std::mem::replace(&mut self.piece, next))
    }
}

#[cfg(test)]
mod tests {
    use crate::code::{Code, builtin, print, punch, transcode};
    use crate::medium::Reading;

    fn through(text: &str, from: &str, to: &str) -> (String, Vec<String>) {
        let (from, to) = (builtin(from).unwrap(), builtin(to).unwrap());
        let done = transcode(&Reading::of(punch(text, from).unwrap()), from, to).unwrap();
        (print(&done.reading.pieces, to).collect(), done.losses)
    }

    #[test]
    fn text_goes_between_tape_and_cards() {
        let text = "SUM = 12.5\n\n(A/B)\n";
        for (from, to) in
            [("ita2", "ibm-029"), ("ibm-029", "csirac-flexowriter"), ("ascii", "mercury")]
        {
            assert_eq!(through(text, from, to), (text.to_owned(), vec![]));
        }
    }

    #[test]
    fn a_stand_in_in_a_shift_that_cannot_be_reached_is_left_out() {
        let (from, to) = (
            builtin("ita2").unwrap(),
            Code::parse("mine", "value,letters,figures\n1,A,?").unwrap(),
        );
        let done = transcode(&Reading::of(punch("AB", from).unwrap()), from, &to).unwrap();
        assert_eq!((&done.reading.pieces[0].values[..], done.losses.len()), (&[1][..], 1));
    }

    #[test]
    fn what_the_new_code_lacks_is_named() {
        let loss = "2 characters that the ascii code lacks (`→` `£`; the first at frame 2)";
        assert_eq!(
            through("1→2£", "pegasus", "ascii"),
            ("1->2?\n".to_owned(), vec![loss.to_owned()])
        );
    }
}
