//! Alphacode's wording, and the tables of both DEUCE languages.

use super::{ends_with, fails, folder, prints, run, warns};

fn alphacode(lines: &str) -> String {
    format!("X5 is the CONSTANT (9) ¦ {lines} ¦ Batch 4. Punch 1 RESULTS from X6 ¦ STOP ¦ FINISH")
}

#[test]
fn alphacode_accounts_for_every_word() {
    fails(&alphacode("X6 is SIN of the EXP of X5"), "", "SIN and EXP");
    fails(&alphacode("X6 is ROOT of the ROOT of X5"), "", "ROOT and ROOT");
    warns(&alphacode("X6 is LOG of the sine of X5"), "", "`sine`");
    prints(&alphacode("X6 is the square ROOT of X5"), "", "+3.00000000 +0");
    prints(&alphacode("X6 is the CONSTANT (2.5 -3)"), "", "+2.50000000 -3");
    for line in [
        "X6 is twice X5 MOVED",
        "X6 is X5 PLUS X5 / Y2",
        "X6 is X 1 PLUS X5",
        "X6 is minus X5 MOVED",
    ] {
        warns(&alphacode(line), "", line);
    }
    prints(&alphacode("N2 is the CONSTANT 3 250 ¦ X6 is N2 MOVED"), "", "+3.25000000 +3");
    fails(&alphacode("X6 is the CONSTANT +3 000"), "", "is not a number");
    prints(&alphacode("N1 is NO MOVED ¦ X6 is XO MINUS X5"), "", "-9.00000000 +0");
    warns(&alphacode("Read 1 DATA into X6"), "2 ¦ 3", "unread");
}

#[test]
fn alphacode_wording_is_known_for_its_function_or_warned_of() {
    for (line, word) in [
        ("1 If X5 BIGGER or equal X5 jump to R0", "`or equal`"),
        ("If X5 is less or EQUALS X0 jump to R0", "`less or`"),
        ("If X5 BIGGER = X5 jump to R0", "`=`"),
        ("X6 is the decimal LOG of X5", "`decimal`"),
        ("X6 is LOG to base two of X5", "`to base two`"),
        ("X6 is seven X5 PLUS X5", "`seven`"),
        ("X6 er halve X5 MOVED", "`halve`"),
        ("X6 is 1 MINUS from X5", "`from`"),
        ("X6 is 1 DIVIDED into X5", "`into`"),
        ("X6 is the ROOT of the square of X5", "`square`"),
        ("X6 is X5! MOVED", "`!`"),
        ("X6 is X5 MOVED and punch", "`punch`"),
        (",X6,1,MINUS from,X5,,,", "`from`"),
    ] {
        warns(&alphacode(&format!("X6 is X5 MOVED ¦ {line}")), "", word);
    }
    for line in [
        "Let X6 equal to the sum of X5 PLUS X0",
        "Sett X6 til X5 DIVIDED med 1",
        "X6 = X5 MOVED # seven of them",
        "X6 is X5 MOVED ¦ X7 is the natural LOG to base e of X5",
        "X6 er X5 MOVED ¦ Hvis X5 er BIGGER enn X6 så hopp til R0",
        "X6 is X5 MOVED ¦ If X5 is AS BIG as X6 then go to the reference R0",
    ] {
        prints(&alphacode(line), "", "+9.00000000 +0");
    }
}

#[test]
fn a_bad_alphacode_datum_is_named_as_one_when_converted() {
    let convert =
        |text| folder(text, "").commands("chadless convert p.txt --lang alphacode -o p.h80");
    for data in ["4 500 000", "2.5 ¦ 7 feet"] {
        assert_ne!(convert(data).says("is not a number").status, 0);
    }
    convert("1 X1 is X2 PLSU X3").says("no function word");
}

#[test]
fn an_easicode_remark_that_may_belong_to_its_row_is_warned_of() {
    let doubling = |row: &str| format!("25 - - B01 ¦ {row} ¦ 26 B02 ¦ 31");
    for (row, words) in [
        ("3 B01 B01 B02 1 sum only", "read as the field s"),
        ("3,B01,B01,B02,1 sum only", "read as the field s"),
        ("3 B01 B01 B02 then 26 B01", "another order"),
        ("3;B01;B01;B02;then 26 B01", "another order"),
        ("3 B01 B01 B02 and 31", "another order"),
    ] {
        warns(&doubling(row), ".25", words);
    }
    for row in ["3 B01 B01 B02 1  halved", "3 B01 B01 B02 1 # halved", "17 B01 - B02 copy 1 of B01"]
    {
        prints(&doubling(row), ".25", "+0.250000000");
    }
    let constant = |line: &str| format!("23 001 - B01 1 a weight ¦ 26 B01 ¦ 31 ¦ {line}");
    for line in [".5 thousandths", ".5\tnegative", ".5 %"] {
        warns(&constant(line), "", "has no effect on");
    }
    for line in [".5  weight", ".5 the weight", ".5 # negative"] {
        prints(&constant(line), "", "+0.500000000");
    }
}

#[test]
fn alphacode_goes_on_from_a_failure_stop_when_told_to() {
    let programme = alphacode("X6 is X5 MOVED ¦ X6 is LOG of X0");
    fails(&programme, "", "failure stop 2,30-21");
    ends_with(run(&programme, "", "--at-stop continue").says("2,30-21"), "+9.00000000 +0");
    run(&programme, "", "--at-stop continue --strict").exits(1);
}

#[test]
fn code_words_with_data_cards_after_them_are_sound() {
    let data = ["2.5"; 12].join(" ¦ ");
    let scratch = folder(&format!("{} ¦ {data}", alphacode("Read 12 DATA into X6")), "");
    let line = "chadless run p.txt --assemble --punch w.h80 && chadless run w.h80 --strict";
    ends_with(&scratch.commands(line), "+2.50000000 +0");
}

/// The table with each separator, with and without its heading, and with its cards numbered.
fn every_table(heading: &str, rows: &[&str], after: &str) -> Vec<String> {
    let numbered: Vec<_> = (1..).zip(rows).map(|(number, row)| format!("{number}|{row}")).collect();
    let (rows, numbered) = (rows.join("\n"), numbered.join("\n"));
    let tables = [format!("{heading}\n{rows}"), format!("No.|{heading}\n{numbered}"), rows];
    let spelt = |table: &String| {
        [" ", "\t", ",", ";"].map(|it| format!("{}\n{after}", table.replace('|', it)))
    };
    tables.iter().flat_map(spelt).collect()
}

#[test]
fn tables_read_the_same_however_they_are_divided() {
    let rows = [
        "23|001|-|B01|1|-|-|a fixed weight",
        "24|-|-|C01",
        "25|-|-|B04 # the load",
        "1|B01|B01|B02|-|-|-|-|C01",
        "26|B02",
        "31",
    ];
    for table in every_table("f|x|y|z|s|SL|SNA|M1|M2", &rows, ".5 the weight\n3\n.25") {
        prints(&table, "", "+0.125000000");
    }
    let rows = [
        "-|X1|-|CONSTANT|(+1.5 +1)",
        "-|N1|-|CONSTANT|1",
        "-|-|1|DATA|X3",
        "-|-|N1|MODIFY|-",
        "2|X2|X2|PLUS|X1|-|-|-|their sum",
        "-|-|N2|UP TO|1|R2",
        "-|3|1|RESULTS|X2",
        "-|-|-|FINISH",
    ];
    for table in every_table("R|A|B|FUNCTION|C|D|P|O/S", &rows, "4.5 # the load") {
        ends_with(&run(&table, "", ""), "3 1 +1.95000000 +1");
    }
}

#[test]
fn easicode_drops_no_cell() {
    let markdown = "| f | x | z | ¦ |---|---|---| ¦ | 25 | | B01 | ¦ | 26 | B01 | | ¦ | 31 | | |";
    prints(markdown, ".75", "+0.750000000");
    for table in every_table("f|x|y|z", &["25|-|-|B01", "3|B01|B01|B02|1", "26|B02", "31"], ".25") {
        match table.starts_with("25") {
            true => prints(&table, "", "+0.250000000"),
            false => fails(&table, "", "no column for `1`"),
        }
    }
    fails(
        "25 - - B01 ¦ 3 B01 B01 C01 - 004 - 004 ¦ 31",
        ".1",
        "SL should be a number of two digits",
    );
    warns("f,x,y,z,scale ¦ 25,,,B01 ¦ 3,B01,B01,B02,1 ¦ 31", ".1", "column `scale`");
}

#[test]
fn easicode_numbers_are_read_and_punched_as_the_orders_take_them() {
    prints("24 - - C01 ¦ 25 - - B15 ¦ 26 B01 - - - - - C01 ¦ 31 ¦ 14 ¦ -.75", "", "-0.750000000");
    let padded = "f x y z s M3 ¦ 27 - - B01 3 004 ¦ 25 - - C01 ¦ 26 C01 ¦ 31";
    prints(padded, ".1 .2 .3 ¦ .4 0 0 ¦ .7", "+0.700000000");
    warns(padded, ".1 .2 .3 .4 0 0 .7", "may be meant to fill the card");
    let scratch = folder("25 - - B01 ¦ 27 - - B02 2 - - - - 002 ¦ 26 B03 ¦ 31 ¦ .1 .2 .3", "");
    ends_with(
        &scratch.commands("chadless convert p.txt -o p.h80 && chadless run p.h80"),
        "+0.300000000",
    );
}
