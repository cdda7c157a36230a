//! OSC over loopback, with liblo's programs for a client.

use std::{
    fs::{self, File},
    net::UdpSocket,
    path::Path,
    process::Command,
    thread::sleep,
    time::Duration,
};

use super::*;
use crate::{
    support::{Folder, Patch, library},
    window::Process,
};

/// A port that was free a moment ago.
fn free_port() -> u16 {
    UdpSocket::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port()
}

/// Waits until a file holds `text`, doing `prod` meanwhile, and returns all of it.
#[track_caller]
fn wait_for(file: &Path, text: &str, prod: impl Fn()) -> String {
    let read = || fs::read_to_string(file).unwrap();
    let attempt = |_| {
        prod();
        sleep(Duration::from_millis(30));
        Some(read()).filter(|all| all.contains(text))
    };
    let Some(all) = (0..1000).find_map(attempt) else { panic!("no {text} in:\n{}", read()) };
    all
}

/// A Pd in real time, in which a voice is heard at 0.5. Each tenth of a second it prints its counts and its level.
struct Server {
    folder: Folder,
    port: u16,
    _pd: Process,
}

impl Server {
    fn new(more: &str) -> Self {
        let (folder, port, mut patch) = (Folder::new(), free_port(), Patch::default());
        folder.write("world/lab.xml", LAB);
        let object = patch.chain(&["sig~ 0.5", "ensemble~ 1 2 world/lab.xml"]);
        patch.hang(object, 2, &["print out"]);
        let create = "/ensemble/Environment CREATE_AGENT";
        let start = patch.chain(&[
            "loadbang",
            &format!("levels 0, {create} Voice V, {create} Listener L, listen {port}, {more}; pd dsp 1("),
        ]);
        let clock = patch.chain(&["loadbang", "metro 100"]);
        let (stats, meter) = (patch.hang(clock, 0, &["stats("]), patch.hang(object, 0, &["env~ 4096"]));
        patch.hang(meter, 0, &["int", "change", "print level"]);
        [start, stats].into_iter().for_each(|message| patch.connect(message, 0, object, 0));
        let mut pd = Command::new("pd");
        pd.args(["-nogui", "-noaudio", "-nomidi", "-noprefs", "-nrt", "-stderr", "-path"]).arg(library());
        pd.arg(folder.write("main.pd", patch.to_string())).stderr(File::create(folder.path("console.txt")).unwrap());
        let server = Self { _pd: Process(pd.spawn().unwrap()), folder, port };
        server.wait_for("level: 93");
        server
    }

    #[track_caller]
    fn wait_for(&self, text: &str) -> String {
        wait_for(&self.folder.path("console.txt"), text, || {})
    }

    fn oscsend(&self, address: &str, types: &str, arguments: &[&str]) {
        let status = Command::new("oscsend")
            .args(["127.0.0.1", &self.port.to_string(), address, types])
            .args(arguments)
            .status();
        assert!(status.expect("liblo-tools is installed").success());
    }
}

#[test]
fn a_real_client_creates_moves_and_destroys_agents_and_hears_of_it() {
    let port = free_port();
    let server = Server::new(&format!("connect localhost {port}"));
    let dump = server.folder.path("dump.txt");
    let _oscdump = Process(
        Command::new("oscdump").args(["-L", &port.to_string()]).stdout(File::create(&dump).unwrap()).spawn().unwrap(),
    );
    wait_for(&dump, "\"pos\" \"L\"", || server.oscsend("/ensemble/L", "s", &["STOP"]));

    server.oscsend("/ensemble/Environment", "s", &["CREATE_AGENT :NAME Anna :CLASS Listener :X-POSITION (1;2;3)"]);
    server.oscsend("/mms/environment/MOVEMENT", "sssssfs", &["TRANSPORT", ":AGENT", "ANNA", ":POS", "(4", "0.5", "6)"]);
    wait_for(&dump, "/pd ssfff \"pos\" \"Anna\" 4.000000 0.500000 6.000000", || {});
    server.oscsend("/ensemble/Anna", "ssisf", &["WALK", ":VEL", "10", ":DUR", "0.1"]);
    wait_for(&dump, "\"pos\" \"Anna\" 5.000000", || {});
    server.oscsend("/ensemble/Environment", "ss", &["DESTROY_AGENT", "Anna"]);
    let heard = wait_for(&dump, "/pd ss \"remove\" \"Anna\"", || {});
    assert!(heard.contains("/pd sssfff \"agent\" \"Anna\" \"src\" 1.000000 2.000000 3.000000"), "{heard}");
    assert!(!server.wait_for("out: remove Anna").contains("error"));
}

#[test]
fn pads_buttons_and_patterns_steer_the_world() {
    let server = Server::new("bang");
    for (address, types, arguments) in [
        ("/ensemble/L/KILL_AGENT", "f", &["0"][..]),
        ("/ensemble/L/KILL_AGENT", "F", &[]),
        ("/ensemble/L", "si", &["KILL_AGENT", "0"]),
        ("/ensemble/L/STOP", "f", &["1"]),
        ("/ensemble/L/stop", "i", &["127"]),
        ("/ensemble/L/ST?P", "N", &[]),
        ("/ensemble/L/TRANSPORT", "fff", &["1", "2", "0"]),
        ("/ensemble/L/TRANSPORT/3/4", "f", &["0"]),
        ("/ensemble/L/TRANSPORT/5/6/7", "f", &["1"]),
        ("/ensemble/L/TRANSPORT/8/8/8", "f", &["0"]),
        ("/ensemble/*", "Ss", &["TRANSPORT", "(9 1)"]),
        ("/ensemble/L/SET_FACT/loud", "F", &[]),
        ("/ensemble/L/GET_FACT/loud", "T", &[]),
        ("/ensemble/Environment/CREATE_AGENT/Voice/W", "f", &["1"]),
        ("/ensemble/Environment/CREATE_AGENT/Voice/W", "f", &["0"]),
        ("/ensemble/W/DESTROY_AGENT", "I", &[]),
        ("/ensemble/Environment/DESTROY_AGENT/L", "T", &[]),
    ] {
        server.oscsend(address, types, arguments);
        // Each place is reported before the next is taken.
        if let Some(place) = [("TRANSPORT", "1 2 0"), ("/3/4", "3 4 0"), ("/5/6/7", "5 6 7"), ("*", "9 1 0")]
            .iter()
            .find(|(ending, _)| address.ends_with(ending))
        {
            server.wait_for(&format!("pos L {}", place.1));
        }
    }
    for line in ["pos V 9 1 0", "fact L loud false", "remove W", "remove L"] {
        server.wait_for(line);
    }
    assert!(!server.wait_for("out: osc 17 0 0 0").contains("pos L 8"));
}

#[test]
fn malformed_packets_and_a_flood_are_dropped_and_counted_while_the_sound_goes_on() {
    let (server, socket) = (Server::new("bang"), UdpSocket::bind("127.0.0.1:0").unwrap());
    socket.connect(("127.0.0.1", server.port)).unwrap();
    let bundle =
        |inside: Vec<u8>| [&b"#bundle\0\0\0\0\0\0\0\0\x01"[..], &(inside.len() as u32).to_be_bytes(), &inside].concat();
    let stop = b"/ensemble/L\0,s\0\0STOP\0\0\0\0";
    let deep = (0..3000).fold(stop.to_vec(), |inside, _| bundle(inside));
    for packet in [&b""[..], b"junk", &stop[..18], b"/ensemble/L\0,i\0\0", &bundle(stop.to_vec())[..30], &deep] {
        socket.send(packet).unwrap();
    }
    socket.send(&bundle(bundle(stop.to_vec()))).unwrap();
    server.wait_for("out: osc 7 6 0 0");

    // Each packet is 901 commands, so that it is the object's queue that overflows, and not the system's.
    let slow = b"/ensemble/Environment/AUDIO\0,s\0\0PARAMETER LOOP_HEARING no\0\0\0";
    let flood = [&bundle(slow.to_vec())[..], &bundle(slow.to_vec())[16..].repeat(900)].concat();
    let has_dropped = || {
        let console: Vec<_> = server.wait_for("osc").lines().map(String::from).collect();
        numbers_after("out: osc ", &console).iter().any(|counts| counts.get(2) > Some(&0.0))
    };
    let pour = |_| {
        (0..20).for_each(|_| _ = socket.send(&flood));
        has_dropped()
    };
    assert!((0..500).any(pour));
    let console = wait_for(&server.folder.path("console.txt"), "pos L 0.5", || {
        server.oscsend("/ensemble/L", "s", &["TRANSPORT (0.5)"])
    });
    assert_eq!(console.split_once("level: 93").unwrap().1.matches("level").count(), 0);
}

#[test]
fn commands_from_the_network_name_no_file_outside_the_worlds_folder() {
    let server = Server::new("bang");
    let sound = fs::read(crate::support::source("models/sounds/clap.flac")).unwrap();
    let outside = server.folder.write("outside.flac", &sound);
    server.folder.write("world/inside.flac", &sound);
    std::os::unix::fs::symlink(&outside, server.folder.path("world/link.flac")).unwrap();
    let names = ["inside.flac", "outside.flac", "link.flac", "../outside.flac", outside.to_str().unwrap()];
    for name in names {
        server.oscsend("/ensemble/Environment", "ssss", &["CREATE_AGENT", "PlayerAgent", ":X-filename", name]);
    }
    let console = server.wait_for("out: osc 5 0 0 2");
    for cause in [
        "'outside.flac' is silent: it is not in the world's folder",
        "'link.flac' is silent",
        "'../outside.flac' is outside",
    ] {
        assert!(console.contains(cause), "{console}");
    }
    assert!(!console.contains("inside.flac") && console.matches("out: agent PlayerAgent").count() == 3, "{console}");
}

#[test]
fn it_listens_only_when_asked_and_only_on_loopback_and_lets_go_at_once() {
    let (taken, port) = (UdpSocket::bind("127.0.0.1:0").unwrap(), free_port());
    let mut studio = lab(2);
    studio.patch.chain(&["r other", "ensemble~"]);
    let busy = taken.local_addr().unwrap().port();
    let script = format!(
        "main listen {port}; main listen {busy}; other listen {port}; other listen {port} 127.0.0.2; main listen 0; other listen {port}"
    );
    let console = studio.play(&script);
    let complaints: Vec<_> = console
        .iter()
        .filter_map(|line| line.strip_prefix("error: ensemble~: cannot listen on ")?.split(": ").next())
        .collect();
    assert_eq!(complaints, [busy, port].map(|port| format!("127.0.0.1:{port}")), "{console:?}");
}
