//! Packs: ZIP, tar and tar.gz files, read where they lie and never unpacked.

mod ahead;
mod form;
mod inflate;
pub(super) mod legacy;
mod member;
mod sparse;
mod stream;
mod tar;
mod write;
mod zip;
mod zip_entry;

use std::collections::HashMap;
use std::io::{self, Write};
use std::path::Path;

use super::digest::{Algorithm, Digest, Summer};
use super::finding::{Finding, Flaw, Problem};
use super::layout::last_part;
use ahead::Summed;
use member::{Allowance, Listing, Member, Place, safe_name};
use stream::Stream;
use zip_entry::{ENCRYPTED, LocalHeader};

pub(super) use form::{Form, HEAD, Packing};
pub(super) use inflate::is_sound_gzip;
pub(super) use member::Kind;
pub(super) use write::write;

/// Linux follows no more.
const MOST_LINKS_FOLLOWED: usize = 40;

pub(super) struct Pack {
    stream: Stream,
    /// In the order of the file.
    pub members: Vec<Member>,
    /// The numbers of those that unpacking would leave, in order of name.
    named: Vec<usize>,
    /// What is wrong with the pack itself, whatever it holds.
    pub findings: Vec<Finding>,
    summed: Summed,
}

impl Pack {
    /// Entries that inflate over 200-fold may come to `max_inflate` megabytes. An error means
    /// that it could not be read, though it may be sound.
    pub fn open(path: &Path, form: Form, max_inflate: u64) -> Result<Self, Flaw> {
        let allowance = Allowance(max_inflate.saturating_mul(1 << 20));
        let mut stream = Stream::open(path, form == Form::TarGz)?;
        let Listing { members, flaws, summed } = match form {
            Form::Zip => zip::list(&stream, allowance)?,
            Form::Tar | Form::TarGz => tar::list(&mut stream, allowance)?,
        };
        let findings = flaws.into_iter().map(|flaw| flaw.of("")).collect();
        let mut pack = Self { stream, members, named: Vec::new(), findings, summed };
        pack.join_hard_links();
        pack.name_members();
        pack.find_clashes();
        Ok(pack)
    }

    fn join_hard_links(&mut self) {
        if !self.members.iter().any(|member| matches!(member.kind, Kind::HardLink(_))) {
            return;
        }
        let mut earlier = HashMap::<String, (Kind, u64)>::new();
        for member in &mut self.members {
            if let Kind::HardLink(target) = &member.kind {
                let found = safe_name(target).map(|name| earlier.get(&name).cloned());
                let problem = if found.is_some() { Problem::Irregular } else { Problem::Unsafe };
                let cause = format!("a hard link to {target}");
                self.findings.push(Finding::new(problem, &member.name, cause));
                let broken = Kind::Refused(Problem::Missing, "it links to no file of the pack");
                (member.kind, member.size) = found.flatten().unwrap_or((broken, 0));
            }
            earlier.insert(member.name.clone(), (member.kind.clone(), member.size));
        }
    }

    /// Of several with one name, the last stands, as it does when they are unpacked.
    fn name_members(&mut self) {
        let (members, mut findings) = (&self.members, Vec::new());
        for member in members.iter().filter(|member| member.escapes) {
            let cause = "unpacking would put it outside the folder, and it was not read";
            findings.push(Finding::new(Problem::Unsafe, &member.name, cause));
        }
        // The Finder keeps its own notes on each file there.
        let is_finders = |member: &Member| {
            let is_note = last_part(&member.name).starts_with("._");
            member.name.split('/').next() == Some("__MACOSX") && (is_note || member.is_folder())
        };
        let counts =
            |member: &Member| !member.escapes && !member.name.is_empty() && !is_finders(member);
        let mut order: Vec<usize> = (0..members.len()).filter(|&at| counts(&members[at])).collect();
        order.sort_by_key(|&at| &members[at].name);
        let mut named = Vec::with_capacity(order.len());
        for same in order.chunk_by(|&a, &b| members[a].name == members[b].name) {
            named.extend(same.last());
            if same.len() > 1 && !same.iter().all(|&at| members[at].is_folder()) {
                let first = self.fingerprint(same[0]);
                let is_same =
                    first.is_some() && same[1..].iter().all(|&at| self.fingerprint(at) == first);
                let (problem, how) = match is_same {
                    true => (Problem::Irregular, "with the same bytes"),
                    false => (Problem::Malformed, "and tools differ on which they unpack"),
                };
                let cause = format!("the pack has this name {} times, {how}", same.len());
                findings.push(Finding::new(problem, &members[same[0]].name, cause));
            }
        }
        self.named = named;
        self.findings.append(&mut findings);
    }

    fn fingerprint(&self, member: usize) -> Option<Vec<Digest>> {
        let mut summer = Summer::new(io::sink(), [Algorithm::Sha256]);
        self.copy(member, &mut summer).ok().map(|()| summer.finish().digests)
    }

    /// Finds the files and links that other members have for their folder.
    fn find_clashes(&mut self) {
        let others = self.named.iter().map(|&at| &self.members[at]).filter(|it| !it.is_folder());
        let clashes = others.filter(|member| !self.under(&format!("{}/", member.name)).is_empty());
        let finding = |member: &Member| {
            let (problem, cause) = match member.kind {
                Kind::Link(_) => {
                    (Problem::Unsafe, "other entries would be unpacked through this link")
                }
                _ => (Problem::Malformed, "the pack has both a file and a folder of this name"),
            };
            Finding::new(problem, &member.name, cause)
        };
        let mut findings = clashes.map(finding).collect();
        self.findings.append(&mut findings);
    }

    /// The members whose names begin with `prefix`, in order of name.
    pub fn under(&self, prefix: &str) -> &[usize] {
        let name = |at: &usize| self.members[*at].name.as_str();
        let rest = &self.named[self.named.partition_point(|at| name(at) < prefix)..];
        &rest[..rest.partition_point(|at| name(at).starts_with(prefix))]
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.under(name).first().copied().filter(|&at| self.members[at].name == name)
    }

    /// The plain file that a member is or leads to, if that is under `root`.
    pub fn resolve(&self, mut at: usize, root: &str) -> Result<usize, (Problem, &'static str)> {
        let broken = (Problem::Missing, "it is a broken link");
        for _ in 0..MOST_LINKS_FOLLOWED {
            let member = &self.members[at];
            let target = match &member.kind {
                Kind::File(_) => return Ok(at),
                Kind::Link(target) => target,
                Kind::Refused(problem, cause) => return Err((*problem, cause)),
                _ => return Err((Problem::Missing, "it is not a plain file")),
            };
            let name =
                beside(&member.name, target).filter(|name| format!("{name}/").starts_with(root));
            let outside = "it leads outside the folder being verified, and was not read";
            at = self.find(&name.ok_or((Problem::Unsafe, outside))?).ok_or(broken)?;
        }
        Err(broken)
    }

    /// What there is to say of a member that is a symbolic link. `root` is left off its name.
    pub fn link_finding(&self, at: usize, root: &str) -> Option<Finding> {
        let Member { name, kind: Kind::Link(target), .. } = &self.members[at] else { return None };
        let name = &name[root.len()..];
        Some(match self.resolve(at, root) {
            Err((Problem::Unsafe, cause)) => Finding::new(Problem::Unsafe, name, cause),
            _ => Finding::new(Problem::Irregular, name, format!("a link to {target}")),
        })
    }

    /// Whether the file as a whole is damaged.
    pub fn is_broken(&self) -> bool {
        self.findings
            .iter()
            .any(|found| found.problem == Problem::Malformed && found.file.is_empty())
    }

    pub fn is_encrypted(&self) -> bool {
        self.members.iter().any(|member| matches!(member.kind, Kind::Refused(_, ENCRYPTED)))
    }

    /// A member's digest, if it was taken when the pack was opened.
    pub fn known_digest(&self, member: usize, algorithm: Algorithm) -> Option<&Digest> {
        self.summed.get(member, algorithm)
    }

    /// Writes as much as can be read, even where it then gives a flaw.
    pub fn copy(&self, member: usize, to: &mut dyn Write) -> Result<(), Flaw> {
        let (Member { kind, size, .. }, stream) = (&self.members[member], &self.stream);
        match *kind {
            Kind::File(Place::Whole(at)) => Ok(stream.read_at(at, |from| from.copy(*size, to))?),
            Kind::File(Place::GnuSparse(at)) => {
                Ok(stream.read_at(at, |from| sparse::copy_gnu(from, to))?)
            }
            Kind::File(Place::PaxSparse(at)) => {
                Ok(stream.read_at(at, |from| sparse::copy_pax(from, *size, to))?)
            }
            Kind::File(Place::Zipped(entry)) => {
                stream.read_at(entry.header, |from| zip_entry::copy(from, entry, *size, to))
            }
            Kind::Refused(problem, cause) => Err(Flaw::new(problem, cause)),
            _ => Err(Flaw::new(Problem::Missing, "it is not a plain file")),
        }
    }

    /// A deflated member as the ZIP has it, or as much as it has.
    pub fn deflated(&self, member: usize) -> Option<Vec<u8>> {
        let Kind::File(Place::Zipped(entry)) = self.members[member].kind else { return None };
        let mut bytes = Vec::new();
        if entry.is_deflated {
            let _ = self.stream.read_at(entry.header, |from| {
                LocalHeader::read(from).and_then(|_| from.copy(entry.packed_size, &mut bytes))
            });
        }
        (!bytes.is_empty()).then_some(bytes)
    }

    /// Closes the file until it is next read.
    pub fn rest(&self) {
        self.stream.rest();
    }
}

/// The name that `path` stands for, from the folder of the member `name`. None if it leaves the pack.
pub(super) fn beside(name: &str, path: &str) -> Option<String> {
    let mut parts: Vec<&str> = name.split('/').collect();
    parts.pop();
    for part in path.split('/') {
        match part {
            "" | "." => {}
            ".." => _ = parts.pop()?,
            _ => parts.push(part),
        }
    }
    safe_name(&path.replace("..", "up")).map(|_| parts.join("/"))
}
