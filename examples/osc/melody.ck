// Walks a sine to a key by the rules of a model. In one terminal:
//     gomax serve examples/osc/steps.gomax --port 9000 --reply-port 9001
// and in another, with the key, the server's port and the reply port:
//     chuck examples/osc/melody.ck:72:9000:9001

fun int argument(int place, int otherwise) {
    return me.args() > place ? Std.atoi(me.arg(place)) : otherwise;
}

SinOsc voice => Envelope fade => dac;
0.2 => voice.gain;
30::ms => fade.duration;

OscIn answers;
argument(2, 9001) => answers.port;
answers.listenAll();

OscOut agent;
agent.dest("127.0.0.1", argument(1, 9000));

// The port opens a little later, and the server may not be up yet, so knock until an answer comes.
OscMsg answer;
do {
    agent.start("/gomax/get").add("key").send();
    250::ms => now;
} until (answers.recv(answer));

agent.start("/gomax/pace").add(150).send();
agent.start("/gomax/goal").add("key").add(argument(0, 72)).send();

true => int isWalking;
while (isWalking) {
    10::ms => now;
    while (answers.recv(answer)) {
        if (answer.address == "/note") {
            Std.mtof(answer.getInt(0)) => voice.freq;
            fade.keyOn();
            chout <= "note " <= answer.getInt(0) <= IO.newline();
        } else if (answer.address == "/gomax/console") {
            chout <= answer.getString(0) <= IO.newline();
        } else if (answer.address == "/gomax/done" || answer.address == "/gomax/error") {
            false => isWalking;
        }
    }
}
300::ms => now;
fade.keyOff();
50::ms => now;
