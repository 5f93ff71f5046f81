//! Arithmetic, functions, jumps, printing and loop stops.

use super::*;

#[test]
fn every_arithmetic_and_function_form() {
    let forms = "v2=7 -v2=-7 v2+v3=9 -v2+v3=-5 v2-v3=5 -v2-v3=-9 v2×v3=14 -v2×v3=-14 v2/v3=3.5 \
        -v2/v3=-3.5 n2=7 -n2=-7 n2/n3=3.5 -n2/n3=-3.5 n2/4=1.75 1/n3=0.5 vn3=7 v(-4+n2)=2 \
        -v(1+n3)×vn3=-14 MODv4=3.4 -MODv4=-3.4 INTv4=-4 -INTv4=4 FRACv4=0.6 INT3.4=3 FRAC3.4=0.4 \
        SQRTv3=1.41421 SIN1=0.84147 COS1=0.5403 TAN1=1.55741 CSC1=1.1884 SEC1=1.85082 COT1=0.64209 \
        ARCSIN.5=0.5236 ARCCOS.5=1.0472 ARCTAN1=0.7854 LOGv3=0.69315 EXP1=2.71828 -EXPM1=-0.36788";
    for (form, expected) in forms.split_whitespace().filter_map(|case| case.split_once('=')) {
        let text = format!("v2=7; v3=2; v4=-3.4; n2=7; n3=2; v1={form}; PRINT v1,3045");
        let printed: f64 = run(&programme(&text)).words().parse().unwrap();
        assert_eq!(printed, expected.parse::<f64>().unwrap(), "{form}");
    }
}

#[test]
fn every_index_form() {
    let forms = "-n2=-7 n2+n3=9 -n2+n3=-5 n2-n3=5 -n2-n3=-9 n2×n3=14 -n2×n3=-14 n2/n3=3 -n2/n3=-3 \
        n4/n3=-4 n2/n5=-4 n4/n5=3 n2*n3=1 -n2*n3=-1 n4*n3=1 n2*n5=-1 n4*n5=-1 n2*0=7 MODn4=7 \
        -MODn4=-7 v2=3 -v2=-3 v3=-3 8190+1=8191";
    for (form, expected) in forms.split_whitespace().filter_map(|case| case.split_once('=')) {
        let text = format!("n2=7; n3=2; n4=-7; n5=-2; v2=2.6; v3=-3.4; n1={form}; PRINT n1,3000");
        assert_eq!(run(&programme(&text)).words().trim_start_matches('+'), expected, "{form}");
    }
}

#[test]
fn every_test_with_every_sign() {
    type Holds = fn(&i32, &i32) -> bool;
    let relations: [(&str, Holds); 4] =
        [(">", i32::gt), ("≥", i32::ge), ("=", i32::eq), ("≠", i32::ne)];
    let signs = [("", 1), ("-", -1)];
    for (letter, (relation, holds)) in ["v", "n"].iter().flat_map(|l| relations.map(|r| (l, r))) {
        for ((left, a), (right, b)) in signs.iter().flat_map(|l| signs.map(|r| (l, r))) {
            for other in [2, 3, -2] {
                let test = format!("{left}{letter}1{relation}{right}{letter}2");
                let text = format!(
                    "{letter}1=2; {letter}2={other}; n3=1; →1,{test}; n3=0; 1)PRINTn3,3000"
                );
                let expected = i32::from(holds(&(2 * a), &(other * b)));
                assert_eq!(
                    run(&programme(&text)).words(),
                    format!("+{expected}"),
                    "{test} {other}"
                );
            }
        }
    }
}

#[test]
fn approximate_equality_consults_n0() {
    let jumps = |digits: i32, test: &str| {
        let text = format!("n0={digits}; v1=1.001; n3=1; →1,{test}; n3=0; 1)PRINTn3,3000");
        run(&programme(&text))
    };
    assert_eq!(jumps(8, "v1=*1").words(), "+1");
    assert_eq!(jumps(13, "v1=*1").words(), "+0");
    assert_eq!(jumps(13, "v1≠*1").words(), "+1");
    assert_eq!(jumps(8, "-v1≠*-1").words(), "+0");
    assert_eq!(jumps(8, "v1=*-1").words(), "+0");
    jumps(29, "v1=*1").ends_with("n0 from 1 to 28");
}

#[test]
fn modified_jumps_and_several_labels() {
    let text = "n8=9; →(-4+n8); 9)2)PRINTn8,3000; →3; 5)n8=2; →n8,n8≠0; 3)n8=0";
    assert_eq!(run(&programme(text)).words(), "+2");
}

#[test]
fn loop_stops_have_their_own_codes_and_keep_the_printing() {
    for (instruction, stop) in [
        ("v2=SQRTv1", "0.0 663"),
        ("v2=v1/0", "0.0+ 760"),
        ("v2=COT0", "0.0+ 760"),
        ("v2=CSC0", "0.0+ 760"),
        ("n2=n1/0", "0.1 760"),
        ("v2=ARCSINv1", "0.2+ 463"),
        ("v2=ARCCOS1.1", "0.2+ 463"),
        ("v2=LOG0", "0.3+ 660"),
        ("v2=LOGv1", "0.4+ 663"),
        ("v2=EXP177", "1.4 060"),
        ("n2=n1+1", "write with overflow"),
        ("v1=9000; n2=v1", "write with overflow"),
        ("v2=vn1", "variable number 8191"),
        ("n1=1; v(-2+n1)=0", "variable number -1"),
        ("→n1", "labelled 8191"),
        ("PRINTv1,n1", "not a style"),
        ("n1=0; v1=TAPEn1", "one number at least"),
        ("1)→1", "still running"),
    ] {
        let ran = run(&programme(&format!("v1=-2; n1=8191; PRINTn1,3000; {instruction}")));
        assert_eq!(ran.ends_with(stop).page, "\n+8191", "{instruction}");
    }
}

#[test]
fn double_arithmetic_has_more_digits_and_range() {
    let text = programme("v1=1/3; PRINTv1,3012; v1=EXPM200; PRINTv1,2022");
    // 1/3 in 28 bits is 178956971 / 2^29.
    assert_eq!(run(&text).words(), "+0.333333333954 +0.00 +0");
    let double = Setup { arithmetic: Arithmetic::Double, ..PEGASUS };
    assert_eq!(double.run(&text).words(), "+0.333333333333 +1.38 -87");
}

#[test]
fn optional_printing_follows_handswitch_0() {
    let text = programme("XP v1=12.5; SP v1=-v1; XP n1=103; SP n1=-7732; S n1=0; X n1=0");
    assert_eq!(run(&text).page, "\n+0.125000000  +2   -0.125000000  +2  \n +103 -7732 \n");
    let down = Setup { flags: &[("handswitch-0", "down")], ..PEGASUS };
    assert_eq!(down.run(&text).page, " \n");
}

#[test]
fn machine_orders_are_listed_and_not_emulated() {
    for exit in ["→M 939", "→M n3, v5", "→M 939, n1", "→L", "→IO", "→IO, 1200", "→IO, n1, n2"]
    {
        let text = format!("T250.0\n37 4 72\n{}", programme(&format!("XP n1=1; {exit}")));
        assert_eq!(run(&text).ends_with("not emulated").page, "\n   +1");
        let report = PEGASUS.language().check(&Source::typed("test", &text), &Settings::default());
        assert_eq!((report.diagnostics, report.listing.len()), (vec![], 3), "{exit}");
    }
    let ending = lines("J1.0; STOP; (→IO); S351.0; L; (→0)");
    assert_eq!(PEGASUS.check(&ending), []);
    run(&lines("T129.0; 120 500 0.; J126.2")).ends_with("not emulated");
    run(&lines("T128.0; 120 500 0.; J126.2")).ends_with("which reallocates the store");
}
