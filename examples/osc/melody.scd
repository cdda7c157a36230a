// Walks a melody to a key by the rules of a model. In a terminal:
//     gomax serve examples/osc/steps.gomax --port 9000
// Then boot the server and run this block. Try other keys with ~agent.sendMsg("/gomax/goal", "key", 55).
(
~agent = NetAddr("127.0.0.1", 9000);

OSCdef(\note, { |message|
    ("note " ++ message[1]).postln;
    if (s.serverRunning) { (midinote: message[1], dur: 0.15).play };
}, "/note", ~agent);
OSCdef(\done, { |message| ("done in " ++ message[1] ++ " steps").postln }, "/gomax/done", ~agent);
OSCdef(\console, { |message| message[1].postln }, "/gomax/console", ~agent);

~agent.sendMsg("/gomax/pace", 150);
~agent.sendMsg("/gomax/goal", "key", 72);
)
