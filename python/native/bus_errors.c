#include "bus_errors.h"

#include <signal.h>
#include <stdatomic.h>

/* The handler may walk the list at any time, so an entry is never removed, only used again. */
typedef struct entry {
    hf_bus_guard *guard;
    bool is_taken;
    struct entry *next;
} entry;

static entry *_Atomic entries;
static struct sigaction displaced;

hf_bus_guard *take_bus_guard(void) {
    entry *found = entries;
    while (found && found->is_taken)
        found = found->next;
    if (!found) {
        if (!(found = malloc(sizeof *found)) || hf_bus_guard_new(&found->guard) != HF_OK) {
            free(found);
            PyErr_NoMemory();
            return NULL;
        }
        found->next = entries;
        entries = found;
    }
    found->is_taken = true;
    return found->guard;
}

void give_back_bus_guard(hf_bus_guard *guard) {
    for (entry *each = entries; each; each = each->next)
        each->is_taken &= each->guard != guard;
}

/* A fault happens again when its handler returns, unless that has mended it. One that has been
 * switched off, as faulthandler's may have been, mends nothing. So the tries are counted. And
 * one that has displaced this handler before may hand a fault back, by raising the signal. */
static void pass_on(int number, siginfo_t *details, void *context) {
    enum { MOST_TRIES = 100 };
    static void *_Atomic last_address;
    static _Atomic int tries;
    static _Atomic bool has_had_fault;
    bool is_fault = details->si_code > 0;
    bool is_handed_back = has_had_fault && details->si_code == SI_TKILL;
    has_had_fault |= is_fault;
    if (displaced.sa_handler == SIG_IGN && !is_fault)
        return;
    if (displaced.sa_handler == SIG_DFL || displaced.sa_handler == SIG_IGN || is_handed_back ||
        tries >= MOST_TRIES) {
        signal(number, SIG_DFL);
        raise(number);
        return;
    }
    if (displaced.sa_flags & SA_SIGINFO)
        displaced.sa_sigaction(number, details, context);
    else
        displaced.sa_handler(number);
    if (is_fault)
        tries =
            atomic_exchange(&last_address, details->si_addr) == details->si_addr ? tries + 1 : 0;
}

static void take_signal(int number, siginfo_t *details, void *context) {
    for (entry *each = entries; each && details->si_code > 0; each = each->next)
        if (hf_bus_guard_handle(each->guard, details->si_addr))
            return;
    pass_on(number, details, context);
}

void handle_bus_errors(void) {
    struct sigaction ours = {.sa_sigaction = take_signal, .sa_flags = SA_SIGINFO | SA_ONSTACK},
                     current;
    if (sigaction(SIGBUS, NULL, &current) == 0 && current.sa_sigaction != take_signal)
        sigaction(SIGBUS, &ours, &displaced);
}
