//! Generated programmes and data give the same output as text, as a dump and as a picture, or
//! `convert` warns.

use fastrand::Rng;

use super::folder;

const ROUNDS: u64 = 10;
/// A picture takes far longer than a dump.
const PICTURES: u64 = 2;

struct Language {
    name: &'static str,
    dump: &'static str,
    /// A programme that reads so many numbers, and prints something of each.
    programme: fn(&mut Rng, usize) -> String,
    number: fn(&mut Rng) -> String,
    /// What a typist might put between numbers, and before them all.
    gaps: &'static [&'static str],
    headings: &'static [&'static str],
}

fn pick(random: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[random.usize(..choices.len())]
}

fn agrees(language: Language) {
    let Language { name, dump, .. } = language;
    let mut unwarned = 0;
    for seed in 0..ROUNDS {
        let mut random = Rng::with_seed(seed);
        let count = random.usize(1..6);
        let programme = (language.programme)(&mut random, count);
        let mut data = pick(&mut random, language.headings).to_owned();
        for _ in 0..count {
            data += &((language.number)(&mut random) + pick(&mut random, language.gaps));
        }
        let is_apart = seed % 2 == 0;
        let whole = if is_apart { programme } else { format!("{programme}\n{data}") };
        let scratch = folder(&whole, &data);
        let run = |kind: &str| {
            let data = if is_apart { format!("--data d.{kind}") } else { String::new() };
            scratch.commands(&format!("chadless run p.{kind} {data} --date 1960-06-01"))
        };
        let typed = run("txt");
        assert!(typed.status == 0 && !typed.stdout.is_empty(), "{whole}\n{data}\n{typed:#?}");
        for kind in [dump, "png"].into_iter().take(if seed < PICTURES { 2 } else { 1 }) {
            let convert = |file: &&str| {
                let mut to = format!("{file}.{kind}");
                if kind == "png" {
                    // A deck is drawn on as many pages as it needs.
                    std::fs::create_dir(scratch.path(&to)).unwrap();
                    to += "/page.png";
                }
                format!("chadless convert {file}.txt --lang {name} -o {to}")
            };
            let files = if is_apart { &["p", "d"][..] } else { &["p"] };
            let converted =
                scratch.commands(&files.iter().map(convert).collect::<Vec<_>>().join(" && "));
            converted.exits(0);
            let (punched, has_warned) = (run(kind), converted.stderr.contains("warning"));
            let is_same = (punched.status, &punched.stdout) == (0, &typed.stdout);
            assert!(is_same || has_warned, "{whole}\n{data}\n{kind}: {typed:#?} {punched:#?}");
            unwarned += u64::from(!has_warned);
        }
    }
    assert!(unwarned >= ROUNDS / 2, "`convert` warns of nearly everything");
}

#[test]
fn pegasus_runs_the_same_in_every_form() {
    agrees(Language {
        name: "pegasus",
        dump: "bin",
        programme: |random, count| {
            let title = pick(random, &["", "N\nLoads\n", "D\nN\nTRIAL 2{blank*2}\n"]);
            let sum = pick(random, &["v2 = v1 x 3", "v2=v1×v1", "V2 = MOD V1", "v2 = -v1 / 7"]);
            let jump = pick(random, &["->1, n1 # 0", "→1,n1>0", "^1, n1 >= 1"]);
            format!(
                "{title}J1.0\nn1 = {count}\n1) v1 = TAPE\n{sum}\nPRINT v2, 3104\nn1 = n1 - 1\n{jump}\nSTOP\n(->0)"
            )
        },
        number: |random| format!("{:+}", f64::from(random.i16(-999..999)) / 8.0),
        gaps: &[" ", "  ", "\n", "\t", " \n\n"],
        headings: &["", "N\nSET A{blank*2}\n"],
    });
}

#[test]
fn mercury_runs_the_same_in_every_form() {
    agrees(Language {
        name: "mercury",
        dump: "bin",
        programme: |random, count| {
            let title = pick(random, &["", "title\nLoads\n"]);
            let sum = pick(random, &["y = 3x", "y ~ xx", "y » x/7", "Y = F MOD (X)"]);
            let print = pick(random, &["print (y) 5,4", "print (y, 0, 6)", "caption\nso\ny = y ?"]);
            format!(
                "{title}chapter 0\ni = 1(1){count}\nread (x)\n{sum}\n{print}\nrepeat\nend\nclose"
            )
        },
        number: |random| (f64::from(random.i16(-99..999)) / 4.0).to_string(),
        gaps: &[" ", " ", "  ", "\n", "\t"],
        headings: &["", "\n"],
    });
}

#[test]
fn interprogram_runs_the_same_in_every_form() {
    agrees(Language {
        name: "interprogram",
        dump: "bin",
        programme: |random, count| {
            let (end, repeats) = (pick(random, &["", "{blank}", " ~~~~~"]), count - 1);
            let sum = pick(random, &["multiply by 3.0", "ADD X", "DIVIDE BY 7.0 # A SEVENTH"]);
            format!(
                "(1) TITLE  Loads{end}\n(2) SYMBOLS FOR INTEGERS  J\n\
                 (4) COMPILE THE FOLLOWING INTERPROGRAM\nPUNCH THE FOLLOWING CHARACTERS 2 SETS{end}\n\
                 COPY TAPE, SET J = {repeats}\n*1 INPUT X, {sum}\nOUTPUT\nREPEAT FROM *1 J TIMES\n\
                 END OF INTERPROGRAM"
            )
        },
        number: |random| format!("{:.2}", f64::from(random.i16(-99..999)) / 4.0),
        gaps: &[" ", "   ", "\n", "\t"],
        headings: &["SET A\n", "1961 RETURNS\n", "Set b{blank}\n", "SET C ~~~~~\n"],
    });
}

#[test]
fn alphacode_runs_the_same_in_every_form() {
    agrees(Language {
        name: "alphacode",
        dump: "h80",
        programme: |random, count| {
            let constant = pick(random, &["(2.5)", "-1,25", "(+1.234567891 +3)"]);
            let sum = pick(
                random,
                &["X1 is X1 PLUS X9", "x1 = x9 minus x1", ",X1,X9,MOVED,,,,", "X1 is XO MINUS X1"],
            );
            format!(
                "X9 is the CONSTANT {constant}\nRead {count} DATA into X1\n{sum}\n\
                 Batch 2. Punch {count} RESULTS from X1\nSTOP\nFINISH"
            )
        },
        number: |random| {
            format!("{}{}", f64::from(random.i16(..)) / 7.0, pick(random, &["", "e3", " +2"]))
        },
        gaps: &["\n", "\n\n", "  # measured\n"],
        headings: &[""],
    });
}

#[test]
fn easicode_runs_the_same_in_every_form() {
    agrees(Language {
        name: "easicode",
        dump: "h80",
        programme: |random, count| {
            let (a_card, heading) =
                (random.u8(1..4), pick(random, &["", "f x y z s SL SNA M1 M2 M3\n"]));
            let read = match random.bool() {
                true => format!("27 - - A01 {a_card} - - - - 00{count}"),
                false => format!("25 - - A01 - - - - - 00{count}"),
            };
            let orders = format!("{heading}{read}\n1 A01 A01 A01\n28 A01 - - 6 - - 00{count}\n31");
            orders.replace(' ', pick(random, &[" ", "\t", ",", ";"]))
        },
        number: |random| format!("{:.*}", random.usize(2..12), random.f64() * 1.8 - 0.9),
        gaps: &[" ", "\n", "\t", ", "],
        headings: &[""],
    });
}
