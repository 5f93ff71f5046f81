//! A significant token put into a sound statement changes the programme or draws a diagnostic.

use super::{Setup, messages, typed};
use crate::lang::{Role, Source};

/// Tries each of the `tokens` at each end of each statement, and at each of its `separator`s.
#[track_caller]
fn none_is_dropped(setup: Setup, statements: &str, separator: &str, tokens: &str) {
    let language = setup.language();
    let source = |lines: &[&str]| typed(&setup.text(&lines.join("\n")));
    let said = |source: &Source| messages(setup.check_source(source));
    let lines: Vec<&str> = statements.split(" ¦ ").collect();
    let (gist, said_before) =
        (language.gist(&source(&lines), Role::Programme), said(&source(&lines)));
    let is_same =
        |source: &Source| gist.difference(&language.gist(source, Role::Programme)).is_none();
    assert!(!gist.is_faulty, "{said_before:#?}");
    assert!(is_same(&source(&[&[""], &lines[..]].concat())), "the gist depends on the layout");
    let mut dropped = Vec::new();
    for (number, line) in lines.iter().enumerate() {
        let words: Vec<&str> = line.split(separator).collect();
        for (at, token) in
            (0..=words.len()).flat_map(|at| tokens.split(' ').map(move |it| (at, it)))
        {
            let changed = [&words[..at], &[token], &words[at..]].concat().join(separator);
            let source = source(&[&lines[..number], &[&changed], &lines[number + 1..]].concat());
            if said(&source) == said_before && is_same(&source) {
                dropped.push(changed);
            }
        }
    }
    assert!(dropped.is_empty(), "{dropped:#?}");
}

#[test]
fn pegasus_drops_nothing() {
    let setup = Setup { frame: ["J1.0; ", "; (→0)"], ..Setup::of("pegasus") };
    let statements = "n1 = 2 ¦ v1 = TAPE 2 ¦ 1) v3 = v1 × v2 ¦ v3 = - SQRT v3 ¦ XP n2 = n1 * 3 ¦ \
        v4 = v( 1 + n1 ) / 2.5 ¦ PRINT v4 , 3040 ¦ → 1 , v3 > v4 ¦ STOP";
    none_is_dropped(setup, statements, " ", "v7 n3 7 / × LOG →1 STOP TAPE , )");
}

#[test]
fn mercury_drops_nothing() {
    let setup = Setup { frame: ["chapter 0; ", "; close"], ..Setup::of("mercury") };
    let statements = "a → 9 ¦ read ( x ) ¦ i = 1 ( 1 ) 3 ¦ ai = φ sqrt ( 2 x - 3 ) ¦ repeat ¦ \
        1) y = a1 / x ¦ print ( y ) 2 , 4 ¦ newline ¦ jump 1 , x > y ¦ j = φ max ( a0 , 1 , 3 ) ¦ end";
    none_is_dropped(setup, statements, " ", "z k 7 / φlog jump1 halt , ) =");
}

#[test]
fn interprogram_drops_nothing() {
    let heading =
        "(1) TITLE T; (2) SYMBOLS FOR INTEGERS J; (4) COMPILE THE FOLLOWING INTERPROGRAM; ";
    let setup = Setup { frame: [heading, "; END OF INTERPROGRAM; "], ..Setup::of("interprogram") };
    let statements = "SET J = 3 ¦ SET X = 2.5 ¦ *1 TAKE X ¦ MULTIPLY BY 1.5 ¦ FORM SQUARE ROOT ¦ \
        IF THIS IS NEGATIVE ¦ GO TO *2 ¦ REPLACE Y ¦ *2 OUTPUT Y ¦ REPEAT FROM *1 J TIMES";
    none_is_dropped(setup, statements, " ", "7 -4.5 (J) / ADD SINE OUTPUT");
}

#[test]
fn alphacode_drops_nothing() {
    let tokens = "X7 N3 7 -4.5 Y2 ROOT MINUS STOP NOT * /";
    let statements = "X1 is the CONSTANT (2.5) ¦ N1 is the CONSTANT 3 ¦ Read 2 DATA into X2 onwards ¦ \
        1 X4 is X1 PLUS X2 P ¦ X4 is LOG of X4 ¦ If X4 is AS BIG as X3 jump to R1 ¦ \
        Count N2 UP TO N1. Jumping to R1 ¦ Batch 2. Punch 1 RESULTS from X4. Type 1 ¦ FINISH";
    none_is_dropped(Setup::of("alphacode"), statements, " ", tokens);
    let rows = "-,X1,-,CONSTANT,2.5,-,-,- ¦ 1,X4,X1,PLUS,X1,-,P,S ¦ -,-,X4,BIGGER,X1,R1,-,- ¦ -,-,-,FINISH";
    for separator in [",", ";", "\t", " "] {
        for heading in ["", "R,A,B,FUNCTION,C,D,P,O/S\n"] {
            let [heading, rows] = [heading, rows].map(|text| text.replace(',', separator));
            let setup = Setup { frame: [&heading, ""], ..Setup::of("alphacode") };
            none_is_dropped(setup, &rows, separator, "X7 N3 7 -4.5");
        }
    }
}

#[test]
fn easicode_drops_nothing() {
    let rows = "23,001,-,A01,1 ¦ 27,-,-,B01,2,3,-,-,-,004 ¦ 1,A01,B01,A02,3,-,-,-,-,-,1,1 ¦ \
        9,A01,-,A02,-,-,3 ¦ 26,A02 ¦ 31 ¦ +.25";
    for separator in [",", ";", "\t", " "] {
        for heading in ["", "f,x,y,z,s,SL,SNA,M1,M2,M3,P,G\n"] {
            let [heading, rows] = [heading, rows].map(|text| text.replace(',', separator));
            let setup = Setup { frame: [&heading, ""], ..Setup::of("easicode") };
            none_is_dropped(setup, &rows, separator, "C07 2 010 -.5 P G7");
        }
    }
}
