//! Frames spelt a sign a channel, as people post them: `10011`, `*__**`, `|X  .XX|`, or drawn as the
//! tape lies, with a line a channel.

use std::io::Write;

use super::pieces::frames;
use super::{Context, Format, Holds, Input, Likeness, Sign, as_text, quoted};
use crate::error::{Error, Result};
use crate::medium::dimensions::tape::low_channels;
use crate::medium::{CARD_ROWS, Piece, Reading};

/// Of two signs, the earlier here is the hole.
const SIGNS: &str = "1●█■•*#@XxOo0○◦·.-_ ";
/// The signs from here on are never holes.
const FIRST_OF_PAPER: char = '◦';
const EDGE: char = '|';
const WIDTHS: std::ops::RangeInclusive<usize> = 5..=CARD_ROWS as usize + 1;
/// Of a drawing with a line a channel, and one for the feed holes.
const MOST_LINES: usize = 9;
/// With fewer frames, or fewer different ones, it takes the extension to say that this is tape.
const ENOUGH_FRAMES: usize = 16;
const ENOUGH_DIFFERENT: usize = 4;
const LINES_JUDGED: usize = 200;

pub(super) static FORMAT: Format = Format {
    name: "bits",
    summary: "a sign a channel: 0 and 1, or holes drawn in any two signs",
    extensions: &["bits"],
    holds: Holds::Tape(CARD_ROWS),
    keeps_width: true,
    recognise,
    read: Some(|bytes, _| Ok(Reading::of(vec![read(&as_text(bytes)?, false)?]))),
    write,
    ..Format::PLAIN
};

/// A frame's signs, and the line that it is on.
type Row = (usize, Vec<char>);

fn is_drawn(line: &str) -> bool {
    line.replace("0b", "")
        .chars()
        .all(|sign| SIGNS.contains(sign) || [EDGE, ',', '\t'].contains(&sign))
}

fn recognise(input: &Input) -> Option<Sign> {
    let drawn = super::share(input.lines().take(LINES_JUDGED), is_drawn);
    let strip = (drawn >= 0.5).then(|| read(input.text?, true).ok())??;
    let mut different = strip.values.clone();
    different.sort_unstable();
    different.dedup();
    match strip.values.len() >= ENOUGH_FRAMES && different.len() >= ENOUGH_DIFFERENT {
        true => Likeness::Likely.since("it has a sign for each channel of each frame"),
        false => Likeness::Readable.since("it is words of two signs"),
    }
}

/// With `is_trial`, a few faulty lines are passed over, so that the true reading reports them.
fn read(text: &str, is_trial: bool) -> Result<Piece> {
    let is_remark = |line: &str| line.starts_with(['#', ';']) && !is_drawn(line);
    let lines = (1..).zip(text.lines()).filter(|(_, line)| !is_remark(line));
    let lines = lines.skip_while(|(_, line)| !is_drawn(line) && line.contains(char::is_alphabetic));
    let is_rule =
        |line: &str| line.len() > *WIDTHS.end() && line.chars().all(|sign| "-_".contains(sign));
    let mut lines: Vec<(usize, &str)> = lines.filter(|(_, line)| !line.trim().is_empty()).collect();
    let count = lines.len();
    if let Some((number, line)) =
        lines.iter().find(|(_, line)| !is_drawn(line)).filter(|_| !is_trial)
    {
        return Err(Error::new(format!("{} is not holes", quoted(line))).at_line(*number));
    }
    lines.retain(|(_, line)| is_drawn(line));
    if lines.len() > MOST_LINES
        && lines
            .first()
            .zip(lines.last())
            .is_some_and(|(top, foot)| is_rule(top.1) && is_rule(foot.1))
    {
        lines = lines[1..lines.len() - 1].to_vec();
    }
    let mut rows =
        by_words(&lines).or_else(|| lengthwise(&lines)).unwrap_or_else(|| by_lines(&lines));
    let width = usual_width(&rows);
    let odd = rows.iter().find(|(_, row)| row.len() != width).filter(|_| !is_trial);
    if let Some((number, row)) = odd {
        let word: String = row.iter().collect();
        return Err(
            Error::new(format!("{} has not {width} places", quoted(&word))).at_line(*number)
        );
    }
    rows.retain(|(_, row)| row.len() == width);
    let is_whole = WIDTHS.contains(&width) && 10 * lines.len() >= 8 * count;
    is_whole
        .then(|| strip(&rows, width))
        .flatten()
        .ok_or_else(|| Error::new("these are not frames in two signs"))
}

fn usual_width(rows: &[Row]) -> usize {
    let mut widths: Vec<usize> = rows.iter().map(|(_, row)| row.len()).collect();
    widths.sort_unstable();
    widths.get(widths.len() / 2).copied().unwrap_or(0)
}

/// A word a frame, or a word a channel and a line a frame.
fn by_words(lines: &[(usize, &str)]) -> Option<Vec<Row>> {
    let mut rows = Vec::new();
    for &(number, line) in lines {
        let words = line.split([' ', '\t', ',', EDGE]).filter(|word| !word.is_empty());
        let words: Vec<Vec<char>> =
            words.map(|word| word.trim_start_matches("0b").chars().collect()).collect();
        match words.iter().all(|word| word.len() == 1) && !line.contains(',') {
            true => rows.push((number, words.concat())),
            false => rows.extend(words.into_iter().map(|word| (number, word))),
        }
    }
    let width = usual_width(&rows);
    let regular = super::share(&rows, |(_, row)| row.len() == width);
    (WIDTHS.contains(&width) && regular >= 0.9).then_some(rows)
}

/// A line a channel, with bit 0 at the top unless the feed holes say otherwise.
fn lengthwise(lines: &[(usize, &str)]) -> Option<Vec<Row>> {
    let tracks: Vec<Vec<char>> =
        lines.iter().map(|(_, line)| line.trim_matches(EDGE).chars().collect()).collect();
    let length = tracks.iter().map(Vec::len).max().filter(|&length| length > *WIDTHS.end())?;
    let frame =
        |at: usize| tracks.iter().rev().map(|track| *track.get(at).unwrap_or(&' ')).collect();
    (tracks.len() <= MOST_LINES).then(|| (0..length).map(|at| (lines[0].0, frame(at))).collect())
}

/// A line a frame, where a space is paper or stands for the feed hole.
fn by_lines(lines: &[(usize, &str)]) -> Vec<Row> {
    let inside =
        |line: &str| line.split(EDGE).nth(1).unwrap_or(line).chars().collect::<Vec<char>>();
    let mut rows: Vec<Row> = lines.iter().map(|&(number, line)| (number, inside(line))).collect();
    let width = rows.iter().map(|(_, row)| row.len()).max().unwrap_or(0).min(WIDTHS.end() + 1);
    rows.iter_mut().for_each(|(_, row)| row.resize(width.max(row.len()), ' '));
    rows
}

/// The column of the feed holes, and whether bit 0 is then on the left.
fn feed(rows: &[Row], width: usize) -> Option<(usize, bool)> {
    let low = usize::from(low_channels(width as u8 - 1));
    let is_feed = |&(column, _): &(usize, bool)| {
        let sign = rows[0].1[column];
        let count: usize =
            rows.iter().map(|(_, row)| row.iter().filter(|&&it| it == sign).count()).sum();
        // Drawn as a code hole is, it shows only by making the tape a channel too wide.
        let is_like_hole = matches!(width, 6 | 9) && is_hole(sign) && !sign.is_ascii_digit();
        let is_own_sign = count == rows.len() && !sign.is_ascii_digit();
        rows.iter().all(|(_, row)| row[column] == sign) && (is_own_sign || is_like_hole)
    };
    [(width - 1 - low, false), (low, true)]
        .into_iter()
        .filter(|_| width > *WIDTHS.start())
        .find(is_feed)
}

fn is_hole(sign: char) -> bool {
    SIGNS.find(sign) < SIGNS.find(FIRST_OF_PAPER)
}

fn strip(rows: &[Row], width: usize) -> Option<Piece> {
    let feed = feed(rows, width);
    let columns: Vec<usize> =
        (0..width).filter(|&column| Some(column) != feed.map(|it| it.0)).collect();
    let is_used =
        |&sign: &char| rows.iter().any(|(_, row)| columns.iter().any(|&at| row[at] == sign));
    let hole = match SIGNS.chars().filter(is_used).collect::<Vec<_>>()[..] {
        // Without feed holes, signs among spaces are a picture of anything.
        [_, ' '] if feed.is_none() => return None,
        [hole, _] if is_hole(hole) => hole,
        ['0' | '1'] => '1',
        _ => return None,
    };
    let value = |(_, row): &Row| {
        let add = |value: u16, &column: &usize| value << 1 | u16::from(row[column] == hole);
        let is_backwards = feed.is_some_and(|(_, is_left)| is_left);
        if is_backwards { columns.iter().rfold(0, add) } else { columns.iter().fold(0, add) }
    };
    (columns.len() <= CARD_ROWS.into())
        .then(|| Piece::tape(columns.len() as u8, rows.iter().map(value).collect()))
}

fn write(reading: &Reading, _: &Context, out: &mut dyn Write) -> Result<()> {
    let width = reading.pieces.iter().map(|piece| usize::from(piece.channels)).max().unwrap_or(0);
    frames(reading).try_for_each(|frame| Ok(writeln!(out, "{frame:0width$b}")?))
}
