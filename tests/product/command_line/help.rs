//! The help, the completions and the man page.

#[cfg(unix)]
use super::desk;
use crate::support::Scratch;

/// The words that lead to each command under `parent`, as its help lists them.
fn commands(scratch: &Scratch, parent: &str) -> Vec<String> {
    let help = help(scratch, parent);
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let listed = listed.take_while(|line| !line.is_empty()).filter(|line| !line.starts_with("   "));
    let names = listed.filter_map(|line| line.split_whitespace().next());
    let own = names.filter(|name| *name != "help").map(|name| format!("{parent}{name} "));
    own.flat_map(|command| [vec![command.clone()], commands(scratch, &command)].concat()).collect()
}

fn help(scratch: &Scratch, command: &str) -> String {
    scratch.line(&format!("{command}--help")).exits(0).to_owned()
}

fn examples(help: &str) -> Vec<&str> {
    help.lines().skip_while(|line| !line.starts_with("Example")).skip(1).map(str::trim).collect()
}

#[cfg(unix)]
#[test]
fn every_help_has_examples_that_work() {
    let scratch = desk();
    let files = format!(
        "set -e; cp -r box box4; mkdir shelf; cp -r bag shelf; cp tape.txt programme.txt
        cp '{}' tape.jpg; cp tape.jpg part1.jpg; cp tape.jpg part2.jpg
        chadless scan tape.jpg -o pass3.bin; chadless convert '{}' -o deck.cbn
        echo +3 > numbers.txt; printf 'file,title\\ntape.png,Squares\\n' > box4.csv",
        crate::support::fixture("archimedes.jpg"),
        crate::support::fixture("alphacode/statistics.txt"),
    );
    scratch.shell(&files).exits(0);
    let all = commands(&scratch, "");
    assert!(all.len() >= 15, "{all:?}");
    let given = scratch.names("");
    for command in all.iter().map(String::as_str).chain([""]) {
        let help = help(&scratch, command);
        assert!(!examples(&help).is_empty(), "{help}");
        for example in examples(&help) {
            assert!(example.contains(format!("chadless {command}").trim()), "{example}");
            if command == "desk " {
                // It runs until it is ended.
                let serve = format!("read -r address < <(exec {example} --no-open); kill $!");
                assert!(
                    scratch.shell(&format!("{serve}; echo $address")).exits(0).starts_with("http")
                );
                continue;
            }
            scratch.shell(&format!("set -o pipefail; man() {{ cat; }}; {example}")).exits(0);
        }
        for made in scratch.names("").iter().filter(|name| !given.contains(name)) {
            scratch.shell(&format!("rm -r '{made}'")).exits(0);
        }
    }
}

/// Unless built with `--release`, clap also checks here that no two flags of a command clash.
#[test]
fn the_man_page_has_every_command_flag_and_example() {
    let scratch = Scratch::new();
    let whole = scratch.line("man").exits(0).replace("\\-", "-");
    for command in commands(&scratch, "") {
        let (command, help) = (command.trim(), help(&scratch, &command));
        assert!(whole.contains(&format!(".SH \"CHADLESS {}\"", command.to_uppercase())));
        let own = scratch.line(&format!("man {command}")).exits(0).replace("\\-", "-");
        let flags = help.split([' ', ',', '[', '\n', ';']).filter(|word| word.starts_with("--"));
        for part in flags.chain(examples(&help)) {
            assert!(own.contains(part) && whole.contains(part), "{command}: {part}");
        }
    }
}

#[cfg(unix)]
#[test]
fn bash_completes_commands_flags_and_names() {
    let scratch = Scratch::new();
    for (typed, offered) in [
        ("archive ver", "verify"),
        ("archive verify --rer", "--rerun"),
        ("run --lang easi", "easicode"),
        ("scan --to trans", "transcript"),
        ("merge --code whirl", "whirlwind-flexowriter"),
    ] {
        let ran = scratch.shell(&format!(
            r#"source <(chadless completions bash)
            COMP_WORDS=(chadless {typed}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
            _chadless chadless "${{COMP_WORDS[COMP_CWORD]}}" "${{COMP_WORDS[COMP_CWORD-1]}}"
            echo "${{COMPREPLY[@]}}""#
        ));
        assert_eq!(ran.exits(0).trim(), offered);
    }
    for shell in ["zsh", "fish", "powershell", "elvish"] {
        assert!(scratch.line(&format!("completions {shell}")).exits(0).contains("rerun"));
    }
}
