//! Worlds and commands as they come from other keyboards, word processors and web pages.

use gomax_ensemble::{Report, Settings, World};

use crate::rig::*;

#[test]
fn every_kind_of_name_matches_its_other_form_and_keeps_its_own() {
    // A name is given as @ and used as ~.
    let file = r#"<ENSEMBLE>
        <ENVIRONMENT_AGENT_CLASS>
            <WORLD><OBSTACLE NAME="@" FROM="(5;0;0)" TO="(5;1;0)"/></WORLD>
            <EVENT_SERVER CLASS="MovementEventServer"/>
        </ENVIRONMENT_AGENT_CLASS>
        <MUSICAL_AGENT_CLASS NAME="@" CLASS="ensemble.MusicalAgent">
            <KB><FACT NAME="@" VALUE="1"/></KB>
            <COMPONENTS><ACTUATOR NAME="@" EVENT_TYPE="MOVEMENT"/></COMPONENTS>
        </MUSICAL_AGENT_CLASS>
        <MUSICAL_AGENT NAME="@" CLASS="~">
            <FACT NAME="~" VALUE="2"/><ARG_COMP COMP="~" NAME="colour" VALUE="mauve"/>
        </MUSICAL_AGENT>
    </ENSEMBLE>"#;
    let forms = ["Zo\u{eb}", "Zoe\u{308}"];
    for (given, used) in [(forms[0], forms[1]), (forms[1], forms[0])] {
        let fill = |text: &str| text.replace('@', given).replace('~', used);
        let mut rig = Rig::with(&fill(file), Settings::new(RATE));
        assert_eq!(rig.fact(used, used), "2");
        rig.send(&fill("~ SET_FACT ~ 3 | ~/~ TRANSPORT (1 2 0) | + ~ Other"));
        assert_eq!(rig.fact(&used.to_uppercase(), given), "3");
        assert_near(rig.run(0.1).place(used), at(1.0, 2.0), 0.0);
        for line in ["+ ~ ~", "~ ADD_COMPONENT Sensor :NAME ~"] {
            assert!(rig.attempt(&fill(line)).unwrap_err().message.contains("is taken"));
        }
        rig.send(&fill("Environment ADD_OBSTACLE ~ (6 0 0) (6 1 0)"));
        let saved = rig.world.snapshot().to_xml(&|name| name.into());
        assert!(saved.contains("mauve") && !saved.contains(used), "{saved}");
        rig.send(&fill("Environment REMOVE_OBSTACLE ~ | ~ REMOVE_COMPONENT ~ | Environment DESTROY_AGENT ~"));
        assert!(rig.world.reports().contains(&Report::Removed(given.into())));
    }
}

#[test]
fn a_mistyped_number_is_named_in_a_file_and_in_a_command() {
    for (name, value, told) in [
        ("POSITION", "(1;−4;0)", "typographic minus; type a plain minus sign (-), as in -4"),
        ("POSITION", "(1, –4, 0)", "as in -4"),
        ("POSITION", "(1,25;4;0)", "no comma; write 1.25 with a decimal point"),
        ("POSITION", "（1;4;0）", "full-width"),
        ("HEADING", "—90", "as in -90"),
        ("RADIUS", "0,75", "0.75"),
        ("RADIUS", "２", "full-width digit"),
    ] {
        let file = format!(
            "<ENSEMBLE><ENVIRONMENT_AGENT_CLASS/>\n<MUSICAL_AGENT CLASS='ensemble.MusicalAgent'>\n\
             <ARG NAME='{name}' VALUE='{value}'/></MUSICAL_AGENT></ENSEMBLE>"
        );
        let error = World::read(file.as_bytes(), Settings::new(RATE)).map(drop).unwrap_err();
        assert!(error.message.contains(told) && error.line == Some(3), "{error}");
        let error = Rig::new("+ Voice V").attempt(&format!("V PARAMETER {name} {value}")).unwrap_err();
        assert!(error.message.contains(told), "{error}");
    }
}
