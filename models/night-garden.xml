<!-- The night garden: five singers, each with a signal inlet for its voice, and a listener. -->
<ENSEMBLE NAME="Night garden">
  <ENVIRONMENT_AGENT_CLASS>
    <EVENT_SERVER CLASS="AudioEventServer">
      <ARG NAME="REFERENCE_DISTANCE" VALUE="2.5"/>
      <ARG NAME="ROLLOFF_FACTOR" VALUE="0.7"/>
    </EVENT_SERVER>
    <EVENT_SERVER CLASS="MovementEventServer" PERIOD="50"/>
  </ENVIRONMENT_AGENT_CLASS>

  <MUSICAL_AGENT_CLASS NAME="Singer">
    <COMPONENTS>
      <REASONING NAME="Voice" CLASS="JACKInputReasoning"/>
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
      <SENSOR NAME="Ears" EVENT_TYPE="AUDIO">
        <ARG NAME="BINAURAL" VALUE="true"/>
      </SENSOR>
      <ACTUATOR NAME="Legs" EVENT_TYPE="MOVEMENT"/>
    </COMPONENTS>
  </MUSICAL_AGENT_CLASS>

  <MUSICAL_AGENT NAME="Frog" CLASS="Singer">
    <ARG NAME="POSITION" VALUE="(-8;2)"/>
    <ARG_COMP COMP="Voice" NAME="mapping" VALUE="Mouth-system:capture_1"/>
  </MUSICAL_AGENT>

  <MUSICAL_AGENT NAME="Wind" CLASS="Singer">
    <ARG NAME="POSITION" VALUE="(6;6)"/>
    <ARG_COMP COMP="Voice" NAME="mapping" VALUE="Mouth-system:capture_2"/>
  </MUSICAL_AGENT>

  <MUSICAL_AGENT NAME="Rain" CLASS="Singer">
    <ARG NAME="POSITION" VALUE="(-2;-8)"/>
    <ARG_COMP COMP="Voice" NAME="mapping" VALUE="Mouth-system:capture_3"/>
  </MUSICAL_AGENT>

  <MUSICAL_AGENT NAME="Bird" CLASS="Singer">
    <ARG NAME="POSITION" VALUE="(6;-6)"/>
    <ARG_COMP COMP="Voice" NAME="mapping" VALUE="Mouth-system:capture_4"/>
  </MUSICAL_AGENT>

  <MUSICAL_AGENT NAME="Fireflies" CLASS="Singer">
    <ARG NAME="POSITION" VALUE="(4;0)"/>
    <ARG_COMP COMP="Voice" NAME="mapping" VALUE="Mouth-system:capture_5"/>
    <ARG_COMP COMP="Route" NAME="waypoints" VALUE="(0;4) 12:(-4;0) 12:(0;-4) 12:(4;0) 12"/>
    <ARG_COMP COMP="Route" NAME="loop" VALUE="true"/>
  </MUSICAL_AGENT>

  <MUSICAL_AGENT NAME="You" CLASS="Head">
    <ARG NAME="POSITION" VALUE="(0;0)"/>
  </MUSICAL_AGENT>
</ENSEMBLE>
