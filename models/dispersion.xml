<!-- An unearthly law: the lower a sound, the slower it travels, so a far clap arrives as a falling sweep. -->
<ENSEMBLE NAME="Another air">
  <ENVIRONMENT_AGENT_CLASS>
    <WORLD>
      <LAW CLASS="DispersionLaw">
        <ARG NAME="crossovers" VALUE="400 800 1600 3200"/>
        <ARG NAME="speeds" VALUE="0.03 0.04 0.06 0.12 1"/>
      </LAW>
    </WORLD>
    <EVENT_SERVER CLASS="AudioEventServer">
      <ARG NAME="REFERENCE_DISTANCE" VALUE="4"/>
      <ARG NAME="RANGE" VALUE="50"/>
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

  <MUSICAL_AGENT NAME="Hands" CLASS="Clapper">
    <ARG NAME="POSITION" VALUE="(4;2;0)"/>
    <FACT NAME="role" VALUE="master"/>
    <FACT NAME="wavetable" VALUE="sounds/clap.flac"/>
    <FACT NAME="pattern" VALUE="1"/>
    <FACT NAME="bpm" VALUE="50"/>
  </MUSICAL_AGENT>

  <MUSICAL_AGENT NAME="You" CLASS="Head">
    <ARG NAME="POSITION" VALUE="(0;0;0)"/>
  </MUSICAL_AGENT>
</ENSEMBLE>
