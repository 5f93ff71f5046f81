//! Sirius: Primary Input tapes, and machine orders in its Autocode.

use crate::support::{Ran, Scratch, fixture};

/// Orders, with ` ¦ ` between, as the words of a tape.
fn tape_of(orders: &str) -> String {
    let word = |order: &str| format!("{:0>6}{}", order.get(5..).unwrap_or(""), &order[..4]);
    orders.split(" ¦ ").map(word).collect::<Vec<_>>().join("\n") + "→→"
}

fn on(text: &str, line: &str) -> Ran {
    let scratch = Scratch::new();
    scratch.write("p.txt", text.replace(" ¦ ", "\n") + "\n").write("d.txt", "Ab 1.");
    scratch.commands(&format!("chadless {line}"))
}

#[test]
fn the_fixture_runs_typed_and_punched_with_a_number_for_each_stop() {
    let (scratch, typed) = (Scratch::new(), fixture("sirius/square.txt"));
    scratch.chadless(&["convert", &typed, "-o", "t.bin"]).exits(0);
    scratch.commands("chadless convert t.bin -o t.png --dpi 100").exits(0);
    scratch.write("leader.bin", [vec![0; 30], scratch.read("t.bin"), vec![0; 30]].concat());
    for name in [&typed, "t.bin", "t.png", "leader.bin"] {
        let ran = scratch.chadless(&["run", name, "--keyboard=12,-3", "--keyboard=99999"]);
        let page = ran.says("Sirius machine code").says("ends at stop 4").exits(0);
        assert_eq!(page, "0000000144\n0000000009\n9999800001\n", "{name}");
    }
    scratch.chadless(&["run", &typed]).says("reads the keyboard, which is at 0").exits(0);
    scratch.chadless(&["run", &typed, "--keyboard=1.5"]).says("ten digits").exits(2);
    assert!(scratch.chadless(&["check", &typed]).exits(0).contains("14  0000065250  5250 6"));
}

#[test]
fn typing_may_be_loose_but_a_short_word_is_an_error() {
    let loose = "\n0000000420 \n\n000000 7220\n0000025500";
    assert_eq!(on(loose, "run p.txt --lang sirius").says("loop stop").exits(0), "0\n");
    let ran = on("0000005500\n→→", "convert p.txt -o t.bin && chadless convert t.bin --strict");
    assert_eq!(ran.exits(0), "0000005500\n→→\n");
    let short = "0000000420\n000007220\n0000025500\n0000000000->->";
    assert!(on(short, "check p.txt").exits(1).contains("word 1 has 9 digits"));
    on(short, "run p.txt --max-steps 99").says("warning: word 1 has 9 digits");
    on("{blank}0000005500", "run p.txt --lang sirius").says("runs out before").exits(1);
}

#[test]
fn a_transcript_that_will_not_run_as_its_tape_does_is_warned_of() {
    let scratch = Scratch::new();
    let convert = |tape: &str| {
        scratch.commands(&format!("chadless convert {tape} --lang sirius --to transcript"))
    };
    let sound = "0000000420\n0000007220\n0000025500";
    // Short words keep it from being recognised, though it runs.
    for words in [sound, &format!("{sound}\n1\n2\n4")] {
        for ascii in [format!("\x01{words}->->"), format!("{words}->->12\x013")] {
            scratch.write("p.bin", ascii);
            let ran = scratch.commands("chadless run p.bin --from raw --code ascii --lang sirius");
            assert_eq!(ran.exits(0), "0\n");
            convert("p.bin --from raw --code ascii").says("not run the same").says("--to json");
        }
        scratch.write("p.txt", format!("{words}→→123"));
        scratch.commands("chadless convert p.txt --code pegasus -o p.bin --force").exits(0);
        convert("p.bin --code pegasus --strict").exits(0);
        let mut frames = scratch.read("p.bin");
        let last_digit = frames.iter().rposition(|&frame| frame == 0x13).unwrap();
        frames[last_digit] |= 0x20;
        scratch.write("p.bin", frames);
        convert("p.bin --code pegasus").says("not run the same");
    }
}

#[test]
fn the_channels_and_the_endings() {
    let run = |orders: &str, flags: &str| on(&tape_of(orders), &format!("run p.txt {flags}"));
    let ran = run("7320 5 ¦ 5500", "--data d.txt");
    assert_eq!(ran.says("tape has run out").exits(1), "AB 1.\n");
    assert_eq!(run("7320 1 ¦ 5500", "--data-b d.txt").says("nothing more").exits(1), "AB 1.\n");
    run("7220 3", "").says("channel 3").exits(2);
    run("0020 1 ¦ 5500", "--max-steps 50").says("still running after 50").exits(1);
    run("9900 ¦ 5500 1", "--keyboard 1,2").says("no stop came for 1").exits(0);
    run("1920 ¦ 5500 1", "--keyboard-at-start 42 --trace").says("1920         X2 0000000042");
    let erases_next = "6400 1 ¦ 7220 ¦ 5500 2";
    assert_eq!(run(erases_next, "").exits(0), "");
    assert_eq!(run(erases_next, "--protect").exits(0), "0\n");
}

fn autocode(orders: &str, programme: &str, flags: &str) -> Ran {
    on(&format!("{orders} ¦ Jv1 ¦ {programme} ¦ STOP ¦ (→0)"), &format!("run p.txt {flags}"))
}

#[test]
fn autocode_enters_machine_orders_with_the_link_and_n0() {
    let orders = "v=3900 ¦ 2030 7 ¦ 5502 ¦ v=3950 ¦ 9900 ¦ 1930 ¦ 5502";
    let programme = "n0=12 ¦ →M3900 ¦ PRINTn0,3000 ¦ n1=3950 ¦ →Mn1 ¦ n0=n0/7 ¦ PRINTn0,3000";
    for flags in ["", "--trace", "--arithmetic double"] {
        let ran = autocode(orders, programme, &format!("--keyboard 4900000007 --strict {flags}"));
        assert_eq!(ran.exits(0).split_whitespace().collect::<Vec<_>>(), ["+127", "+700000001"]);
    }
    assert_eq!(autocode(orders, programme, "").says("--keyboard").exits(0).trim(), "+127");
}

#[test]
fn what_needs_the_lost_compiler_is_said() {
    for (orders, status, words) in [
        ("v=859 ¦ 0460 1 ¦ v=3900 ¦ 5502", 0, "alters word 859"),
        ("v=3900 ¦ 6030 204 ¦ 5502", 0, "alters word 204"),
        ("v=3900 ¦ 1460 203 ¦ 5502", 0, "reads word 203"),
        ("v=3900 ¦ 1934 ¦ 5502", 0, "reads X4"),
        ("v=3900 ¦ 5500 400", 2, "word 400"),
        ("v=3900 ¦ 5502 1", 2, "not emulated"),
        ("v=3901 ¦ 5502", 2, "word 3900"),
        ("v=3900 ¦ 5502 ¦ +15", 2, "not an order"),
        ("v=3900 ¦ 0030 1 ¦ 5500 3900", 1, "still running"),
    ] {
        autocode(orders, "→M3900", "--max-steps 999").says(words).exits(status);
    }
}
