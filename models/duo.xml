<!-- The world of the help patch: a marimba, a mouth for the first inlet, and a listener. -->
<ENSEMBLE NAME="A duo">
  <ENVIRONMENT_AGENT_CLASS>
    <WORLD>
      <LAW CLASS="MovementLaw">
        <ARG NAME="friction_coefficient" VALUE="0.2"/>
      </LAW>
    </WORLD>
    <EVENT_SERVER CLASS="AudioEventServer">
      <ARG NAME="REFERENCE_DISTANCE" VALUE="2"/>
      <ARG NAME="MASTER_GAIN" VALUE="0.6"/>
    </EVENT_SERVER>
    <EVENT_SERVER CLASS="MovementEventServer" PERIOD="25"/>
    <EVENT_SERVER CLASS="MessageEventServer"/>
  </ENVIRONMENT_AGENT_CLASS>

  <MUSICAL_AGENT_CLASS NAME="Player">
    <KB>
      <FACT NAME="filename" VALUE="sounds/marimba.flac"/>
      <FACT NAME="gain" VALUE="1"/>
    </KB>
    <COMPONENTS>
      <REASONING NAME="Loop" CLASS="AudioFileInputReasoning"/>
      <REASONING NAME="Route" CLASS="MovementReasoning"/>
      <ACTUATOR NAME="Mouth" EVENT_TYPE="AUDIO"/>
      <ACTUATOR NAME="Legs" EVENT_TYPE="MOVEMENT"/>
    </COMPONENTS>
  </MUSICAL_AGENT_CLASS>

  <MUSICAL_AGENT_CLASS NAME="Live">
    <COMPONENTS>
      <REASONING NAME="In" CLASS="JACKInputReasoning">
        <ARG NAME="mapping" VALUE="Mouth-system:capture_1"/>
      </REASONING>
      <ACTUATOR NAME="Mouth" EVENT_TYPE="AUDIO"/>
      <ACTUATOR NAME="Legs" EVENT_TYPE="MOVEMENT"/>
      <ACTUATOR NAME="Mast" EVENT_TYPE="MESSAGE"/>
    </COMPONENTS>
  </MUSICAL_AGENT_CLASS>

  <MUSICAL_AGENT_CLASS NAME="Head">
    <ARG NAME="ICON" VALUE="rcv"/>
    <COMPONENTS>
      <REASONING NAME="Out" CLASS="JACKOutputReasoning">
        <ARG NAME="mapping" VALUE="Ears-system:playback_1"/>
      </REASONING>
      <!-- A binaural sensor has two channels, so the right ear goes to playback_2. -->
      <SENSOR NAME="Ears" EVENT_TYPE="AUDIO">
        <ARG NAME="BINAURAL" VALUE="true"/>
      </SENSOR>
      <ACTUATOR NAME="Legs" EVENT_TYPE="MOVEMENT"/>
      <SENSOR NAME="Aerial" EVENT_TYPE="MESSAGE"/>
    </COMPONENTS>
  </MUSICAL_AGENT_CLASS>

  <MUSICAL_AGENT NAME="Marimba" CLASS="Player">
    <ARG NAME="POSITION" VALUE="(2;3;0)"/>
  </MUSICAL_AGENT>

  <MUSICAL_AGENT NAME="Inlet" CLASS="Live">
    <ARG NAME="POSITION" VALUE="(2;-3;0)"/>
  </MUSICAL_AGENT>

  <MUSICAL_AGENT NAME="You" CLASS="Head">
    <ARG NAME="POSITION" VALUE="(0;0;0)"/>
  </MUSICAL_AGENT>
</ENSEMBLE>
