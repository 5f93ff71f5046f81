//! Runs the binary as a user would, in a scratch folder.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::process::{Command, Output};

pub const BINARY: &str = env!("CARGO_BIN_EXE_chadless");

pub struct Scratch(tempfile::TempDir);

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    /// Every file under a folder, by its name there.
    pub fn tree(&self, folder: &str) -> BTreeMap<String, Vec<u8>> {
        let root = self.path(folder);
        let walk = walkdir::WalkDir::new(&root).into_iter().map(Result::unwrap);
        let files = walk.filter(|entry| entry.file_type().is_file());
        let name = |path: &Path| {
            path.strip_prefix(&root).unwrap().display().to_string().replace(MAIN_SEPARATOR, "/")
        };
        files.map(|file| (name(file.path()), std::fs::read(file.path()).unwrap())).collect()
    }

    pub fn command(&self, arguments: &[impl AsRef<OsStr>]) -> Command {
        let mut command = Command::new(BINARY);
        command.args(arguments).current_dir(self.0.path());
        command
    }

    pub fn chadless(&self, arguments: &[impl AsRef<OsStr>]) -> Ran {
        self.command(arguments).output().unwrap().into()
    }

    /// Runs `chadless WORDS && chadless WORDS` as a shell would, on a system with or without one.
    pub fn commands(&self, line: &str) -> Ran {
        let mut all = Ran { status: 0, stdout: String::new(), stderr: String::new() };
        for command in line.split("&&") {
            let words: Vec<&str> = command.split_whitespace().collect();
            assert_eq!(words[0], "chadless");
            if all.status == 0 {
                let Ran { status, stdout, stderr } = self.chadless(&words[1..]);
                all = Ran { status, stdout: all.stdout + &stdout, stderr: all.stderr + &stderr };
            }
        }
        all
    }

    /// Runs a line of bash, in which the binary is `chadless` or `$CHADLESS`.
    pub fn shell(&self, line: &str) -> Ran {
        let own = Path::new(BINARY).parent().unwrap().to_owned();
        let others = std::env::var_os("PATH").unwrap_or_default();
        let path = std::env::join_paths([own].into_iter().chain(std::env::split_paths(&others)));
        let mut shell = Command::new("bash");
        shell.args(["-c", line]).env("CHADLESS", BINARY).env("PATH", path.unwrap());
        shell.current_dir(self.0.path()).output().unwrap().into()
    }
}

impl From<Output> for Ran {
    /// A process that a signal ended has the status -1.
    fn from(output: Output) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let status = output.status.code().unwrap_or(-1);
        Self { status, stdout: text(&output.stdout), stderr: text(&output.stderr) }
    }
}

impl Ran {
    /// Standard output, once the exit status is seen to be `status`.
    #[track_caller]
    pub fn exits(&self, status: i32) -> &str {
        assert_eq!(self.status, status, "{self:#?}");
        &self.stdout
    }

    #[track_caller]
    pub fn says(&self, message: &str) -> &Self {
        assert!(self.stderr.contains(message), "no `{message}` in {self:#?}");
        self
    }
}

pub fn fixture(name: &str) -> String {
    format!("{}/fixtures/{name}", env!("CARGO_MANIFEST_DIR"))
}

pub fn corpus(name: &str) -> String {
    let root = std::env::var("CHADLESS_CORPUS").expect("CHADLESS_CORPUS names the corpus folder");
    let path = Path::new(&root).join(name).canonicalize();
    path.unwrap_or_else(|error| panic!("{name} is not in the corpus: {error}"))
        .display()
        .to_string()
}
