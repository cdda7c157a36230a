<!-- Steve Reich's Clapping Music. The followers know neither pattern nor tempo: they find both by ear. -->
<ENSEMBLE NAME="Clapping Music">
  <ENVIRONMENT_AGENT_CLASS>
    <EVENT_SERVER CLASS="AudioEventServer">
      <ARG NAME="MASTER_GAIN" VALUE="0.7"/>
      <ARG NAME="REFERENCE_DISTANCE" VALUE="2"/>
    </EVENT_SERVER>
    <EVENT_SERVER CLASS="MovementEventServer" PERIOD="25"/>
  </ENVIRONMENT_AGENT_CLASS>

  <MUSICAL_AGENT_CLASS NAME="Clapper">
    <KB>
      <FACT NAME="role" VALUE="slave"/>
      <FACT NAME="wavetable" VALUE="sounds/block-high.flac"/>
      <FACT NAME="bpm" VALUE="340"/>
      <FACT NAME="pattern" VALUE="111011010110"/>
      <!-- Every "slide" bars, a follower shifts by "phase" steps. -->
      <FACT NAME="phase" VALUE="1"/>
      <FACT NAME="slide" VALUE="2"/>
      <FACT NAME="initial_phase" VALUE="0"/>
    </KB>
    <COMPONENTS>
      <REASONING NAME="Rhythm" CLASS="CP_Reasoning"/>
      <ACTUATOR NAME="Mouth" EVENT_TYPE="AUDIO"/>
      <SENSOR NAME="Ear" EVENT_TYPE="AUDIO"/>
      <ACTUATOR NAME="Legs" EVENT_TYPE="MOVEMENT"/>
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
    </COMPONENTS>
  </MUSICAL_AGENT_CLASS>

  <MUSICAL_AGENT NAME="Leader" CLASS="Clapper">
    <ARG NAME="POSITION" VALUE="(0;0;0)"/>
    <FACT NAME="role" VALUE="master"/>
    <FACT NAME="wavetable" VALUE="sounds/clap.flac"/>
  </MUSICAL_AGENT>

  <MUSICAL_AGENT NAME="Second" CLASS="Clapper">
    <ARG NAME="POSITION" VALUE="(1.4;0;0)"/>
  </MUSICAL_AGENT>

  <MUSICAL_AGENT NAME="Third" CLASS="Clapper">
    <ARG NAME="POSITION" VALUE="(2.4;0;0)"/>
    <FACT NAME="wavetable" VALUE="sounds/block-low.flac"/>
    <FACT NAME="slide" VALUE="4"/>
  </MUSICAL_AGENT>

  <MUSICAL_AGENT NAME="You" CLASS="Head">
    <ARG NAME="POSITION" VALUE="(-3.2;0;0)"/>
  </MUSICAL_AGENT>
</ENSEMBLE>
