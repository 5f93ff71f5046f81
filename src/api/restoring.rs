//! Merging reads, and repairing one.

use super::error::Error;
use super::material::Material;
use super::opening::{Input, OpenOptions, together};
use crate::error::counted;
use crate::identify::Hints;
use crate::medium::Kind;
use crate::workflow::{self, Merger, Repairs};

/// Makes one reading from overlapping or repeated reads of a tape or deck, in any order and either
/// direction. Where the reads differ they vote, and what that does not settle is a
/// [doubt](crate::Piece::doubts). Tapes that do not overlap stay apart, with a warning.
///
/// ```
/// use chadless::Input;
///
/// let tape = chadless::open("fixtures/pegasus/archimedes.txt")?.convert("raw")?.into_bytes();
/// let mut misread = tape.clone();
/// misread[100] ^= 4;
/// let reads = [tape.clone(), misread, tape.clone()].map(|read| Input::bytes("read.bin", read));
/// let merged = chadless::merge(reads)?;
/// assert_eq!(merged.convert("raw")?.bytes(), tape);
/// assert!(!merged.is_doubtful());
/// # Ok::<(), chadless::Error>(())
/// ```
pub fn merge(reads: impl IntoIterator<Item = impl Into<Input>>) -> Result<Material, Error> {
    OpenOptions::new().merge(reads)
}

impl OpenOptions {
    /// As [`merge`], with what is known about the reads. [`strict`](Self::strict) holds for the
    /// result, so a doubt in one read that the others settle is no error.
    pub fn merge(
        &self,
        reads: impl IntoIterator<Item = impl Into<Input>>,
    ) -> Result<Material, Error> {
        let reads: Vec<Input> = reads.into_iter().map(Into::into).collect();
        let paths: Vec<_> = reads.iter().map(|read| read.path.clone()).collect();
        let opened = together(reads, self.hints()?, false)?;
        let Merger { mut item, merged, warnings } =
            workflow::merge_all(opened.items, &paths, None).map_err(Error::not_done)?;
        let tapes = merged.iter().filter(|merged| merged.piece.kind == Kind::Tape).count();
        item.warnings.extend(warnings);
        if tapes > 1 {
            item.findings.is_shaky = true;
            item.warnings.push(format!("{} have no sure overlap", counted(tapes, "tape")));
        }
        let warnings = opened.warnings.into_iter().chain(workflow::warnings(&item)).collect();
        Material { items: vec![item], is_strict: self.is_strict, warnings, ..opened }.if_allowed()
    }
}

impl Material {
    /// Changes the fewest holes that make it right by its code, its language or its checksums, where
    /// one change is clearly likelier than the rest. A JSON reading of the result records each.
    ///
    /// ```
    /// use chadless::Input;
    ///
    /// let tape = chadless::open("fixtures/pegasus/archimedes.txt")?.convert("raw")?.into_bytes();
    /// let sqrt = tape.windows(4).position(|frames| frames == [19, 17, 18, 20]).unwrap();
    /// let mut damaged = tape.clone();
    /// damaged[sqrt + 1] ^= 4;
    /// let repaired = chadless::open(Input::bytes("tape.bin", damaged))?.repair()?;
    /// assert_eq!((repaired.made().count(), repaired.faults_left()), (1, 0));
    /// assert_eq!(repaired.material().convert("raw")?.bytes(), tape);
    /// # Ok::<(), chadless::Error>(())
    /// ```
    pub fn repair(&self) -> Result<Repaired, Error> {
        let Repairs { items, proposals, faults_left } =
            workflow::repair_all(self.items.clone()).map_err(Error::not_done)?;
        let (mut made, mut open) = (Vec::new(), Vec::new());
        for proposal in proposals {
            let shown = if proposal.is_made { 1 } else { proposal.candidates.len() };
            let changes = proposal.candidates.iter().take(shown).map(|it| format!("; {it}"));
            let line =
                format!("{}: {}{}", proposal.place, proposal.fault, changes.collect::<String>());
            if proposal.is_made { &mut made } else { &mut open }.push(line);
        }
        // It is opened afresh, so that nothing is said of it that only held before.
        let first = &items[0];
        let hints =
            Hints { code: first.code.clone(), language: first.language, ..Hints::default() };
        let name = first.name.clone();
        let stored = Self { items, ..self.clone() }.convert("json")?.into_bytes();
        let material = together(vec![Input::bytes(&name, stored)], hints, false)?;
        let material = Self { is_strict: self.is_strict, ..material };
        Ok(Repaired { material, made, open, faults_left })
    }
}

/// What [`Material::repair`] came to.
#[derive(Clone, Debug)]
pub struct Repaired {
    material: Material,
    made: Vec<String>,
    open: Vec<String>,
    faults_left: usize,
}

impl Repaired {
    /// The tape or deck, with the clear repairs made.
    pub fn material(&self) -> &Material {
        &self.material
    }

    /// A line for each repair: the place, the fault and the change.
    pub fn made(&self) -> impl Iterator<Item = &str> {
        self.made.iter().map(String::as_str)
    }

    /// A line for each fault that no one change clearly mends, with those that might.
    pub fn proposals(&self) -> impl Iterator<Item = &str> {
        self.open.iter().map(String::as_str)
    }

    /// How many faults it still has.
    pub fn faults_left(&self) -> usize {
        self.faults_left
    }
}
