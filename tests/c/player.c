/* Plays some of the messages of [gomax], and prints a transcript: player MODEL BUDGET MESSAGE... */

#include <gomax.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int prints_times;

static void print(GomaxAgent *agent, const GomaxMessage *message) {
    double ms;
    if (prints_times && gomax_agent_time(agent, &ms) == GOMAX_OK) printf("%g ", ms);
    for (size_t place = 0; place < message->count; place++) {
        const GomaxAtom *atom = &message->atoms[place];
        if (place > 0) putchar(' ');
        switch (atom->type) {
        case GOMAX_INTEGER: printf("%" PRId64, atom->integer); break;
        case GOMAX_FLOAT: printf("%g", atom->number); break;
        case GOMAX_SYMBOL: fputs(atom->text, stdout); break;
        }
    }
    putchar('\n');
}

/* A budget of 0 stands for a search in one call. */
static void play(GomaxAgent *agent, const char *goal, uint64_t budget) {
    GomaxMessage message;
    int is_rough;
    GomaxStatus status = budget ? gomax_agent_begin(agent, goal) : gomax_agent_goal(agent, goal);
    if (budget && status == GOMAX_OK)
        while ((status = gomax_agent_think(agent, budget)) == GOMAX_PENDING) continue;
    while (status == GOMAX_OK && (status = gomax_agent_next(agent, &message)) == GOMAX_OK) print(agent, &message);
    if (status == GOMAX_DONE && gomax_agent_is_rough(agent, &is_rough) == GOMAX_OK && is_rough) puts("= rough");
    if (status == GOMAX_DONE)
        printf("= done %zu\n", message.steps);
    else
        printf("= error %s\n", status == GOMAX_ERROR_UNREACHABLE ? "unreachable" : gomax_error());
}

/* Takes the settings for phrases. It gives GOMAX_DONE for any other message. */
static GomaxStatus shape(GomaxAgent *agent, const char *message) {
    char name[32];
    unsigned count, most;
    int rest;
    double amount;
    if (sscanf(message, "seed %u", &count) == 1) return gomax_agent_set_seed(agent, count);
    if (sscanf(message, "steps %u %u", &count, &most) == 2) return gomax_agent_set_steps(agent, count, most);
    if (sscanf(message, "via %u%n", &count, &rest) == 1) return gomax_agent_add_via(agent, count, message + rest);
    if (!strcmp(message, "via")) return gomax_agent_clear_vias(agent);
    if (sscanf(message, "variety %lf", &amount) == 1) return gomax_agent_set_variety(agent, amount);
    if (sscanf(message, "style %31s%n", name, &rest) == 1)
        return message[rest] ? gomax_agent_add_style(agent, name, message + rest) : gomax_agent_forget_style(agent, name);
    if (!strcmp(message, "style")) return gomax_agent_forget_style(agent, "");
    if (sscanf(message, "order %u", &count) == 1) return gomax_agent_set_order(agent, count);
    if (sscanf(message, "blend %u", &count) == 1) return gomax_agent_set_blend(agent, (int)count);
    if (sscanf(message, "over %lf", &amount) != 1) return GOMAX_DONE;
    prints_times = 1;
    return gomax_agent_set_over(agent, amount);
}

int main(int count, char **arguments) {
    GomaxModel *model;
    GomaxAgent *agent;
    if (gomax_model_read(arguments[1], &model) < 0 || gomax_agent_new(model, &agent) < 0) return 1;
    gomax_model_free(model);
    for (int place = 3; place < count; place++) {
        const char *message = arguments[place];
        printf("> %s\n", message);
        GomaxStatus status = shape(agent, message);
        if (status < 0) printf("= error %s\n", gomax_error());
        if (status != GOMAX_DONE) continue;
        if (!strncmp(message, "goal", 4)) play(agent, message + 4, strtoull(arguments[2], NULL, 10));
        else if (!strncmp(message, "set", 3)) gomax_agent_set(agent, message + 3);
        else if (!strncmp(message, "deadline", 8)) gomax_agent_set_deadline(agent, strtod(message + 8, NULL));
        else gomax_agent_reset(agent);
    }
    return gomax_agent_free(agent);
}
