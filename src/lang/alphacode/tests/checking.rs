//! Reading Alphacode in its forms, and the assembler's checks.

use super::*;

const DECK: &str = "\
11   X000100000CONSTA00000     &
                                              -250000000 &001
01007X0002X0001PLUS  T0001   PO&
10   00000N0001UP TO 00002R07  &
24   0001200001RESULTX0002001 S&
00   T000100001MOVED 00000     &
18   0000000000FINISH00000     &
";

#[test]
fn every_way_of_writing_gives_the_same_deck() {
    let oslo: String = DECK
        .replace('X', "Å")
        .replace("N0", "P0")
        .replace("T000", "V000")
        .replace("R07", "T07")
        .replace("PO&", "RQ&")
        .replace(" S&", " U&");
    assert_eq!(ALPHACODE.page(&oslo), " 12   1 -2.50000000 +1\n");
    for text in [
        "X1 is the CONSTANT (-2.5 +1); 7 X2 is X1 PLUS T1 P O; Count N1 UP TO 2. Jumping to R7; \
        Batch 12. Punch 1 RESULT from X2 onwards. Type 1 S; T1 is 1 MOVED; FINISH",
        "x1 constant -25; R7: x2 = x1 plus t1 p o; # a remark; tell n1 up to 2, hopp til r7; \
        12 1 results x2 1 s; t1 1 moved; finish",
        "X1 ER CONSTANT (X); -25,0; 7) X2 ER X1 PLUS T1 PO; COUNT N1 UP TO 2 JUMP TO R7; \
        FELT 12 PUNCH 1 RESULTS FRA X2 TYPE 1 S; T1 1 MOVED; FINISH",
        "Sums;;\nr;R;Tekst;A;B;FUNCTION;C;D;P;O/S\n11;;;X1;;;-2,5E+01;;;\n;7;is;X2;X1;Plus;T1;;P;O\n\
        10;;;;N1;UP TO;2;R7\n;;;12;1;RESULTS from;X2;1;;S\n0;;;T1;1\n;;;;;FINISH",
        ",X1,,CONSTANT,(-25),,,\n7,X2,X1,PLUS,T1,,P,O\n,,N1,UP TO,2,R7,,\n,12,1,RESULTS,X2,1,,S\n\
        ,T1,1,MOVED,,,,\n,,,FINISH,,,,",
        DECK,
    ] {
        assert_eq!(ALPHACODE.print(&ALPHACODE.punch(text)), DECK, "{text}");
        assert!(ALPHACODE.language().recognise(&typed(text)) >= 0.5, "{text}");
        assert!(!Setup::of("easicode").recognises(text), "{text}");
    }
}

#[test]
fn cards_may_lack_r_or_the_function_word() {
    let without = |columns: std::ops::Range<usize>| {
        let blank = |line: &str| {
            let mut line = line.to_owned();
            line.replace_range(columns.clone(), &" ".repeat(columns.len()));
            line + "\n"
        };
        DECK.lines().map(blank).collect::<String>()
    };
    let in_data_columns = DECK.replace(DECK.lines().nth(1).unwrap(), "      K50000000        {01");
    let with_letter_o = DECK.replace("01007", "01O07").replace("00002R07", "O0002R07");
    for text in [without(0..2), without(15..21), in_data_columns, with_letter_o] {
        assert_eq!(ALPHACODE.page(&text), " 12   1 -2.50000000 +1\n");
    }
}

#[test]
fn mispunched_cards_are_named_by_card_and_column_in_one_pass() {
    let mut cards = ALPHACODE.punch(DECK);
    for (card, column, holes) in
        [(2, 50, 0x018), (3, 8, 0), (3, 32, 0), (4, 17, 0x400), (5, 30, 0x100)]
    {
        cards[card - 1].values[column - 1] = holes;
    }
    let found = messages(ALPHACODE.check_source(&ALPHACODE.source(&cards)));
    let places = ["2, column 50", "3, column 8", "3, column 32", "4, column 17", "5, column 30"];
    assert_eq!(found.len(), places.len(), "{found:#?}");
    for (found, place) in found.iter().zip(places) {
        assert!(found.starts_with(&format!("Error: card {place}: mispunched")), "{found}");
    }
    let lines: Vec<&str> = DECK.lines().collect();
    ALPHACODE.finds(&[&lines[..1], &lines[2..]].concat().join("\n"), &["card 1 must be followed"]);
    ALPHACODE.finds(&lines[1..].join("\n"), &["card 1, column 1: this is a number's card"]);
    ALPHACODE.finds(&DECK.replace("R07", "R08"), &["card 4, column 27: there is no reference R8"]);
    ALPHACODE.finds(&DECK.replace("00   T", "60   T"), &["no function has r = 60"]);
}

#[test]
fn logical_errors() {
    for (text, words) in [
        ("X1 is X1 PLUS N1", "a variable (X or T), not N1"),
        ("N1 is X1 PLUS N1", "a parameter (N)"),
        ("X1 is X1 PLUS 2", "no constant but 0 or 1"),
        ("N1 is ROOT of 1", "a variable (X or T), not N1"),
        ("X2384 is 1 MOVED", "outside X0 to X2383"),
        ("N64 is 1 MOVED", "outside N0 to N63"),
        ("T9 is 1 MOVED", "outside T1 to T8"),
        ("1 DATA T1", "X or N, not T1"),
        ("2 DATA N1", "one at a time"),
        ("10 DATA X2380", "X2380 to X2389"),
        ("Batch 1000 1 RESULTS X0", "up to 999"),
        ("1 RESULTS X0 Type 2", "type 0 or 1"),
        ("1 N1 UP TO 4096 R1", "from 1 to 4095"),
        ("100 STOP", "outside R0 to R99"),
        ("1 STOP; 1 STOP", "R1 is set twice"),
        ("JUMP S3", "no subroutine S3"),
        ("JUMP", "needs in column D"),
        ("1 X1 CONSTANT (2) R1", "does not jump"),
        ("X1 CONSTANT (1e1000)", "from -999 to +999"),
        ("X1 is X2 PLUS", "needs an operand after it"),
        ("X1 is X2 PLUS 1 MINUS X3", "no column for X3"),
        ("X1 is X2 PLUS 0.5", "not an operand"),
        ("X1 is X2 PLSU X3", "no function word"),
        ("1 BUZ, stop and jump to R1", "no function word"),
        ("STOP; S28 SUBROUTINE; END OF S1", "S28 is outside"),
        ("STOP; S1 SUBROUTINE", "no END OF"),
        ("END OF S1", "no SUBROUTINE is open"),
        ("JUMP S1; S1 SUBROUTINE; END OF S1", "STOP must stand"),
        ("FINISH; STOP", "FINISH must be the last"),
    ] {
        let found = messages(ALPHACODE.check(&format!("{text}; FINISH")));
        assert!(found[0].starts_with("Error") && found[0].contains(words), "{text}: {found:?}");
    }
    ALPHACODE.finds("STOP", &["does not end with FINISH"]);
    ALPHACODE.finds("X1 X2 MOVED; FINISH", &["Warning: X2 is never given a value"]);
    ALPHACODE.finds(&("N1 1 MOVED\n".repeat(509) + "FINISH"), &[]);
    ALPHACODE.finds(&("N1 1 MOVED\n".repeat(510) + "FINISH"), &["room for only 511"]);
}

#[test]
fn sequence_numbers() {
    let numbered = |numbers: &[u32]| {
        let card = |(at, number): (usize, &u32)| {
            let order = if at + 1 == numbers.len() { "18" } else { "14" };
            format!("{:65}0000123{number:08}\n", format!("{order}   0000000000      00000     &"))
        };
        numbers.iter().enumerate().map(card).collect::<String>()
    };
    ALPHACODE.finds(&numbered(&[1, 2, 3, 4]), &[]);
    ALPHACODE.finds(&numbered(&[10, 20, 25, 30]), &[]);
    ALPHACODE.finds(&numbered(&[1, 2, 5, 6]), &["Error: sequence numbers 3 to 4 are missing"]);
    ALPHACODE.finds(&numbered(&[20, 30, 50]), &["10 is missing", "40 is missing"]);
    ALPHACODE.finds(&numbered(&[1, 2, 2, 3]), &["2 is repeated"]);
    ALPHACODE.finds(&numbered(&[1, 3, 2, 4]), &["2 is out of order"]);
    ALPHACODE.finds(&numbered(&[1, 2, 3]).replacen("123", "124", 1), &["of programme `0000124`"]);
    let ran = ALPHACODE.run(&numbered(&[1, 3, 2, 4]));
    assert!(ran.ending.is_empty() && ran.warnings.contains("out of order"));
    let data = "      A00000000        {00001001\n      A00000000        {00001003";
    assert!(ALPHACODE.with_data(data).run("2 DATA X1; FINISH").warnings.contains("where 2 should"));
    ALPHACODE.finds(&format!("FINISH\n{data}"), &["data card 3 of batch 1"]);
}

#[test]
fn a_sign_or_point_before_an_operand_is_not_wording() {
    for line in ["X1 is -X2 MOVED", "X1 is .1 MULTIPLIED X2", "N1 is the CONSTANT .5"] {
        ALPHACODE.finds(&format!("{line}; FINISH"), &["is not an operand"]);
    }
    ALPHACODE.finds("X1 is 1 MOVED # 3 times, not -X4; FINISH", &[]);
}

#[test]
fn data_that_may_be_two_numbers_draws_a_warning() {
    let run = |data| ALPHACODE.with_data(data).run("1 DATA X1; 1 RESULTS X1; FINISH");
    for data in ["1.5 2", "37.5 -12", "1.5,2"] {
        run(data).warns("read as one number");
    }
    for data in ["1.5 +2", "1,5", "- 2"] {
        assert!(!run(data).outcome().concat().contains("one number"), "{data}");
    }
}

#[test]
fn ending_at_a_stop_with_more_to_come_draws_a_warning() {
    ALPHACODE.run("STOP; 1 RESULTS X1; FINISH").warns("--at-stop continue");
}

#[test]
fn typed_figures_are_no_deck_of_code_words() {
    let finish = ALPHACODE.with_flags(&[("assemble", "")]).run("FINISH").punched;
    assert!(ALPHACODE.language().recognise(&ALPHACODE.source(&finish)) >= 0.5);
    let text: String = ALPHACODE.print(&finish).lines().map(|it| format!("{it:.60}\n")).collect();
    assert!(!ALPHACODE.recognises(&text));
}

#[test]
fn a_data_sheet_may_be_pasted_and_spelt_as_a_spreadsheet_does() {
    let pasted = ALPHACODE.with_data("```csv; A,B; 1.5,2.0; 2.5,-1E+00; ```");
    let page = pasted.page("2 DATA X1; 2 RESULTS X1; FINISH");
    assert_eq!(page, "  0   1 +1.50000000 +2\n  0   2 +2.50000000 -1\n");
}
