<ENSEMBLE NAME="The habits of older files">
  <GLOBAL_PARAMETERS CLOCK_MODE="CLOCK_CPU" OSC="FALSE" PROCESS_MODE="REAL_TIME"/>
  <ENVIRONMENT_AGENT_CLASS CLASS="mms.EnvironmentAgent">
    <WORLD>
      <ARG NAME="CLASS_WORLD" VALUE="mms.world.World"/>
      <ARG NAME="form" VALUE="cube:50:loop"/>
      <LAW CLASS="mms.movement.MovementLaw"/>
      <LAW CLASS="mms.apps.tides.TideLaw"/>
    </WORLD>
    <EVENT_SERVER CLASS="mms.audio.AudioEventServer_amb" PERIOD="80 30 60 5000" COMM="mms.comm.CommMessage">
      <ARG NAME="LOOP_HEARING" VALUE="yes"/>
      <ARG NAME="MASTER_GAIN" VALUE="0.5"/>
      <ARG NAME="ROLLOF_FACTOR" VALUE="7"/>
      <ARG NAME="SAMPLE_RATE" VALUE="22050"/>
    </EVENT_SERVER>
    <EVENT_SERVER CLASS="mms.apps.tides.TideServer"/>
  </ENVIRONMENT_AGENT_CLASS>
  <MUSICAL_AGENT_CLASS NAME="Crab" CLASS="mms.apps.tides.Crab">
    <KB/>
    <COMPONENTS/>
  </MUSICAL_AGENT_CLASS>
  <MUSICAL_AGENT_CLASS NAME="Ears">
    <KB/>
    <COMPONENTS>
      <REASONING NAME="Jack" CLASS="mms.audio.jack.JackOutputReasoning"/>
      <REASONING NAME="Port" CLASS="mms.audio.portaudio.PAOutputReasoning"/>
      <SENSOR NAME="near" CLASS="Sensor" EVENT_TYPE="AUDIO" POSITION="(1)"/>
      <SENSOR NAME="far" CLASS="Sensor" EVENT_TYPE="AUDIO" POSITION="(-2;;)"/>
    </COMPONENTS>
  </MUSICAL_AGENT_CLASS>
  <MUSICAL_AGENT_CLASS NAME="Hummer" CLASS="mms.MusicalAgent">
    <ARG NAME="POSITION" VALUE="(40;0;0)"/>
    <KB>
      <FACT NAME="filename" PUBLIC="true"/>
    </KB>
    <COMPONENTS>
      <REASONING NAME="Loop" CLASS="mms.audio.file.AudioFileInputReasoning">
        <ARG NAME="gain" VALUE="0.25"/>
      </REASONING>
      <REASONING NAME="Effect" CLASS="mms.apps.tides.Flanger"/>
      <ACTUATOR NAME="mouth" CLASS="mms.Actuator" EVENT_TYPE="AUDIO">
        <ARG NAME="MEMORY" VALUE="mms.kb.AudioMemory"/>
      </ACTUATOR>
    </COMPONENTS>
  </MUSICAL_AGENT_CLASS>
  <MUSICAL_AGENT NAME="Crab" CLASS="Crab"/>
  <MUSICAL_AGENT NAME="Hummer_0" CLASS="Hummer">
    <ARG NAME="POSITION" VALUE="(2;0;0)"/>
    <FACT NAME="filename" VALUE="media/hum.wav" PUBLIC="true"/>
  </MUSICAL_AGENT>
  <MUSICAL_AGENT NAME="Hummer_1" CLASS="Hummer">
    <ARG NAME="POSITION" VALUE="(2;0;0)"/>
    <FACT NAME="filename" VALUE="media/hum.wav" PUBLIC="true"/>
  </MUSICAL_AGENT>
  <MUSICAL_AGENT NAME="Zoé" CLASS="Ears">
    <ARG NAME="POSITION" VALUE="(0;0;0)"/>
    <ARG_COMP COMP="Jack" NAME="mapping" VALUE="near:system,playback_1"/>
    <ARG_COMP COMP="Port" NAME="mapping" VALUE="far:3,1;far:3,7"/>
  </MUSICAL_AGENT>
</ENSEMBLE>
