//! The manual is true: what the README and the guide show is what the commands print.

use std::path::{Path, PathBuf};

use crate::support::{Ran, Scratch};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn page(name: impl AsRef<Path>) -> String {
    std::fs::read_to_string(Path::new(ROOT).join(name)).unwrap()
}

/// The fenced blocks of one language.
fn blocks<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
    let fenced = page.split("```").skip(1).step_by(2);
    fenced.filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n')).collect()
}

/// In `shown`, `…` on a line of its own stands for any lines, and elsewhere for part of a line.
fn is_shown(printed: &[&str], shown: &[&str]) -> bool {
    match shown.split_first() {
        None => printed.is_empty(),
        Some((&"…", rest)) => (0..=printed.len()).any(|from| is_shown(&printed[from..], rest)),
        Some((line, rest)) => printed.split_first().is_some_and(|(first, others)| {
            is_line_shown(first.trim_end(), line) && is_shown(others, rest)
        }),
    }
}

fn is_line_shown(printed: &str, shown: &str) -> bool {
    let Some((start, rest)) = shown.split_once('…') else { return printed == shown };
    printed.strip_prefix(start).is_some_and(|after| {
        (0..=after.len()).filter_map(|from| after.get(from..)).any(|end| is_line_shown(end, rest))
    })
}

#[test]
fn only_what_was_printed_passes_for_it() {
    assert!(is_shown(&["one", "two", "in 12 bits"], &["…", "in … bits"]));
    for wrong in [&["one"][..], &["…", "one"], &["o…"], &["one", "t…x"], &["one", "two", "three"]]
    {
        assert!(!is_shown(&["one", "two"], wrong), "{wrong:?}");
    }
}

#[test]
fn the_readme_shows_what_its_first_command_prints() {
    let readme = page("README.md");
    let command = blocks(&readme, "sh")[0].strip_prefix("cargo run -- ").unwrap();
    let arguments: Vec<&str> = command.split_whitespace().collect();
    let output = Scratch::new().command(&arguments).current_dir(ROOT).output().unwrap();
    assert_eq!(Ran::from(output).exits(0).trim_start_matches('\n'), blocks(&readme, "text")[0]);
}

#[cfg(unix)]
#[test]
fn the_guide_shows_what_its_commands_print() {
    assert!(follow_the_guide("console") > 20);
}

#[cfg(unix)]
#[test]
#[ignore = "needs ffmpeg"]
fn the_guide_shows_what_its_video_gives() {
    assert!(follow_the_guide("shell-session") > 0);
}

/// Gives the number of commands. Each has to succeed, unless the page goes on to show its status.
#[cfg(unix)]
fn follow_the_guide(language: &str) -> usize {
    let (scratch, guide) = (Scratch::new(), page("docs/guide.md"));
    scratch.shell(&format!("cp -r '{}' fixtures", crate::support::fixture(""))).exits(0);
    let session = format!("\n{}", blocks(&guide, language).concat());
    let (mut status, mut commands) = (0, 0);
    for step in session.split("\n$ ").skip(1) {
        let lines: Vec<&str> = step.lines().collect();
        assert!(status == 0 || lines[0] == "echo $?", "the command before `{}` failed", lines[0]);
        let ran =
            scratch.shell(&format!("set -o pipefail; exec 2>&1; (exit {status}); {}", lines[0]));
        let printed: Vec<&str> = ran.stdout.lines().collect();
        assert!(
            is_shown(&printed, &lines[1..]),
            "the guide has\n{step}\nbut it printed\n{}",
            ran.stdout
        );
        (status, commands) = (ran.status, commands + 1);
    }
    assert_eq!(status, 0);
    commands
}

#[test]
fn every_link_leads_somewhere_and_the_readme_lists_every_page() {
    let docs = Path::new(ROOT).join("docs").read_dir().unwrap();
    let mut pages: Vec<PathBuf> = docs.map(|entry| entry.unwrap().path()).collect();
    pages.retain(|path| path.extension().is_some_and(|extension| extension == "md"));
    for name in pages.iter().map(|path| path.file_name().unwrap().display()) {
        assert!(page("README.md").contains(&format!("(docs/{name})")), "{name} is not listed");
    }
    for path in pages.into_iter().chain([Path::new(ROOT).join("README.md")]) {
        let text = page(&path);
        let links = text.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for link in links.filter(|link| !link.contains("://")) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let is_there =
                target.exists() && (heading.is_empty() || has_heading(&page(target), heading));
            assert!(is_there, "{}: {link}", path.display());
        }
    }
}

fn has_heading(page: &str, anchor: &str) -> bool {
    page.lines().filter(|line| line.starts_with('#')).any(|line| {
        let words = line.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
        words.chars().filter(|glyph| glyph.is_alphanumeric() || *glyph == '-').eq(anchor.chars())
    })
}
