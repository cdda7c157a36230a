<!-- Classes for tests, which make their agents by command. -->
<ENSEMBLE NAME="Laboratory">
  <ENVIRONMENT_AGENT_CLASS>
    <WORLD/>
    <EVENT_SERVER CLASS="AudioEventServer"/>
    <EVENT_SERVER CLASS="MovementEventServer" PERIOD="100 0"/>
    <EVENT_SERVER CLASS="MessageEventServer"/>
    <EVENT_SERVER CLASS="MidiEventServer"/>
  </ENVIRONMENT_AGENT_CLASS>
  <MUSICAL_AGENT_CLASS NAME="Voice">
    <COMPONENTS>
      <REASONING NAME="In" CLASS="JACKInputReasoning"><ARG NAME="mapping" VALUE="Mouth-system:capture_1"/></REASONING>
      <REASONING NAME="Route" CLASS="MovementReasoning"/>
      <ACTUATOR NAME="Mouth" EVENT_TYPE="AUDIO"/>
      <ACTUATOR NAME="Legs" EVENT_TYPE="MOVEMENT"/>
    </COMPONENTS>
  </MUSICAL_AGENT_CLASS>
  <MUSICAL_AGENT_CLASS NAME="Listener" CLASS="ListenerAgent">
    <ARG NAME="mapping" VALUE="Ear-system:playback_1"/>
  </MUSICAL_AGENT_CLASS>
  <MUSICAL_AGENT_CLASS NAME="Clapper">
    <KB>
      <FACT NAME="role" VALUE="slave"/>
      <FACT NAME="wavetable" VALUE="clap.wav"/>
      <FACT NAME="pattern"/>
      <FACT NAME="bpm"/>
    </KB>
    <COMPONENTS>
      <REASONING NAME="Rhythm" CLASS="CP_Reasoning"/>
      <ACTUATOR NAME="Mouth" EVENT_TYPE="AUDIO"/>
      <SENSOR NAME="Ear" EVENT_TYPE="AUDIO"/>
      <ACTUATOR NAME="Legs" EVENT_TYPE="MOVEMENT"/>
    </COMPONENTS>
  </MUSICAL_AGENT_CLASS>
  <MUSICAL_AGENT_CLASS NAME="Radio">
    <COMPONENTS>
      <SENSOR NAME="Aerial" EVENT_TYPE="MESSAGE"/>
      <ACTUATOR NAME="Mast" EVENT_TYPE="MESSAGE"/>
      <SENSOR NAME="MidiIn" EVENT_TYPE="MIDI"/>
      <ACTUATOR NAME="MidiOut" EVENT_TYPE="MIDI"/>
    </COMPONENTS>
  </MUSICAL_AGENT_CLASS>
</ENSEMBLE>
