<!-- Only a listener, and a class of chimes for a patch to make and destroy. -->
<ENSEMBLE NAME="Chimes">
  <ENVIRONMENT_AGENT_CLASS>
    <WORLD>
      <ARG NAME="dimensions" VALUE="2"/>
      <ARG NAME="form" VALUE="cube:16:loop"/>
    </WORLD>
    <EVENT_SERVER CLASS="AudioEventServer">
      <ARG NAME="REFERENCE_DISTANCE" VALUE="3"/>
      <ARG NAME="MASTER_GAIN" VALUE="0.6"/>
    </EVENT_SERVER>
    <EVENT_SERVER CLASS="MovementEventServer" PERIOD="25"/>
  </ENVIRONMENT_AGENT_CLASS>

  <MUSICAL_AGENT_CLASS NAME="Chime">
    <ARG NAME="POSITION" VALUE="random"/>
    <KB>
      <FACT NAME="filename" VALUE="sounds/chime-1.flac"/>
    </KB>
    <COMPONENTS>
      <REASONING NAME="Loop" CLASS="AudioFileInputReasoning"/>
      <ACTUATOR NAME="Mouth" EVENT_TYPE="AUDIO"/>
      <ACTUATOR NAME="Legs" EVENT_TYPE="MOVEMENT">
        <ARG NAME="VEL" VALUE="(0.15;-0.4;0)"/>
      </ACTUATOR>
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

  <MUSICAL_AGENT NAME="You" CLASS="Head">
    <ARG NAME="POSITION" VALUE="(0;0;0)"/>
  </MUSICAL_AGENT>
</ENSEMBLE>
