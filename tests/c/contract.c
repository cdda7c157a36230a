/* What the header promises, misuse included. It prints each promise that is broken. */

#include <gomax.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

static const char MODEL[] = "literal armed, stuck; var key: 0..99; var mode: {major, minor};"
                            "operator Arm pre(!armed) post(armed);"
                            "operator Step(by: {1, -1}) pre(armed) out(off &(key), on &(key + by) &(by / 2.0))"
                            "  post(key := key + by);"
                            "operator Mode(to: {major, minor}) out(&(to)) post(mode := to); state(key = 60)";

static GomaxModel *model;
static int failures;

#define CHECK(fact) ((fact) ? 0 : (failures++, printf("line %d: %s (%s)\n", __LINE__, #fact, gomax_error())))
#define OK(call) CHECK((call) == GOMAX_OK)
#define FAILS(call, status, cause) CHECK((call) == GOMAX_ERROR_##status && strstr(gomax_error(), cause))

static int is_in(GomaxAgent *agent, const char *expected) {
    const char *facts;
    return gomax_agent_state(agent, &facts) == GOMAX_OK && !strcmp(facts, expected);
}
#define START "armed=0 stuck=0 key=60 mode=major"

static void all_refuse(GomaxAgent *agent, GomaxStatus status) {
    GomaxMessage message;
    GomaxAtom value;
    const char *facts;
    int is_rough = 1;
    CHECK(gomax_agent_set_search(agent, "bfs") == status);
    CHECK(gomax_agent_set_seed(agent, 1) == status);
    CHECK(gomax_agent_set_limit(agent, 1) == status);
    CHECK(gomax_agent_set_deadline(agent, 1) == status);
    CHECK(gomax_agent_set_partial(agent, 1) == status);
    CHECK(gomax_agent_set(agent, "armed") == status);
    CHECK(gomax_agent_reset(agent) == status);
    CHECK(gomax_agent_get(agent, "key", &value) == status && !*value.text);
    CHECK(gomax_agent_state(agent, &facts) == status && !*facts);
    CHECK(gomax_agent_goal(agent, "armed") == status);
    CHECK(gomax_agent_begin(agent, "armed") == status);
    CHECK(gomax_agent_think(agent, 1) == status);
    CHECK(gomax_agent_is_rough(agent, &is_rough) == status && !is_rough);
    CHECK(gomax_agent_next(agent, &message) == status && !message.count && !*message.text);
    CHECK(gomax_agent_abort(agent) == status);
    CHECK(gomax_agent_free(agent) == status);
}

static void null_pointers(GomaxAgent *agent) {
    GomaxModel *no_model = model;
    GomaxAgent *no_agent = agent;
    GomaxAtom value;
    all_refuse(NULL, GOMAX_ERROR_NULL);
    FAILS(gomax_model_parse(NULL, 5, &no_model), NULL, "'bytes'");
    FAILS(gomax_model_parse(MODEL, strlen(MODEL), NULL), NULL, "'model'");
    FAILS(gomax_model_read(NULL, &no_model), NULL, "'path'");
    FAILS(gomax_model_read("a.gomax", NULL), NULL, "'model'");
    FAILS(gomax_model_free(NULL), NULL, "'model'");
    FAILS(gomax_agent_new(NULL, &no_agent), NULL, "'model'");
    FAILS(gomax_agent_new(model, NULL), NULL, "'agent'");
    CHECK(!no_model && !no_agent);
    FAILS(gomax_agent_set_search(agent, NULL), NULL, "'name'");
    FAILS(gomax_agent_set(agent, NULL), NULL, "'facts'");
    FAILS(gomax_agent_get(agent, NULL, &value), NULL, "'name'");
    FAILS(gomax_agent_get(agent, "key", NULL), NULL, "'value'");
    FAILS(gomax_agent_state(agent, NULL), NULL, "'facts'");
    FAILS(gomax_agent_goal(agent, NULL), NULL, "'goal'");
    FAILS(gomax_agent_begin(agent, NULL), NULL, "'goal'");
    FAILS(gomax_agent_is_rough(agent, NULL), NULL, "'is_rough'");
    FAILS(gomax_agent_next(agent, NULL), NULL, "'message'");
    CHECK(is_in(agent, START));
}

static void bad_strings(GomaxAgent *agent) {
    static char path[9000];
    const char *latin = "cl\xe9";
    GomaxModel *none;
    GomaxAtom value;
    FAILS(gomax_model_read(latin, &none), ARGUMENT, "UTF-8");
    FAILS(gomax_agent_set_search(agent, latin), ARGUMENT, "UTF-8");
    FAILS(gomax_agent_set(agent, latin), ARGUMENT, "UTF-8");
    FAILS(gomax_agent_get(agent, latin, &value), ARGUMENT, "UTF-8");
    FAILS(gomax_agent_goal(agent, latin), ARGUMENT, "UTF-8");
    FAILS(gomax_agent_begin(agent, latin), ARGUMENT, "UTF-8");

    FAILS(gomax_model_read("absent.gomax", &none), FILE, "absent.gomax");
    FAILS(gomax_model_read(".", &none), FILE, "folder");
    FAILS(gomax_model_parse("\n  ?", 4, &none), PARSE, "2:3: ");
    FAILS(gomax_model_parse("ab\0c", 4, &none), PARSE, "not a text file");
    FAILS(gomax_model_parse(MODEL, SIZE_MAX, &none), PARSE, "limit");
    FAILS(gomax_agent_set_search(agent, "astr"), ARGUMENT, "astar");
    FAILS(gomax_agent_set_limit(agent, 0), ARGUMENT, "at least 1");
    FAILS(gomax_agent_set(agent, "armed key=100"), GOAL, "0..99");
    FAILS(gomax_agent_get(agent, "", &value), GOAL, "unknown name");
    FAILS(gomax_agent_begin(agent, "kye=3"), GOAL, "'key'");
    FAILS(gomax_agent_goal(agent, "stuck"), UNREACHABLE, "no plan");
    CHECK(is_in(agent, START));

    /* A cause too long to keep is cut between two characters. */
    for (size_t end = 0; end + 3 < sizeof path; end += 3) strcpy(path + end, "\xe9\x9f\xb3");
    FAILS(gomax_model_read(path, &none), FILE, "cannot read");
    CHECK(gomax_error()[strlen(gomax_error()) - 1] == '\xb3');
}

static void wrong_handles(GomaxAgent *agent) {
    GomaxModel *freed_model;
    GomaxAgent *freed_agent, *later;
    OK(gomax_model_parse(MODEL, strlen(MODEL), &freed_model));
    OK(gomax_agent_new(freed_model, &freed_agent));
    OK(gomax_model_free(freed_model));
    OK(gomax_agent_begin(freed_agent, "key=3"));
    OK(gomax_agent_free(freed_agent));
    FAILS(gomax_agent_new(freed_model, &later), HANDLE, "freed");
    FAILS(gomax_model_free(freed_model), HANDLE, "freed");
    FAILS(gomax_model_free((GomaxModel *)agent), HANDLE, "no model");

    OK(gomax_agent_new(model, &later));
    all_refuse(freed_agent, GOMAX_ERROR_HANDLE);
    all_refuse((GomaxAgent *)model, GOMAX_ERROR_HANDLE);
    all_refuse((GomaxAgent *)&later, GOMAX_ERROR_HANDLE);
    OK(gomax_agent_free(later));
}

static void refuses_as_busy(GomaxAgent *agent) {
    FAILS(gomax_agent_goal(agent, "key=1"), BUSY, "gomax_agent_abort");
    FAILS(gomax_agent_begin(agent, "key=1"), BUSY, "gomax_agent_abort");
    FAILS(gomax_agent_set(agent, "key=1"), BUSY, "gomax_agent_abort");
    FAILS(gomax_agent_reset(agent), BUSY, "gomax_agent_abort");
}

static void calls_out_of_turn(GomaxAgent *agent) {
    GomaxMessage message;
    FAILS(gomax_agent_think(agent, 1), IDLE, "gomax_agent_begin");
    FAILS(gomax_agent_next(agent, &message), IDLE, "no plan");
    OK(gomax_agent_abort(agent));

    OK(gomax_agent_set_search(agent, "BFS"));
    OK(gomax_agent_begin(agent, "key=0 mode=minor"));
    CHECK(gomax_agent_think(agent, 0) == GOMAX_PENDING);
    refuses_as_busy(agent);
    FAILS(gomax_agent_next(agent, &message), BUSY, "search");
    OK(gomax_agent_abort(agent));
    FAILS(gomax_agent_think(agent, 1), IDLE, "gomax_agent_begin");

    OK(gomax_agent_goal(agent, "armed"));
    refuses_as_busy(agent);
    FAILS(gomax_agent_think(agent, 1), IDLE, "not searching");
    CHECK(gomax_agent_next(agent, &message) == GOMAX_DONE && message.steps == 1);
    FAILS(gomax_agent_next(agent, &message), IDLE, "no plan");

    OK(gomax_agent_set_limit(agent, 5));
    OK(gomax_agent_begin(agent, "key=0"));
    FAILS(gomax_agent_think(agent, UINT64_MAX), LIMIT, "5 states");
    OK(gomax_agent_reset(agent));
}

static void messages_and_states(GomaxAgent *agent) {
    GomaxMessage message;
    GomaxAtom value;
    const char *saved;
    for (int keeps = 0; keeps <= 1; keeps++) {
        OK(gomax_agent_set_partial(agent, keeps));
        OK(gomax_agent_goal(agent, "key 57"));
        for (int count = 0; count < 4; count++) OK(gomax_agent_next(agent, &message));
        OK(gomax_agent_get(agent, "mode", &value));
        CHECK(is_in(agent, START) && value.type == GOMAX_SYMBOL && !strcmp(value.text, "major"));
        CHECK(!strcmp(message.text, "on 58 -0.5") && message.count == 3 && message.step == 3 && message.steps == 4);
        CHECK(message.atoms[1].type == GOMAX_INTEGER && message.atoms[1].number == 58.0);
        CHECK(message.atoms[2].type == GOMAX_FLOAT && !strcmp(message.atoms[2].text, "-0.5"));
        OK(gomax_agent_abort(agent));
    }
    OK(gomax_agent_state(agent, &saved));
    OK(gomax_agent_reset(agent));
    OK(gomax_agent_set(agent, saved));
    CHECK(is_in(agent, "armed=1 stuck=0 key=59 mode=major"));
}

static int is_not_rough(GomaxAgent *agent) {
    int is_rough = 1;
    return gomax_agent_is_rough(agent, &is_rough) == GOMAX_OK && !is_rough;
}

static void deadlines(GomaxAgent *agent) {
    const double refused[] = {-1, -1e-9, 3600000.5, NAN, INFINITY, -INFINITY}, taken[] = {0, 0.25, 3600000, 50};
    for (size_t place = 0; place < sizeof refused / sizeof *refused; place++)
        FAILS(gomax_agent_set_deadline(agent, refused[place]), ARGUMENT, "from 0 (no deadline) to 3,600,000");
    for (size_t place = 0; place < sizeof taken / sizeof *taken; place++)
        OK(gomax_agent_set_deadline(agent, taken[place]));
    CHECK(is_not_rough(agent));
    OK(gomax_agent_goal(agent, "key=62"));
    CHECK(is_not_rough(agent));
    OK(gomax_agent_set_deadline(agent, 0));
}

/* Where the change of mode comes in a random plan. */
static size_t draw(GomaxAgent *agent, uint64_t seed) {
    GomaxMessage message;
    gomax_agent_set_search(agent, "bfs-random");
    gomax_agent_set_seed(agent, seed);
    gomax_agent_goal(agent, "key=70 mode=minor");
    while (gomax_agent_next(agent, &message) == GOMAX_OK && strcmp(message.text, "minor")) continue;
    gomax_agent_abort(agent);
    return message.step;
}

enum { DRAWS = 8, THREADS = 3 };

static void *draw_all(void *places) {
    GomaxAgent *agent;
    gomax_agent_new(model, &agent);
    for (int seed = 0; seed < DRAWS; seed++) ((size_t *)places)[seed] = draw(agent, seed);
    gomax_agent_free(agent);
    gomax_agent_free(NULL);
    return NULL;
}

static void threads_share_a_model_and_not_their_errors(GomaxAgent *agent) {
    pthread_t threads[THREADS];
    size_t places[THREADS][DRAWS];
    int is_varied = 0;
    FAILS(gomax_agent_set(agent, "mine"), GOAL, "mine");
    for (int n = 0; n < THREADS; n++) pthread_create(&threads[n], NULL, draw_all, places[n]);
    for (int n = 0; n < THREADS; n++) pthread_join(threads[n], NULL);
    for (int seed = 0; seed < DRAWS; seed++) {
        for (int n = 0; n < THREADS; n++) CHECK(places[n][seed] == draw(agent, seed));
        is_varied |= places[0][seed] != places[0][0];
    }
    CHECK(is_varied && strstr(gomax_error(), "mine"));
}

int main(void) {
    void (*const tests[])(GomaxAgent *) = {null_pointers,     bad_strings,         wrong_handles,
                                           calls_out_of_turn, messages_and_states, deadlines,
                                           threads_share_a_model_and_not_their_errors};
    CHECK(!*gomax_error() && !strcmp(gomax_version(), GOMAX_VERSION));
    OK(gomax_model_parse(MODEL, strlen(MODEL), &model));
    for (size_t place = 0; place < sizeof tests / sizeof *tests; place++) {
        GomaxAgent *agent;
        OK(gomax_agent_new(model, &agent));
        tests[place](agent);
        OK(gomax_agent_free(agent));
    }
    OK(gomax_model_free(model));
    return failures > 0;
}
