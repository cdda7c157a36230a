//! The patch that opens all the others.

use crate::support::{
    layout::{Canvas, patches_in},
    library,
    player::Player,
};

const OVERVIEW: &str = "overview.pd";

#[test]
fn each_help_patch_and_example_has_a_button_that_opens_it() {
    let paths = patches_in(library());
    let buttons = Canvas::read(&library().join(OVERVIEW), &paths).items;
    let mut player = Player::open(OVERVIEW);
    let mut count = 0;
    for path in paths.iter().filter(|path| !path.parent().unwrap().ends_with("abstractions")) {
        let name = path.file_name().unwrap().to_str().unwrap();
        if name != OVERVIEW {
            count += 1;
            // Pd complains of a message to a window that is not open.
            player.at(300 * count).click(&format!("gomax.open {name} ")).send(&format!("pd-{name} menuclose 1"));
        }
    }
    assert_eq!(player.play().0, [""; 0]);
    assert_eq!(buttons.iter().filter(|item| item.class() == Some("gomax.open")).count(), count as usize);
}
