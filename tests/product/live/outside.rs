//! The agent from other programs: `gomax serve`, `gomax graph`, and `gomax run` on the wall's clock.

use std::{
    collections::BTreeSet,
    io::{BufRead, BufReader},
    net::{SocketAddr, UdpSocket},
    os::unix::fs::symlink,
    path::Path,
    process::{Child, Command, Stdio},
    time::{Duration, Instant},
};

use serde_json::Value;

use super::STAIRS;
use crate::{
    command::{gomax, on},
    support::{Folder, source},
};

pub struct Server(Child, SocketAddr);

impl Server {
    pub fn new(model: &Path, options: &[&str]) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_gomax"));
        command.arg("serve").arg(model).args(["--port", "0"]).args(options);
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let line = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Self(child, line.strip_prefix("listening on ").unwrap().parse().unwrap())
    }

    pub fn client(&self) -> Client {
        let socket = UdpSocket::bind("127.0.0.1:0").unwrap();
        socket.connect(self.1).and_then(|()| socket.set_read_timeout(Some(Duration::from_secs(30)))).unwrap();
        Client(socket)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

/// Speaks OSC straight from its specification.
pub struct Client(pub UdpSocket);

impl Client {
    pub fn send(&self, message: &str) {
        self.0.send(&Self::packet(message)).unwrap();
    }

    /// A number with a point is a float, `T`, `F`, `N` and `I` are those tags, and `S:` makes a word a symbol.
    pub fn packet(message: &str) -> Vec<u8> {
        let padded = |text: &str| [text.as_bytes(), &[0; 4][text.len() % 4..]].concat();
        let (mut words, mut tags, mut data) = (message.split(' '), ",".to_string(), Vec::new());
        let address = padded(words.next().unwrap());
        for word in words {
            let (tag, bytes) = match (word.parse::<i32>(), word.parse::<f32>()) {
                (Ok(whole), _) => ('i', whole.to_be_bytes().into()),
                (_, Ok(float)) => ('f', float.to_be_bytes().into()),
                _ if matches!(word, "T" | "F" | "N" | "I") => (word.parse().unwrap(), Vec::new()),
                _ => word.strip_prefix("S:").map_or(('s', padded(word)), |symbol| ('S', padded(symbol))),
            };
            tags.push(tag);
            data.extend::<Vec<u8>>(bytes);
        }
        [address, padded(&tags), data].concat()
    }

    pub fn receive(&self) -> String {
        let mut datagram = [0; 4096];
        self.0.recv(&mut datagram).unwrap();
        let mut quads = datagram.chunks(4);
        let mut take = |tag| {
            let mut bytes = quads.next().unwrap().to_vec();
            while tag == 's' && bytes.last() != Some(&0) {
                bytes.extend(quads.next().unwrap());
            }
            match tag {
                'i' => i32::from_be_bytes(bytes.try_into().unwrap()).to_string(),
                'f' => format!("{:?}", f32::from_be_bytes(bytes.try_into().unwrap())),
                _ => String::from_utf8(bytes).unwrap().trim_end_matches('\0').into(),
            }
        };
        let (address, tags) = (take('s'), take('s'));
        tags[1..].chars().fold(address, |text, tag| format!("{text} {}", take(tag)))
    }

    #[track_caller]
    pub fn ask(&self, message: &str, answers: &[&str]) {
        self.send(message);
        for expected in answers {
            let found = self.receive();
            assert!(
                expected.strip_suffix("...").map_or(found == *expected, |start| found.starts_with(start)),
                "{found}"
            );
        }
    }
}

#[test]
fn the_server_answers_each_sender_and_shrugs_off_bad_packets() {
    let folder = Folder::new();
    let model = "var n: 0..9 operator Up out(at &(n + 1), /synth/level &(n / 2.0)) post(n := n + 1)";
    let server = Server::new(&folder.write("m.gomax", model), &[]);
    let (one, other) = (server.client(), server.client());
    assert!(server.1.ip().is_loopback());
    one.ask("/gomax/goal n=1", &["/gomax/out at 1", "/synth/level 0.0", "/gomax/done 1"]);
    for junk in [&b""[..], b"/gomax/goal", b"#bundle\0\0\0\0\0\0\0\0\x01\x7f\xff\xff\xff", &[b'['; 9000]] {
        one.0.send(junk).unwrap();
    }
    other.ask("/gomax/error goal", &[]);
    other.ask("/gomax/get n", &["/gomax/value n 1"]);
    other.ask("/gomax/goal n 0.4", &["/gomax/console gomax: 'goal n 0.4': no plan...", "/gomax/error unreachable"]);
    other.ask("/goal", &["/gomax/console no address '/goal'..."]);
    one.ask("/gomax/pace 40", &[]);
    one.ask("/gomax/goal n 3", &["/gomax/out at 2", "/synth/level 0.5"]);
    other.ask("/gomax/search bfs", &[]);
    one.ask("/gomax/async 1", &["/gomax/out at 3", "/synth/level 1.0", "/gomax/done 2"]);
}

#[test]
fn the_server_reads_no_file_outside_the_models_folder() {
    let folder = Folder::new();
    let secret = folder.write("secret.gomax", "operator A operator B operator C");
    folder.write("piece/inner/more.gomax", "operator A operator B");
    symlink(&secret, folder.path("piece/link.gomax")).unwrap();
    let server = Server::new(&folder.write("piece/m.gomax", STAIRS), &[]);
    let client = server.client();
    for name in ["../secret.gomax", "inner/../../secret", "link", secret.to_str().unwrap()] {
        let refusal = format!("/gomax/console gomax: cannot find the file {name}; put it in the model's folder...");
        client.ask(&format!("/gomax/parse {name}"), &[&refusal, "/gomax/error file"]);
    }
    client.ask("/gomax/parse inner/more", &["/gomax/parsed 2"]);
    let taken = gomax(&["serve", secret.to_str().unwrap(), "--port", &server.1.port().to_string(), "--json"], b"");
    assert_eq!(taken.json()["error"], "network");
}

#[test]
fn chuck_drives_the_server() {
    let reply_port = UdpSocket::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port().to_string();
    let server = Server::new(&source("examples/osc/steps.gomax"), &["--reply-port", &reply_port]);
    let program = format!("melody.ck:72:{}:{reply_port}", server.1.port());
    let output = Command::new("timeout")
        .args(["60", "chuck", "--silent", &program])
        .current_dir(source("examples/osc"))
        .output()
        .unwrap();
    // Five moves are the fewest, and whole tones come first in the model.
    let notes = "note 62\nnote 64\nnote 67\nnote 69\nnote 72\n";
    assert_eq!(String::from_utf8_lossy(&output.stdout), notes, "{}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn run_plays_a_paced_plan_to_its_end() {
    let start = Instant::now();
    let run = on(STAIRS, &["run"], b"watch 1; async 1; pace 50; goal n=3");
    assert_eq!(run.out, "at 1\nat 2\nat 3\n= done 3\n");
    assert!(start.elapsed() >= Duration::from_millis(100), "it never goes faster than its pace");
    assert_eq!(on(STAIRS, &["run"], b"pace bang; goal n=3; bang").out, "at 1\n");
}

/// The arrows that Graphviz finds, as the labels of their ends and their own, with a `*` if they are marked.
fn arrows(model: &str, arguments: &[&str]) -> BTreeSet<String> {
    let folder = Folder::new();
    let file = folder.write("g.dot", on(model, &[&["graph"], arguments].concat(), b"").out);
    let output = Command::new("dot").arg("-Tjson0").arg(file).output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    let graph: Value = serde_json::from_slice(&output.stdout).unwrap();
    let text = |item: &Value| {
        let label = item["label"].as_str().unwrap_or("").replace("\\n", "/");
        if item["penwidth"].as_str().is_some_and(|width| !width.is_empty()) { format!("*{label}") } else { label }
    };
    let end = |edge: &Value, end: &str| text(&graph["objects"][edge[end].as_u64().unwrap() as usize]);
    graph["edges"]
        .as_array()
        .unwrap()
        .iter()
        .map(|edge| format!("{} [{}] {}", end(edge, "tail"), text(edge), end(edge, "head")))
        .collect()
}

#[test]
fn graph_draws_the_reachable_states_or_else_the_variables() {
    let model = "literal idle, node var é: {F#, edge, graph}
        operator Arm(n: 1..5) post(node) operator Go pre(node, é = F#) post(é := edge, !node)";
    let expected = [
        "*!node/é=F# [*1. Arm 1] *node/é=F#",
        "*node/é=F# [*2. Go] *!node/é=edge",
        "*!node/é=edge [Arm 1/Arm 2/Arm 3/and 2 more] node/é=edge",
    ];
    assert_eq!(arrows(model, &["é=edge"]), expected.map(String::from).into());
    assert_eq!(arrows(model, &["--from", "é=graph"]), ["!node [Arm 1/Arm 2/Arm 3/and 2 more] node".into()].into());
    let expected = ["*node/0 → 0 [] *é/F# → edge", "*é/F# → edge [] *node/0 → 0"];
    assert_eq!(arrows(model, &["é=edge", "--states", "3"]), expected.map(String::from).into());
    assert_eq!(on(model, &["graph", "é=graph", "--json"], b"").json()["error"], "unreachable");
}
