//! Documents that a patch holds.

use super::*;

const FLAGS: [&str; 4] = ["", "-k", "-async 1", "-k -async 1"];
/// The object's box alone.
const SELECT: &str = "patch editmode 1; patch mouse 790 55 1 0; patch motion 830 70 0; patch mouseup 830 70 1";

fn each_editor(check: impl Fn(&Editor, Piece)) {
    for (editor, flags) in EDITORS.iter().flat_map(|editor| FLAGS.map(|flags| (editor, flags))) {
        check(editor, editor.piece(flags));
    }
}

#[test]
fn an_edit_is_saved_with_the_patch_and_leaves_the_file_alone() {
    each_editor(|editor, piece| {
        editor.assert_plays(&piece, "1", false);
        piece.run(&format!("{}; patch menusave", editor.edit()));
        assert_eq!(piece.file(editor.file.0), editor.file.1);
        editor.assert_plays(&piece, "1", true);
        editor.assert_plays(&piece, "main revert", false);
        // It also lasts through a second save, where its file is not.
        let moved = piece.moved();
        editor.assert_plays(&moved, "patch menusave", true);
        editor.assert_plays(&moved.moved(), "1", true);
    });
}

#[test]
fn an_edit_marks_the_patch_so_that_it_is_not_closed_unasked() {
    each_editor(|editor, piece| {
        let console = piece.run(&format!("{LOADED} patch menuclose 0; main mark"));
        assert_eq!(console.last().unwrap(), "error: qlist: main: no such object", "{console:?}");
        editor.assert_plays(&piece, &format!("{}; patch menuclose 0", editor.edit()), true);
    });
}

#[test]
fn an_edit_goes_along_when_the_patch_is_saved_into_another_folder_even_after_a_write() {
    each_editor(|editor, piece| {
        for write in [String::new(), format!("main write piece; {LOADED}")] {
            let copy = Piece(Folder::new());
            piece.0.write(editor.file.0, editor.file.1);
            _ = fs::remove_file(piece.0.path("piece.gomax.unsaved"));
            piece.run(&format!("{}; {write} patch savetofile piece.pd {}", editor.edit(), symbol(&copy.0.path(""))));
            editor.assert_plays(&copy, "1", true);
        }
    });
}

#[test]
fn an_edit_survives_cut_and_undo_and_copy_and_paste() {
    each_editor(|editor, piece| {
        let edit = editor.edit();
        editor.assert_plays(&piece, &format!("{edit}; {SELECT}; patch cut; 1 patch undo"), true);
        _ = fs::remove_file(piece.0.path("piece.gomax.unsaved"));
        let paste = "patch editmode 1; patch selectall; patch copy; patch menuclose 1
                     pd menunew new.pd /; 1 pd-new.pd paste";
        editor.assert_plays(&piece, &format!("{edit}; {paste}"), true);
    });
}

#[test]
fn a_box_that_is_pasted_back_finds_its_view_again() {
    let (editor, piece) = (&EDITORS[1], EDITORS[1].piece("-k"));
    editor.assert_plays(
        &piece,
        &format!("1 {SELECT}; patch cut; 500 patch undo; patch editmode 0; {}", editor.edit()),
        true,
    );
}

#[test]
fn a_loadbang_that_reads_or_builds_the_document_does_not_undo_the_edit() {
    let builders = [
        "bind piece, parse piece",
        "bind piece, shape tune 2, tune add 100 60 100 62, tune limits 1 50 74, player one tune",
        "read piece, pos A 2 3 0",
    ];
    for (editor, builder) in EDITORS.iter().zip(builders) {
        let reader = format!("{}, read {}", editor.on_loading, editor.file.0);
        for (on_loading, flags) in [(builder, ""), (builder, "-async 1"), (reader.trim_start_matches(", "), "-k")] {
            let text = format!("{} {flags} {}", editor.class.0, editor.class.1);
            let piece = Piece::new(&editor.records(&text, on_loading), &[editor.file]);
            piece.run(&format!("{}; patch menusave", editor.edit()));
            editor.assert_plays(&piece, "1", true);
            editor.assert_plays(&piece.moved(), "1", true);
        }
    }
}

#[test]
fn agents_that_a_loadbang_makes_are_not_made_twice() {
    let editor = &EDITORS[2];
    let create = "/ensemble/Environment CREATE_AGENT Walker";
    let piece = Piece::new(&editor.records(&editor.box_text(""), &format!("{create} B, {create}")), &[editor.file]);
    piece.run(&format!("{}; patch menusave", editor.edit()));
    let console = piece.run("1");
    assert_eq!(console.iter().filter(|line| line.starts_with("agent")).count(), 3, "{console:?}");
    assert!(console.iter().all(|line| !line.contains("error")), "{console:?}");
}

#[test]
fn the_first_read_of_its_file_by_a_click_gives_the_edit_and_the_second_the_file() {
    let editor = &EDITORS[1];
    let piece = Piece::new(&editor.records("hmsl", "bind piece"), &[editor.file]);
    piece.run(&format!("main read piece; {}; patch menusave", editor.edit()));
    editor.assert_plays(&piece, "500 main read piece.hmsl", true);
    editor.assert_plays(&piece, "500 main read piece; main read piece", false);
}

#[test]
fn a_file_that_has_changed_under_the_edits_is_told_of_and_one_that_has_them_all_is_followed() {
    let (editor, piece) = (&EDITORS[1], EDITORS[1].piece(""));
    piece.run(&format!("{}; patch menusave", editor.edit()));
    piece.0.write("piece.hmsl", SCORE.replace("100 60", "100 70"));
    let console = piece.run("main one start");
    assert!(console[0].contains("piece.hmsl has changed") && console[1] == "note 50 64 1", "{console:?}");
    piece.run("main write piece; patch menusave");
    piece.0.write("piece.hmsl", SCORE.replace("100 60", "100 71"));
    assert_eq!(piece.run("main one start")[0], "note 71 64 1");
}

#[test]
fn an_edit_that_is_undone_no_longer_hides_the_file() {
    for editor in &EDITORS {
        let piece = editor.piece("");
        piece.run(&format!("{}; view undo; patch menusave", editor.edit()));
        assert!(!piece.file("piece.pd").contains("_edit+"), "{}", piece.file("piece.pd"));
        editor.assert_plays(&piece, "1", false);
    }
}

#[test]
fn a_score_in_the_patch_still_binds_seeds_and_starts_as_its_file_did() {
    let editor = &EDITORS[1];
    let score = format!("bind piece; {SCORE}; one start");
    let piece = Piece::new(&editor.records("hmsl piece", ""), &[("piece.hmsl", &score)]);
    piece.run(&format!("{}; patch menusave", editor.edit()));
    assert_eq!(piece.moved().run("1")[0], "note 50 64 1");
}

#[test]
fn scenes_in_the_views_patch_play_at_once() {
    for (agent, view) in
        [("gomax", "gomax_gui -k piece"), ("gomax -k", "gomax_gui piece"), ("gomax -async 1", "gomax_gui piece")]
    {
        let editor = Editor { view, ..EDITORS[0] };
        let piece = Piece::new(&editor.records(agent, "bind piece, goal scene calm"), &[]);
        piece.run("view level 2; view store calm; patch menusave");
        let console = piece.moved().run(&LOADED.to_string());
        assert!(console.ends_with(&["level 2".into(), "done 1".into()]), "{agent} and {view}: {console:?}");
    }
}

#[test]
fn a_view_with_k_brings_its_scenes_to_another_agent() {
    let editor = Editor { view: "gomax_gui -k piece", ..EDITORS[0] };
    let piece = Piece::new(&editor.records("gomax", "bind piece"), &[]);
    let renew = "patch cut; 1 patch obj 800 60 gomax; patch connect 0 0 6 0; patch connect 6 0 1 0; main bind piece";
    let console = piece.run(&format!("view level 2; view store calm; {SELECT}; {renew}; main goal scene calm"));
    assert_eq!(console.last().unwrap(), "level 2", "{console:?}");
}

#[test]
fn scenes_from_a_file_are_ready_for_a_loadbang_and_a_store_follows_bind_at_once() {
    for flags in ["", "-async 1"] {
        let editor = &EDITORS[0];
        let piece =
            Piece::new(&editor.records(&format!("gomax {flags}"), "bind piece, goal scene dawn"), &[editor.file]);
        assert!(piece.run(&LOADED.to_string()).contains(&"level 0.3".into()));
        let piece = Piece::new(&editor.records(&format!("gomax {flags}"), ""), &[editor.file]);
        piece.run("main bind piece; view level 9; view store late; view write");
        assert!(piece.file("piece.gomax").contains("{none, dawn, midi, été, late}"), "{}", piece.file("piece.gomax"));
    }
}

#[test]
fn scenes_of_an_untitled_patch_are_saved_beside_it_once_it_has_a_folder() {
    let (home, piece) = (Folder::new(), Piece(Folder::new()));
    let boxes =
        ["r main", "gomax", "r view", "gomax_gui piece"].map(|text| format!("pd-Untitled obj 9 9 {text};")).concat();
    let script = format!(
        "pd menunew Untitled {}; {boxes} pd-Untitled connect 0 0 1 0; pd-Untitled connect 2 0 3 0; main bind piece
         view level 1; view store loud; pd-Untitled savetofile piece.pd {}; view write",
        symbol(&home.path("")),
        symbol(&piece.0.path(""))
    );
    Pd::with_library().play(&Folder::new(), &Patch::default(), &lines(&script));
    assert!(piece.file("piece.gomax").contains("operator loud"));
    assert_eq!(fs::read_dir(home.path("")).unwrap().count(), 0);
}

#[test]
fn a_learned_table_is_kept_with_k_only() {
    let teach = "main init 0; main alpha 0.5; main epsilon 0; main gamma 0; main 0; main end 8; patch menusave";
    // One action was worth 8, and a step of 0.5 leads from 0 halfway there.
    for (text, is_kept) in [("grcontrol -k 2 1", true), ("grcontrol 2 1", false)] {
        let piece = Piece::of_box(text, 1..2, &[]);
        piece.run(teach);
        assert_eq!(piece.moved().run("main q 0") == ["q 4"], is_kept);
    }
}

#[test]
fn any_text_survives_the_patch_file_exactly() {
    let long_line = "// ".to_string() + &ODD_TEXT.repeat(40);
    let model = format!("// {ODD_TEXT}\n\n\nvar key: 0..9 /* {ODD_TEXT} */\n{long_line}\n#X obj 0 0 print;\\");
    let model = model.replace("#X", "// #X");
    let piece = Piece::of_box("gomax -k odd", 1..2, &[("odd.gomax", &model)]);
    piece.run("1 patch menusave");
    let moved = piece.moved();
    let again = format!("{SELECT}; patch cut; 1 patch undo; 1 patch menusave");
    assert_eq!(moved.run(&again), [""; 0]);
    assert_eq!(moved.run("main write copy"), ["written"]);
    assert_eq!(moved.file("copy.gomax"), model);
}

#[test]
fn what_cannot_be_loaded_stays_in_the_patch() {
    let piece = Piece::of_box("grcontrol -k 2 1", 1..2, &[]);
    piece.run("main init 3; patch menusave");
    let saved = piece.file("piece.pd");
    for (old, new, cause) in [("-k 2 1", "-k 5 1", "its size is 2 1"), ("document+1", "document+2", "a newer gomax")] {
        piece.0.write("piece.pd", saved.replace(old, new));
        let console = piece.run("1 patch menusave");
        assert!(matches!(&console[..], [line] if line.contains(cause)), "{console:?}");
        assert_eq!(piece.file("piece.pd"), saved.replace(old, new));
    }
}

#[test]
fn a_file_that_cannot_be_read_is_not_hidden_by_an_empty_copy() {
    let piece = Piece::of_box("hmsl -k piece", 0..1, &[("piece.hmsl", "no such message")]);
    piece.run("1 patch menusave");
    piece.0.write("piece.hmsl", SCORE);
    assert_eq!(piece.run("main one start")[0], "note 60 64 1");
}

#[test]
fn the_copy_of_a_written_document_outlasts_damage_to_its_file() {
    let (editor, piece) = (&EDITORS[1], EDITORS[1].piece(""));
    piece.run(&format!("{}; main write piece; patch menusave", editor.edit()));
    piece.0.write("piece.hmsl", "damaged");
    piece.run("1 patch menusave");
    editor.assert_plays(&piece.moved(), "1", true);
}

#[test]
fn what_a_broken_box_held_goes_to_no_other() {
    let broken = "#X obj 0 0 nosuch -k;\n#A gomax-text _gomax-document+1%0A%0Anonsense;\n#A gomax-end;\n";
    let piece = Piece::new(&(object_records("hmsl piece", 0..1, "") + broken), &[("piece.hmsl", SCORE)]);
    let console = piece.run("main one start");
    assert!(console.contains(&"note 60 64 1".into()) && !console.concat().contains("nonsense"), "{console:?}");
}

#[test]
fn two_versions_of_a_patch_are_edited_apart() {
    for editor in &EDITORS[..2] {
        let piece = editor.piece("-k");
        let other = piece.file("piece.pd").replace("r main", "r main2").replace("r view", "r view2");
        piece.0.write("other.pd", other);
        let open = format!("pd open other.pd {}", symbol(&piece.0.path("")));
        piece.run(&format!("{open}; {}; patch menusave; pd-other.pd menusave", editor.edit()));
        editor.assert_plays(&piece, "1", true);
        assert!(piece.file("other.pd").contains("gomax-end") && !piece.file("other.pd").contains("_edit+"));
    }
}

#[test]
fn a_backup_leaves_the_edits_in_the_patch_and_a_loadbang_drops_none() {
    let editor = &EDITORS[1];
    let files = [editor.file, ("backup/piece.hmsl", ""), ("song.hmsl", SCORE)];
    let piece = Piece::new(&editor.records("hmsl", "bind piece, read piece"), &files);
    piece.run(&format!("{}; main write backup/piece; patch menusave", editor.edit()));
    editor.assert_plays(&piece, "1", true);
    piece.run(&format!("1 main read song; {}; patch menusave", editor.edit()));
    let console = piece.run("1 main one start");
    assert!(console[0].contains("piece is not read on opening") && console[1] == editor.heard[1], "{console:?}");
}

#[test]
fn with_k_a_change_by_message_marks_the_patch_and_outlasts_a_loadbang_and_a_missing_file() {
    for (text, on_loading) in [("hmsl -k absent", ""), ("hmsl -k", "read piece"), ("hmsl -k piece", "tune add 9 9")] {
        let piece = Piece::new(&object_records(text, 1..2, on_loading), &[("piece.hmsl", SCORE)]);
        piece.run("1 main shape tune 2; main tune add 7 8; patch menuclose 0; patch menusave");
        for _ in 0..2 {
            assert_eq!(piece.run("1 main tune values 1; patch menusave"), ["values tune 8"], "{text}");
        }
    }
}

#[test]
fn a_save_in_the_middle_of_a_long_load_holds_a_whole_score() {
    let score: String = (0..20_000).map(|number| format!("var v{number} 1\n")).collect();
    // The first line runs in the first slice, and has the patch saved a block later.
    let saver =
        "#X obj 0 0 delay 2;\n#X msg 0 30 \\; pd-piece.pd menusave;\n#X connect 1 0 5 0;\n#X connect 5 0 6 0;\n";
    let records = object_records("hmsl -k -async 1", 0..0, "") + saver;
    let piece = Piece::new(&records, &[("big.hmsl", &format!("out bang\n{score}"))]);
    piece.run(&format!("1 main read big; {LOADED}"));
    assert!(piece.file("piece.pd").contains("_var+v19999+1"));
}

#[test]
fn a_revert_can_be_undone() {
    for editor in &EDITORS {
        let revert = if editor.class.0 == "gomax" { "view revert" } else { "main revert" };
        editor.assert_plays(&editor.piece("-k"), &format!("{}; {revert}; 100 view undo", editor.edit()), true);
    }
}

#[test]
fn after_a_save_into_another_folder_the_old_folders_file_is_left_alone() {
    let (piece, copy) = (EDITORS[0].piece(""), Folder::new());
    copy.write("piece.gomax", SCENES);
    piece.run(&format!(
        "1 patch savetofile piece.pd {}; view level 9; view store new; view write",
        symbol(&copy.path(""))
    ));
    assert_eq!(piece.file("piece.gomax"), SCENES);
    assert!(Piece(copy).file("piece.gomax").contains("operator new"));
}

#[test]
fn an_undo_brings_back_the_edits_by_hand_that_a_change_has_dropped() {
    let (piece, by_hand) = (EDITORS[0].piece("-k"), format!("{SCENES}// louder on Friday\n"));
    piece.0.write("piece.gomax", &by_hand);
    piece.run("1 patch menusave");
    let moved = piece.moved();
    moved.run("1 view level 9; view store new; view undo; main write kept");
    assert_eq!(moved.file("kept.gomax"), by_hand);
}

#[test]
fn an_edit_in_an_abstraction_says_where_it_is_kept() {
    let editor = &EDITORS[1];
    let inner = format!("#N canvas 0 50 400 300 12;\n{}", object_records("hmsl piece", 0..1, "bind piece"));
    let piece = Piece::new(&editor.records("clone inner 1", ""), &[editor.file, ("inner.pd", &inner)]);
    let console = piece.run(&format!("{0}; {0}", editor.edit()));
    assert_eq!(console.iter().filter(|line| line.contains("is in an abstraction")).count(), 1, "{console:?}");
}

#[test]
fn a_note_ends_when_pd_quits() {
    let piece = Piece::of_box("hmsl piece", 0..1, &[("piece.hmsl", SCORE)]);
    assert_eq!(piece.run("main one start"), ["note 60 64 1", "note 60 0 1"]);
}

#[test]
fn history_ends_just_when_a_score_is_replaced() {
    let (editor, piece) = (&EDITORS[1], EDITORS[1].piece(""));
    piece.0.write("other.hmsl", SCORE.replace("100 60", "100 50"));
    let edit = editor.edit();
    let console = piece.run(&format!("{edit}; main read nosuch; view undo; main one start"));
    assert!(console.contains(&editor.heard[0].into()), "{console:?}");
    editor.assert_plays(&piece, &format!("{edit}; main READ other; view undo"), true);
}
