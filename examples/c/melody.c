/* Prints the messages that lead to each goal in turn: melody MODEL GOAL... */

#include <gomax.h>
#include <stdio.h>

/* A game would spend this much in each frame, and a synthesizer in each control block. */
#define BUDGET 20000

static GomaxStatus play(GomaxAgent *agent, const char *goal) {
    GomaxMessage message;
    GomaxStatus status = gomax_agent_begin(agent, goal);
    if (status < 0) return status;

    do status = gomax_agent_think(agent, BUDGET);
    while (status == GOMAX_PENDING);
    if (status < 0) return status;

    while ((status = gomax_agent_next(agent, &message)) == GOMAX_OK)
        printf("step %zu of %zu: %s\n", message.step, message.steps, message.text);
    return status;
}

int main(int count, char **arguments) {
    GomaxModel *model = NULL;
    GomaxAgent *agent = NULL;
    GomaxStatus status;
    if (count < 3) {
        fputs("usage: melody MODEL GOAL...\n", stderr);
        return 2;
    }

    status = gomax_model_read(arguments[1], &model);
    if (status >= 0) status = gomax_agent_new(model, &agent);
    for (int place = 2; place < count && status >= 0; place++) status = play(agent, arguments[place]);
    if (status < 0) fprintf(stderr, "error: %s\n", gomax_error());

    gomax_agent_free(agent);
    gomax_model_free(model);
    return status < 0;
}
