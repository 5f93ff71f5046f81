//! Junk and damage, the built-in library as a whole, and telling Mercury Autocode from the rest.

use super::library;
use crate::lang::testing::{Junk, Setup, typed};

const MERCURY: Setup = Setup::of("mercury");
const PENDULUM: &str = include_str!("../../../../fixtures/mercury/pendulum.txt");
const EVERY_FORM: &str = "chapter 0\na→9\ny→2\nf→2\ng→2\nh→2\ndouble length\n=1,>-3+\n+2.5\n\
    n=2\nh=0.1\ni=1(1)n\nai=φsqrt(2i/3-x)?\nrepeat\nk=φmax(a0,1,n)\ny=φpoly(x)a0,n\nl)=n)\njump(l)\n\
    2)(u,v)=(x,y)*(1,-2)\n((u,v))=1/((3,0))\nφ7(n-3)a0,9\n0=φ26(0,4,2,2,2)\nx=φ25(0,2)\n\
    0=φ17(0,2)\n9=φ28(0,2,1)\nφ8(0,1,2,3,4)\nx=φrandom(3,0)\ny=φrandom(x,2)\n101,3\n401,16.0\n420,2.2\n541(a1)\n\
    780,9\n711,0\n411,16.0\n211,58\n600(i)\n621,4\nsunvic logger(x,k,3)\n3)read(y)\nint step(9)\n\
    preserve\nrestore\ncaption\nA\nprint(y)n,3\ncheck(x,y,1,2)\nrmp\n9)f1=y1\n592,0\nφexp\npsa\n\
    close\n12  3,4\nchapter 0\nvariables 0\nhalt\nend\nclose\n";

#[test]
fn junk_ends_in_a_message() {
    let scraps = "=¦→¦φ¦?¦'¦/¦511¦i¦x¦π¦{#1f}¦\nclose\n¦\nprogramme-504\n";
    Junk { setup: MERCURY, programmes: &[PENDULUM, EVERY_FORM], scraps }.try_all();
}

#[test]
fn programmes_with_any_digit_changed_run_the_same_from_tape() {
    let mut random = fastrand::Rng::with_seed(1958);
    for sound in [PENDULUM, EVERY_FORM] {
        for (at, _) in sound.match_indices(|glyph: char| glyph.is_ascii_digit()) {
            let text = format!("{}{}{}", &sound[..at], random.digit(10), &sound[at + 1..]);
            let ran = MERCURY.run(&text);
            if !ran.ending.starts_with("invalid") {
                assert_eq!(
                    MERCURY.run_source(&MERCURY.source(&MERCURY.punch(&text))).page,
                    ran.page,
                    "{text}"
                );
            }
        }
    }
}

#[test]
fn the_sample_of_every_form_and_the_library_are_sound() {
    let errors = |text: &str| {
        let source = typed(text);
        let mut found = MERCURY.check_source(&source);
        found.retain(|diagnostic| diagnostic.is_error() || !source.holds(diagnostic.span.unwrap()));
        found
    };
    assert_eq!(errors(EVERY_FORM), []);
    assert!(MERCURY.run(EVERY_FORM).page.contains('A'), "the sample stops before its caption");
    for number in library::numbers().split(", ") {
        let auxiliary = library::find(number.parse().unwrap()).unwrap().auxiliary.as_ref();
        let sequence = auxiliary.map_or("", |_| "jump 101\nclose\n");
        assert_eq!(errors(&format!("programme -{number}\n{sequence}chapter 0\nend\nclose\n")), []);
    }
}

#[test]
fn recognises_its_own_programmes_only() {
    for text in [
        PENDULUM,
        EVERY_FORM,
        "x = 1 ?\nend",
        "x = 1\nend",
        "chapter 0\nx = sqrt(2)\nprnt (x) 1,2\nend\nclose",
        "chapter 0\n620, 27\nend",
        "i = 1(1)5\nprint (i) 2\nrepeat\nend",
    ] {
        assert!(MERCURY.recognises(text), "{text}");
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
        assert!(!MERCURY.recognises(text), "{text}");
    }
}
