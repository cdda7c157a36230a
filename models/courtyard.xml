<!-- Sounds among walls, for headphones. Walls shade sound, and stop those who walk into them. -->
<ENSEMBLE NAME="A courtyard">
  <ENVIRONMENT_AGENT_CLASS>
    <WORLD>
      <ARG NAME="collisions" VALUE="true"/>
      <OBSTACLE NAME="room-back" FROM="(9;9)" TO="(9;3)"/>
      <OBSTACLE NAME="room-left" FROM="(9;9)" TO="(3;9)"/>
      <OBSTACLE NAME="room-front" FROM="(3;9)" TO="(3;3)"/>
      <OBSTACLE NAME="room-right" FROM="(9;3)" TO="(5;3)"/>
      <OBSTACLE NAME="screen" FROM="(2;-3)" TO="(8;-3)"/>
      <OBSTACLE NAME="hedge" FROM="(-4;-2)" TO="(-4;5)"/>
    </WORLD>
    <EVENT_SERVER CLASS="AudioEventServer">
      <ARG NAME="REFERENCE_DISTANCE" VALUE="2"/>
      <ARG NAME="MASTER_GAIN" VALUE="0.6"/>
      <ARG NAME="ABSORPTION" VALUE="true"/>
    </EVENT_SERVER>
    <EVENT_SERVER CLASS="MovementEventServer" PERIOD="25"/>
  </ENVIRONMENT_AGENT_CLASS>

  <MUSICAL_AGENT_CLASS NAME="Player">
    <KB>
      <FACT NAME="filename" VALUE=""/>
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
      <REASONING NAME="Route" CLASS="MovementReasoning"/>
    </COMPONENTS>
  </MUSICAL_AGENT_CLASS>

  <MUSICAL_AGENT NAME="Marimba" CLASS="Player">
    <ARG NAME="POSITION" VALUE="(7;7;0)"/>
    <FACT NAME="filename" VALUE="sounds/marimba.flac"/>
  </MUSICAL_AGENT>

  <MUSICAL_AGENT NAME="Bass" CLASS="Player">
    <ARG NAME="POSITION" VALUE="(5;-6;0)"/>
    <FACT NAME="filename" VALUE="sounds/bass.flac"/>
  </MUSICAL_AGENT>

  <MUSICAL_AGENT NAME="Fountain" CLASS="Player">
    <ARG NAME="POSITION" VALUE="(-7;2;0)"/>
    <FACT NAME="filename" VALUE="sounds/fountain.flac"/>
  </MUSICAL_AGENT>

  <MUSICAL_AGENT NAME="You" CLASS="Head">
    <ARG NAME="POSITION" VALUE="(0;0;0)"/>
  </MUSICAL_AGENT>
</ENSEMBLE>
