//! Programmes as people type them, and the tapes that they make.

use super::*;

/// The page, which must be the same from the text and from its tape.
#[track_caller]
fn page(text: &str) -> String {
    let tape = PEGASUS.source(&PEGASUS.punch(text));
    let mut ran = run(text);
    assert_eq!(ran.ending, "", "{text}");
    // Only typing leaves that in doubt.
    ran.warnings = ran.warnings.replace("the text to be printed is taken to end here\n", "");
    assert_eq!(ran, PEGASUS.run_source(&tape), "{text}");
    ran.page
}

#[test]
fn stand_ins_and_either_case() {
    let text = "n1=0; n0=9; 1)Xn1=n1+1; v1=n1; vn1=v1×v1; v2=SINvn1; v2=EXPv2; →2,v1=*2; \
        PRINTvn1,4040; 2)→1,3≥n1; →1,n1≠4; STOP; (→0)";
    let expected = "\n  +1\n\n  +9\n +16";
    for [arrow, unequal, near] in
        [["→", "≠", "=*"], ["->", "/=", "~"], ["^", "#", "≈"], ["->", "!=", "=*"]]
    {
        let typed = lines(text).replace('→', arrow).replace('≠', unequal).replace("=*", near);
        let plain = typed.replace('×', "x").replace('≥', ">=");
        for variant in [&typed, &plain, &plain.to_uppercase(), &typed.to_lowercase()] {
            assert_eq!(page(variant), expected);
        }
    }
}

#[test]
fn headings_may_be_cut_short() {
    let body = lines("XP n1 = 1; STOP; (→0); ******");
    for heading in [
        "N; TAPE 2; {blank*4}; J1.0",
        "N; TAPE 2; J 1.0",
        "n; tape 2; j1.0",
        "|||; N; TAPE 2; |; J1.0",
        "N; TAPE 2; {blank}J1.0",
        "N; TAPE 2; ||",
    ] {
        assert_eq!(page(&(lines(heading) + &body)), "\nTAPE 2\n\n   +1", "{heading}");
    }
    assert_eq!(page(&(lines("D; N; Seven in v1") + &body)), "23/9/58---1\nSEVEN IN v1\n\n   +1");
    assert_eq!(
        page(&(lines("N; DATA; N     ROOT") + &body + "{blank*9}")),
        "\nDATA\nN     ROOT\n\n   +1"
    );
    assert_eq!(page(&body), "\n   +1");
}

#[test]
fn titles_in_data_and_text_need_no_blank_tape() {
    let text = programme("v1=TAPE*; PRINTn0,4000") + "N\nFirst\n+1 +2 L\nn\nSecond{blank}\n+3 l";
    assert_eq!(page(&text), "\nFIRST\n    +2\nSECOND    +1");
    assert_eq!(page(&(programme("n1=TAPE; PRINTn1,3000") + "+12")), "\n  +12");
    assert_eq!(page(&lines("TEXTONE|; text two||; TEXT; 3; STOP; (^0)")), "ONE TWO\n3\n");
}

#[test]
fn fixtures_run_the_same_as_tape_and_in_either_case() {
    for text in FIXTURES.into_iter().filter(|text| !text.contains("SIEVE")) {
        assert_eq!(PEGASUS.check(text), []);
        assert_eq!(page(&text.to_uppercase()), page(text));
        assert_eq!(page(&text.to_lowercase()), page(text));
    }
}

#[test]
fn a_transcript_is_left_alone_faults_and_all() {
    let damaged = [
        FIXTURES[0].replace("v3=v1", "V3=v1N"),
        lines("v1=v2; →4"),
        FIXTURES[0].replace("J1.0", "J1.7"),
    ];
    for text in FIXTURES.into_iter().chain(damaged.iter().map(String::as_str)) {
        assert!(PEGASUS.language().punch(&Source::typed("test", text)).is_none(), "{text}");
    }
}
