{
  "patcher": {
    "boxes": [
      {
        "box": {
          "maxclass": "newobj",
          "text": "r agent",
          "patching_rect": [
            20.0,
            20.0,
            100.0,
            22.0
          ],
          "id": "obj-0"
        }
      },
      {
        "box": {
          "maxclass": "newobj",
          "text": "gomax",
          "patching_rect": [
            20.0,
            50.0,
            100.0,
            22.0
          ],
          "gomax_document": {
            "text1": "|gomax-document 1%0Abind piece%0Aedit scenes%0A%0A// gomax scenes 1%0A// Made with %5Bgomax_gui%5D. Each operator is a scene: pre lists the arrows into it%2C and out sets its controls.%0A// The model starts in no scene%2C from where it can enter any. Ask for one with: goal scene NAME%0A%0Avar scene: %7Bnone%2C scene1%2C b%7D%3B%0A%0A// scene1 is drawn at 10 30%0Aoperator scene1(price: %7B1%7D)%0A  pre(  scene = none %26%26 price = 1%0A     %7C%7C scene = b %26%26 price = 1 )%0A  cost( price )%0A  out(  level 1 )%0A  post( scene := scene1 )%3B%0A%0A// b is drawn at 35 5%0Aoperator b(price: %7B1%7D)%0A  pre(  scene = none %26%26 price = 1 )%0A  cost( price )%0A  out(  level 2 )%0A  post( scene := b )%3B%0A|"
          },
          "id": "obj-1"
        }
      },
      {
        "box": {
          "maxclass": "newobj",
          "text": "print out",
          "patching_rect": [
            20.0,
            80.0,
            100.0,
            22.0
          ],
          "id": "obj-2"
        }
      },
      {
        "box": {
          "maxclass": "newobj",
          "text": "loadbang",
          "patching_rect": [
            20.0,
            110.0,
            100.0,
            22.0
          ],
          "id": "obj-3"
        }
      },
      {
        "box": {
          "maxclass": "message",
          "text": "bind piece",
          "patching_rect": [
            20.0,
            140.0,
            100.0,
            22.0
          ],
          "id": "obj-4"
        }
      },
      {
        "box": {
          "maxclass": "newobj",
          "text": "r view",
          "patching_rect": [
            20.0,
            170.0,
            100.0,
            22.0
          ],
          "id": "obj-5"
        }
      },
      {
        "box": {
          "maxclass": "gomax_gui",
          "patching_rect": [
            20.0,
            200.0,
            100.0,
            22.0
          ],
          "args": [
            "piece"
          ],
          "embed": 1,
          "gomax_document": {
            "text1": "|gomax-document 1%0A%0A// gomax scenes 1%0A// Made with %5Bgomax_gui%5D. Each operator is a scene: pre lists the arrows into it%2C and out sets its controls.%0A// The model starts in no scene%2C from where it can enter any. Ask for one with: goal scene NAME%0A%0Avar scene: %7Bnone%2C scene1%2C b%7D%3B%0A%0A// scene1 is drawn at 10 30%0Aoperator scene1(price: %7B1%7D)%0A  pre(  scene = none %26%26 price = 1%0A     %7C%7C scene = b %26%26 price = 1 )%0A  cost( price )%0A  out(  level 1 )%0A  post( scene := scene1 )%3B%0A%0A// b is drawn at 35 5%0Aoperator b(price: %7B1%7D)%0A  pre(  scene = none %26%26 price = 1 )%0A  cost( price )%0A  out(  level 2 )%0A  post( scene := b )%3B%0A|"
          },
          "id": "obj-6"
        }
      },
      {
        "box": {
          "maxclass": "newobj",
          "text": "r score",
          "patching_rect": [
            20.0,
            230.0,
            100.0,
            22.0
          ],
          "id": "obj-7"
        }
      },
      {
        "box": {
          "maxclass": "newobj",
          "text": "hmsl piece.hmsl",
          "patching_rect": [
            20.0,
            260.0,
            100.0,
            22.0
          ],
          "gomax_document": {
            "text1": "|gomax-document 1%0Aargument piece.hmsl%0Afile piece.hmsl%0Achecksum 2a09e99f%0Abind tune%0Aedit tune%0A%0Abind tune%0A// An HMSL score: one message to %5Bhmsl%5D a line.%0Arate 1000%0Aperform off%0Aparser 1%0A%0Ashape tune 2%0Atune limits 1 50 74%0Atune add 100 50%0Atune add 100 55%0Atune add 100 64%0Atune add 100 66%0A|"
          },
          "id": "obj-8"
        }
      },
      {
        "box": {
          "maxclass": "newobj",
          "text": "print out",
          "patching_rect": [
            20.0,
            290.0,
            100.0,
            22.0
          ],
          "id": "obj-9"
        }
      },
      {
        "box": {
          "maxclass": "hmsl_gui",
          "patching_rect": [
            20.0,
            320.0,
            100.0,
            22.0
          ],
          "args": [
            "tune"
          ],
          "id": "obj-10"
        }
      },
      {
        "box": {
          "maxclass": "newobj",
          "text": "r world",
          "patching_rect": [
            20.0,
            350.0,
            100.0,
            22.0
          ],
          "id": "obj-11"
        }
      },
      {
        "box": {
          "maxclass": "newobj",
          "text": "ensemble~ @embed 1",
          "patching_rect": [
            20.0,
            380.0,
            100.0,
            22.0
          ],
          "embed": 1,
          "gomax_document": {
            "text1": "|gomax-document 1%0Afile room.xml%0Achecksum 44a97ae7%0Afolder /Users/me/Music%0A%0A<ENSEMBLE NAME=%22Laboratory%22>%0A  <GLOBAL_PARAMETERS/>%0A  <ENVIRONMENT_AGENT_CLASS>%0A    <WORLD>%0A      <LAW CLASS=%22ensemble.movement.MovementLaw%22/>%0A    </WORLD>%0A    <EVENT_SERVER CLASS=%22MovementEventServer%22 PERIOD=%22100 0%22/>%0A    <EVENT_SERVER CLASS=%22AudioEventServer%22/>%0A    <EVENT_SERVER CLASS=%22MessageEventServer%22/>%0A    <EVENT_SERVER CLASS=%22MidiEventServer%22/>%0A  </ENVIRONMENT_AGENT_CLASS>%0A  <MUSICAL_AGENT_CLASS NAME=%22Listener%22 CLASS=%22ListenerAgent%22>%0A    <ARG NAME=%22mapping%22 VALUE=%22Ear-system:playback_1%22/>%0A    <KB/>%0A    <COMPONENTS/>%0A  </MUSICAL_AGENT_CLASS>%0A  <MUSICAL_AGENT NAME=%22Anna%22 CLASS=%22Listener%22>%0A    <ARG NAME=%22POSITION%22 VALUE=%22(-3%3B-3%3B1.5)%22/>%0A  </MUSICAL_AGENT>%0A</ENSEMBLE>%0A|"
          },
          "id": "obj-12"
        }
      },
      {
        "box": {
          "maxclass": "newobj",
          "text": "print out",
          "patching_rect": [
            20.0,
            410.0,
            100.0,
            22.0
          ],
          "id": "obj-13"
        }
      },
      {
        "box": {
          "maxclass": "newobj",
          "text": "r table",
          "patching_rect": [
            20.0,
            440.0,
            100.0,
            22.0
          ],
          "id": "obj-14"
        }
      },
      {
        "box": {
          "maxclass": "newobj",
          "text": "grcontrol 4 2 @embed 1",
          "patching_rect": [
            20.0,
            470.0,
            100.0,
            22.0
          ],
          "embed": 1,
          "gomax_document": {
            "text1": "|gomax-document 1%0A%0Agrcontrol-table 1%0Asize 4 2%0Atiles 1 1%0Aalpha 0.1%0Agamma 0.9%0Alambda 0.8%0Aepsilon 0.1%0Atraces accumulating%0Alearn 1%0Auntaught 0.5%0Aend 0%0A|"
          },
          "id": "obj-15"
        }
      },
      {
        "box": {
          "maxclass": "newobj",
          "text": "print out",
          "patching_rect": [
            20.0,
            500.0,
            100.0,
            22.0
          ],
          "id": "obj-16"
        }
      },
      {
        "box": {
          "maxclass": "newobj",
          "text": "print out",
          "patching_rect": [
            20.0,
            530.0,
            100.0,
            22.0
          ],
          "id": "obj-17"
        }
      }
    ],
    "lines": [
      {
        "patchline": {
          "source": [
            "obj-0",
            0
          ],
          "destination": [
            "obj-1",
            0
          ]
        }
      },
      {
        "patchline": {
          "source": [
            "obj-1",
            0
          ],
          "destination": [
            "obj-2",
            0
          ]
        }
      },
      {
        "patchline": {
          "source": [
            "obj-3",
            0
          ],
          "destination": [
            "obj-4",
            0
          ]
        }
      },
      {
        "patchline": {
          "source": [
            "obj-4",
            0
          ],
          "destination": [
            "obj-1",
            0
          ]
        }
      },
      {
        "patchline": {
          "source": [
            "obj-5",
            0
          ],
          "destination": [
            "obj-6",
            0
          ]
        }
      },
      {
        "patchline": {
          "source": [
            "obj-7",
            0
          ],
          "destination": [
            "obj-8",
            0
          ]
        }
      },
      {
        "patchline": {
          "source": [
            "obj-8",
            1
          ],
          "destination": [
            "obj-9",
            0
          ]
        }
      },
      {
        "patchline": {
          "source": [
            "obj-11",
            0
          ],
          "destination": [
            "obj-12",
            0
          ]
        }
      },
      {
        "patchline": {
          "source": [
            "obj-12",
            2
          ],
          "destination": [
            "obj-13",
            0
          ]
        }
      },
      {
        "patchline": {
          "source": [
            "obj-14",
            0
          ],
          "destination": [
            "obj-15",
            0
          ]
        }
      },
      {
        "patchline": {
          "source": [
            "obj-15",
            2
          ],
          "destination": [
            "obj-16",
            0
          ]
        }
      },
      {
        "patchline": {
          "source": [
            "obj-15",
            1
          ],
          "destination": [
            "obj-17",
            0
          ]
        }
      }
    ]
  }
}
