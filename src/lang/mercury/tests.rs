//! Junk and damage, the built-in library as a whole, and telling Mercury Autocode from the rest.

use super::{Mercury, library};
use crate::code::builtin;
use crate::lang::{Arithmetic, Budget, Console, Halt, Job, Language, Settings, Source};
use crate::medium::Piece;

const PENDULUM: &str = include_str!("../../../fixtures/mercury/pendulum.txt");
const EVERY_FORM: &str = "chapter 0\na→9\ny→2\nf→2\ng→2\nh→2\ndouble length\n=1,>-3+\n+2.5\n\
    n=2\nh=0.1\ni=1(1)n\nai=φsqrt(2i/3-x)?\nrepeat\nk=φmax(a0,1,n)\ny=φpoly(x)a0,n\nl)=n)\njump(l)\n\
    2)(u,v)=(x,y)*(1,-2)\n((u,v))=1/((3,0))\nφ7(n-3)a0,9\n0=φ26(0,4,2,2,2)\nx=φ25(0,2)\n\
    0=φ17(0,2)\n9=φ28(0,2,1)\nφ8(0,1,2,3,4)\nx=φrandom(3,0)\ny=φrandom(x,2)\n101,3\n401,16.0\n420,2.2\n541(a1)\n\
    780,9\n711,0\n411,16.0\n211,58\n600(i)\n621,4\nsunvic logger(x,k,3)\n3)read(y)\nint step(9)\n\
    preserve\nrestore\ncaption\nA\nprint(y)n,3\ncheck(x,y,1,2)\nrmp\n9)f1=y1\n592,0\nφexp\npsa\n\
    close\n12  3,4\nchapter 0\nvariables 0\nhalt\nend\nclose\n";
const SPLINTERS: [&str; 24] = [
    "\n",
    "(",
    ")",
    ",",
    "-",
    "=",
    "→",
    "φ",
    "?",
    "'",
    ".",
    "/",
    "0",
    "511",
    "99999999999",
    "i",
    "x",
    "π",
    " ",
    "é",
    "{blank}",
    "{#1f}",
    "\nclose\n",
    "\nprogramme-504\n",
];

/// Gives the page, where the programme was fit to run.
fn exercise(source: &Source, arithmetic: Arithmetic) -> Option<Vec<u8>> {
    let settings = Settings::default();
    assert!((0.0..=1.0).contains(&Mercury.recognise(source)));
    for diagnostic in Mercury.check(source, &settings).diagnostics {
        assert!(!diagnostic.render(&[source]).is_empty());
    }
    let job = Job::new(source, &settings, jiff::civil::Date::MIN);
    let (mut page, mut listener) = (Vec::new(), |_: crate::lang::Event| {});
    let mut console = Console::new(&mut page, &mut listener);
    let ended = Mercury.run(&Job { budget: Budget::new(2000), arithmetic, ..job }, &mut console);
    (!matches!(ended, Err(Halt::Invalid(_)))).then_some(page)
}

#[test]
fn damaged_programmes_never_panic_and_run_the_same_from_tape() {
    let mut random = fastrand::Rng::with_seed(1958);
    for round in 0..300 {
        let mut glyphs: Vec<char> = [PENDULUM, EVERY_FORM, EVERY_FORM][round % 3].chars().collect();
        for _ in 0..random.usize(1..3) {
            let at = random.usize(..glyphs.len());
            if glyphs[at].is_ascii_digit() {
                glyphs[at] = random.digit(10);
            } else {
                let end = (at + random.usize(..3)).min(glyphs.len());
                glyphs.splice(at..end, SPLINTERS[random.usize(..SPLINTERS.len())].chars());
            }
        }
        let text = String::from_iter(glyphs);
        let source = Source::typed("damaged", &text);
        let arithmetic = [Arithmetic::Period, Arithmetic::Double][round % 2];
        let page = exercise(&source, arithmetic);
        if let (Some(Ok(pieces)), Some(_)) = (Mercury.punch(&source), &page) {
            let tape = Source::punched("tape", &pieces, builtin("mercury").ok());
            assert_eq!(exercise(&tape, arithmetic), page, "{text}");
        }
    }
}

#[test]
fn junk_never_panics_and_is_not_recognised() {
    let mut random = fastrand::Rng::with_seed(1959);
    for length in 0..100 {
        let frames = (0..8 * length).map(|_| random.u16(..32)).collect();
        let tape = Source::punched("junk", &[Piece::tape(5, frames)], builtin("mercury").ok());
        assert!(Mercury.recognise(&tape) < 0.5);
        let text: String =
            (0..length).map(|_| SPLINTERS[random.usize(..SPLINTERS.len())]).collect();
        let text = Source::typed("junk", &text);
        drop(Mercury.punch(&text));
        assert_eq!(exercise(&tape, Arithmetic::Period), None);
        exercise(&text, Arithmetic::Period);
    }
}

#[test]
fn the_sample_of_every_form_and_the_library_are_sound() {
    let errors = |text: &str| {
        let source = Source::typed("sound", text);
        let mut found = Mercury.check(&source, &Settings::default()).diagnostics;
        found.retain(|diagnostic| diagnostic.is_error() || !source.holds(diagnostic.span.unwrap()));
        found
    };
    assert_eq!(errors(EVERY_FORM), []);
    let page = exercise(&Source::typed("sound", EVERY_FORM), Arithmetic::Period).unwrap();
    assert!(page.contains(&b'A'), "the sample stops before its caption");
    for number in library::numbers().split(", ") {
        let auxiliary = library::find(number.parse().unwrap()).unwrap().auxiliary.as_ref();
        let sequence = auxiliary.map_or("", |_| "jump 101\nclose\n");
        assert_eq!(errors(&format!("programme -{number}\n{sequence}chapter 0\nend\nclose\n")), []);
    }
}

#[test]
fn recognises_its_own_programmes_only() {
    let is_recognised = |text: &str| Mercury.recognise(&Source::typed("text", text)) >= 0.5;
    for text in [
        PENDULUM,
        EVERY_FORM,
        "x = 1 ?\nend",
        "x = 1\nend",
        "chapter 0\nx = sqrt(2)\nprnt (x) 1,2\nend\nclose",
        "chapter 0\n620, 27\nend",
        "i = 1(1)5\nprint (i) 2\nrepeat\nend",
    ] {
        assert!(is_recognised(text), "{text}");
    }
    for text in [
        "",
        "1.5  2.5\n620,3\n->",
        "Chapter 1\nIt was a dark night.\nChapter 2\nIt was a bright morning.\nEnd",
        "Dear Joan,\nthe tapes came today.\nRepeat\nthe order, please.",
        "D\nN\nJ1.0\nv1 = 2\nv2 = v1 + v1\nPRINT v2, 3023\nSTOP\n(→0)",
        "(1) TITLE SUM\n(2) SYMBOLS FOR INTEGERS NONE\nREPEAT FROM *1 3 TIMES\nEND",
        "      X = 1.0\n      Y = X + 2.0\n      PRINT 10, Y\n      END",
    ] {
        assert!(!is_recognised(text), "{text}");
    }
}
