//! Data, interludes, alterations and the operator.

use super::*;

fn with_data(instructions: &str, data: &'static str) -> Ran {
    PEGASUS.with_data(data).run(&programme(instructions))
}

#[test]
fn the_data_tape_of_section_3_5() {
    let data =
        "N\nDATA 3\n{blank*2}\n+1.5\nQ + 10   -.657   +0.9876\nQ - 15\n+0.55332\n-13\nL\n+2 ";
    let text = "v1=TAPE*; PRINTn0,3000; v6=TAPE; n1=1; 1)PRINTvn1,2024; n1=n1+1; →1,n1≠7";
    assert_eq!(
        with_data(text, data).words(),
        "DATA 3 +5 +1.5000 +0 -6.5700 +9 +9.8760 +9 +5.5332 -16 -1.3000 -14 +2.0000 +0"
    );
}

#[test]
fn l_cuts_an_input_short_and_each_reader_keeps_its_place() {
    let text = "n1=TAPE3; PRINTn0,3000; v(1+n1)=TAPEBn2; n3=TAPE; PRINTv7,4020; PRINTn3,4000";
    let setup = Setup { data: ["+5 +2 L -9", ""], data_b: "Z +3 Z +4", ..PEGASUS };
    assert_eq!(setup.run(&programme(text)).words(), "+2 +4 -9");
}

#[test]
fn bad_data_is_a_fault() {
    for (instruction, data, message) in [
        ("v1=TAPE2", "+1", "run out in the main reader"),
        ("v1=TAPE*", "+1", "run out in the main reader"),
        ("v1=TAPEB", "", "run out in the second reader"),
        ("v1=TAPE", "12", "must have a sign"),
        ("v1=TAPE", "+1,5", "to end the number"),
        ("v1=TAPE", "+ 1", "digits straight after"),
        ("v1=TAPE", "+1.2.3", "not a number"),
        ("v1=TAPE", "+5%", "has no `%`"),
        ("v1=TAPE", "Q+80 +1", "overflow"),
        ("n1=TAPE", "+1.0", "without a point"),
        ("n1=TAPE", "+8192", "overflow"),
        ("n1=TAPE", "Q+1 +1", "Q cannot"),
        ("n27=TAPE*", "+1 +2 L", "index number 28"),
        ("v1379=TAPE*", "+1 +2 L", "variable number 1380"),
    ] {
        let ran = with_data(&format!("XPn2=1; {instruction}"), data);
        assert_eq!(ran.ends_with(message).page, "\n   +1", "{data}");
    }
}

#[test]
fn the_operator_goes_on_while_there_is_data() {
    let text = "STOP; v1=TAPE; PRINTv1,3020";
    assert_eq!(with_data(text, "+1 +2 +3 L Z").words(), "+1 +2 +3");
    let unread = with_data("XPn1=1", "+1");
    assert_eq!((unread.words().as_str(), unread.warnings.contains("unread")), ("+1", true));
    let text = programme("STOP; XPn1=1; STOP; XPn1=2");
    for (at_stop, printed) in [(AtStop::Auto, "+1"), (AtStop::Continue, "+1 +2"), (AtStop::End, "")]
    {
        assert_eq!(Setup { at_stop, ..PEGASUS }.run(&text).words(), printed);
    }
    assert!(run(&text).warnings.contains("instructions follow"));
}

#[test]
fn interludes_are_obeyed_at_once_and_then_overwritten() {
    assert_eq!(run(&lines("J1.0; (n1=3; 1)XPn1=n1-1; →1,n1>0)")).words(), "+2 +1 +0");
    let text = "J1.0; XPn1=n1+1; (XPn1=7); XPn1=n1×2; STOP; (→0)";
    assert_eq!(run(&lines(text)).words(), "+7 +8 +16");
}

#[test]
fn tape_reads_more_programme() {
    let appended = "J1.0; XPn1=1; TAPE; (→0); 4)XPn1=2; STOP; (→4)";
    assert_eq!(run(&lines(appended)).words(), "+1 +2");
    for (read, printed) in [("TAPE6", "+9"), ("TAPE6,1", "+1 +9"), ("TAPEn2,n3", "+1 +2 +9")] {
        let text = format!(
            "J1.0; n2=6; n3=2; {read}; 6)XPn1=1; XPn1=2; XPn1=3; STOP; (→0); XPn1=9; STOP; (→6)"
        );
        assert_eq!(run(&lines(&text)).words(), printed);
    }
    run(&programme("TAPE")).ends_with("tape has run out");
    assert_eq!(run(&lines("J1.0; XPn1=1; TAPE; (→0); (n1=%)")).ends_with("no `%`").page, "\n   +1");
}

#[test]
fn alter_replaces_one_instruction() {
    let text = "J1.0; 6)XPn1=1; →77; XPn1=3; STOP; ALTER 6,1; XPn1=8; ALTER 6; XPn1=7; (→0)";
    assert_eq!(run(&lines(text)).words(), "+7 +8 +3");
}

#[test]
fn further_tapes_re_enter_or_replace_the_programme() {
    let first = programme("STOP; n1=1; 1)PRINTn1,3000");
    let again = lines(
        "J1.2; (n1=-48; →1); J1.2; ALTER 0,1; n1=5; (→0); D; N; NEXT; J1.0; XPn1=6; STOP; (→0)",
    );
    assert_eq!(run(&(first + &again)).words(), "+1 -48 +5 23/9/58---1 NEXT +6");
    run(&lines("J1.2; (→1)")).ends_with("already in the store");
}

#[test]
fn a_programme_must_be_entered() {
    run(&lines("J1.0; XPn1=1; STOP")).ends_with("without entering");
}

#[test]
fn a_tape_is_held_to_the_rules() {
    for (text, message) in [
        ("N; TITLE; J1.0; STOP; (→0); {blank*9}", "runs on into the programme"),
        ("v1=1; STOP; (→0)", "no J1.0"),
        ("J1.0; v1=1{blank}2; STOP; (→0)", "found blank tape"),
        ("J1.0; v1=1{CR}{erase}{LF}STOP; (→0)", "where {LF} must be"),
        ("J1.0; v1=1{LF}STOP; (→0)", "no {CR}"),
        ("J1.0; V1=1; STOP; (→0)", "no instruction `V`"),
    ] {
        PEGASUS.run_source(&PEGASUS.unmended(&lines(text))).ends_with(message);
    }
    let torn = PEGASUS.unmended(&(programme("v1=TAPE") + "+35"));
    PEGASUS.run_source(&torn).ends_with("to end the number");
    let erased =
        PEGASUS.unmended(&programme("{blank}X{erase}P n{erase}1 = 1{erase}2{erase}; {LF}ST OP"));
    assert_eq!(PEGASUS.run_source(&erased).words(), "+12");
}
