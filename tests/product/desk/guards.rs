//! The desk lets no one else in, and keeps to its folder.

use std::net::Shutdown;

use serde_json::json;

use super::client::{Desk, Reply, wait_until};
use super::{ROOT, stored};
use crate::support::{Scratch, fixture};

const ROUTES: [&str; 15] = [
    "",
    "desk.js",
    "desk.css",
    "menus",
    "shelf",
    "summary",
    "upload?name=a",
    "open",
    "revision",
    "edit",
    "export",
    "work",
    "camera/start",
    "camera/shots",
    "camera/finish",
];

/// The status of every route, by both methods.
fn statuses(desk: &Desk, prefix: &str, headers: &str) -> Vec<u16> {
    let starts =
        ROUTES.iter().flat_map(|route| ["GET", "POST"].map(|it| format!("{it} {prefix}{route}")));
    let mut all: Vec<u16> =
        starts.map(|it| Reply::from(desk.begin(&it, headers, b"")).status).collect();
    all.sort_unstable();
    all.dedup();
    all
}

#[test]
fn every_request_needs_the_token_which_is_new_each_time() {
    let scratch = Scratch::new();
    let (desk, other) = (Desk::on(&scratch), Desk::on(&scratch));
    assert!(desk.token.len() == 32 && desk.token != other.token);
    for token in ["", &other.token, &desk.token[..31], &format!("{}0", desk.token)] {
        assert_eq!(statuses(&desk, &format!("/{token}/"), &desk.host()), [403]);
    }
    assert_eq!(statuses(&desk, "/", &desk.host()), [403]);
    assert!(scratch.tree("box").is_empty());
    assert_eq!(statuses(&desk, &format!("/{}/", desk.token), &desk.host()), [200, 400, 404]);
}

#[test]
fn the_host_and_the_origin_have_to_be_the_desks_own() {
    let scratch = Scratch::new();
    let desk = Desk::on(&scratch);
    let (prefix, port, own) = (format!("/{}/", desk.token), desk.port, desk.host());
    let hosts =
        [format!("Host: other.example:{port}\r\n"), "Host: 127.0.0.1\r\n".into(), String::new()];
    let origins = [
        "null",
        "http://other.example",
        "http://127.0.0.1",
        &format!("https://127.0.0.1:{port}"),
        &format!("http://127.0.0.1:{port}.other.example"),
    ];
    let twice = format!("{own}{}", hosts[0]);
    for headers in
        hosts.into_iter().chain(origins.map(|it| format!("{own}Origin: {it}\r\n"))).chain([twice])
    {
        assert_eq!(statuses(&desk, &prefix, &headers), [403], "{headers}");
    }
    assert!(scratch.tree("box").is_empty());
    for host in ["127.0.0.1", "localhost"] {
        let headers = format!("Host: {host}:{port}\r\nOrigin: http://{host}:{port}\r\n");
        assert_eq!(
            Reply::from(desk.begin(&format!("POST {prefix}shelf"), &headers, b"")).status,
            200
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn it_listens_on_the_loopback_only_and_on_the_port_that_is_named() {
    let scratch = Scratch::new();
    let desk = Desk::on(&scratch);
    let (sockets, port) =
        (std::fs::read_to_string("/proc/net/tcp").unwrap(), format!(":{:04X}", desk.port));
    let rows = sockets.lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
    let listening: Vec<&str> =
        rows.filter(|row| row[1].ends_with(&port) && row[3] == "0A").map(|row| row[1]).collect();
    assert_eq!(listening, [format!("{:08X}{port}", u32::from_ne_bytes([127, 0, 0, 1]))]);
    let port = desk.port.to_string();
    scratch
        .chadless(&["desk", "box", "--no-open", "--port", &port])
        .says(&format!("port {port} cannot be used"))
        .exits(2);
}

#[test]
fn the_page_may_run_only_its_own_script_and_no_file_of_the_folder_is_served() {
    let scratch = Scratch::new();
    let desk = Desk::on(scratch.write("box/page.html", "<script>alert(1)</script>"));
    let get = |route: &str| {
        Reply::from(desk.begin(&format!("GET /{}/{route}", desk.token), &desk.host(), b""))
    };
    for reply in [get(""), get("page.html"), desk.ask("shelf", json!({}))] {
        for rule in [
            "default-src 'none'; script-src 'self';",
            "require-trusted-types-for 'script'",
            "frame-ancestors 'none'",
            "nosniff",
        ] {
            assert!(reply.head.contains(rule) && !reply.head.contains("unsafe"), "{reply:#?}");
        }
    }
    assert_eq!([get("page.html").status, get("../box/page.html").status], [404, 404]);
}

/// Each way in which the page can name a file.
fn refuses_everywhere(desk: &Desk, reading: &str, name: &str, message: &str) {
    for route in ["summary", "revision", "open", "edit", "export"] {
        desk.ask(route, json!({"name": name, "revision": "", "format": "text"})).fails(message);
    }
    let order = json!({"name": name, "files": [name], "names": [name], "title": "bag"});
    for job in ["read", "repair", "run", "bag", "verify"] {
        desk.ask("work", json!({job: order})).fails(message);
    }
    desk.edit(reading, json!({"choices": {"data": [name]}})).result();
    desk.ask("work", json!({"run": {"name": reading}})).fails(message);
    desk.ask("work", json!({"bag": {"title": "bag", "names": [reading]}})).fails(message);
}

#[test]
fn no_path_leads_out_of_the_folder() {
    let scratch = Scratch::new();
    let desk = Desk::on(scratch.write("outside.txt", ROOT).write("box/in/root.txt", ROOT));
    let reading = desk.read("in/root.txt");
    for name in [
        "../outside.txt",
        "in/../../outside.txt",
        &scratch.path("outside.txt").display().to_string(),
    ] {
        refuses_everywhere(&desk, &reading, name, "not a name within the desk's folder");
    }
    for (sent, kept) in [
        ("..%2Foutside.txt", "_outside.txt"),
        ("C:%5Ca", "C__a"),
        ("NUL.txt", "_NUL.txt"),
        ("bagit.txt", "_bagit.txt"),
        ("..", "_"),
    ] {
        assert_eq!(desk.post(&format!("upload?name={sent}"), b"new").result()["name"], kept);
    }
    let bag = desk.ask("work", json!({"bag": {"title": "../../bag", "names": ["in/root.txt"]}}));
    assert_eq!(bag.result()["name"], "bags/_.._bag");
    let outside: Vec<_> =
        scratch.tree("").into_iter().filter(|(name, _)| !name.starts_with("box")).collect();
    assert_eq!(outside, [("outside.txt".to_owned(), ROOT.into())]);
}

#[cfg(unix)]
#[test]
fn no_link_is_followed() {
    let scratch = Scratch::new();
    let desk = Desk::on(
        scratch
            .write("outside/secret.txt", ROOT)
            .write("outside/sums", "secret line\n")
            .write("box/root.txt", ROOT),
    );
    for (target, link) in [
        ("outside/secret.txt", "file.txt"),
        ("outside", "bags"),
        ("outside/sums", "SHA256SUMS"),
        ("outside/new", "root.txt.json"),
    ] {
        std::os::unix::fs::symlink(scratch.path(target), scratch.path(&format!("box/{link}")))
            .unwrap();
    }
    let (before, reading) = (scratch.tree("outside"), desk.read("root.txt"));
    assert_eq!(reading, "root (2).txt.json");
    for name in ["file.txt", "bags/secret.txt"] {
        refuses_everywhere(&desk, &reading, name, "this is a link");
    }
    assert_eq!(desk.post("upload?name=file.txt", b"new").result()["name"], "file (2).txt");
    let shelf = desk.ask("shelf", json!({})).result();
    assert_eq!(
        [&shelf["entries"], &shelf["left_out"]].map(|it| it.as_array().unwrap().len()),
        [2, 4]
    );
    let report = desk.ask("work", json!({"verify": {}}));
    assert!(report.body.contains("SHA256SUMS") && !report.body.contains("secret"), "{report:#?}");
    // Not even the first bytes of the other are looked at, to see whether it is a list.
    assert_eq!(report.result()["warnings"].as_array().unwrap().len(), 2, "{report:#?}");
    assert_eq!(scratch.tree("outside"), before);
}

#[test]
fn a_reading_cannot_show_a_picture_from_outside() {
    let scratch = Scratch::new();
    scratch.write("tape.jpg", std::fs::read(fixture("reel/1.jpg")).unwrap());
    let desk = Desk::on(&scratch);
    scratch
        .chadless(&["scan", &scratch.path("tape.jpg").display().to_string(), "-o", "box/scan.json"])
        .exits(0);
    let name = desk.read("scan.json");
    assert!(stored(&scratch, &name)["origins"][0]["size"].is_array());
    let opened = desk.ask("open", json!({"name": name}));
    assert!(
        !opened.body.contains("data:image") && opened.body.contains("is missing or has changed")
    );
    scratch.write("box/tape.jpg", scratch.read("tape.jpg"));
    assert!(desk.ask("open", json!({"name": name})).body.contains("data:image/jpeg"));
}

#[test]
fn an_upload_is_held_to_its_limit_and_comes_whole_or_not_at_all() {
    let scratch = Scratch::new();
    let desk = Desk::on(&scratch);
    let begin = |route: &str, length: u64| {
        desk.begin(
            &format!("POST /{}/{route}", desk.token),
            &format!("{}Content-Length: {length}\r\n", desk.host()),
            b"",
        )
    };
    assert_eq!(
        Reply::from(begin("upload?name=a.mp4", (16 << 30) + 1)).fails("over 16384 MB").status,
        413
    );
    assert_eq!(Reply::from(begin("edit", (16 << 20) + 1)).fails("over 16 MB").status, 413);
    let files = || scratch.path("box").read_dir().unwrap().count();
    let cut_off = begin("upload?name=a.mp4", 1000);
    wait_until(|| files() == 1);
    cut_off.shutdown(Shutdown::Both).unwrap();
    wait_until(|| files() == 0);
}

#[test]
fn a_bag_is_never_worked_in() {
    let scratch = Scratch::new();
    scratch
        .write("texts/root.txt", ROOT)
        .chadless(&["archive", "create", "texts", "-o", "box/bag"])
        .exits(0);
    scratch.chadless(&["desk", "box/bag/data", "--no-open"]).says("would alter a bag").exits(2);
    let desk = Desk::on(&scratch);
    desk.ask("work", json!({"read": {"files": ["bag/data/originals/root.txt"]}}))
        .fails("within a bag");
    let shelf = desk.ask("shelf", json!({})).result();
    assert_eq!([&shelf["entries"], &shelf["bags"]], [&json!([]), &json!(["bag"])]);
}
