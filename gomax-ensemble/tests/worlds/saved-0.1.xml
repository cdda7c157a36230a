<MMS NAME="The habits of older files">
  <MUSICAL_AGENT CLASS="Hummer" QUANTITY="2">
    <ARG NAME="POSITION" VALUE="(2 0)"/>
    <FACT NAME="filename" VALUE="media/first.wav"/>
    <FACT NAME="filename" VALUE="media/hum.wav"/>
    <FACT NAME="stray" VALUE="is dropped"/>
    <ARG_COMP COMP="Loop" NAME="gain" VALUE="9"/>
    <ARG_COMP COMP="Nobody" NAME="gain" VALUE="9"/>
  </MUSICAL_AGENT>
  <GLOBAL_PARAMETERS CLOCK_MODE="CLOCK_CPU" PROCESS_MODE="REAL_TIME" OSC="FALSE"/> -->
  <!-- A comment <!-- within a comment: Ñandú & friends -->
  <ENVIRONMENT_AGENT_CLASS NAME="" CLASS="mms.EnvironmentAgent">
    <WORLD CLASS_WORLD="mms.world.World">
      <LAW CLASS="mms.movement.MovementLaw"/>
      <LAW CLASS="mms.apps.tides.TideLaw"/>
      <ARG NAME="form" VALUE="cube:50:loop"/>
    </WORLD>
    <EVENT_SERVER CLASS="mms.audio.AudioEventServer_amb" COMM="mms.comm.CommMessage" PERIOD="80 30 60 5000">
      <ARG NAME="MASTER_GAIN" VALUE="0.5"/>
      <ARG NAME="SAMPLE_RATE" VALUE="22050"/>
      <ARG NAME="ROLLOF_FACTOR" VALUE="7"/>
      <ARG NAME="LOOP_HEARING" VALUE="yes"/>
    </EVENT_SERVER>
    <EVENT_SERVER CLASS="mms.apps.tides.TideServer"/>
  </ENVIRONMENT_AGENT_CLASS>
  <MUSICAL_AGENT_CLASS NAME="Hummer" CLASS="mms.MusicalAgent">
    <ARG NAME="POSITION" VALUE="(40;0;0)"/>
    <KB><FACT NAME="filename" VALUE="" PUBLIC="TRUE"/></KB>
    <COMPONENTS>
      <REASONING NAME="Loop" CLASS="mms.audio.file.AudioFileInputReasoning"><ARG NAME="gain" VALUE="0.25"/></REASONING>
      <REASONING NAME="Effect" CLASS="mms.apps.tides.Flanger"/>
      <SENSOR NAME="mouth" CLASS="mms.Actuator" EVENT_TYPE="AUDIO" MEMORY="mms.kb.AudioMemory"/>
    </COMPONENTS>
  </MUSICAL_AGENT_CLASS>
  <MUSICAL_AGENT_CLASS NAME="Ears">
    <COMPONENTS>
      <REASONING NAME="Jack" CLASS="mms.audio.jack.JackOutputReasoning"/>
      <REASONING NAME="Port" CLASS="mms.audio.portaudio.PAOutputReasoning"/>
      <SENSOR NAME="near" EVENT_TYPE="AUDIO" POSITION="(1)"><ARG NAME="POSITION" VALUE="(30)"/></SENSOR>
      <SENSOR NAME="far" EVENT_TYPE="AUDIO" POSITION="(-2;;)"/>
    </COMPONENTS>
  </MUSICAL_AGENT_CLASS>
  <MUSICAL_AGENT_CLASS NAME="Crab" CLASS="mms.apps.tides.Crab"/>
  <MUSICAL_AGENT NAME="Zoé" CLASS="Ears">
    <ARG_COMP COMP="Jack" NAME="mapping" VALUE="near:system,playback_1"/>
    <ARG_COMP COMP="Port" NAME="mapping" VALUE="far:3,1;far:3,7"/>
  </MUSICAL_AGENT>
  <MUSICAL_AGENT CLASS="Crab"/>
</MMS>
