//! Each language and machine, typed and punched: checked, listed, punched and run for a few steps.

use std::path::PathBuf;

use chadless::{Arithmetic, AtStop, ErrorKind, Input, Material, OpenOptions, RunOptions};
use fastrand::Rng;

use super::dumps::{as_it_lies, values};
use super::{Outcome, Trial, content_of, files_in, modest, mutate, one_in, pick, run_command};

/// Parts a typed programme from its data.
const DATA: &str = "\n~~~~\n";
const NUMBERS: &str = "+3\n+1.5\n-2\n0\n7\n+0.25\n12\n";
/// The check of a punched programme tries repairs, which is slow on a longer dump.
const SHORT_DUMP: usize = 250;
const STEPS: u64 = 5_000;

pub(super) struct Language {
    pub name: &'static str,
    /// Stating it spares the time of a guess.
    code: Option<&'static str>,
    /// Of the manual. What it quotes is the mutants' vocabulary.
    page: &'static str,
    flags: &'static str,
}

pub(super) static LANGUAGES: [Language; 8] = [
    Language {
        name: "pegasus",
        code: Some("pegasus"),
        page: "pegasus-autocode",
        flags: "drum=small allocation=124.0,127.4,300 handswitch-0=down serial=7 keyboard=3,4",
    },
    Language {
        name: "mercury",
        code: Some("mercury"),
        page: "mercury-autocode",
        flags: "time no-queries",
    },
    Language {
        name: "interprogram",
        code: Some("csirac-flexowriter"),
        page: "interprogram",
        flags: "keep-this",
    },
    Language {
        name: "alphacode",
        code: Some("deuce"),
        page: "alphacode",
        flags: "key-p30 key-p31 key-p32 assemble",
    },
    Language {
        name: "easicode",
        code: Some("deuce"),
        page: "easicode",
        flags: "subroutine=32=sqrt:D optional-punch stop-key request-stop=3 jump-to=2 post-mortem=AC",
    },
    Language {
        name: "csirac",
        code: None,
        page: "csirac",
        flags: "na=0.0.1.0 nb=0x1f reader=5 punch-holes=12 on-stop=clear,na=7,go page=punch",
    },
    Language {
        name: "deuce",
        code: None,
        page: "deuce",
        flags: "time id-keys=P1+P32 id-keys-at-stop=-7 aim tabulate=binary",
    },
    Language {
        name: "sirius",
        code: Some("pegasus"),
        page: "sirius",
        flags: "keyboard=3,4 keyboard-at-start=12 protect",
    },
];

pub(super) fn trials(name: &str) -> Vec<Trial> {
    let language = LANGUAGES.iter().find(|language| language.name == name).unwrap();
    let with_data = |file: &PathBuf| {
        let data = std::fs::read(file.with_extension("data")).unwrap_or(language.numbers().into());
        [std::fs::read(file).unwrap(), DATA.into(), data].concat()
    };
    let seeds = language.programmes().iter().map(with_data).collect();
    let typed = Trial::new(&format!("{name}-typed"), seeds, mutate::text, |bytes, chance| {
        let bytes = modest(bytes)?;
        let (programme, data) = match bytes.windows(DATA.len()).position(|it| it == DATA.as_bytes())
        {
            Some(at) => (&bytes[..at], &bytes[at + DATA.len()..]),
            None => (bytes, language.numbers()),
        };
        let opening =
            if language.name == "csirac" { as_it_lies("csirac-cvt") } else { OpenOptions::new() };
        language.try_out(opening, programme, data, chance)
    });
    let seeds = language.punched_programmes();
    let punched = Trial::new(&format!("{name}-punched"), seeds, mutate::holes, |bytes, chance| {
        let opening = language.code.into_iter().fold(as_it_lies("hex"), OpenOptions::code);
        language.try_out(opening, bytes, language.numbers(), chance)
    });
    let page = String::from_utf8(content_of(&format!("../docs/{}.md", language.page))).unwrap();
    let quoted: String = page.split('`').skip(1).step_by(2).flat_map(|it| [it, "\n"]).collect();
    vec![Trial { scraps: vec![quoted.into()], ..typed }, punched]
}

impl Language {
    fn numbers(&self) -> &'static [u8] {
        match self.name {
            // DEUCE reads a card from its 21st column.
            "deuce" => b"                    3\n",
            _ => NUMBERS.as_bytes(),
        }
    }

    fn programmes(&self) -> Vec<PathBuf> {
        let mut files = files_in(self.name);
        files.retain(|file| file.extension().is_some_and(|it| it != "data" && it != "expected"));
        files
    }

    /// As `hex` dumps.
    pub fn punched_programmes(&self) -> Vec<Vec<u8>> {
        let punch = |file| OpenOptions::new().language(self.name).open(file)?.convert("hex");
        self.programmes().into_iter().map(|file| punch(file).unwrap().into_bytes()).collect()
    }

    fn options(&self, data: &[u8], chance: &mut Rng) -> RunOptions {
        let mut options = RunOptions::new()
            .max_steps(STEPS)
            .date("1960-01-01")
            .arithmetic(if one_in(3, chance) { Arithmetic::Double } else { Arithmetic::Period })
            .at_stop(*pick(&[AtStop::Auto, AtStop::Continue, AtStop::End], chance));
        if !data.is_empty() {
            options = options.data(Input::bytes("data.txt", data));
        }
        if one_in(4, chance) {
            options = options.data_b(Input::bytes("b.txt", NUMBERS));
        }
        while one_in(4, chance) {
            let flag = *pick(&Vec::from_iter(self.flags.split(' ')), chance);
            let (name, sound) = flag.split_once('=').unwrap_or((flag, "true"));
            let mutant = mutate::text(sound.as_bytes(), self.flags.as_bytes(), chance);
            let is_mutant = flag.contains('=') && one_in(3, chance);
            options = options.flag(
                name,
                &if is_mutant { String::from_utf8_lossy(&mutant) } else { sound.into() },
            );
        }
        options
    }

    fn try_out(
        &self,
        opening: OpenOptions,
        bytes: &[u8],
        data: &[u8],
        chance: &mut Rng,
    ) -> Outcome {
        let programme = opening.language(self.name).open(Input::bytes("programme", bytes))?;
        let options = self.options(data, chance);
        let ended = options.run(&programme);
        if let Some(run) = ended.as_ref().map_or_else(chadless::Error::run, Some) {
            run.punched().map(|result| values(&result.pieces().unwrap()));
        }
        let is_slow_to_check = programme.format() == Some("hex") && bytes.len() > SHORT_DUMP;
        match (chance.u8(..60), &ended) {
            (..4, _) if is_slow_to_check => {}
            // A check is of the programme alone.
            (..4, Err(error)) if error.to_string().contains("--> data.txt") => {}
            (..4, Err(error)) if error.kind() == ErrorKind::Invalid => {
                assert!(!options.check(&programme)?.is_valid(), "only the run finds {error}");
            }
            (..4, _) => drop(options.check(&programme)),
            (4..10, _) => drop(programme.convert("listing")),
            (10, _) => self.trace(bytes, data),
            (11..30, Ok(run)) => {
                self.assert_copy_prints(&programme, &options, run.printed(), chance)?
            }
            _ => {}
        }
        match ended {
            Err(error) if error.run().is_none() || error.kind() == ErrorKind::Invalid => {
                Err(error.into())
            }
            _ => Ok(()),
        }
    }

    /// A conversion that gives no warning has not changed what the programme does.
    fn assert_copy_prints(
        &self,
        programme: &Material,
        options: &RunOptions,
        printed: &str,
        chance: &mut Rng,
    ) -> Outcome {
        let format = *pick(&["json", "json", "transcript"], chance);
        let copy = programme.convert(format)?;
        if copy.warnings().next().is_none()
            && !programme.is_doubtful()
            && programme.code().is_some()
        {
            let copy =
                as_it_lies(format).language(self.name).open(Input::bytes("copy", copy.bytes()));
            let again = copy.and_then(|copy| options.run(&copy));
            let again = again.unwrap_or_else(|error| panic!("its {format} fails: {error}"));
            assert_eq!(again.printed(), printed, "its {format} prints otherwise");
        }
        Ok(())
    }

    fn trace(&self, programme: &[u8], data: &[u8]) {
        let scratch = tempfile::tempdir().unwrap();
        let folder = scratch.path();
        std::fs::write(folder.join("programme"), programme).unwrap();
        std::fs::write(folder.join("data"), data).unwrap();
        run_command(
            &format!("run programme --data data --trace --max-steps 300 --lang {}", self.name),
            folder,
        );
    }
}
