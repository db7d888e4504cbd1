/* The automaton is built one length at a time, so that a new state's fallback already exists. */
#include "core/set/automaton.h"

enum {
    STEP_WORK = 16, /* to move to another state, which may be a cache miss */
    KNOWN_STEPS = 1024,
};

/* A state stands for a suffix of a key; state 0 for the empty one. */
typedef struct {
    uint32_t first_child, next_sibling; /* one byte longer, at the front */
    uint32_t fallback;                  /* the longest state that this one starts with */
    unsigned key : RK_KEY_BITS;         /* the longest key that this one starts with */
    unsigned byte : 8;                  /* its first */
} suffix_state;

typedef struct {
    uint32_t from;
    uint32_t after; /* the byte plus one, or 0 if no step is known */
    uint32_t to;
} known_step;

struct rk_automaton {
    suffix_state *states;
    size_t count, capacity;
    rk_set_sieve last_bytes; /* of the keys, which alone lead out of state 0 */
    known_step known[KNOWN_STEPS];
};

static uint32_t child_of(rk_host *host, const suffix_state *states, uint32_t state, uint8_t byte) {
    uint32_t child = states[state].first_child;
    for (; child && states[child].byte != byte; child = states[child].next_sibling)
        host->work_since_poll += 4;
    return child;
}

static inline uint32_t step_back(rk_host *host, const suffix_state *states, uint32_t state,
                                 uint8_t byte) {
    for (;; state = states[state].fallback) {
        const uint32_t child = child_of(host, states, state, byte);
        if (child || state == 0)
            return child;
    }
}

static bool add_state(rk_host *host, rk_automaton *automaton, suffix_state state) {
    suffix_state *const states = rk_reserve(host, automaton->states, &automaton->capacity,
                                            automaton->count + 1, sizeof state);
    if (!states)
        return false;
    states[automaton->count++] = state;
    automaton->states = states;
    return true;
}

/* Moves `*state` on to its child for `byte`, which it adds if need be. */
static bool descend(rk_host *host, rk_automaton *automaton, uint32_t *state, uint8_t byte) {
    const suffix_state *const states = automaton->states;
    const uint32_t parent = *state;

    *state = child_of(host, states, parent, byte);
    if (*state)
        return true;
    const uint32_t fallback = parent ? step_back(host, states, states[parent].fallback, byte) : 0;
    const suffix_state child = {0, states[parent].first_child, fallback, states[fallback].key,
                                byte};
    *state = (uint32_t)automaton->count;
    if (!add_state(host, automaton, child))
        return false;
    automaton->states[parent].first_child = *state;
    return true;
}

static bool add_states(rk_host *host, rk_automaton *automaton, const rk_keys *keys,
                       uint32_t *state_of_key) {
    for (size_t first = 1, depth = 1; first <= keys->count; depth++) {
        for (size_t i = first; i <= keys->count; i++) {
            const rk_key *const key = &keys->key[i];
            if (key->len == depth)
                first = i + 1;
            if (rk_should_stop(host, STEP_WORK))
                return false;
            if (key->total == 0)
                continue;
            if (!descend(host, automaton, &state_of_key[i],
                         rk_key_bytes(keys, key)[key->len - depth]))
                return false;
            if (key->len == depth)
                automaton->states[state_of_key[i]].key = i & RK_KEY_MASK;
        }
    }
    return true;
}

rk_automaton *rk_automaton_build(rk_host *host, const rk_keys *keys) {
    rk_automaton *const automaton = rk_allocate_zeroed(host, 1, sizeof *automaton);
    uint32_t *const state_of_key = rk_allocate_zeroed(host, keys->count + 1, sizeof *state_of_key);
    const bool built = automaton && state_of_key && add_state(host, automaton, (suffix_state){0}) &&
                       add_states(host, automaton, keys, state_of_key);

    rk_release(host, state_of_key);
    if (!built) {
        rk_automaton_free(host, automaton);
        return NULL;
    }
    const suffix_state *const states = automaton->states;
    for (uint32_t child = states[0].first_child; child; child = states[child].next_sibling)
        rk_set_sieve_add(&automaton->last_bytes, &(uint8_t){states[child].byte},
                         states[child].byte >> 4);
    return automaton;
}

void rk_automaton_free(const rk_host *host, rk_automaton *automaton) {
    if (automaton)
        rk_release(host, automaton->states);
    rk_release(host, automaton);
}

/* Repetitive text takes the same few steps over and over, and finding one anew takes ten times as
 * long as remembering it. */
static inline uint32_t recall_step(rk_host *host, rk_automaton *automaton, uint32_t state,
                                   uint8_t byte) {
    known_step *const known = &automaton->known[(state + 8u * byte) % KNOWN_STEPS];

    if (known->from != state || known->after != byte + 1u)
        *known = (known_step){state, byte + 1u, step_back(host, automaton->states, state, byte)};
    return known->to;
}

/* The end of the last byte before `until` that some key ends with, or 0. It looks ever further
 * back, so that it reads little more than it skips. */
static size_t skip_back(rk_host *host, const rk_automaton *automaton, const uint8_t *text,
                        size_t until, size_t stride) {
    uint16_t places[RK_SET_BATCH + RK_BLOCK];

    while (until > 0 && !rk_should_stop(host, stride / 8)) {
        const size_t len = rk_min(until, stride);
        until -= len;
        const size_t count =
            host->kernels->set_sieve(&automaton->last_bytes, text + until, len, places);
        if (count > 0)
            return until + places[count - 1] + 1;
        stride = rk_min(4 * stride, RK_SET_BATCH);
    }
    return 0;
}

bool rk_automaton_run(rk_host *host, rk_automaton *automaton, rk_bytes text, size_t count,
                      rk_key_starts *found, size_t *steps) {
    const suffix_state *const states = automaton->states;
    uint32_t state = 0;
    size_t listed = 0;

    if (!rk_key_starts_reserve(host, found, count))
        return false;
    for (size_t at = skip_back(host, automaton, text.data, text.len, RK_SET_BATCH);
         at > 0 && !rk_should_stop(host, STEP_WORK * RK_BLOCK);) {
        const size_t stop = at - rk_min(at, RK_BLOCK);

        *steps += at - stop;
        while (at > stop) {
            state = recall_step(host, automaton, state, text.data[--at]);
            if (states[state].key && at < count)
                found->start[listed++] = (rk_key_start){(uint32_t)at, states[state].key};
        }
        if (state == 0)
            at = skip_back(host, automaton, text.data, at, RK_BLOCK);
    }
    found->count = listed;
    return host->status == RK_OK;
}
