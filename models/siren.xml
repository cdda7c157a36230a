<!-- A car drives up and down a street, and passes behind a house. -->
<ENSEMBLE NAME="A passing siren">
  <ENVIRONMENT_AGENT_CLASS>
    <WORLD>
      <OBSTACLE NAME="house" FROM="(5;-22)" TO="(5;-38)"/>
    </WORLD>
    <EVENT_SERVER CLASS="AudioEventServer">
      <ARG NAME="REFERENCE_DISTANCE" VALUE="7"/>
      <ARG NAME="MASTER_GAIN" VALUE="0.7"/>
      <ARG NAME="ABSORPTION" VALUE="true"/>
    </EVENT_SERVER>
    <EVENT_SERVER CLASS="MovementEventServer" PERIOD="25"/>
  </ENVIRONMENT_AGENT_CLASS>

  <MUSICAL_AGENT_CLASS NAME="Player">
    <KB>
      <FACT NAME="filename" VALUE="sounds/siren.flac"/>
      <FACT NAME="gain" VALUE="1"/>
    </KB>
    <COMPONENTS>
      <REASONING NAME="Loop" CLASS="AudioFileInputReasoning"/>
      <REASONING NAME="Route" CLASS="MovementReasoning"/>
      <ACTUATOR NAME="Mouth" EVENT_TYPE="AUDIO"/>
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

  <MUSICAL_AGENT NAME="Car" CLASS="Player">
    <ARG NAME="POSITION" VALUE="(8;80;0)"/>
    <ARG_COMP COMP="Route" NAME="waypoints" VALUE="(8;-80;0) 9:(8;80;0) 9"/>
    <ARG_COMP COMP="Route" NAME="loop" VALUE="true"/>
  </MUSICAL_AGENT>

  <MUSICAL_AGENT NAME="You" CLASS="Head">
    <ARG NAME="POSITION" VALUE="(0;0;0)"/>
  </MUSICAL_AGENT>
</ENSEMBLE>
