//! `gomax serve` under the buttons, faders and bundles of OSC controllers.

use super::outside::{Client, Server};
use crate::support::Folder;

const MODEL: &str = "literal armed var drive: 0..99
                     operator Up post(drive := drive + 1) operator Arm post(armed)";

/// The server must outlive its client's use.
fn start() -> (Client, Server, Folder) {
    let folder = Folder::new();
    let server = Server::new(&folder.write("m.gomax", MODEL), &[]);
    (server.client(), server, folder)
}

#[track_caller]
fn assert_drive(client: &Client, drive: u32) {
    client.ask("/gomax/get drive", &[&format!("/gomax/value drive {drive}")]);
}

fn bundle(elements: &[Vec<u8>]) -> Vec<u8> {
    let sized = elements.iter().flat_map(|element| [&(element.len() as u32).to_be_bytes()[..], element].concat());
    b"#bundle\0\0\0\0\0\0\0\0\x01".iter().copied().chain(sized).collect()
}

#[test]
fn a_button_is_obeyed_as_it_is_pressed_and_not_as_it_is_let_go() {
    let (client, _server, _folder) = start();
    for (value, drive) in [("1.0", 0), ("127", 0), ("T", 0), ("N", 0), ("I", 0), ("0.0", 5), ("0", 5), ("F", 5)] {
        client.send("/gomax/set drive 5");
        client.send(&format!("/gomax/reset {value}"));
        assert_drive(&client, drive);
    }
    for (address, answer) in [
        ("goal/drive/7", "/gomax/done 2"),
        ("goal/drive>7", "/gomax/done 1"),
        ("get/drive", "/gomax/value drive 8"),
        ("parse", "/gomax/parsed 2"),
    ] {
        client.send(&format!("/gomax/{address} 0.0"));
        client.ask(&format!("/gomax/{address} 1.0"), &[answer]);
    }
    assert_drive(&client, 0);
}

#[test]
fn a_fader_or_a_toggle_gives_the_value_of_the_words_in_its_address() {
    let (client, _server, _folder) = start();
    client.ask("/gomax/goal/drive 1.0", &["/gomax/done 1"]);
    client.ask("/gomax/goal/drive 8", &["/gomax/done 7"]);
    client.send("/gomax/set/drive 0.0");
    assert_drive(&client, 0);
    client.ask("/gomax/goal/armed T", &["/gomax/done 1"]);
    client.send("/gomax/set/armed F");
    client.ask("/gomax/goal/drive/2/armed 1", &["/gomax/done 3"]);
}

#[test]
fn symbols_patterns_and_messages_without_tags_are_understood() {
    let (client, _server, _folder) = start();
    let set = |data: &[u8]| [b"/gomax/set\0\0drive\0\0\0", data].concat();
    for (packet, drive) in [
        (Client::packet("/gomax/set S:drive 3"), 3),
        (b"/gomax/reset\0\0\0\0".into(), 0),
        (set(&4_i32.to_be_bytes()), 4),
        (Client::packet("/*/{re,un}?e[s-u] 1.0"), 0),
        (set(&60_f32.to_be_bytes()), 60),
    ] {
        client.0.send(&packet).unwrap();
        assert_drive(&client, drive);
    }
}

#[test]
fn a_bundle_is_obeyed_whatever_its_data_look_like_and_loses_only_a_malformed_message() {
    let (client, _server, _folder) = start();
    let bracket = Client::packet(&format!("/gomax/set drive {}", b'['));
    for packet in [bundle(&vec![bracket.clone(); 300]), bundle(&vec![bundle(&[bracket]); 300])] {
        client.send("/gomax/reset");
        client.0.send(&packet).unwrap();
        assert_drive(&client, 91);
    }
    client.0.send(&bundle(&[b"/gomax/stop\0,?\0\0".into(), Client::packet("/gomax/reset")])).unwrap();
    assert_drive(&client, 0);
}
